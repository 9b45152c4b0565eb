import { describe, expect, test } from "bun:test";
import * as fc from "fast-check";
import { JsonNumber, JsonSyntaxError, parseJson } from "../src";
import { TOO_DEEP_MESSAGE } from "../src/parse-json";

const runs = { seed: 1, numRuns: 1000 };

function rounded(value) {
  if (value instanceof JsonNumber) return value.toNumber();
  if (Array.isArray(value)) return value.map(rounded);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, rounded(item)]));
}

function outcome(parse) {
  try {
    return parse();
  } catch (error) {
    return error;
  }
}

function expectAgreement(text) {
  const expected = outcome(() => JSON.parse(text));
  const actual = outcome(() => rounded(parseJson(text, { maxNumberDigits: Infinity })));
  if (expected instanceof Error) expect(actual).toBeInstanceOf(JsonSyntaxError);
  else expect(JSON.stringify(actual)).toBe(JSON.stringify(expected));
}

describe("agrees with JSON.parse", () => {
  const token = fc.constantFrom(
    ..."{}[],:\"\\-+.eE019u/ \t\n\r\f\0\u00a0'é",
    "true",
    "null",
    '"a"',
    "\\u00e9",
    "\ud800",
  );

  test("on valid documents", async () => {
    const value = fc.jsonValue({ stringUnit: "binary", maxDepth: 5 });
    const spaced = fc.tuple(value, fc.constantFrom(0, 2, "\t", "\r")).map(([v, gap]) => JSON.stringify(v, null, gap));
    await fc.assert(fc.property(spaced, expectAgreement), runs);
  });

  test("on documents with one edit", async () => {
    const edited = fc
      .tuple(fc.json({ maxDepth: 3 }), fc.nat(), fc.oneof(token, fc.constant("")), fc.nat(1))
      .map(([text, at, put, cut]) => text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut));
    await fc.assert(fc.property(edited, expectAgreement), { ...runs, numRuns: 3000 });
  });

  test("on token soup", async () => {
    await fc.assert(fc.property(fc.string({ unit: token, maxLength: 7 }), expectAgreement), { ...runs, numRuns: 5000 });
  });

  test("on keys and strings of every length, with escapes at the end", () => {
    for (let length = 0; length < 90; length++) {
      for (const end of ["", "\\", '"', '\\"', "\n"]) {
        const text = "x".repeat(length) + end;
        expect(parseJson(JSON.stringify({ [text]: text }))).toEqual({ [text]: text });
      }
    }
  });

  test("on more distinct keys than it remembers", () => {
    expectAgreement(JSON.stringify(Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [`k${i}`, i]))));
  });
});

test.each(["0", "-0", "4.50", "9007199254740993", "1E+400", "-1.0e-07"])("keeps the text of %s", (text) => {
  expect(parseJson(`[${text}]`)).toEqual([JsonNumber.of(text)]);
});

test("keeps the order of keys, and the last of two equal ones", () => {
  expect(Object.entries(parseJson('{"b":true,"a":null,"b":false}')!)).toEqual([
    ["b", false],
    ["a", null],
  ]);
});

test.each(["__proto__", "\\u005f_proto__"])("reads the key %s as data", (key) => {
  const value: any = parseJson(`{"${key}":{"admin":true}}`);
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  expect(value.admin).toBeUndefined();
  expect(Object.entries(value)).toEqual([["__proto__", { admin: true }]]);
});

test.each([
  ["", "Blank string is not valid json!", 0],
  [" \n", "Blank string is not valid json!", 2],
  ["[1,]", "Expected a value but found ']' at line 1, column 4", 3],
  ['{\n  "a": 1,\n}', "Expected a key in double quotes but found '}' at line 3, column 1", 12],
  ["{a:1}", "Expected a key in double quotes but found 'a' at line 1, column 2", 1],
  ['{"a" 1}', "Expected ':' but found '1' at line 1, column 6", 5],
  ['{"a":1', "Expected ',' or '}' but found the end of the text at line 1, column 7", 6],
  ["[1 /* c */]", "Expected ',' or ']' but found '/' at line 1, column 4", 3],
  ["{} x", "Expected the end of the JSON but found 'x' at line 1, column 4", 3],
  ["\ufeff{}", "Expected a value but found U+FEFF at line 1, column 1", 0],
  ["+1", "Expected a value but found '+' at line 1, column 1", 0],
  [".5", "Expected a value but found '.' at line 1, column 1", 0],
  ["-01", "A number has a leading zero at line 1, column 1", 0],
  ["1.e2", "Expected a digit but found 'e' at line 1, column 3", 2],
  ["nul", "Expected a value but found 'n' at line 1, column 1", 0],
  ['"a\\x"', "Invalid escape sequence at line 1, column 3", 2],
  ['"\\u12"', "Invalid escape sequence at line 1, column 2", 1],
  ['"a\nb"', "Unescaped control character U+000A in a string at line 1, column 3", 2],
  ['["a\\"]', "Unterminated string at line 1, column 2", 1],
])("rejects %j", (text, message, position) => {
  const error = outcome(() => parseJson(text));
  expect(error).toBeInstanceOf(JsonSyntaxError);
  expect([error.message, error.position]).toEqual([message, position]);
});

describe("limits", () => {
  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);

  test("depth counts the root and both kinds of container", () => {
    expect(parseJson(nested(64))).toBeArray();
    expect(() => parseJson(nested(65))).toThrow(TOO_DEEP_MESSAGE);
    expect(parseJson('{"a":[],"b":{}}', { maxDepth: 2 })).toEqual({ a: [], b: {} });
    expect(() => parseJson('{"a":[{}]}', { maxDepth: 2 })).toThrow(TOO_DEEP_MESSAGE);
  });

  test("a depth beyond the stack is a syntax error", () => {
    expect(() => parseJson(nested(1_000_000), { maxDepth: Infinity })).toThrow(TOO_DEEP_MESSAGE);
  });

  test("digits and exponents", () => {
    expect(parseJson(`[${"9".repeat(1000)}, 1e1000, 1e-1000]`)).toHaveLength(3);
    expect(() => parseJson("9".repeat(1001))).toThrow("more than 1000 digits");
    expect(() => parseJson("1.234", { maxNumberDigits: 3 })).toThrow("more than 3 digits");
    for (const text of ["1e1001", "1e-1001", "0e999999999999", `1e${"0".repeat(1001)}`]) {
      expect(() => parseJson(text)).toThrow("exponent beyond 1000");
    }
  });

  test("a limit that is no number cannot turn the check off", () => {
    expect(() => parseJson("[]", { maxDepth: Number.NaN })).toThrow("maxDepth must be 0 or more");
    expect(() => parseJson(new Uint8Array() as any)).toThrow("reads a string");
  });
});
