import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { CliError } from "./command";

export type Processor = typeof import("@rxmicro/processor/internal");

const ENTRY = "src/main.ts";

function nearestHolding(path: string, directory: string): string | undefined {
  if (existsSync(join(directory, path))) return directory;
  return dirname(directory) === directory ? undefined : nearestHolding(path, dirname(directory));
}

/** The user's project around the working directory. */
export class Project {
  readonly root: string;

  constructor() {
    const root = nearestHolding("package.json", process.cwd());
    if (!root) {
      throw new CliError(`No package.json in or above ${process.cwd()}. Create a project with \`rxmicro new <dir>\`.`);
    }
    this.root = realpathSync(root);
  }

  /** The file that starts the service. */
  entry(): string {
    const file = join(this.root, ENTRY);
    if (!existsSync(file)) throw new CliError(`${file} does not exist. A service starts at ${ENTRY}.`);
    return file;
  }

  /** Imports the project's own copy of a package, which may be of another version than this program. */
  async load<Module>(name: string, entry?: string): Promise<Module> {
    // Asked for a package that is not installed, Bun would fetch whatever has that name on npm.
    if (!nearestHolding(join("node_modules", name), this.root)) {
      throw new CliError(`${name} is not installed in ${this.root}. List it in package.json and run \`bun install\`.`);
    }
    return import(Bun.resolveSync(entry ? `${name}/${entry}` : name, this.root));
  }

  processor(): Promise<Processor> {
    return this.load("@rxmicro/processor", "internal");
  }
}
