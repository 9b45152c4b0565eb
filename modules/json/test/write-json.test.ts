import { expect, test } from "bun:test";
import { Decimal } from "@rxmicro/common";
import * as fc from "fast-check";
import { JsonNumber, parseJson, writeJson } from "../src";

const runs = { seed: 1, numRuns: 500 };
const big = fc.bigInt({ min: -(10n ** 60n), max: 10n ** 60n });
const reread = (value) => parseJson(writeJson(value)) as JsonNumber;

test.each([
  [JsonNumber.of("1.0E+2"), "1.0E+2"],
  [9007199254740993n, "9007199254740993"],
  [Decimal.of("1e-8"), "0.00000001"],
  [new Date(0), '"1970-01-01T00:00:00.000Z"'],
  [Temporal.Instant.from("2026-01-02T03:04:05.123456789Z"), '"2026-01-02T03:04:05.123456789Z"'],
  [Temporal.Duration.from("PT30S"), '"PT30S"'],
  [new Set([1n, new Set(["a"])]), '[1,["a"]]'],
  [new Map([["__proto__", Decimal.of("4.50")]]), '{"__proto__":4.50}'],
  [new Uint8Array([1, 2, 3]), '"AQID"'],
  [Buffer.from([1, 2, 3]), '"AQID"'],
  [/a+/, '"/a+/"'],
  [{ a: undefined, b: null, c: [], d: {}, e: [undefined] }, '{"b":null,"c":[],"d":{},"e":[null]}'],
  ['"\\\n\0\u0085\u2028€é\ud800', '"\\"\\\\\\n\\u0000\\u0085\\u2028\\u20acé\\ud800"'],
])("writes %p", (value, text) => {
  expect(writeJson(value)).toBe(text);
  expect(writeJson({ value })).toBe(`{"value":${text}}`);
});

test("the readable form indents by two spaces", () => {
  expect(writeJson({ a: [1n], b: {} }, { readable: true })).toBe('{\n  "a": [\n    1\n  ],\n  "b": {}\n}');
});

test.each([
  [{ ratio: Number.NaN }, 'NaN, found at "ratio"'],
  [[-Infinity], "-Infinity"],
  [{ at: new Date(Number.NaN) }, 'an invalid date, found at "at"'],
  [new Map().set(1, "a").set("1", "b"), "a Map whose keys are not distinct as text"],
  [undefined, "undefined"],
])("refuses to lose %p", (value, message) => {
  expect(() => writeJson(value)).toThrow(`JSON cannot hold ${message}`);
});

test("a cycle is an error, and a value that is only shared is not", () => {
  const set = new Set();
  expect(writeJson([set, set])).toBe("[[],[]]");
  expect(() => writeJson(set.add({ set }))).toThrow(/cyclic/);
});

test("any JSON value reads back as it was", async () => {
  const check = (text, readable) => {
    const written = writeJson(parseJson(text), { readable });
    expect(JSON.parse(written)).toEqual(JSON.parse(text));
  };
  await fc.assert(fc.property(fc.json({ stringUnit: "binary", maxDepth: 4 }), fc.boolean(), check), runs);
});

test("a bigint and a Decimal make an exact round trip", async () => {
  const check = (unscaled, scale) => {
    const decimal = Decimal.of(`${unscaled}e-${scale}`);
    expect(reread(unscaled).toBigInt()).toBe(unscaled);
    expect(reread(decimal).toDecimal()).toEqual(decimal);
  };
  await fc.assert(fc.property(big, fc.nat(80), check), runs);
});
