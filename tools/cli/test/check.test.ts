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
