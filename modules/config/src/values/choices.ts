import type { ValueType } from "./value-type";

/** A literal union or an enum. Each entry is a way to spell a value; the first spelling is the one that messages show. */
export function enumeration<const T>(spellings: readonly (readonly [text: string, value: T])[]): ValueType<T> {
  const shown = spellings.filter(([, value], index) => spellings.findIndex((other) => other[1] === value) === index);
  const find = (wanted: string): T | undefined => spellings.find(([text]) => text === wanted)?.[1];
  return {
    expected: `one of ${shown.map(([text]) => text).join(", ")}`,
    parse: (text) => find(text) ?? find(text.trim()),
  };
}

/** A custom type, by the names of its constants: `Holder:NAME`, or `NAME` for one that stands alone. */
export function constants<T>(known: Readonly<Record<string, () => T>>): ValueType<T> {
  const names = Object.keys(known);
  return {
    expected: `one of ${names.map((name) => `@${name}`).join(", ")}`,
    parse(text) {
      // A package before the holder's name is ignored, so that a Java service's settings carry over.
      const wanted = text.trim().replace(/^@(?:[^:]*\.)?/, "");
      const matches = names.includes(wanted) ? [wanted] : names.filter((name) => name.endsWith(`:${wanted}`));
      return matches.length === 1 ? known[matches[0] as string]?.() : undefined;
    },
  };
}
