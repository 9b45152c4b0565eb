import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { type Plan, soak } from "./soak";

const USAGE = `Usage: bun run soak [--minutes 5] [--sabotage]
Runs the compiled shop under load and faults, for 0.1 to 60 minutes, and exits with 1 on any violation.
--sabotage kills the service and tampers with the database, to show that the checks notice.`;
/** For compiling, for the faults of a short run, and for the last retries. */
const OVERTIME_MINUTES = 5;

const plan = readPlan();
const folder = mkdtempSync(join(tmpdir(), "rxmicro-soak-"));
const cleanup = new AsyncDisposableStack();
const cutShort = new Promise<never>((_, reject) => {
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => reject(new Error(`Stopped by ${signal}`)));
  setTimeout(() => reject(new Error("The soak did not end in time")), (plan.minutes + OVERTIME_MINUTES) * 60_000);
});

console.log(`Bun ${Bun.version}; ${cpus().length} cores of ${cpus()[0]?.model}; ${plan.minutes} minutes`);
let passed = false;
try {
  const checks = Object.entries(await Promise.race([soak(plan, folder, cleanup), cutShort]));
  for (const [name, violations] of checks) {
    console.log(`${violations.length > 0 ? "FAIL" : "ok  "} ${name}: ${violations.length}`);
    for (const violation of violations.slice(0, 5)) console.log(`       ${violation}`);
  }
  passed = checks.every(([, violations]) => violations.length === 0);
} catch (error) {
  console.error(error);
}
await cleanup.disposeAsync();
for (const name of passed ? [""] : ["orders", "pricing"]) rmSync(join(folder, name), { recursive: true, force: true });
if (!passed) console.log(`The services' logs are in ${folder}`);
process.exit(passed ? 0 : 1);

function readPlan(): Plan {
  try {
    const { values } = parseArgs({
      options: { minutes: { type: "string", default: "5" }, sabotage: { type: "boolean" }, help: { type: "boolean" } },
    });
    const minutes = Number(values.minutes);
    if (!(minutes >= 0.1 && minutes <= 60)) throw new Error(`--minutes cannot be '${values.minutes}'`);
    if (!values.help) return { minutes, sabotage: values.sabotage ?? false };
    console.log(USAGE);
    process.exit(0);
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}
