import { expect, test } from "bun:test";
import { Decimal } from "@rxmicro/common";
import { JsonNumber } from "../src";

const { of } = JsonNumber;

test.each([
  ["toByte", 8n],
  ["toShort", 16n],
  ["toInt", 32n],
  ["toLong", 64n],
])("%s takes its whole range and nothing more", (getter, bits) => {
  const limit = 2n ** (bits - 1n);
  expect([BigInt(of(limit - 1n)[getter]()), BigInt(of(-limit)[getter]())]).toEqual([limit - 1n, -limit]);
  expect(() => of(limit)[getter]()).toThrow(`does not fit in ${bits} bits`);
  expect(() => of(-limit - 1n)[getter]()).toThrow(RangeError);
  expect(() => of("1.5")[getter]()).toThrow("not a whole number");
});

test("a whole number may be written with a point or an exponent", () => {
  expect(["1.0", "1e3", "120e-1", "-0"].map((text) => of(text).toBigInt())).toEqual([1n, 1000n, 12n, 0n]);
});

test("converts to a Decimal with its scale, and to the nearest number", () => {
  expect(of("4.50").toDecimal()).toEqual(Decimal.of("4.50"));
  expect(of("9007199254740993").toNumber()).toBe(9007199254740992);
});

test("equality is by text and order is by value", () => {
  expect(of("1.0").equals(of("1.00"))).toBe(false);
  expect(of("1.0").equals(of(Decimal.of("1.0")))).toBe(true);
  expect(["1.00", "2", "1e-1"].map((text) => of("1.0").compareTo(of(text)))).toEqual([0, -1, 1]);
});

test.each(["", "01", "+1", ".5", "1.", "1 ", "1,2", Number.NaN, Infinity])("refuses %p", (value) => {
  expect(() => of(value)).toThrow("is not a JSON number");
});

test("prints as its text", () => {
  const number = of("1.50e3");
  expect([`${number}`, JSON.stringify([number]), Bun.inspect(number)]).toEqual([
    "1.50e3",
    "[1.50e3]",
    "JsonNumber(1.50e3)",
  ]);
});
