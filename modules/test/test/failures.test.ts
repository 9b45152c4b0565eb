// What `bun test` itself reports, in a user's project with the template's bunfig.toml.
import { beforeAll, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { TestProject } from "@rxmicro/dev";

const TILL = `import { Config } from "@rxmicro/config";
import { GET } from "@rxmicro/rest";

export const open = new Set<object>();
export class TillConfig extends Config {
  broken = false;
}
export class Drawer {
  constructor() {
    open.add(this);
  }
  [Symbol.dispose]() {
    open.delete(this);
  }
}
export class Till {
  constructor(_: Drawer, config: TillConfig) {
    if (config.broken) throw new Error("The till is broken");
  }
  @GET(
    "/hang",
  )
  hang(): Promise<void> {
    return new Promise(() => {});
  }
  @GET("/unused")
  unused() {
    console.log("never");
    return [1];
  }
}
`;

const CASES = {
  "a start that fails half-way": [
    'restServiceTest(Till, { config: { "till.broken": true } })',
    "",
    /The till is broken\n.*src\/till.ts:18:/,
  ],
  "a concurrent test": [
    'restServiceTest(Till); test.concurrent("beside it", () => {})',
    "",
    /Concurrent tests cannot each have/,
  ],
  "a hook that throws": ['restServiceTest(Till); afterEach(() => { throw new Error("My hook"); })', "", /My hook/],
  "a request that outlasts its test": ["const { http } = restServiceTest(Till)", 'await http.get("/hang")', /./],
  "a caught unexpected statement": [
    "mockSQLDatabase(); componentTest(Till)",
    "await getRepository(Names).all().catch(() => {})",
    /Unexpected SQL: SELECT name FROM a with \[\]\n {2}nothing is prepared/,
  ],
  "a misspelt column": [
    "const db = mockSQLDatabase()",
    "prepareSQLOperationMocks(db, new SQLQueryWithParamsMock({ anySql: true }), [{ nam: 1 }]); await getRepository(Names).all()",
    /has "nam", but the statement returns name/,
  ],
  "a missing await": [
    "const data = dataSetTest()",
    'data.expect("http://127.0.0.1:" + silent.port + "/a.xml")',
    /Is an await missing/,
  ],
  "a dataset that is not there": [
    "const data = dataSetTest()",
    'await data.expect("none.xml"); return',
    /is not in test.*\n.*test\/a.test.ts:\d+/,
  ],
  "other JSON": ["", 'assertJsonEquals("1", 2); return', /actual 1\n.*test\/a.test.ts:\d+/],
  "a program that ends at once": [
    'integrationTest({ command: ["bun", "-e", "console.error(`No licence`); process.exit(3)"], cwd: "test", lifetime: "test" })',
    "",
    /exited with code 3 before it was ready. It printed:\nNo licence/,
  ],
  "a program that is not built": [
    'integrationTest({ command: ["dist/service"], lifetime: "test" })',
    "",
    /Cannot run dist\/service/,
  ],
  "a program that crashes": [
    'const { http } = integrationTest({ command: ["bun", "-e", "Bun.serve({ hostname: `127.0.0.1`, fetch: () => process.exit(4) })"], cwd: "test" })',
    'await http.get("/").catch(() => Bun.sleep(200))',
    /exited with code 4 during this test/,
  ],
} as const;

let report = "";
let lcov = "";

beforeAll(async () => {
  const blocks = Object.entries(CASES).map(
    ([name, [setUp, body]]) => `
      describe("${name}", () => { ${setUp}; test${name.includes("concurrent") ? ".concurrent" : ""}("fails", async () => { ${body} }, ${name.includes("outlasts") ? 100 : 5000}); });
      test("after ${name}", () => expect([open.size, getConfig(TillConfig).broken]).toEqual([0, false]));`,
  );
  using project = new TestProject({
    "bunfig.toml": readFileSync(`${import.meta.dir}/../../../tools/cli/templates/base/bunfig.toml`),
    "src/till.ts": TILL,
    "src/main.ts":
      'import { startRestServer } from "@rxmicro/rest-server"; import { Till } from "./till"; await startRestServer(Till);',
    "test/a.test.ts": `import { afterEach, describe, expect, test } from "bun:test";
      import { getConfig } from "@rxmicro/config";
      import { getRepository } from "@rxmicro/data";
      import { PostgreSQLRepository, Select } from "@rxmicro/data-sql";
      import { assertJsonEquals, componentTest, dataSetTest, integrationTest, mockSQLDatabase, prepareSQLOperationMocks, restServiceTest, SQLQueryWithParamsMock } from "@rxmicro/test";
      import { open, Till, TillConfig } from "../src/till";
      @PostgreSQLRepository() abstract class Names { @Select("SELECT name FROM a") abstract all: () => Promise<string[]>; }
      const silent = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => Bun.sleep(20).then(() => new Response()) });
      ${blocks.join("\n")}`,
    "test/b.test.ts": `import { expect, test } from "bun:test";
      import { integrationTest } from "@rxmicro/test";
      const service = integrationTest({ command: ["bun", "src/main.ts"] });
      test("the service from outside", async () => expect((await service.http.get("/unused")).body).toEqual([1]));`,
  });
  report = (await project.run(["test", "--coverage", "--coverage-reporter=lcov"], { AGENT: "0" })).stderr;
  lcov = project.read("coverage/lcov.info");
}, 120_000);

test.each(Object.entries(CASES))("%s fails its own test, and is cleaned up", (name, [, , message]) => {
  const [before] = report.split(`(fail) ${name} > fails`);
  expect(before?.split(/^\((?:pass|fail)\)/m).at(-1)).toMatch(message);
  expect(report).toContain(`(pass) after ${name}`);
});

test("nothing else fails", () => {
  expect(report).toContain("(pass) the service from outside");
  expect(report).toContain(` ${Object.keys(CASES).length + 1} fail\n`);
  expect(report).not.toContain("Unhandled");
});

test("coverage has the user's files alone, with their own lines", () => {
  expect(lcov.match(/^SF:.*/gm)).toEqual(["SF:src/till.ts"]);
  const missed = Array.from(lcov.matchAll(/^DA:(\d+),0$/gm), ([, line]) => Number(line));
  expect(missed).toContain(28);
  expect(Math.max(...Array.from(lcov.matchAll(/^DA:(\d+)/gm), ([, line]) => Number(line)))).toBeLessThanOrEqual(31);
  expect(missed.filter((line) => line < 26 || line > 30)).toEqual([]);
});
