import { describe, expect, test } from "bun:test";
import { Decimal } from "@rxmicro/common";
import { overrideConfig } from "@rxmicro/config/internal";
import { assertInstantEquals, assertJsonEquals, instantCloseTo, mockOf } from "../src";

describe("mockOf", () => {
  abstract class Stock {
    abstract readonly name: string;
    abstract count: (sku: string) => Promise<number>;
    abstract isOpen(): boolean;
  }
  const stock = mockOf<Stock>({ name: "main", isOpen: () => true });

  test.each([1, 2])("starts each test with only its defaults (%d)", async () => {
    expect(stock.count).not.toHaveBeenCalled();
    expect([stock.name, stock.isOpen(), stock.count("a")]).toEqual(["main", true, undefined as never]);
    stock.count.mockResolvedValue(3);
    stock.isOpen.mockReturnValue(false);
    stock.name = "other";
    const real: Stock = await Promise.resolve(stock);
    expect([real.name, real.isOpen(), await real.count("b")]).toEqual(["other", false, 3]);
    expect(stock.count).toHaveBeenLastCalledWith("b");
    // @ts-expect-error: the result is typed
    stock.count.mockResolvedValue("three");
  });
});

describe("assertJsonEquals", () => {
  const text = '{"id":9007199254740993,"total":4.50,"tags":["a"]}';

  test("takes a value or a text, with keys in any order", () => {
    expect(() =>
      assertJsonEquals({ text }, { tags: ["a"], total: Decimal.of("4.50"), id: 9007199254740993n }),
    ).not.toThrow();
    expect(() => assertJsonEquals(text, text.replaceAll(",", ", "))).not.toThrow();
  });

  test("lists each difference by its path", () => {
    expect(() => assertJsonEquals(text, { total: 4.5, tags: ["a", null] })).toThrow(
      "$.total: expected 4.5, actual 4.50\n  $.tags[1]: expected null, actual nothing\n  $.id: expected nothing, actual 9007199254740993",
    );
    expect(() => assertJsonEquals("[]", {})).toThrow("$: expected {}, actual []");
    expect(() => assertJsonEquals("<html>", {})).toThrow("The actual text is not JSON");
    expect(() => assertJsonEquals({ id: 1 } as never, {})).toThrow("Pass the response or its text");
  });
});

describe("instants", () => {
  const noon = Temporal.Instant.from("2030-01-01T12:00:00Z");

  test("are equal within five seconds, the configured delta or a given one", () => {
    assertInstantEquals("2030-01-01T13:00:05+01:00", noon);
    assertInstantEquals(new Date("2030-01-02T12:00:00Z"), noon.toZonedDateTimeISO("UTC"), { days: 1 });
    expect(() => assertInstantEquals("2030-01-01T11:59:54.999Z", noon)).toThrow("which is PT5.001S away");
    expect(() => assertInstantEquals(undefined as never, noon)).toThrow("but actual is undefined");
    using undo = new DisposableStack();
    undo.defer(overrideConfig({ "global-test.defaultInstantCompareDelta": "PT1S" }));
    expect(() => assertInstantEquals("2030-01-01T12:00:02Z", noon)).toThrow("within PT1S");
  });

  test("match inside toEqual", () => {
    expect({ at: new Date().toISOString() }).toEqual({ at: instantCloseTo() });
    expect({ at: noon }).toEqual({ at: instantCloseTo("2030-01-01T12:00:30Z", "PT1M") });
    expect({ at: noon }).not.toEqual({ at: instantCloseTo("2030-01-01T12:00:30Z") });
  });
});
