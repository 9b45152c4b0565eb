import { Decimal } from "@rxmicro/common";
import type { Binary } from "mongodb";
import { BYTES, REG_EXP, STRING } from "./basic-codecs";
import { driverTypeOf, isDocument } from "./bson-type";
import { readList, readRecord, writeList, writeMap } from "./containers";
import { DECIMAL, LONG } from "./number-codecs";
import type { BsonCodec, Read, Write } from "./place";
import { DATE, INSTANT } from "./time-codecs";

const read: Read<unknown> = (bson, at, key) => {
  if (Array.isArray(bson)) return readList(bson, at, key, read);
  if (isDocument(bson)) return readRecord(bson, at, key, read);
  switch (driverTypeOf(bson)) {
    case "Decimal128":
      return DECIMAL.read(bson, at, key);
    case "BSONRegExp":
      return REG_EXP.read(bson, at, key);
    case "Binary":
      return (bson as Binary).sub_type === 0 ? BYTES.read(bson, at, key) : bson;
    default:
      return bson;
  }
};

const write: Write<unknown> = (value, at, key) => {
  if (typeof value === "string") return STRING.write(value, at, key);
  if (value === null || ["number", "boolean"].includes(typeof value) || driverTypeOf(value)) return value;
  if (typeof value === "bigint") return LONG.write(value, at, key);
  if (Array.isArray(value) || value instanceof Set)
    return writeList(value, at, key, (item, list, index) => write(item ?? null, list, index));
  if (isDocument(value) || value instanceof Map) return writeMap(value, at, key, write);
  if (value instanceof Decimal) return DECIMAL.write(value, at, key);
  if (value instanceof Date) return DATE.write(value, at, key);
  if (value instanceof Temporal.Instant) return INSTANT.write(value, at, key);
  if (value instanceof Uint8Array) return BYTES.write(value, at, key);
  if (value instanceof RegExp) return REG_EXP.write(value, at, key);
  return at.mismatch(key, "BSON value", value);
};

/** For `unknown`: each value is mapped by what it turns out to be. */
export const UNKNOWN: BsonCodec<unknown> = { read, write };
