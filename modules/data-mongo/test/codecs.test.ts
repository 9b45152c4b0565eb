import { expect, test } from "bun:test";
import { Decimal } from "@rxmicro/common";
import { InvalidValueTypeException } from "@rxmicro/data";
import * as codecs from "@rxmicro/data-mongo/internal";
import * as fc from "fast-check";
import { Binary } from "mongodb";

const { BSON, BSON_OPTIONS, DOCUMENT, Decimal128, Double, INT, LONG, NUMBER, DECIMAL, BIG_INTEGER } = codecs;
const stored = (value: unknown) => BSON.deserialize(BSON.serialize({ value }), BSON_OPTIONS).value;
const read = (codec: any, bson: unknown) => codec.read(stored(bson), DOCUMENT, "value");
const digits34 = fc.bigInt({ min: 1n - 10n ** 34n, max: 10n ** 34n - 1n });

test.each<[string, fc.Arbitrary<unknown>]>([
  ["STRING", fc.string({ unit: "grapheme" })],
  ["INT", fc.integer()],
  ["LONG", fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })],
  ["NUMBER", fc.double()],
  ["BIG_INTEGER", digits34],
  ["DECIMAL", fc.tuple(digits34, fc.nat(60)).map(([digits, scale]) => Decimal.of(`${digits}e-${scale}`))],
  ["UUID_STRING", fc.uuid()],
  ["BYTES", fc.uint8Array()],
  ["DATE", fc.date({ noInvalidDate: true })],
  ["INSTANT", fc.date({ noInvalidDate: true }).map((date) => date.toTemporalInstant())],
  ["UNKNOWN", fc.jsonValue({ maxDepth: 4 })],
])("%s survives the trip through BSON", async (name, values) => {
  const codec = (codecs as any)[name];
  const survives = fc.property(values, (value) => {
    const back = read(codec, codec.write(value, DOCUMENT, "value"));
    expect(back).toEqual(value);
    if (name !== "UNKNOWN") expect(String(back)).toBe(String(value));
  });
  await fc.assert(survives, { seed: 1, numRuns: 100 });
});

test("any BSON number reads into a numeric field that holds it exactly", () => {
  for (const bson of [7, 7n, new Double(7), new Decimal128("7.00")]) {
    expect([INT, LONG, NUMBER, BIG_INTEGER].map((codec) => read(codec, bson))).toEqual([7, 7n, 7, 7n]);
    expect(read(DECIMAL, bson).equals(7)).toBe(true);
  }
  expect(read(NUMBER, new Decimal128("0.1"))).toBe(0.1);
  expect(read(LONG, new Double(2 ** 62))).toBe(2n ** 62n);
});

test.each<[string, unknown]>([
  ["NUMBER", 9_007_199_254_740_993n],
  ["NUMBER", new Decimal128("0.12345678901234567890")],
  ["NUMBER", new Decimal128("1E+400")],
  ["INT", 2n ** 31n],
  ["INT", 1.5],
  ["LONG", new Decimal128("1.5")],
  ["LONG", new Double(2 ** 63)],
  ["DECIMAL", new Decimal128("NaN")],
  ["DECIMAL", Number.POSITIVE_INFINITY],
  ["DECIMAL", "1.5"],
  ["UUID_STRING", new Binary(new Uint8Array(16), 3)],
  ["REG_EXP", new codecs.BSONRegExp("a", "x")],
  ["DURATION", "soon"],
])("%s refuses a stored value that it cannot hold (%#)", (name, bson) => {
  expect(() => read((codecs as any)[name], bson)).toThrow(InvalidValueTypeException);
});

test.each<[string, unknown]>([
  ["STRING", "cut \ud83d"],
  ["CHAR", "\ud83d"],
  ["UNKNOWN", ["\ude00"]],
  ["UNKNOWN", { "\ude00": 1 }],
])("%s refuses half a surrogate pair, which would be stored as another character (%#)", (name, value) => {
  expect(() => (codecs as any)[name].write(value, DOCUMENT, "value")).toThrow("well-formed");
});
