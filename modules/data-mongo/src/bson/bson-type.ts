import { Decimal } from "@rxmicro/common";
import type { Binary, Document } from "mongodb";

const DRIVER_TYPES: Readonly<Record<string, string>> = {
  ObjectId: "objectId",
  Decimal128: "decimal128",
  BSONRegExp: "regex",
  Code: "javascript",
  Timestamp: "timestamp",
};

/** Whether a value is a plain object, which is what the driver makes of a document. */
export function isDocument(value: unknown): value is Document {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/**
 * The driver class of a value, such as `ObjectId`. `instanceof` would fail, as `bson` loads twice when it is both
 * imported and required. Parsed JSON that claims a `_bsontype` has none.
 */
export function driverTypeOf(value: unknown): string | undefined {
  if (typeof value !== "object" || value === null || isDocument(value)) return undefined;
  return (value as { _bsontype?: string })._bsontype;
}

/** What a stored or given value is, for an error message. It never shows the value, which may be a secret. */
export function typeNameOf(value: unknown): string {
  if (value === null) return "null";
  if (typeof value !== "object") return typeof value;
  if (Array.isArray(value)) return "array";
  if (isDocument(value)) return "document";
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "invalid date" : "date";
  if (value instanceof Decimal) return "Decimal";
  const driverType = driverTypeOf(value);
  if (driverType === "Binary") return `binary subtype ${(value as Binary).sub_type}`;
  return driverType ? (DRIVER_TYPES[driverType] ?? driverType) : (value.constructor?.name ?? "object");
}
