/** How the text of a setting becomes a value. */
export interface ValueType<T = unknown> {
  /** Continues the words "expected ...". */
  readonly expected: string;
  /** Returns `undefined`, or throws, if the text is no such value. */
  readonly parse: (text: string) => T | undefined;
}

export function tryParse<T>(type: ValueType<T>, text: string): T | undefined {
  try {
    return type.parse(text);
  } catch {
    return undefined;
  }
}

/** Splits `key=value` at the first `=`. */
export function splitPair(text: string): [key: string, value: string] | undefined {
  const at = text.indexOf("=");
  return at > 0 ? [text.slice(0, at), text.slice(at + 1)] : undefined;
}
