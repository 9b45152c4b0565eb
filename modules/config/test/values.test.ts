import { describe, expect, test } from "bun:test";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { type Byte, type Char, Decimal, type Int, type Long, type Short, type Uuid } from "@rxmicro/common";
import { AsMapConfig, Config, configure, getConfig, type Path } from "@rxmicro/config";
import { DURATION, durationToMillis, listOf, mapOf, overrideConfig, STRING } from "@rxmicro/config/internal";
import { typeCheckWithGenerated } from "@rxmicro/dev";
import * as fc from "fast-check";
import { NEAREST, type Rounding } from "./rounding";
import { Directed, Legacy } from "./roundings";
import { messageOf, setEnvironment, useCleanState } from "./set-up";

useCleanState();

enum Level {
  LOW,
  HIGH,
}
enum Colour {
  RED = "red",
}

class EveryConfig extends Config {
  text = "default";
  flag = false;
  number?: number;
  byte?: Byte;
  short?: Short;
  int?: Int;
  long?: Long;
  big?: bigint;
  decimal?: Decimal;
  char?: Char;
  uuid?: Uuid;
  bytes?: Uint8Array;
  date?: Date;
  instant?: Temporal.Instant;
  day?: Temporal.PlainDate;
  time?: Temporal.PlainTime;
  local?: Temporal.PlainDateTime;
  zoned?: Temporal.ZonedDateTime;
  month?: Temporal.PlainYearMonth;
  birthday?: Temporal.PlainMonthDay;
  duration?: Temporal.Duration;
  url?: URL;
  pattern?: RegExp;
  path?: Path;
  paths?: Path[];
  mode?: "fast" | "safe";
  level?: Level;
  colour?: Colour;
  names?: readonly string[];
  ints?: Set<Int>;
  limits?: Map<string, Int>;
  labels?: Record<string, string>;
  mixed?: unknown[];
  rounding: Rounding = NEAREST;
  roundings?: Rounding[];
  readonly fixed: string = "a";
  nothing!: string | null;
  callback?: () => void;
}

const read = (name, text) => {
  configure({ args: [`every.${name}=${text}`] });
  return getConfig(EveryConfig)[name];
};

test.each([
  ["text", " a b ", " a b "],
  ["flag", "TRUE ", true],
  ["flag", "False", false],
  ["number", "-1.5e3", -1500],
  ["byte", "-128", -128],
  ["short", "32767", 32767],
  ["int", " 7 ", 7],
  ["long", "9223372036854775807", 2n ** 63n - 1n],
  ["big", "1".repeat(30), BigInt("1".repeat(30))],
  ["char", " ", " "],
  ["uuid", "0b9c1f6e-3d52-4a87-9e14-6c2f8a7d5b30", "0b9c1f6e-3d52-4a87-9e14-6c2f8a7d5b30"],
  ["bytes", "AQI=", Uint8Array.of(1, 2)],
  ["date", "1970-01-01T00:00:01Z", new Date(1000)],
  ["url", "https://example.com/a", new URL("https://example.com/a")],
  ["pattern", "a+", /a+/],
  ["path", "./data", resolve("data")],
  ["paths", "~/a,~b", [join(homedir(), "a"), resolve("~b")]],
  ["mode", "safe", "safe"],
  ["level", "LOW", Level.LOW],
  ["colour", "red", Colour.RED],
  ["colour", "RED", Colour.RED],
  ["names", "a, b,", ["a", " b", ""]],
  ["names", "", []],
  ["ints", "2, 1,2", new Set([2, 1])],
  ["limits", "b=1,a=0", new Map(Object.entries({ b: 1, a: 0 }))],
  ["labels", "a=x=y,__proto__=z", JSON.parse('{"a":"x=y","__proto__":"z"}')],
  ["mixed", "red,1.2,4,true", ["red", Decimal.of("1.2"), 4n, true]],
  ["fixed", "b", "b"],
])("%s reads %j", (name, text, expected) => {
  expect(read(name, text)).toEqual(expected);
});

test.each([
  ["decimal", "4.50"],
  ["instant", "2030-04-10T23:40:15Z"],
  ["day", "2030-04-10"],
  ["time", "23:40:15"],
  ["local", "2030-04-10T23:40:15"],
  ["zoned", "2030-04-10T23:40:15+02:00[Europe/Paris]"],
  ["month", "2030-04"],
  ["birthday", "04-10"],
])("%s keeps %s", (name, text) => {
  const value = read(name, text);
  expect([typeof value, String(value)]).toEqual(["object", text]);
});

test.each([
  ["flag", "yes", "a boolean"],
  ["number", "1,5", "a number"],
  ["byte", "128", "an integer from -128 to 127"],
  ["int", "1.0", "a 32-bit integer"],
  ["long", "9223372036854775808", "a 64-bit integer"],
  ["day", "2030-02-30", "a date"],
  ["duration", "30", "a duration"],
  ["duration", "1.5h", "a duration"],
  ["url", "example.com", "an absolute URL"],
  ["pattern", "(", "a regular expression"],
  ["mode", "FAST", "one of fast, safe"],
  ["level", "MEDIUM", "one of LOW, HIGH,"],
  ["ints", "1,x", "a comma-separated list, each item a 32-bit integer"],
  ["limits", "a=1,b", "comma-separated key=value pairs"],
  ["rounding", "@Directed:LABEL", "one of @NEAREST, @Directed:UP, @Directed:DOWN, @Legacy:DOWN"],
  ["rounding", "DOWN", "one of @NEAREST"],
])("%s refuses %j", (name, text, expected) => {
  const message = messageOf(() => read(name, text));
  expect(message).toContain(`every.${name} in the command-line arguments: expected ${expected}`);
  expect(message).toEndWith(`but it is '${text}'`);
});

test("a custom type is given by the name of a constant", () => {
  expect(getConfig(EveryConfig).rounding).toBe(NEAREST);
  expect(read("rounding", "@com.example.Directed:DOWN")).toBe(Directed.DOWN);
  expect(read("roundings", "@Legacy:DOWN,UP,@NEAREST")).toEqual([Legacy.DOWN, Directed.UP, NEAREST]);
});

test("an empty variable is an empty string, and no number or boolean", () => {
  setEnvironment({ EVERY_TEXT: "", EVERY_CALLBACK: "code only" });
  expect(getConfig(EveryConfig)).toMatchObject({ text: "", nothing: null, int: undefined, callback: undefined });
  setEnvironment({ EVERY_INT: "", EVERY_FLAG: "" });
  const message = messageOf(() => getConfig(EveryConfig));
  expect(message).toContain("EVERY_INT in the environment: expected a 32-bit integer, but it is empty");
  expect(message).toContain("EVERY_FLAG in the environment: expected a boolean (true or false), but it is empty");
});

test("a test's values may be typed already", () => {
  const undo = overrideConfig({ "every.level": Level.HIGH, "every.names": ["a,b"], "every.long": 5 });
  const config = getConfig(EveryConfig);
  undo();
  expect(config).toMatchObject({ level: Level.HIGH, names: ["a,b"], long: 5n });
});

class RangeConfig extends Config {
  min!: Int;
  max = 10;

  override validate() {
    if (this.min > this.max) throw new Error("min must not exceed max");
  }
}

test("a field with no default is required, and fields are checked together once all are good", () => {
  expect(messageOf(() => getConfig(RangeConfig))).toBe(
    "Invalid configuration of 'range' (RangeConfig):\n  - range.min is required: expected a 32-bit integer. Set it in a config source, or as the environment variable RANGE_MIN",
  );
  setEnvironment({ RANGE_MIN: "11" });
  expect(() => getConfig(RangeConfig)).toThrow("'range' (RangeConfig):\n  - min must not exceed max");
  configure({ configs: [new RangeConfig()] });
  expect(() => getConfig(RangeConfig)).toThrow("range.min is required");
});

describe("durations", () => {
  test.each([
    ["PT30S", 30_000],
    ["30s", 30_000],
    ["500ms", 500],
    ["365d", 365 * 86_400_000],
    ["1h30m", 5_400_000],
    ["1.5s", 1500],
    ["0s", 0],
    ["P2W", 14 * 86_400_000],
    ["PT0.0001S", 1],
  ])("%s", (text, milliseconds) => {
    expect(durationToMillis(read("duration", text))).toBe(milliseconds);
  });

  test("the short form adds up its parts", async () => {
    const part = fc.nat(5000);
    const check = (d, h, m, s, ms) => {
      const total = (((d * 24 + h) * 60 + m) * 60 + s) * 1000 + ms;
      expect(durationToMillis(DURATION.parse(`${d}d${h}h${m}m${s}s${ms}ms`))).toBe(total);
    };
    await fc.assert(fc.property(part, part, part, part, part, check), { seed: 1 });
  });
});

test("lists and maps give back what was joined", async () => {
  const without = (characters) => fc.string({ minLength: 1 }).filter((text) => !characters.test(text));
  const check = (pairs) => {
    const texts = pairs.map((pair) => pair.join("="));
    expect(listOf(STRING).parse(texts.join())).toEqual(texts);
    expect([...mapOf(STRING).parse(texts.join())]).toEqual([...new Map(pairs)]);
  };
  await fc.assert(fc.property(fc.array(fc.tuple(without(/[,=]/), without(/,/))), check), { seed: 1 });
});

class DynamicAsMapConfig extends AsMapConfig {}

describe("AsMapConfig", () => {
  test("reads any key as the type asked for, in strict mode too", () => {
    setEnvironment({ RX_MICRO_RUNTIME_STRICT_MODE: "true" });
    const config = getConfig(DynamicAsMapConfig);
    expect(String(config.getDecimal("bigDecimal"))).toBe("3.1423456676");
    expect(config.getBigInteger("bigInteger")).toBe(10n ** 49n - 1n);
    expect([config.getBoolean("boolean"), config.getInteger("integer"), config.getString("code")]).toEqual([
      true,
      34,
      "007",
    ]);
    expect(config.get("list")).toEqual(["red", Decimal.of("1.2"), 4n, true]);
    expect(config.get("map")).toEqual(new Map(Object.entries({ a: 1n, b: "x=y" })));
    expect([config.isString("string"), config.isList("list"), config.isInteger("string")]).toEqual([true, true, false]);
    expect([config.has("absent"), config.getOptionalLong("absent")]).toEqual([false, undefined]);
    expect(() => config.getString("absent")).toThrow("Required value for 'absent' not defined!");
    expect(() => config.getOptionalInteger("string")).toThrow(
      "dynamic.string in resources/rxmicro.properties: expected a 32-bit integer, but it is 'staging'",
    );
  });

  test("upper-case variables override and add keys", () => {
    setEnvironment({ DYNAMIC_BIG_DECIMAL: "1.5", DYNAMIC_RETRY_AFTER: "2s" });
    const config = getConfig(DynamicAsMapConfig);
    expect([config.getNumber("bigDecimal"), config.getDuration("retryAfter").seconds]).toEqual([1.5, 2]);
    expect(config.keys().filter((key) => /decimal|retry/i.test(key))).toEqual(["bigDecimal", "retryAfter"]);
  });

  test("can be made in code, and overridden", () => {
    configure({ configs: new DynamicAsMapConfig({ size: 1, apiToken: "t" }) });
    const undo = overrideConfig({ "dynamic.size": 2 });
    const printed = String(getConfig(DynamicAsMapConfig));
    undo();
    expect(printed).toBe("DynamicAsMapConfig{size=2, apiToken=********}");
    expect(getConfig(DynamicAsMapConfig).getInteger("size")).toBe(1);
  });
});

test("the generated bindings type-check", async () => {
  const report = await typeCheckWithGenerated(join(import.meta.dir, ".."));
  expect(report.split("\n").filter((line) => line.includes(".rxmicro/"))).toEqual([]);
}, 60_000);
