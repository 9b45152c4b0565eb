// Runs `bun test` in every project, or in those whose path contains an argument, and adds up the results.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { foldersWith, repositoryRoot } from "./workspace";

const filters = process.argv.slice(2);
const queue = foldersWith("test").filter((folder) => !filters.length || filters.some((part) => folder.includes(part)));
const total = { passed: 0, failed: 0 };

async function runProject(folder: string): Promise<void> {
  const started = performance.now();
  const child = Bun.spawn([process.execPath, "test", "--timeout=120000"], {
    cwd: join(repositoryRoot, folder),
    env: { ...process.env, NO_COLOR: "1" },
    stdout: "pipe",
    stderr: "pipe",
  });
  const [stdout, stderr, exitCode] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  const count = (word: string): number =>
    Number([...stderr.matchAll(new RegExp(`^ *(\\d+) ${word}$`, "gm"))].at(-1)?.[1] ?? 0);
  const passed = count("pass");
  // A crash outside any test reports no failure of its own.
  const failed = Math.max(count("fail"), exitCode === 0 ? 0 : 1);
  total.passed += passed;
  total.failed += failed;

  if (failed > 0) console.log(stdout + stderr.replace(/^\(pass\).*\n/gm, ""));
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  console.log(`${failed > 0 ? "FAIL" : "ok  "} ${folder} (${passed} of ${passed + failed} tests, ${seconds} s)`);
  for (const [note] of stdout.matchAll(/^note: .*/gm)) console.log(`     ${note}`);
}

async function work(): Promise<void> {
  for (let folder = queue.shift(); folder; folder = queue.shift()) await runProject(folder);
}

await Promise.all(Array.from({ length: Math.min(availableParallelism(), 4) }, work));
console.log(`${total.passed} passed, ${total.failed} failed`);
process.exit(total.failed > 0 || total.passed === 0 ? 1 : 0);
