import { join, resolve } from "node:path";
import type { ValueType } from "./value-type";

/**
 * A config field that names a file or a folder. A configured value is made absolute, and a leading `~` expanded.
 * @example
 * class UploadConfig extends Config {
 *   directory!: Path;
 * }
 * @marker
 */
export type Path = string;

export const PATH: ValueType<string> = {
  expected: "a path",
  parse: (text) => (text === "" ? undefined : resolve(/^~($|[/\\])/.test(text) ? join(home(), text.slice(1)) : text)),
};

export function home(): string {
  return process.env["HOME"] || process.getBuiltinModule("node:os").homedir();
}
