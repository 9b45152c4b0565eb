import { expect, test } from "bun:test";
import { copyFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { TestProject } from "@rxmicro/dev";
import { CLI, run, rxmicro, scratchFolder } from "./harness";

const SERVICE = {
  "resources/texts/banner.txt": "héllo",
  "src/a.ts": "export class Order {}",
  "src/b.ts": `import { GET } from "@rxmicro/rest";
export class Order {
  @GET(
    "/",
  )
  fail(): void {
    throw new Error("line 7");
  }
}`,
  "src/main.ts": `
    import { readResource } from "@rxmicro/runtime";
    import * as a from "./a";
    import * as b from "./b";
    const banner = new TextDecoder().decode(readResource("texts/banner.txt"));
    console.log(a.Order.name, b.Order.name, banner, process.env.NODE_ENV);
    new b.Order().fail();`,
};

test.each([
  ["main.js", [], [process.execPath]],
  ["service", ["--compile"], []],
])("dist/%s is one file that keeps names, lines and resources", async (file, options, runner) => {
  using project = new TestProject(SERVICE);
  const built = await run(join(project.root, "src"), [process.execPath, CLI, "build", ...options], {
    NODE_ENV: "test",
  });
  expect(built).toMatchObject({ exitCode: 0, stderr: "", stdout: expect.stringContaining(`Built ../dist/${file}`) });
  expect(readdirSync(join(project.root, "dist"))).toEqual([file]);

  using empty = scratchFolder();
  copyFileSync(join(project.root, "dist", file), join(empty.path, file));
  const { stdout, stderr } = await run(empty.path, [...runner, `./${file}`]);
  expect(stdout).toBe("Order Order héllo production\n");
  expect(stderr).toMatch(/at fail \(.*src\/b\.ts:7:/);

  project.write({ "src/a.ts": "export class {" });
  expect((await run(project.root, [...runner, `./dist/${file}`])).stdout).toBe(stdout);
});

test("the executable holds bytecode", async () => {
  using project = new TestProject({ "src/main.ts": "console.log(await 1);" });
  await rxmicro(project.root, "build", "--compile");
  const { stderr } = await run(project.root, ["./dist/service"], { BUN_JSC_verboseDiskCache: "1" });
  expect(stderr).toContain("Cache hit");
});

test.each([
  ["a diagnostic", "export class {", /src\/main\.ts:1:\d+ - error RX1001/],
  ["a missing import", 'import "./absent";', /Could not resolve: "\.\/absent".*main\.ts:1/s],
])("%s fails the build and keeps the last output", async (_, source, report) => {
  using project = new TestProject({ "src/main.ts": source, "dist/main.js": "last" });
  const { stderr, exitCode } = await rxmicro(project.root, "build");
  expect(stderr).toMatch(report);
  expect(stderr).not.toContain("tools/cli");
  expect([exitCode, project.read("dist/main.js")]).toEqual([1, "last"]);
});
