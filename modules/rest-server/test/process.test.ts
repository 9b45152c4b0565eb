import { afterAll, beforeAll, expect, test } from "bun:test";
import { TestProject } from "@rxmicro/dev";

const project = new TestProject({
  "src/main.ts": `
    import { GET } from "@rxmicro/rest";
    import { startRestServer } from "@rxmicro/rest-server";
    import { onShutdown } from "@rxmicro/runtime";

    export class Slow {
      @GET("/\${millis}")
      async wait(millis: number) {
        console.log("waiting");
        await Bun.sleep(millis);
        console.log("answering");
        return { millis };
      }
    }

    onShutdown(() => console.log("closed"), "connections");
    await startRestServer(Slow);`,
});
beforeAll(() => project.diagnose(), 60_000);
afterAll(() => project[Symbol.dispose]());

async function start() {
  const child = project.spawn(["src/main.ts"], { HTTP_SERVER_HOST: "127.0.0.1", HTTP_SERVER_PORT: "0" });
  const reader = child.stdout.getReader();
  let output = "";
  const waitFor = async (pattern) => {
    while (!pattern.test(output)) {
      const { value, done } = await reader.read();
      if (done) throw new Error(`No ${pattern} in: ${output}${await child.stderr.text()}`);
      output += new TextDecoder().decode(value);
    }
    return pattern.exec(output);
  };
  const [, port] = await waitFor(/Server started at 127\.0\.0\.1:(\d+) in \d+ millis/);
  return { child, port, waitFor, [Symbol.dispose]: () => child.kill("SIGKILL") };
}

test.concurrent("a handler that is silent for 12 s still answers", async () => {
  using server = await start();
  expect(await (await fetch(`http://127.0.0.1:${server.port}/12000`)).json()).toEqual({ millis: 12_000 });
}, 60_000);

test.concurrent("SIGTERM lets a request finish, then closes the rest and exits with 0", async () => {
  using server = await start();
  const reply = fetch(`http://127.0.0.1:${server.port}/3000`);
  await server.waitFor(/waiting/);
  server.child.kill("SIGTERM");
  expect(await (await reply).json()).toEqual({ millis: 3000 });
  await server.waitFor(/answering\n.*closed/s);
  expect(await server.child.exited).toBe(0);
}, 60_000);

test.concurrent("a port in use is one line and a non-zero exit", async () => {
  using server = await start();
  const { stderr, exitCode } = await project.run(["src/main.ts"], {
    HTTP_SERVER_HOST: "127.0.0.1",
    HTTP_SERVER_PORT: server.port,
  });
  expect(stderr).toMatch(new RegExp(`^Cannot listen on 127.0.0.1:${server.port}: the port is in use.*\n$`));
  expect(exitCode).toBe(1);
}, 60_000);
