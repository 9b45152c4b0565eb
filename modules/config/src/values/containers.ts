import { splitPair, type ValueType } from "./value-type";

function items<T>(text: string, parse: (part: string) => T | undefined): T[] | undefined {
  const parsed = text === "" ? [] : text.split(",").map((part) => parse(part));
  return parsed.includes(undefined) ? undefined : (parsed as T[]);
}

function converted<T, R>({ expected, parse }: ValueType<T>, convert: (value: T) => R): ValueType<R> {
  return {
    expected,
    parse(text) {
      const value = parse(text);
      return value === undefined ? undefined : convert(value);
    },
  };
}

function pairsOf<T>(item: ValueType<T>): ValueType<[string, T][]> {
  const parsePair = (part: string): [string, T] | undefined => {
    const pair = splitPair(part);
    const value = pair && item.parse(pair[1]);
    return pair && value !== undefined ? [pair[0], value] : undefined;
  };
  return {
    expected: `comma-separated key=value pairs, each value ${item.expected}`,
    parse: (text) => items(text, parsePair),
  };
}

export function listOf<T>(item: ValueType<T>): ValueType<T[]> {
  return { expected: `a comma-separated list, each item ${item.expected}`, parse: (text) => items(text, item.parse) };
}

export function setOf<T>(item: ValueType<T>): ValueType<Set<T>> {
  return converted(listOf(item), (list) => new Set(list));
}

export function mapOf<T>(item: ValueType<T>): ValueType<Map<string, T>> {
  return converted(pairsOf(item), (pairs) => new Map(pairs));
}

export function recordOf<T>(item: ValueType<T>): ValueType<Record<string, T>> {
  return converted(pairsOf(item), (pairs) => Object.fromEntries(pairs));
}
