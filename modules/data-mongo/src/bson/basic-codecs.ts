import { Binary, BSONRegExp, type Code, ObjectId, UUID } from "mongodb";
import { driverTypeOf } from "./bson-type";
import type { BsonCodec, Read } from "./place";

type Literal = string | number | boolean;

const UUID_FORM = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** A type that the driver takes and gives as it is. */
function unchanged<T>(expected: string, fits: (value: unknown) => boolean): BsonCodec<T> {
  const check: Read<T> = (value, at, key) => (fits(value) ? (value as T) : at.mismatch(key, expected, value));
  return { read: check, write: check };
}

function driverClass<T>(expected: string, name: string): BsonCodec<T> {
  return unchanged(expected, (value) => driverTypeOf(value) === name);
}

/** UTF-8 cannot hold half a surrogate pair, and the driver would put U+FFFD in its place. */
function text(expected: string, fits: (value: unknown) => boolean): BsonCodec<string> {
  const { read } = unchanged<string>(expected, fits);
  return {
    read,
    write: (value, at, key) =>
      read(value, at, key).isWellFormed() ? value : at.reject(key, "Expected a well-formed string"),
  };
}

export const STRING: BsonCodec<string> = /* @__PURE__ */ text("string", (value) => typeof value === "string");
export const BOOLEAN: BsonCodec<boolean> = /* @__PURE__ */ unchanged("boolean", (value) => typeof value === "boolean");
export const CHAR: BsonCodec<string> = /* @__PURE__ */ text(
  "Char",
  (value) => typeof value === "string" && value.length === 1,
);
export const OBJECT_ID: BsonCodec<ObjectId> = /* @__PURE__ */ driverClass("objectId", "ObjectId");
export const BINARY: BsonCodec<Binary> = /* @__PURE__ */ driverClass("binary", "Binary");
export const CODE: BsonCodec<Code> = /* @__PURE__ */ driverClass("javascript", "Code");

export function isObjectIdText(value: unknown): value is string {
  return typeof value === "string" && /^[0-9a-f]{24}$/i.test(value);
}

export const OBJECT_ID_STRING: BsonCodec<string> = {
  read: (bson, at, key) => OBJECT_ID.read(bson, at, key)?.toHexString(),
  write: (value, at, key) => {
    if (typeof value !== "string") return at.mismatch(key, "string", value);
    return isObjectIdText(value) ? new ObjectId(value) : at.reject(key, "Expected 24 hexadecimal digits");
  },
};

export const UUID_STRING: BsonCodec<string> = {
  read: (bson, at, key) => {
    const binary = driverTypeOf(bson) === "Binary" ? (bson as Binary) : undefined;
    // The legacy subtype 3 has a different byte order in each driver, so reading it would be a guess.
    const isUuid = binary?.sub_type === Binary.SUBTYPE_UUID && binary.length() === 16;
    return isUuid ? binary.toUUID().toHexString() : at.mismatch(key, "binary subtype 4", bson);
  },
  write: (value, at, key) => {
    if (typeof value !== "string") return at.mismatch(key, "string", value);
    return UUID_FORM.test(value) ? new UUID(value) : at.reject(key, "Expected a UUID");
  },
};

export const BYTES: BsonCodec<Uint8Array<ArrayBuffer>> = {
  // A copy, because the driver's bytes are a view of its whole reply.
  read: (bson, at, key) => {
    const binary = BINARY.read(bson, at, key);
    return binary && new Uint8Array(binary.value());
  },
  write: (value, at, key) => (value instanceof Uint8Array ? new Binary(value) : at.mismatch(key, "Uint8Array", value)),
};

// The driver's own conversion drops the `s` flag and sends `g` in its place.
export const REG_EXP: BsonCodec<RegExp> = {
  read: (bson, at, key) => {
    if (driverTypeOf(bson) !== "BSONRegExp") return at.mismatch(key, "regex", bson);
    const { pattern, options } = bson as BSONRegExp;
    try {
      return new RegExp(pattern, options);
    } catch {
      return at.reject(key, "Expected a regular expression that JavaScript can read");
    }
  },
  write: (value, at, key) => {
    if (!(value instanceof RegExp)) return at.mismatch(key, "RegExp", value);
    if (/[vy]/.test(value.flags)) return at.reject(key, "Expected no v or y flag, which MongoDB lacks");
    return new BSONRegExp(value.source, value.flags.replace(/[dg]/g, ""));
  },
};

/** The codec of a closed set. `values` is given when they differ from what is stored, as in a numeric enum. */
export function enumCodec<T>(stored: readonly Literal[], values: readonly Literal[] = stored): BsonCodec<T> {
  const translate = (from: readonly Literal[], to: readonly Literal[]): Read<T> => {
    const table = new Map<unknown, unknown>(from.map((each, index) => [each, to[index]]));
    return (value, at, key) => {
      const found = table.get(typeof value === "bigint" ? Number(value) : value);
      if (found !== undefined) return found as T;
      const kind = typeof from[0];
      return typeof value === kind
        ? at.reject(key, `Expected a value from the set [${stored.join(", ")}]`)
        : at.mismatch(key, kind, value);
    };
  };
  return { read: translate(stored, values), write: translate(values, stored) };
}
