import { type Dirent, existsSync, readdirSync, realpathSync } from "node:fs";
import { dirname, join, relative } from "node:path";

export const GENERATED_DIRECTORY = ".rxmicro";
export const CONFIG_FILE = "rxmicro.config.ts";

const SOURCE_FILE = /\.[cm]?tsx?$/;
const TEST_FILE = /[._](test|spec)\.[cm]?tsx?$/;
const TEST_SUPPORT = /^tests?\/|(^|\/)__(tests|mocks|fixtures)__\/|\.e2e-spec\.[cm]?tsx?$/;

/** The nearest folder at or above `start` that has a package.json; `start` itself if none does. */
export function findProjectRoot(start: string): string {
  for (let directory = start; ; directory = dirname(directory)) {
    if (existsSync(join(directory, "package.json"))) return realpathSync(directory);
    if (dirname(directory) === directory) return realpathSync(start);
  }
}

/** The TypeScript files of a project, sorted, without those of projects nested in it. */
export function listSourceFiles(root: string): string[] {
  const files: string[] = [];
  const visit = (directory: string): void => {
    const entries = readableEntries(directory);
    if (directory !== root && entries.some((entry) => entry.name === "package.json")) return;
    for (const entry of entries) {
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      const path = `${directory}/${entry.name}`;
      if (entry.isDirectory()) visit(path);
      else if (SOURCE_FILE.test(entry.name)) files.push(path);
    }
  };
  visit(root);
  return files.sort();
}

// A project may hold folders that belong to another user, such as a database's volume.
function readableEntries(directory: string): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Whether `bun test` would run this file. */
export function isTestEntry(file: string): boolean {
  return TEST_FILE.test(file);
}

/** Whether a file is a test or lies in a test folder, and so is no part of the service. */
export function isTestFile(root: string, file: string): boolean {
  return isTestEntry(file) || TEST_SUPPORT.test(relative(root, file));
}
