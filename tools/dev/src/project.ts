import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import {
  BuildError,
  type Diagnostic,
  GENERATED_DIRECTORY,
  listSourceFiles,
  processProject,
  typeCheck,
} from "@rxmicro/processor/internal";
import { repositoryRoot } from "./workspace";

export type Files = Readonly<Record<string, string | Uint8Array>>;
export type Environment = Readonly<Record<string, string>>;

export interface Finished {
  readonly stdout: string;
  readonly stderr: string;
  readonly exitCode: number;
}

/** Type-checks a project together with its generated code. Gives the report; empty if all is well. */
export function typeCheckWithGenerated(root: string): Promise<string> {
  return typeCheck(root, listSourceFiles(join(root, GENERATED_DIRECTORY)));
}

/** A user's project in a temporary folder, with this repository's packages. Declare it with `using`. */
export class TestProject implements Disposable {
  readonly root: string = realpathSync(mkdtempSync(join(tmpdir(), "rxmicro-")));

  /** `modules` are those that its package.json lists, such as `validation`. It can import any of them. */
  constructor(files: Files, modules: readonly string[] = []) {
    symlinkSync(join(repositoryRoot, "node_modules"), join(this.root, "node_modules"));
    const dependencies = Object.fromEntries(modules.map((name) => [`@rxmicro/${name}`, "*"]));
    this.write({
      "package.json": JSON.stringify({ name: "app", version: "1.0.0", type: "module", dependencies }),
      "tsconfig.json": JSON.stringify({ extends: join(repositoryRoot, "tsconfig.base.json") }),
      "bunfig.toml": 'preload = ["@rxmicro/processor/preload"]\ntest.preload = ["@rxmicro/processor/preload"]\n',
      ...files,
    });
  }

  write(files: Files): void {
    for (const [name, contents] of Object.entries(files)) {
      mkdirSync(dirname(join(this.root, name)), { recursive: true });
      writeFileSync(join(this.root, name), contents);
    }
  }

  read(name: string): string {
    return readFileSync(join(this.root, name), "utf8");
  }

  /** Runs the processor, and gives its errors and warnings. */
  async diagnose(): Promise<readonly Diagnostic[]> {
    try {
      return (await processProject(this.root)).warnings;
    } catch (error) {
      if (error instanceof BuildError) return error.diagnostics;
      throw error;
    }
  }

  /** Starts `bun` with these arguments in the project, as a user would. */
  spawn(args: readonly string[], env: Environment = {}): Bun.Subprocess<"ignore", "pipe", "pipe"> {
    const { NODE_ENV: _, ...inherited } = process.env;
    return Bun.spawn([process.execPath, ...args], {
      cwd: this.root,
      env: { ...inherited, NO_COLOR: "1", ...env },
      stdout: "pipe",
      stderr: "pipe",
      timeout: 100_000,
    });
  }

  async run(args: readonly string[], env: Environment = {}): Promise<Finished> {
    const child = this.spawn(args, env);
    const [stdout, stderr, exitCode] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
    return { stdout, stderr, exitCode };
  }

  [Symbol.dispose](): void {
    rmSync(this.root, { recursive: true, force: true });
  }
}
