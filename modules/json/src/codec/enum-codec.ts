import { JsonNumber } from "../json-number";
import { badValue, wrongType } from "./mismatch";
import type { ScalarCodec } from "./scalar-codec";

type Literal = string | number | boolean;

/** The codec of a closed set. `values` is given when they differ from what is sent, as in a numeric enum. */
export function enumCodec<T>(wire: readonly Literal[], values: readonly Literal[] = wire): ScalarCodec<T> {
  const byWire = new Map<unknown, T>(wire.map((each, index) => [each, values[index] as T]));
  const byText = new Map<string, T>(wire.map((each, index) => [String(each), values[index] as T]));
  const wireByValue = new Map<unknown, Literal>(values.map((each, index) => [each, wire[index] as Literal]));
  const set = `value from the set [${wire.join(", ")}]`;
  const allStrings = wire.every((each) => typeof each === "string");
  const toWire = (value: T): unknown => wireByValue.get(value) ?? value;
  return {
    read: (input, json, key) => {
      const value = byWire.get(json instanceof JsonNumber ? Number(json.text) : json);
      if (value !== undefined) return value;
      if (!allStrings) return wrongType(input, key, `a ${set}`, json);
      return typeof json === "string"
        ? badValue(input, key, `a string ${set}`, json)
        : wrongType(input, key, "a string value", json);
    },
    parse: (input, text, key) =>
      text === undefined ? input.missing(key) : (byText.get(text) ?? badValue(input, key, `a ${set}`, text)),
    write: (value) => (value === undefined || value === null ? undefined : toWire(value)),
    format: (value) => String(toWire(value)),
  };
}
