import { rawJson } from "@rxmicro/common/internal";

/**
 * How JSON is laid out.
 * @example
 * writeJson(order, { readable: true });
 */
export interface WriteJsonOptions {
  /** One member a line, indented by two spaces. Compact by default. */
  readonly readable?: boolean | undefined;
}

// C1 controls and the block that holds line separators and direction marks: valid raw, but unsafe to display.
const UNSAFE_TO_DISPLAY = /[\u0080-\u009f\u2000-\u20ff]/g;

/**
 * Writes JSON with every digit of a `bigint`, a `Decimal` or a `JsonNumber`. A `Set` becomes an array, a `Map` an
 * object, a `Uint8Array` base64, and `Temporal` values and dates ISO 8601 text. An `undefined` member is left out.
 * Throws a `TypeError` for a cycle and for what JSON cannot hold: NaN, an infinity, an invalid date.
 * @example
 * writeJson({ id: 9007199254740993n, total: Decimal.of("4.50") }); // {"id":9007199254740993,"total":4.50}
 */
export function writeJson(value: unknown, options?: WriteJsonOptions): string {
  // One stand-in for each collection lets the engine see a cycle that runs through it.
  const standIns = new Map<object, object>();

  function replace(this: Record<string, unknown>, key: string, item: unknown): unknown {
    if (typeof item === "bigint") return rawJson(item.toString());
    if (typeof item === "number" && !Number.isFinite(item)) throw unwritable(String(item), key);
    if (typeof item !== "object") return item;
    // `item` has been through its own toJSON, which gives null for an invalid date and an object for a Buffer.
    const original = this[key];
    if (item === null && original instanceof Date) throw unwritable("an invalid date", key);
    if (original instanceof Uint8Array) return original.toBase64();
    if (item instanceof Set) return standIns.getOrInsertComputed(item, () => [...item]);
    if (item instanceof Map) return standIns.getOrInsertComputed(item, () => membersOf(item, key));
    if (item instanceof RegExp || item instanceof Error) return String(item);
    return item;
  }

  const text: string | undefined = JSON.stringify(value, replace, options?.readable ? 2 : undefined);
  if (text === undefined) throw unwritable(value === undefined ? "undefined" : `a ${typeof value}`, "");
  return text.replace(UNSAFE_TO_DISPLAY, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function membersOf(map: Map<unknown, unknown>, key: string): object {
  const members = Object.fromEntries(map);
  if (Object.keys(members).length < map.size) throw unwritable("a Map whose keys are not distinct as text", key);
  return members;
}

function unwritable(what: string, key: string): TypeError {
  return new TypeError(`JSON cannot hold ${what}${key === "" ? "" : `, found at ${JSON.stringify(key)}`}`);
}
