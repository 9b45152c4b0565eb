import { expect, test } from "bun:test";
import { diagnosticCases, typeCheckWithGenerated } from "@rxmicro/dev";

diagnosticCases(
  {
    "a variable in a path":
      '@EnableHttpHealthCheck(["/${id}", "/status"]) class A {} // RX9502 variable\nclass B extends A {}',
    "a second health check": "@EnableHttpHealthCheck() class A {} // RX9501 src/case-0.ts",
    "one path for two things": '@EnableMetrics("/status") class A {} // RX9502 GET /status would be served twice',
    "on a method": "class A { @EnableTracing() run() {} } // RX1005",
  },
  { prelude: 'import { EnableHttpHealthCheck, EnableMetrics, EnableTracing } from "@rxmicro/monitoring";' },
);

test("the code generated for these tests type-checks", async () => {
  const report = await typeCheckWithGenerated(process.cwd());
  expect(report.split("\n").filter((line) => line.startsWith(".rxmicro"))).toEqual([]);
}, 60_000);
