import { expect, test } from "bun:test";
import { join } from "node:path";
import { typeCheckWithGenerated } from "@rxmicro/dev";

const root = join(import.meta.dir, "..");

test("the code generated for this suite type-checks", async () => {
  const report = await typeCheckWithGenerated(root);
  expect(report.split("\n").filter((line) => line.includes(".rxmicro/"))).toEqual([]);
}, 60_000);

test("a template becomes an object literal, under the text it came from", async () => {
  const code = await Bun.file(join(root, ".rxmicro/test/fixtures/accounts.generated.ts")).text();
  expect(code).toContain("// query: {$or: [{firstName: ?}, {lastName: ?}]}");
  expect(code).toContain(
    '{ $or: [{ firstName: equalTo(STRING, name, "name") }, { lastName: equalTo(STRING, name, "name") }] }',
  );
});
