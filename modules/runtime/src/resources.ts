import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { embeddedResources } from "./embedded-resources";

const projectRoot = process.cwd();
const ABSENT = new Set(["ENOENT", "ENOTDIR", "EISDIR"]);

/**
 * Reads a file of the project's `resources/` folder: from the disk when run from source, from the bundle once built.
 * Under `bun test`, `test/resources/` is searched first. Gives `undefined` if there is no such file.
 * @example
 * const banner = new TextDecoder().decode(readResource("banner.txt"));
 */
export function readResource(path: string): Uint8Array | undefined {
  // Normalising under a root drops any `..` that would leave the folder.
  const name = posix.normalize(`/${path.replaceAll("\\", "/")}`).slice(1);
  if (embeddedResources) {
    const base64 = embeddedResources.get(name);
    return base64 === undefined ? undefined : Uint8Array.fromBase64(base64);
  }
  const forTests =
    process.env.NODE_ENV === "test" ? readIfPresent(join(projectRoot, "test/resources", name)) : undefined;
  return forTests ?? readIfPresent(join(projectRoot, "resources", name));
}

/** A file's bytes, or `undefined` if it does not exist. Any other failure is thrown. */
export function readIfPresent(file: string): Uint8Array | undefined {
  try {
    return readFileSync(file);
  } catch (error) {
    if (ABSENT.has((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}
