import { expect, test } from "bun:test";
import { join } from "node:path";
import { prettyFactory } from "pino-pretty";
import { run, useProjects } from "./project";

const project = useProjects();
const THREE = 'const log = getLogger("shop"); log.info("i"); log.warn("w"); log.error("e");';

test("the default pattern prints local time", () => {
  const main = 'Date.now = () => Date.parse("2026-07-01T22:30:00.005Z"); getLogger("shop").info("hello");';
  expect(project(main).run({ TZ: "Europe/Kyiv" }).stdout).toBe("2026-07-02 01:30:00.005 [INFO] shop: hello\n");
});

test.each([
  [{}, "i\nw\n", "e\n"],
  [{ LOGGER_STREAM: "stdout" }, "i\nw\ne\n", ""],
  [{ LOGGER_STREAM: "stderr" }, "", "i\nw\ne\n"],
  [{ LOGGER_STREAM: "stderror" }, "", "i\nw\ne\n"],
  [{ LOGGER_ERR_LEVEL_FOR: "WARN, ERROR" }, "i\n", "w\ne\n"],
])("streams with %j", (env, stdout, stderr) => {
  expect(project(THREE).run({ ...env, LOGGER_PATTERN: "%m%n" })).toEqual({ stdout, stderr, exitCode: 0 });
});

test("the caller is found, unless an event names it", () => {
  const main = `
    class Till {
      constructor() { getLogger("x").info("made"); }
      async pay() { await 0; getLogger(Till).info("paid"); }
    }
    await new Till().pay();
    getLogger("x").info("top");
    getLogger("x").info({ message: "own", className: "A", methodName: "b", fileName: "c.ts", lineNumber: 9, threadName: "t" });`;
  expect(project(main).run({ LOGGER_PATTERN: "%C.%M(%F:%L) %t %m" }).stdout.split("\n")).toEqual([
    "Till.constructor(main.ts:3) main made",
    "Till.pay(main.ts:4) main paid",
    "main.<anonymous>(main.ts:7) main top",
    "A.b(c.ts:9) t own",
    "",
  ]);
});

test("a worker logs under its own thread name", () => {
  const main = 'if (Bun.isMainThread) new Worker(import.meta.url); else getLogger("x").info("hello");';
  expect(project(main).run({ LOGGER_PATTERN: "%t %m" }).stdout).toMatch(/^worker-\d+ hello\n$/);
});

test("JSON output is one line a record, which pino-pretty reads", () => {
  const main = `const error = Object.assign(new Error("outer", { cause: new Error("inner") }), { code: "E1", password: "secret" });
    getLogger("shop").error({ requestId: "r1" }, error, "100%s of ?", "a\\nb");`;
  const { stderr } = project(main).run({ LOGGER_FORMAT: "json" });
  expect(JSON.parse(stderr)).toEqual({
    level: 50,
    time: expect.any(Number),
    pid: expect.any(Number),
    hostname: expect.any(String),
    name: "shop",
    requestId: "r1",
    msg: "100%s of a\\nb",
    err: { type: "Error", message: "outer", code: "E1", stack: expect.stringContaining("Caused by: Error: inner") },
  });
  expect(prettyFactory({ colorize: false })(stderr)).toMatch(/^\[[\d:.]+\] ERROR \(shop\/\d+\): 100%s of a\\nb\n/);
});

test("pino is loaded only for JSON output", () => {
  const { run } = project(`${THREE} console.log(Object.keys(require.cache).some((path) => path.endsWith("pino.js")));`);
  expect(run().stdout).toEndWith("false\n");
  expect(run({ LOGGER_FORMAT: "json" }).stdout).toEndWith("true\n");
});

test.each(["pattern", "json"])("a %s record outlives an immediate exit, even through a full pipe", async (format) => {
  // Touching process.stdout may make the pipe non-blocking.
  const { cwd } = project('process.stdout.write(""); getLogger("x").info("?", "é".repeat(1e6)); process.exit(3);');
  const script = `("${process.execPath}" main.ts; echo "exit $?") | (sleep 0.3; cat)`;
  const { stdout } = run(["/bin/sh", "-c", script], cwd, { LOGGER_FORMAT: format, PATH: process.env.PATH });
  expect(stdout.split("é")).toHaveLength(1e6 + 1);
  expect(stdout).toEndWith("\nexit 3\n");
});

test("a reader that has left does not stop the program", () => {
  const { cwd } = project('for (let i = 0; i < 9000; i++) getLogger("x").info("line"); console.error("finished");');
  const { stderr } = run(["/bin/sh", "-c", `"${process.execPath}" main.ts | true`], cwd);
  expect(stderr).toBe("finished\n");
});

test("a record that cannot be made is reported, not thrown", () => {
  const main = 'getLogger("x").info({ get requestId() { throw new Error("no id"); } }, "hello");';
  expect(project(main).run()).toEqual({ stdout: "", stderr: 'x could not log "hello": Error: no id\n', exitCode: 0 });
});

test("a compiled binary away from node_modules reads its embedded settings, and the environment wins", async () => {
  const { cwd } = project('getLogger("shop").debug("hello"); process.exit(7);');
  const binary = join(cwd, "service");
  // Stands in for the processor, which embeds resources by replacing this module.
  const embedded = [["logger.properties", btoa("shop.level=DEBUG\npattern=embedded %m")]];
  await Bun.build({
    entrypoints: [join(cwd, "main.ts")],
    compile: { outfile: binary },
    files: {
      [join(Bun.resolveSync("@rxmicro/runtime", import.meta.dir), "../embedded-resources.ts")]:
        `export const embeddedResources = new Map(${JSON.stringify(embedded)});`,
    },
  });
  expect(run([binary], cwd)).toEqual({ stdout: "embedded hello\n", stderr: "", exitCode: 7 });
  expect(run([binary], cwd, { LOGGER_SHOP_LEVEL: "INFO" }).stdout).toBe("");
  expect(run([binary, "-Dlogger.pattern=%p"], cwd).stdout).toBe("DEBUG\n");
  expect(JSON.parse(run([binary], cwd, { LOGGER_FORMAT: "json" }).stdout)).toMatchObject({ level: 20, msg: "hello" });
}, 30_000);
