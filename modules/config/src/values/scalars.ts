import type { Decimal } from "@rxmicro/common";
import * as json from "@rxmicro/json/internal";
import type { ValueType } from "./value-type";

/** Blanks around a value are dropped: they cannot be seen at the end of a line, and mean nothing outside a string. */
function fromCodec<T>(codec: json.ScalarCodec<T>, expected: string): ValueType<T> {
  const options = { raise: () => new RangeError(expected), maxFaults: 1, subject: "" };
  return { expected, parse: (text) => codec.parse(new json.Input(options), text.trim(), undefined) };
}

export const STRING: ValueType<string> = { expected: "a string", parse: (text) => text };

export const CHAR: ValueType<string> = {
  expected: "one character",
  parse: (text) => (text.length === 1 ? text : undefined),
};

export const BOOLEAN: ValueType<boolean> = {
  expected: "a boolean (true or false)",
  parse: (text) => (/^\s*(true|false)\s*$/i.test(text) ? /t/i.test(text) : undefined),
};

export const PORT: ValueType<number> = {
  expected: "a port (an integer from 0 to 65535)",
  parse: (text) => (/^\s*\d+\s*$/.test(text) && Number(text) <= 65_535 ? Number(text) : undefined),
};

export const URL_VALUE: ValueType<URL> = { expected: "an absolute URL", parse: (text) => new URL(text) };

export const REG_EXP: ValueType<RegExp> = { expected: "a regular expression", parse: (text) => new RegExp(text) };

export const PLAIN_YEAR_MONTH: ValueType<Temporal.PlainYearMonth> = {
  expected: "a year and month such as 2030-04",
  parse: (text) => (/^\s*\d{4}-\d\d\s*$/.test(text) ? Temporal.PlainYearMonth.from(text.trim()) : undefined),
};

export const PLAIN_MONTH_DAY: ValueType<Temporal.PlainMonthDay> = {
  expected: "a month and day such as 04-10",
  parse: (text) => (/^\s*(--)?\d\d-\d\d\s*$/.test(text) ? Temporal.PlainMonthDay.from(text.trim()) : undefined),
};

export const NUMBER: ValueType<number> = /* @__PURE__ */ fromCodec(json.NUMBER, "a number");
export const BYTE: ValueType<number> = /* @__PURE__ */ fromCodec(json.BYTE, "an integer from -128 to 127");
export const SHORT: ValueType<number> = /* @__PURE__ */ fromCodec(json.SHORT, "an integer from -32768 to 32767");
export const INT: ValueType<number> = /* @__PURE__ */ fromCodec(json.INT, "a 32-bit integer");
export const LONG: ValueType<bigint> = /* @__PURE__ */ fromCodec(json.LONG, "a 64-bit integer");
export const BIG_INTEGER: ValueType<bigint> = /* @__PURE__ */ fromCodec(json.BIG_INTEGER, "an integer");
export const DECIMAL: ValueType<Decimal> = /* @__PURE__ */ fromCodec(json.DECIMAL, "a decimal number");
export const UUID: ValueType<string> = /* @__PURE__ */ fromCodec(json.UUID, "a UUID");
export const BYTES: ValueType<Uint8Array> = /* @__PURE__ */ fromCodec(json.BYTES, "Base64 text");
export const DATE: ValueType<Date> = /* @__PURE__ */ fromCodec(json.DATE, "an instant such as 2030-04-10T23:40:15Z");
export const INSTANT: ValueType<Temporal.Instant> = /* @__PURE__ */ fromCodec(
  json.INSTANT,
  "an instant such as 2030-04-10T23:40:15Z",
);
export const PLAIN_DATE: ValueType<Temporal.PlainDate> = /* @__PURE__ */ fromCodec(
  json.PLAIN_DATE,
  "a date such as 2030-04-10",
);
export const PLAIN_TIME: ValueType<Temporal.PlainTime> = /* @__PURE__ */ fromCodec(
  json.PLAIN_TIME,
  "a time such as 23:40:15",
);
export const PLAIN_DATE_TIME: ValueType<Temporal.PlainDateTime> = /* @__PURE__ */ fromCodec(
  json.PLAIN_DATE_TIME,
  "a date and time such as 2030-04-10T23:40:15",
);
export const ZONED_DATE_TIME: ValueType<Temporal.ZonedDateTime> = /* @__PURE__ */ fromCodec(
  json.ZONED_DATE_TIME,
  "a date, time and zone such as 2030-04-10T23:40:15+02:00[Europe/Paris]",
);
