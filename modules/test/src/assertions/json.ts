import { JsonNumber, type JsonValue, parseJson, writeJson } from "@rxmicro/json";
import { failureAt, listDifferences } from "./failure";

/**
 * Fails unless a response, or a text, is exactly this JSON. Keys may come in any order, but a number must have the same
 * digits: `4.50` is not `4.5`. `expected` is a value, which may hold `Decimal` and `bigint`, or a JSON text.
 * @example
 * assertJsonEquals(await service.http.get("/orders/1"), { id: 1n, total: Decimal.of("4.50") });
 */
export function assertJsonEquals(actual: string | { readonly text: string }, expected: unknown): void {
  const text: unknown = typeof actual === "string" ? actual : actual?.text;
  if (typeof text !== "string")
    throw failureAt(assertJsonEquals, "Pass the response or its text. A parsed body has lost the scale of its numbers");
  const read = (json: string, side: string): JsonValue => {
    try {
      return parseJson(json, { maxDepth: 1000 });
    } catch (error) {
      const start = JSON.stringify(json.slice(0, 200));
      throw failureAt(assertJsonEquals, `The ${side} text is not JSON: ${(error as Error).message}. It is ${start}`);
    }
  };
  const wanted = read(typeof expected === "string" ? expected : writeJson(expected), "expected");
  const differences = [...differencesOf(read(text, "actual"), wanted, "$")];
  if (differences.length > 0) throw failureAt(assertJsonEquals, listDifferences("The JSON differs:", differences));
}

function* differencesOf(actual: unknown, expected: unknown, path: string): Generator<string> {
  const kind = kindOf(expected);
  if (kind === "value" || kind !== kindOf(actual)) {
    const [found, wanted] = [actual, expected].map((value) => (value === undefined ? "nothing" : writeJson(value)));
    if (found !== wanted) yield `${path}: expected ${wanted}, actual ${found}`;
    return;
  }
  const [found, wanted] = [new Map(Object.entries(actual as object)), new Map(Object.entries(expected as object))];
  for (const key of new Set([...wanted.keys(), ...found.keys()])) {
    yield* differencesOf(found.get(key), wanted.get(key), kind === "array" ? `${path}[${key}]` : `${path}.${key}`);
  }
}

function kindOf(value: unknown): "array" | "object" | "value" {
  if (Array.isArray(value)) return "array";
  return typeof value === "object" && value !== null && !(value instanceof JsonNumber) ? "object" : "value";
}
