import { afterAll } from "bun:test";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const IMPORT = `import { configureLogger, getLogger } from ${JSON.stringify(join(import.meta.dir, "../src"))};`;

/** Gives a function that writes a throwaway project whose `main.ts` has the logger imported on its first line. */
export function useProjects() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "rxmicro-logger-")));
  afterAll(() => rmSync(root, { recursive: true }));
  return (main: string, files: Record<string, string | Uint8Array> = {}) => {
    const cwd = mkdtempSync(join(root, "project-"));
    for (const [path, content] of Object.entries({ ...files, "main.ts": IMPORT + main })) {
      mkdirSync(dirname(join(cwd, path)), { recursive: true });
      writeFileSync(join(cwd, path), content);
    }
    const home = { HOME: join(cwd, "home") };
    return { cwd, run: (env = {}, ...args) => run([process.execPath, "main.ts", ...args], cwd, { ...home, ...env }) };
  };
}

export function run(command: string[], cwd: string, env = {}, stdin = "") {
  const { stdout, stderr, exitCode } = Bun.spawnSync(command, { cwd, env, stdin: Buffer.from(stdin) });
  return { stdout: stdout.toString(), stderr: stderr.toString(), exitCode };
}
