import { expect, test } from "bun:test";
import { TestProject } from "@rxmicro/dev";
import { rxmicro } from "./harness";

const DIAGNOSTIC = { "rxmicro.config.ts": "export default { maxJsonNestedDepth: 0 };" };
const TYPE_ERROR = { "test/a.test.ts": 'export const a: number = "1";' };

test.concurrent.each([
  ["a sound project", {}, 0, ["No errors."]],
  ["a diagnostic", DIAGNOSTIC, 1, ["rxmicro.config.ts:1:", "error RX"]],
  ["a type error", TYPE_ERROR, 1, ["test/a.test.ts(1,14): error TS2322"]],
  ["both in one run", { ...DIAGNOSTIC, ...TYPE_ERROR }, 1, ["error RX", "error TS2322"]],
])("check reports %s", async (_, files, expectedCode, parts) => {
  using project = new TestProject({ "src/main.ts": "", ...files });
  const { stdout, stderr, exitCode } = await rxmicro(project.root, "check");
  for (const part of parts) expect(stdout + stderr).toContain(part);
  expect(exitCode).toBe(expectedCode);
});

test("check holds only the project's code to its own tsconfig.json", async () => {
  const compilerOptions = { module: "nodenext", target: "es2021", noUnusedLocals: true, types: [] };
  using project = new TestProject({
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "src/node_modules/@rxmicro/sample/index.ts": 'export * from "./now";\nconst spare = 1;',
    "src/node_modules/@rxmicro/sample/now.ts": "export const now = () => Temporal.Now.instant();",
    "src/main.ts": 'import { now } from "@rxmicro/sample";\nconst unused = now();',
  });
  const { stderr } = await rxmicro(project.root, "check");
  expect(stderr.trim()).toBe("src/main.ts(2,7): error TS6133: 'unused' is declared but its value is never read.");
});
