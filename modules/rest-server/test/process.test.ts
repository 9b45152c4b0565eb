import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { once } from "node:events";
import { connect } from "node:net";
import { join } from "node:path";
import { ServiceProcess, TestProject } from "@rxmicro/dev";

const project = new TestProject({
  "src/main.ts": `
    import { GET } from "@rxmicro/rest";
    import { startRestServer } from "@rxmicro/rest-server";
    import { onShutdown } from "@rxmicro/runtime";

    export class Slow {
      constructor() {
        if (process.env.BROKEN) throw new Error("no luck");
      }

      @GET("/\${millis}")
      async wait(millis: number) {
        console.log("waiting");
        await Bun.sleep(millis);
        console.log("answering");
        return { millis };
      }

      @GET("/pid")
      pid() {
        return { pid: process.pid, args: process.argv.slice(2) };
      }

      @GET("/large")
      large() {
        console.log("sending");
        return { text: "a".repeat(30_000_000) };
      }

      @GET("/endless")
      async *endless() {
        for (;;) yield await Bun.sleep(20).then(() => 1);
      }
    }

    onShutdown(() => Bun.sleep(100).then(() => console.log("closed")), "connections");
    await startRestServer(Slow);`,
  "build.ts": `
    import { rxmicro } from "@rxmicro/processor";
    const config = { entrypoints: ["src/main.ts"], target: "bun", plugins: [rxmicro()] };
    await Bun.build({ ...config, outdir: "dist" });
    await Bun.build({ ...config, compile: { outfile: "dist/service", autoloadBunfig: false } });`,
});
beforeAll(async () => expect(await project.run(["build.ts"])).toMatchObject({ exitCode: 0 }), 120_000);
afterAll(() => project[Symbol.dispose]());

const LOOPBACK = { HTTP_SERVER_HOST: "127.0.0.1", HTTP_SERVER_PORT: "0" };
const fromSource = (env = {}) =>
  new ServiceProcess(project.spawn(["src/main.ts", "an argument"], { ...LOOPBACK, ...env }));
const compiled = (env) =>
  new ServiceProcess(
    Bun.spawn([join(project.root, "dist/service"), "an argument"], {
      env: { ...LOOPBACK, ...env },
      stdout: "pipe",
      stderr: "pipe",
    }),
  );
const concurrently = (title, run) => test.concurrent(title, run, 60_000);

concurrently("a handler that is silent for 12 s still answers, whatever the idle timeout", async () => {
  using usual = fromSource();
  using impatient = fromSource({ HTTP_SERVER_IDLE_TIMEOUT: "1s" });
  const replies = [usual, impatient].map(async (each) => (await fetch(`${await each.url()}/12000`)).json());
  expect(await Promise.all(replies)).toEqual([{ millis: 12_000 }, { millis: 12_000 }]);
});

concurrently("SIGTERM, even twice, lets a request finish, then closes the rest and exits with 0", async () => {
  using server = fromSource();
  const reply = fetch(`${await server.url()}/3000`);
  await server.waitFor(/waiting/);
  server.child.kill("SIGTERM");
  expect(await (await reply).json()).toEqual({ millis: 3000 });
  server.child.kill("SIGTERM");
  expect(await server.exited).toBe(0);
  expect(server.output).toMatch(/answering\n.*closed/s);
});

concurrently("a handler whose caller has left finishes before connections close", async () => {
  using server = fromSource();
  const caller = new AbortController();
  const reply = fetch(`${await server.url()}/1500`, { signal: caller.signal }).catch(() => {});
  await server.waitFor(/waiting/);
  caller.abort();
  await reply;
  server.child.kill("SIGTERM");
  expect(await server.exited).toBe(0);
  expect(server.output).toMatch(/answering\n.*closed/s);
});

concurrently("shutdown waits for a slow reader, but not for a connection that has sent nothing", async () => {
  using server = fromSource({ HTTP_SERVER_SHUTDOWN_TIMEOUT: "10m" });
  const { port } = new URL(await server.url());
  const [silent, reader] = [0, 1].map(() => connect(Number(port), "127.0.0.1").on("error", () => {}));
  await once(silent, "connect");
  reader.pause().write("GET /large HTTP/1.1\r\nHost: a\r\n\r\n");
  await server.waitFor(/sending/);
  server.child.kill("SIGTERM");
  await Bun.sleep(3000);
  let received = 0;
  for await (const chunk of reader) received += chunk.length;
  expect(received).toBeGreaterThan(30_000_000);
  expect(await server.exited).toBe(0);
  expect(server.output).not.toContain("Cutting off");
});

concurrently("at the shutdown deadline, a waiting request gets 504 and a stream is cut", async () => {
  using server = fromSource({ HTTP_SERVER_SHUTDOWN_TIMEOUT: "200ms" });
  const url = await server.url();
  const streamed = (await fetch(`${url}/endless`)).text().catch(() => "cut");
  const reply = fetch(`${url}/25000`);
  await server.waitFor(/waiting/);
  server.child.kill("SIGTERM");
  expect([(await reply).status, await streamed, await server.exited]).toEqual([504, "cut", 0]);
  expect(server.output).toMatch(/Cutting off.*closed/s);
});

concurrently("during shutdownDelay it still serves, and asks callers to drop their connections", async () => {
  using server = fromSource({ HTTP_SERVER_SHUTDOWN_DELAY: "3s" });
  const url = await server.url();
  server.child.kill("SIGTERM");
  await server.waitFor(/Shutting down on SIGTERM/);
  const { status, headers } = await fetch(`${url}/1`);
  expect([status, headers.get("connection"), await server.exited]).toEqual([200, "close", 0]);
});

concurrently("a port in use is one line and a non-zero exit, even between services of several processes", async () => {
  using server = fromSource({ HTTP_SERVER_PROCESSES: "2" });
  const { port } = new URL(await server.url());
  for (const HTTP_SERVER_PROCESSES of ["1", "2"]) {
    using second = fromSource({ HTTP_SERVER_PORT: port, HTTP_SERVER_PROCESSES });
    expect(await second.exited).toBe(1);
    expect(second.output).toMatch(new RegExp(`^closed\nCannot listen on 127.0.0.1:${port}: the port is in use.*\n$`));
  }
});

test("the bundle holds no code for guards or monitoring", () => {
  const bundled = project.read("dist/main.js").match(/^\/\/ \S+\.m?[jt]s$/gm);
  expect(bundled.join()).toContain("rest-server/src/service.ts");
  expect(bundled.filter((file) => /jose|opentelemetry|monitoring|guards|ask-workers/.test(file))).toEqual([]);
});

describe.each([
  ["from source", fromSource],
  ["compiled", compiled],
])("two processes, %s", (_, start) => {
  const TWO = { HTTP_SERVER_PROCESSES: "2" };

  /** Asks on new connections until both workers have answered. */
  async function workersOf(url) {
    const pids = new Set();
    while (pids.size < 2) {
      const { pid, args } = await (await fetch(`${url}/pid`, { keepalive: false })).json();
      expect(args).toEqual(["an argument"]);
      pids.add(pid);
    }
    return [...pids];
  }

  concurrently("share the port, replace one that dies, and drain on SIGTERM", async () => {
    using service = start(TWO);
    await service.waitFor(/All 2 workers listen/);
    const url = await service.url();
    const [victim, survivor] = await workersOf(url);
    process.kill(victim, "SIGKILL");
    await service.waitFor(/Worker \d ended with SIGKILL; starting another.*Server started/s);
    expect(await workersOf(url)).toContain(survivor);

    const reply = fetch(`${url}/1000`);
    await service.waitFor(/waiting/);
    service.child.kill("SIGTERM");
    expect([(await reply).status, await service.exited]).toEqual([200, 0]);
    expect(service.output.match(/^closed$/gm)).toHaveLength(3);
  });

  concurrently("do not outlive a supervisor that is killed", async () => {
    using service = start(TWO);
    await service.waitFor(/All 2 workers listen/);
    service.child.kill("SIGKILL");
    // The output ends when the last process that holds it does.
    await service.exited;
    expect(service.output.match(/^closed$/gm)).toHaveLength(2);
  });

  concurrently("end with 1 if a worker cannot start", async () => {
    using service = start({ ...TWO, BROKEN: "yes" });
    expect(await service.exited).toBe(1);
    expect(service.output).toMatch(/no luck.*stopping the service/s);
  });
});
