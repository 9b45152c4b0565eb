import { sqlTerms } from "@rxmicro/common/internal";
import type { Query } from "../database/sql-access";
import { decodeUnicode } from "./decode-unicode";
import { readSource } from "./find-file";
import { at, DataSetError, rethrowAt } from "./model";

export type OneOrMany<T> = T | readonly T[];

export interface Script {
  readonly name: string;
  readonly text: string;
}

/** Statements first, then files. The server splits them, so a `;` in a string or a function's body is safe. */
export async function readScripts(
  statements: OneOrMany<string> = [],
  files: OneOrMany<string | URL> = [],
): Promise<Script[]> {
  const scripts = [statements].flat().map((text) => ({ name: text, text }));
  for (const file of [files].flat()) {
    const { name, bytes } = await readSource(file);
    scripts.push({ name, text: at(name, () => decodeUnicode(bytes, name)) });
  }
  for (const { name, text } of scripts) refuseTransactionControl(text, name);
  return scripts;
}

export async function runScripts(query: Query, scripts: readonly Script[]): Promise<void> {
  for (const { name, text } of scripts) await query(text).catch(rethrowAt(name));
}

/** A `COMMIT` would make lasting what the test has promised to roll back. */
export function refuseTransactionControl(text: string, name: string): void {
  const keys = sqlTerms(text).map(({ key }) => key);
  let isInBody = false;
  for (const [index, key] of keys.entries()) {
    isInBody ||= key === "BEGIN" && keys[index + 1] === "ATOMIC";
    if (index > 0 && keys[index - 1] !== ";") continue;
    if (key === "END" && isInBody) isInBody = false;
    else if (/^(BEGIN|START|COMMIT|END|ABORT|ROLLBACK)$/.test(key) && !keys.slice(index + 1, index + 3).includes("TO"))
      throw new DataSetError(`${name}: it runs inside a transaction already, so remove its ${key}`);
  }
}
