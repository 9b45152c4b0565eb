import { Decimal } from "@rxmicro/common";
import { Decimal128, Double } from "mongodb";
import { driverTypeOf } from "./bson-type";
import type { BsonCodec, Key, Place, Read } from "./place";

/** Any finite number as a Decimal. A whole double gives its exact value, which may differ from what it prints. */
function toDecimal(value: unknown, at: Place, key: Key, expected: string): Decimal | undefined {
  if (value instanceof Decimal) return value;
  if (typeof value === "bigint") return Decimal.of(value);
  if (typeof value !== "number" && driverTypeOf(value) !== "Decimal128") return at.mismatch(key, expected, value);
  if (Number.isInteger(value)) return Decimal.of(BigInt(value as number));
  const text = String(value);
  return /\d/.test(text) ? Decimal.of(text) : doesNotFit(at, key, expected, text);
}

function doesNotFit(at: Place, key: Key, expected: string, value: unknown): never {
  return at.reject(key, `Expected '${expected}' type but it cannot hold ${String(value).slice(0, 60)} exactly`);
}

function wholeNumber(expected: string, bits?: number): Read<bigint> {
  return (value, at, key) => {
    let whole = typeof value === "bigint" ? value : Number.isInteger(value) ? BigInt(value as number) : undefined;
    if (whole === undefined) {
      const decimal = toDecimal(value, at, key, expected);
      if (!decimal) return undefined as never;
      if (decimal.stripTrailingZeros().scale > 0) return doesNotFit(at, key, expected, decimal);
      whole = decimal.toBigInt();
    }
    return !bits || BigInt.asIntN(bits, whole) === whole ? whole : doesNotFit(at, key, expected, whole);
  };
}

function smallInteger(expected: string, bits: number): BsonCodec<number> {
  const limit = 2 ** (bits - 1);
  const widely = wholeNumber(expected, bits);
  const convert: Read<number> = (value, at, key) => {
    // Adding zero turns -0, which the driver would send as a double, into 0.
    if (typeof value === "number" && Number.isInteger(value) && value >= -limit && value < limit) return value + 0;
    const whole = widely(value, at, key);
    return whole === undefined ? whole : Number(whole);
  };
  return { read: convert, write: convert };
}

const toNumber: Read<number> = (value, at, key) => {
  if (typeof value === "number") return value;
  const decimal = toDecimal(value, at, key, "number");
  if (!decimal) return undefined as never;
  const number = decimal.toNumber();
  const exact = Number.isFinite(number) && decimal.equals(Number.isInteger(number) ? BigInt(number) : number);
  return exact ? number : doesNotFit(at, key, "number", decimal);
};

function toDecimal128(value: Decimal | bigint, at: Place, key: Key): Decimal128 {
  try {
    return Decimal128.fromString(value.toString());
  } catch {
    return doesNotFit(at, key, "decimal128", value);
  }
}

const toLong = /* @__PURE__ */ wholeNumber("Long", 64);
const toBigInteger = /* @__PURE__ */ wholeNumber("bigint");
const readDecimal: Read<Decimal> = (value, at, key) => toDecimal(value, at, key, "Decimal") as Decimal;

export const BYTE: BsonCodec<number> = /* @__PURE__ */ smallInteger("Byte", 8);
export const SHORT: BsonCodec<number> = /* @__PURE__ */ smallInteger("Short", 16);
export const INT: BsonCodec<number> = /* @__PURE__ */ smallInteger("Int", 32);
export const LONG: BsonCodec<bigint> = { read: toLong, write: toLong };

export const NUMBER: BsonCodec<number> = {
  read: toNumber,
  // Left to itself, the driver stores a whole number as an int32.
  write: (value, at, key) => new Double(toNumber(value, at, key)),
};

export const BIG_INTEGER: BsonCodec<bigint> = {
  read: toBigInteger,
  write: (value, at, key) => toDecimal128(toBigInteger(value, at, key), at, key),
};

export const DECIMAL: BsonCodec<Decimal> = {
  read: readDecimal,
  write: (value, at, key) => toDecimal128(readDecimal(value, at, key), at, key),
};
