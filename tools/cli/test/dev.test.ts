import { expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { TestProject } from "@rxmicro/dev";
import { CLI, eventually, Running, run } from "./harness";

const startDev = (project, ...args) => new Running(project.root, [process.execPath, CLI, "dev", ...args]);

// A zombie has ended, though nothing in a container may ever collect it.
async function isAlive(pid) {
  return /^\s*[^Z\s]/.test((await run(import.meta.dir, ["ps", "-o", "stat=", "-p", pid])).stdout);
}

test("restarts on a type alone, and survives a diagnostic", async () => {
  using project = new TestProject({
    "src/reply.ts": "export interface Reply { a: string }",
    "src/main.ts": `
      import { GET } from "@rxmicro/rest";
      import { startRestServer } from "@rxmicro/rest-server";
      import type { Reply } from "./reply";
      class Service {
        @GET("/") get(): Reply { return { a: "1", b: "2" } as never; }
      }
      const { url } = await startRestServer(Service);
      console.log("answer", await (await fetch(url)).text());`,
    ".env": "HTTP_SERVER_HOST=127.0.0.1\nHTTP_SERVER_PORT=0",
  });
  await using dev = startDev(project);
  await dev.next(/answer {"a":"1"}/);

  project.write({ "src/reply.ts": "export interface Reply { a: symbol }" });
  await dev.next(/error RX\d+/);
  await eventually(() => dev.output.includes("waiting for a change"));

  project.write({ "src/reply.ts": "export interface Reply { a: string; b: string }" });
  await dev.next(/answer {"a":"1","b":"2"}/);
});

test("restarts on resources, .env, removed files and files outside the project, but not on its own output", async () => {
  using shared = new TestProject({ "word.ts": 'export const word = "one";' });
  using project = new TestProject({
    ".env": "PART=x\nCOLOUR=red-$PART",
    "src/unused.ts": "",
    "src/main.ts": `
      import { word } from ${JSON.stringify(join(shared.root, "word"))};
      await Bun.write("service.log", String(process.pid));
      console.log("up", word, process.env.COLOUR, process.argv.slice(2).join());
      setInterval(() => {}, 1000);`,
  });
  await using dev = startDev(project, "-Da=b", "--", "--c");
  await dev.next(/up one red-x -Da=b,--c/);
  project.write({ ".env": "COLOUR=blue", "src/.main.ts.swp": "" });
  await dev.next(/\.env changed.*up one blue/s);
  project.write({ "resources/new/banner.txt": "" });
  await dev.next(/banner\.txt changed.*up one/s);
  rmSync(join(project.root, "src/unused.ts"));
  await dev.next(/unused\.ts changed.*up one/s);
  await Bun.sleep(500);
  shared.write({ "word.ts": 'export const word = "two";' });
  await dev.next(/word\.ts changed.*up two/s);
  expect(dev.output.match(/changed/g)).toHaveLength(4);
});

const withChild = (onSignal) => ({
  "src/main.ts": `
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => { console.log("got", signal); ${onSignal} });
    console.log("pids", process.pid, Bun.spawn(["sleep", "100"]).pid, "end");
    setInterval(() => {}, 1000);`,
});

async function expectEnded(pids) {
  for (const pid of pids) expect(await eventually(async () => !(await isAlive(pid)))).toBe(true);
}

test.concurrent.each(["SIGINT", "SIGTERM"])("passes %s on once, waits, and leaves no process", async (signal) => {
  using project = new TestProject(withChild('setTimeout(() => { console.log("closed"); process.exit(0); }, 200);'));
  await using dev = startDev(project);
  const [, ...pids] = await dev.next(/pids (\d+) (\d+) end/);
  expect(await isAlive(pids[1])).toBe(true);
  dev.signalGroup(signal);
  expect(await dev.child.exited).toBe(0);
  await dev.next(/closed/);
  expect(dev.output.match(/got \w+/g)).toEqual([`got ${signal}`]);
  await expectEnded(pids);
});

test.concurrent("a second Ctrl-C ends a service that ignores the first", async () => {
  using project = new TestProject(withChild(""));
  await using dev = startDev(project);
  const [, ...pids] = await dev.next(/pids (\d+) (\d+) end/);
  dev.signalGroup("SIGINT");
  await dev.next(/got SIGINT/);
  await Bun.sleep(600);
  dev.signalGroup("SIGINT");
  expect(await dev.child.exited).toBe(0);
  await expectEnded(pids);
});

test.concurrent("leaves no process when it is killed", async () => {
  using project = new TestProject(withChild(""));
  await using dev = startDev(project);
  const [, ...pids] = await dev.next(/pids (\d+) (\d+) end/);
  dev.child.kill("SIGKILL");
  await expectEnded(pids);
});
