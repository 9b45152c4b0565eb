import { expect, test } from "bun:test";
import { typeCheckWithGenerated } from "@rxmicro/dev";

test("the code generated for these tests type-checks", async () => {
  const report = await typeCheckWithGenerated(process.cwd());
  expect(report.split("\n").filter((line) => line.startsWith(".rxmicro"))).toEqual([]);
}, 60_000);
