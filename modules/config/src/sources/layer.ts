/** One setting of a namespace, as a source gave it. */
export interface Entry {
  /** The property. For a `loose` entry, its upper-case spelling. */
  readonly name: string;
  /** The key as it was written. */
  readonly key: string;
  /** Text, unless code gave it. */
  readonly value: unknown;
  /** An upper-case environment variable that matches no property, and may be meant for something else. */
  readonly loose?: true;
}

/** What one source holds for a namespace, in rising priority. */
export interface Layer {
  /** Continues the words "defined at ...". */
  readonly origin: string;
  /** `undefined` for a file that does not exist. */
  readonly entries: readonly Entry[] | undefined;
  /** Whether code gave it, so that a key that matches no property is always an error. */
  readonly inCode?: true;
}

/** The pairs whose key is `prefix` and then a property. */
export function entriesUnder(prefix: string, pairs: Iterable<readonly [string, unknown]>): Entry[] {
  const entries: Entry[] = [];
  for (const [key, value] of pairs)
    if (key.startsWith(prefix) && value !== undefined) entries.push({ name: key.slice(prefix.length), key, value });
  return entries;
}

/** The text of a value that has one. Any other value, given in code, is used as it is. */
export function textOf(value: unknown): string | undefined {
  return ["string", "number", "boolean", "bigint"].includes(typeof value) ? String(value) : undefined;
}
