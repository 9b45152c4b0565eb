import { describe, expect, test } from "bun:test";
import Big from "big.js";
import * as fc from "fast-check";
import { Decimal } from "../src";

const { of } = Decimal;

test.each([
  ["4.50", "4.50", 2, 3],
  ["-0.05", "-0.05", 2, 1],
  ["-0.00", "0.00", 2, 1],
  ["+007", "7", 0, 1],
  [".5", "0.5", 1, 1],
  ["5.", "5", 0, 1],
  ["1.5E3", "1500", 0, 4],
  ["1.50e-3", "0.00150", 5, 3],
  [0.1, "0.1", 1, 1],
  [-0, "0", 0, 1],
  [1e21, "1000000000000000000000", 0, 22],
  [9007199254740993n, "9007199254740993", 0, 16],
])("reads %p", (value, text, scale, precision) => {
  const decimal = of(value);
  expect([decimal.toString(), decimal.scale, decimal.precision]).toEqual([text, scale, precision]);
});

test.each(["", ".", "-", "e5", "1e", " 1", "1\n", "1,5", "1_000", "0x10", "NaN", "١"])(
  "refuses the text %j",
  (text) => {
    expect(() => of(text)).toThrow(SyntaxError);
  },
);

test("refuses what it cannot hold", () => {
  for (const value of [Number.NaN, Infinity, "1e999999999", "1e-999999999", "9".repeat(131_073)]) {
    expect(() => of(value)).toThrow(RangeError);
  }
  expect(() => of(null as any)).toThrow("not of null");
  expect(() => of(1).divide("0.0", 2)).toThrow("Division by zero");
  expect(() => of(1).round(1e9)).toThrow("The scale must be");
  expect(() => of(1).round(-1)).toThrow("The scale must be");
  expect(() => of(1).round(0, "NEAREST" as any)).toThrow("Unknown rounding mode");
  expect(() => of("1.01").round(1, "UNNECESSARY")).toThrow("UNNECESSARY");
  expect(() => of("1.01").toBigInt()).toThrow("not a whole number");
});

test("arithmetic keeps the scale", () => {
  const price = of("4.50");
  const results = [
    price.add(1),
    price.subtract("4.5"),
    price.multiply("1.0"),
    price.round(3, "UNNECESSARY"),
    price.round(),
  ];
  expect(results.map(String)).toEqual(["5.50", "0.00", "4.500", "4.500", "5"]);
  expect(["100.00", "4.50", "0.00"].map((text) => `${of(text).stripTrailingZeros()}`)).toEqual(["100", "4.5", "0"]);
  expect(of("-100.00").toBigInt()).toBe(-100n);
});

test("equals is by value, while toEqual also sees the scale", () => {
  expect(of("4.5").equals("4.50")).toBe(true);
  expect(of("4.50")).toEqual(of("450e-2"));
  expect(of("4.50")).not.toEqual(of("4.5"));
  expect(of("4.50")).not.toEqual(of("4.51"));
});

test("prints exactly, and refuses to be used as a number", () => {
  const price = of("4.50");
  expect([`${price}`, JSON.stringify({ price }), Bun.inspect(price)]).toEqual([
    "4.50",
    '{"price":4.50}',
    "Decimal(4.50)",
  ]);
  expect(() => of(10) < of(9)).toThrow("compareTo");
});

describe("against big.js", () => {
  const runs = { seed: 1, numRuns: 500 };
  // Small operands make ties and exact quotients common.
  const digits = fc.oneof(fc.bigInt({ min: -60n, max: 60n }), fc.bigInt({ min: -(10n ** 30n), max: 10n ** 30n }));
  const exponent = fc.oneof(fc.integer({ min: -2, max: 0 }), fc.integer({ min: -20, max: 10 }));
  const operand = fc.tuple(digits, exponent).map((parts) => parts.join("e"));
  const expectSame = (actual, expected) => expect(Big(actual.toString()).toFixed()).toBe(expected.toFixed());

  test("short text reads as it does with an exponent, or is refused alike", async () => {
    const outcome = (text) => {
      try {
        return { ...of(text) };
      } catch (error) {
        return error.name;
      }
    };
    const check = (text) => expect(outcome(text)).toEqual(outcome(`${text}e0`));
    const texts = fc.oneof(fc.stringMatching(/^-?\d{1,10}(\.\d{1,8})?$/), fc.stringMatching(/^[-+. 09/:]{0,5}$/));
    await fc.assert(fc.property(texts, check), { ...runs, numRuns: 2000 });
  });

  test("exact operations", async () => {
    const check = (a, b) => {
      expectSame(of(a).add(b), Big(a).plus(b));
      expectSame(of(a).subtract(b), Big(a).minus(b));
      expectSame(of(a).multiply(b), Big(a).times(b));
      expectSame(of(a).negate(), Big(a).neg());
      expectSame(of(a).abs(), Big(a).abs());
      expectSame(of(a).stripTrailingZeros(), Big(a));
      expect([of(a).compareTo(b), of(a).sign, of(a).toNumber()]).toEqual([Big(a).cmp(b), Big(a).cmp(0), Number(a)]);
    };
    await fc.assert(fc.property(operand, operand, check), runs);
  });

  const Precise = Object.assign(Big(), { DP: 160 });
  // big.js has four modes; the others are derived from them.
  const oracles = {
    UP: (x, scale) => x.round(scale, Big.roundUp),
    DOWN: (x, scale) => x.round(scale, Big.roundDown),
    HALF_UP: (x, scale) => x.round(scale, Big.roundHalfUp),
    HALF_EVEN: (x, scale) => x.round(scale, Big.roundHalfEven),
    CEILING: (x, scale) => x.round(scale, x.gt(0) ? Big.roundUp : Big.roundDown),
    FLOOR: (x, scale) => x.round(scale, x.gt(0) ? Big.roundDown : Big.roundUp),
    HALF_DOWN: (x, scale) => x.minus(`${x.cmp(0)}e-170`).round(scale, Big.roundHalfUp),
  };

  test.each(Object.keys(oracles))("%s", async (mode: any) => {
    const check = (a, b, scale) => {
      fc.pre(!Big(b).eq(0));
      const quotient = of(a).divide(b, scale, mode);
      expectSame(quotient, oracles[mode](Precise(a).div(b), scale));
      expect(quotient.scale).toBe(scale);
      expectSame(of(a).round(scale, mode), oracles[mode](Big(a), scale));
    };
    const ties: [string, string, number][] = ["2.5", "3.5", "-2.5", "-3.5"].map((tie) => [tie, "-1", 0]);
    await fc.assert(fc.property(operand, operand, fc.nat(4), check), { ...runs, examples: ties });
  });
});
