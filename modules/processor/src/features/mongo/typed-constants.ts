import { Decimal } from "@rxmicro/common";
import type { ConstantType } from "./template";

/** Each type's name in the shell, as in `ObjectId('...')`, and its key in Extended JSON. */
export const CONSTANT_TYPES: ReadonlyMap<string, ConstantType> = new Map([
  ["ObjectId", "objectId"],
  ["$oid", "objectId"],
  ["ISODate", "date"],
  ["$date", "date"],
  ["NumberInt", "int32"],
  ["$numberInt", "int32"],
  ["NumberLong", "int64"],
  ["$numberLong", "int64"],
  ["Double", "double"],
  ["$numberDouble", "double"],
  ["NumberDecimal", "decimal128"],
  ["$numberDecimal", "decimal128"],
  ["UUID", "uuid"],
  ["$uuid", "uuid"],
]);

function wholeNumber(text: string, bits: number): string | undefined {
  return /^-?\d+$/.test(text) && BigInt.asIntN(bits, BigInt(text)) === BigInt(text) ? String(BigInt(text)) : undefined;
}

const NORMALISERS: Readonly<Record<ConstantType, (text: string) => string | undefined>> = {
  objectId: (text) => /^[0-9a-f]{24}$/i.exec(text)?.[0],
  uuid: (text) => /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.exec(text)?.[0],
  date: (text) =>
    new Date(Temporal.Instant.from(/T/i.test(text) ? text : `${text}T00:00Z`).epochMilliseconds).toISOString(),
  int32: (text) => wholeNumber(text, 32),
  int64: (text) => wholeNumber(text, 64),
  double: (text) => (Number.isFinite(Decimal.of(text).toNumber()) ? String(Number(text)) : undefined),
  decimal128: (text) => (Decimal.of(text).precision <= 34 && Decimal.of(text).scale <= 6176 ? text : undefined),
};

/** A constant's text in the form that generated code uses; `undefined` if it is not of that type. */
export function normaliseConstant(type: ConstantType, text: string): string | undefined {
  try {
    return NORMALISERS[type](text);
  } catch {
    return undefined;
  }
}
