// A program of its own. Its input closes when its parent ends, however that happens; it then stops the server in the
// folder that it was given, and removes the folder.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";

const folder = process.argv[2] as string;
const pidFile = join(folder, "data", "postmaster.pid");

await Bun.stdin.text();
try {
  // While initdb runs, the id is written as a negative number.
  process.kill(Math.abs(Number.parseInt(readFileSync(pidFile, "utf8"), 10)), "SIGQUIT");
  for (let waits = 0; waits < 200 && existsSync(pidFile); waits++) await Bun.sleep(25);
} catch {
  // No server is running.
}
rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
