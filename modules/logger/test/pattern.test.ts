import { describe, expect, test } from "bun:test";
import * as fc from "fast-check";
import { toRecord } from "../src/log-record";
import { patternText } from "../src/output";
import { compilePattern } from "../src/pattern";
import { applyEntry, defaultSettings } from "../src/settings";

const record = {
  time: Date.parse("2026-03-01T17:04:05.067Z"),
  level: "INFO",
  logger: "shop.orders.Cart",
  message: "text",
  requestId: "r1",
  className: "shop.Till",
  methodName: "pay",
  fileName: "till.ts",
  lineNumber: 85,
} as const;

function print(keys, ...call) {
  const settings = defaultSettings();
  for (const [key, value] of Object.entries<string>(keys)) applyEntry(settings, { key, value, origin: "" });
  return patternText(toRecord("shop", "ERROR", call), settings);
}

test.each([
  ["%c %lo{full} %logger{short} %c{0}", "shop.orders.Cart shop.orders.Cart Cart Cart"],
  ["%C %class{short}", "shop.Till Till"],
  ["%F:%L %file:%line %M %method", "till.ts:85 till.ts:85 pay pay"],
  ["%m %mes %message%n", "text text text\n"],
  ["%p %le %level", "INFO INFO INFO"],
  ["%t %thread", "main main"],
  ["%id %rid %request-id %request_id %requestId", "r1 r1 r1 r1 r1"],
  ["{%id} 100%% %%m %", "{r1} 100% %m %"],
  ["%d{, UTC}", "2026-03-01 17:04:05.067"],
  ["%date{HH:mm:ss,SSS, Asia/Kolkata}", "22:34:05,067"],
  ["%d{yyyy-MM-dd'T'HH:mmXXX, America/St_Johns}", "2026-03-01T13:34-03:30"],
  ["%d{EEE EEEE d MMM MMMM yy h 'o''clock' a, GMT+8}", "Mon Monday 2 Mar March 26 1 o'clock AM"],
  ["%d{X x Z VV, UTC}", "Z +00 +0000 UTC"],
  ["%d{ss,SSS} %d{S} %d{SSSSSS}", "05,067 0 067000"],
])("%s", (pattern, text) => {
  expect(compilePattern(pattern).render(record)).toBe(text);
});

test("%r counts from the start, and a missing request id is null", () => {
  const later = { ...record, time: performance.timeOrigin + 250, requestId: undefined };
  expect(compilePattern("%r %relative %id").render(later)).toBe("250 250 null");
});

test.each([
  ["%p-%m", "%p- is not a specifier"],
  ["%q", "%q is not a specifier"],
  ["%-5p", "no width"],
  ["%5p", "no width"],
  ["%m{x}", "%m takes no options"],
  ["%c{2}", "{2} is not an option"],
  ["%d{HH", "no closing }"],
  ["%d{HH 'h}", "quote"],
  ["%d{Q}", '"Q" is not a date letter'],
  ["%d{HH, Europe/Atlantis}", '"Europe/Atlantis" is not a time zone'],
])("refuses %s", (pattern, message) => {
  expect(() => compilePattern(pattern)).toThrow(message);
});

describe("errors", () => {
  const titles = (error) => print({ pattern: "%m" }, error, "failed").replace(/^ +at .*\n/gm, "");

  test("follow the pattern with their stack and causes", () => {
    class StockError extends Error {}
    const error = new StockError("none left", { cause: new TypeError("bad row", { cause: "timeout" }) });
    expect(titles(error)).toBe("failed\nStockError: none left\nCaused by: TypeError: bad row\nCaused by: timeout\n");
    expect(print({}, error, "failed")).toMatch(/none left\n {4}at .*pattern\.test\.ts:\d+/);
  });

  test("show what they aggregate or suppress, and end at a cycle", () => {
    const loop = new Error("loop");
    loop.cause = loop;
    expect(titles(new AggregateError([loop], "all"))).toBe(
      "failed\nAggregateError: all\n  Includes: Error: loop\n  Caused by: [shown above] Error: loop\n",
    );
    expect(titles(new SuppressedError(new Error("close"), new Error("work"), "both"))).toBe(
      "failed\nSuppressedError: both\n  Suppressed: Error: work\nCaused by: Error: close\n",
    );
  });

  test("keep their other properties to themselves", () => {
    expect(titles(Object.assign(new Error("refused"), { password: "secret" }))).toBe("failed\nError: refused\n");
  });
});

test("single-line mode replaces every break but the last", () => {
  const keys = { pattern: "%m%n", singleLine: "true" };
  expect(print({ pattern: "%m" }, "a\r\nb")).toBe("a\nb\n");
  expect(print(keys, "a\nb")).toBe("a\\nb\n");
  expect(print({ ...keys, replacement: " $& " }, "a\nb")).toBe("a $& b\n");
  expect(print({ ...keys, replacement: "ignore" }, "a\nb")).toBe("ab\n");
  expect(print(keys, new Error("x"), "a")).toMatch(/^a\\nError: x\\n {4}at [^\n]+\n$/);
});

test("no argument, request id or error message can start a line or drive the terminal", async () => {
  const unit = fc.constantFrom(..."a?\n\r\v\f\0\b\x1b\x7f\u0085\u009b\u2028\u2029\u202e", "    at x");
  const check = (text) => {
    const error = new Error(`e${text}`, { cause: text });
    const lines = print({ pattern: "%id %m" }, { requestId: text }, error, "? ?", text, () => [text], { text }).split(
      "\n",
    );
    expect(lines.join("")).toMatch(/^[ -~]*$/);
    expect(lines.filter((line, index) => index < 2 || !/^ {4}at .*:\d+/.test(line))).toHaveLength(4);
  };
  await fc.assert(fc.property(fc.string({ unit }), check), { seed: 1, numRuns: 300 });
  expect(print({ pattern: "%m" }, "?", "a\r\n\x1b[2Jé")).toBe("a\\r\\n\\u001b[2Jé\n");
});
