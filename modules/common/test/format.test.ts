import { expect, test } from "bun:test";
import { BaseModel, Decimal, format } from "../src";
import { unprocessed } from "../src/internal";

test.each([
  ["ok?", [], "ok?"],
  ["? and ?", ["a"], "a and ?"],
  ["got ?", ["a", "b", "c"], "got a -> Unused arguments: [b, c]"],
  ["? ?", [null, undefined], "null undefined"],
  ["? ?", ["?", "$&"], "? $&"],
  ["?", [[1n, new Set(["a"]), new Map([["k", { n: 1 }]])]], "[1, [a], {k={n=1}}]"],
  ["? ?", [Decimal.of("4.50"), new TypeError("bad")], "4.50 TypeError: bad"],
  ["? ?", [new Date(0), new Date(Number.NaN)], "1970-01-01T00:00:00.000Z Invalid Date"],
  ["? ?", [Symbol("s"), Object.create(null)], "Symbol(s) {}"],
])("formats %j with %p", (template, args, text) => {
  expect(format(template, ...args)).toBe(text);
});

test("format survives a cycle and a toString that throws", () => {
  const loop: unknown[] = [];
  loop.push(loop);
  const broken = {
    toString() {
      throw new Error("no");
    },
  };
  expect(format("? ?", loop, broken)).toBe("[[circular]] [unprintable]");
});

test("BaseModel prints inherited fields and nested models", () => {
  class Point extends BaseModel {
    x = 1;
  }
  class Pin extends Point {
    near = [new Point()];
  }
  expect(String(new Pin())).toBe("Pin{x=1, near=[Point{x=1}]}");
});

test("an unprocessed decorator names both lines of bunfig.toml", () => {
  expect(() => unprocessed("@GET")).toThrow(/@GET ran without.*\spreload = .*test\.preload = /s);
});
