import { InvalidValueTypeException } from "@rxmicro/data";
import { typeNameOf } from "./bson-type";

/** A field's name or an item's index; `undefined` for a whole document. */
export type Key = string | number | undefined;

/** MongoDB's own limit. It also ends a walk through objects that hold each other. */
const MAX_DEPTH = 100;

/** The document or array that holds a value being converted. It lets an error name the value by its path. */
export class Place {
  constructor(
    private readonly origin: "document" | "projection" | "arguments",
    private readonly parent?: Place,
    private readonly key?: Key,
    private readonly depth = 0,
  ) {}

  enter(key: Key): Place {
    if (this.depth > MAX_DEPTH) this.reject(key, `Expected at most ${MAX_DEPTH} levels of nesting`);
    return new Place(this.origin, this, key, this.depth + 1);
  }

  /** Rejects a value of the wrong type. What a projection has left out is no fault, and stays `undefined`. */
  mismatch(key: Key, expected: string, actual: unknown): never {
    if (actual === undefined && this.origin === "projection") return undefined as never;
    const found = actual === undefined && this.origin === "document" ? "missing" : typeNameOf(actual);
    return this.reject(key, `Expected '${expected}' type but actual is '${found}'`);
  }

  reject(key: Key, problem: string): never {
    const noun = this.origin === "arguments" && !this.parent ? "argument" : "field";
    throw new InvalidValueTypeException(`Invalid value for "${this.#path(key)}" ${noun}: ${problem}!`);
  }

  #path(key: Key): string {
    const above = this.parent ? this.parent.#path(this.key) : "";
    if (key === undefined) return above;
    return typeof key === "number" ? `${above}[${key}]` : above ? `${above}.${key}` : key;
  }
}

export const DOCUMENT: Place = /* @__PURE__ */ new Place("document");
export const PROJECTION: Place = /* @__PURE__ */ new Place("projection");
export const ARGUMENTS: Place = /* @__PURE__ */ new Place("arguments");

export type Read<T> = (bson: unknown, at: Place, key: Key) => T;
export type Write<T> = (value: T, at: Place, key: Key) => unknown;

/** Maps one type to BSON and back. Both ways check the value, since one that a caller gives may be of any type. */
export interface BsonCodec<T> {
  readonly read: Read<T>;
  readonly write: Write<unknown>;
}
