import { afterAll, beforeAll, expect, test } from "bun:test";
import { type Byte, type Char, Decimal, type Int, type Long, type Short, type Uuid } from "@rxmicro/common";
import { GET, type Header, POST, ValidationException } from "@rxmicro/rest";
import { getRestClient, RestClient } from "@rxmicro/rest-client";
import { restServiceTest } from "@rxmicro/test";
import * as fc from "fast-check";
import { pointAt } from "./servers";

enum Size {
  SMALL,
  LARGE,
}

interface Scalars {
  text: string;
  flag: boolean;
  number: number;
  byte: Byte;
  short: Short;
  int: Int;
  long: Long;
  big: bigint;
  decimal: Decimal;
  char: Char;
  uuid: Uuid;
  bytes: Uint8Array;
  size: Size;
  colour: "red" | "dark blue";
  date: Date;
  instant: Temporal.Instant;
  day: Temporal.PlainDate;
  time: Temporal.PlainTime;
  dayTime: Temporal.PlainDateTime;
  zoned: Temporal.ZonedDateTime;
  duration: Temporal.Duration;
}

type Lists = { [K in keyof Scalars]?: Scalars[K][] };

interface Headed {
  text?: Header<string>;
  flag?: Header<boolean>;
  number?: Header<number>;
  byte?: Header<Byte>;
  short?: Header<Short>;
  int?: Header<Int>;
  long?: Header<Long>;
  big?: Header<bigint>;
  decimal?: Header<Decimal>;
  char?: Header<Char>;
  uuid?: Header<Uuid>;
  bytes?: Header<Uint8Array>;
  size?: Header<Size>;
  colour?: Header<"red" | "dark blue">;
  date?: Header<Date, "X-Date">;
  instant?: Header<Temporal.Instant>;
  day?: Header<Temporal.PlainDate>;
  time?: Header<Temporal.PlainTime>;
  dayTime?: Header<Temporal.PlainDateTime>;
  zoned?: Header<Temporal.ZonedDateTime>;
  duration?: Header<Temporal.Duration>;
  texts: Header<string[]>;
}

interface Tree {
  scalars: Scalars;
  lists: Lists;
  set: Set<Long>;
  map: Map<string, Decimal | null>;
  record: Record<string, (Int | null)[]>;
  payment: { kind: "card"; token: string } | { kind: "cash" };
  nullable: string | null;
  child?: Tree;
}

const PATH =
  "/path/${text}-${char}/${flag}/${number}.${byte}/${short}/${int}/${long}/${big}/${decimal}/${uuid}/${bytes}/${size}/${colour}/${date}/${instant}/${day}/${time}/${dayTime}/${zoned}/${duration}";

class Echo {
  @POST("/body") body(tree: Tree) {
    return tree;
  }
  @POST("/rows") rows(rows: Scalars[]) {
    return rows;
  }
  @GET("/query") query(values: Partial<Scalars>) {
    return values;
  }
  @GET("/lists") lists(values: Lists) {
    return values;
  }
  @GET("/headers") headers(values: Headed) {
    return values;
  }
  @GET("/split") split(text: string): Headed {
    return { texts: [text] };
  }
  @GET(PATH) path(values: Scalars) {
    return values;
  }
}

@RestClient()
export abstract class EchoClient {
  @POST("/body") abstract body: (tree: Tree) => Promise<Tree>;
  @POST("/rows") abstract rows: (rows: Scalars[]) => Promise<Scalars[]>;
  @GET("/query") abstract query: (values: Partial<Scalars>) => Promise<Partial<Scalars>>;
  @GET("/lists") abstract lists: (values: Lists) => Promise<Lists>;
  @GET("/headers") abstract headers: (values: Headed) => Promise<Headed>;
  @GET(PATH) abstract path: (values: Scalars) => Promise<Scalars>;
}

const service = restServiceTest(Echo, { lifetime: "block" });
const setUp = new DisposableStack();
beforeAll(() => void setUp.use(pointAt("rest-client", service.url)));
afterAll(() => setUp.dispose());

const awkward = fc.constantFrom(..."|,%+&=?#/\\.- \t\n\0\"'éÿ\x85€", ", ", "%2F", "😀", "\ud800", "__proto__");
const plain = fc.string({ minLength: 1, maxLength: 8 });
const text = fc.oneof(
  plain,
  plain,
  fc.string({ unit: "binary", maxLength: 4 }),
  fc.string({ unit: awkward, maxLength: 3 }),
);
const zoned = fc
  .tuple(fc.bigInt(0n, 10n ** 20n), fc.constantFrom("UTC", "Europe/Paris", "America/St_Johns", "+05:45"))
  .map(([nanoseconds, zone]) => new Temporal.ZonedDateTime(nanoseconds, zone));
const integer = (bits) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
const scalars = {
  text,
  flag: fc.boolean(),
  // JSON.stringify writes -0 as 0.
  number: fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
  byte: integer(8),
  short: integer(16),
  int: integer(32),
  long: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  big: fc.bigInt(),
  decimal: fc
    .tuple(fc.bigInt(), fc.stringMatching(/^\d{1,20}$/))
    .map(([whole, fraction]) => Decimal.of(`${whole}.${fraction}`)),
  char: text.map((each) => each[0] ?? "a"),
  uuid: fc.uuid(),
  bytes: fc.uint8Array({ maxLength: 30, size: "max" }),
  size: fc.constantFrom(Size.SMALL, Size.LARGE),
  colour: fc.constantFrom("red", "dark blue"),
  date: fc.date({ noInvalidDate: true }),
  instant: fc.bigInt(-(10n ** 21n), 10n ** 21n).map((nanoseconds) => new Temporal.Instant(nanoseconds)),
  day: zoned.map((each) => each.toPlainDate()),
  time: zoned.map((each) => each.toPlainTime()),
  dayTime: zoned.map((each) => each.toPlainDateTime()),
  zoned,
  duration: fc
    .tuple(fc.nat(400), fc.nat(99), fc.nat(999))
    .map(([days, minutes, milliseconds]) => Temporal.Duration.from({ days, minutes, milliseconds })),
};
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const lists = some(
  Object.fromEntries(Object.entries(scalars).map(([name, item]) => [name, fc.array(item, { maxLength: 3 })])),
);
const tree = (child) =>
  fc.record({
    scalars: fc.record(scalars),
    lists,
    set: fc.array(scalars.long).map((items) => new Set(items)),
    map: fc.array(fc.tuple(text, fc.option(scalars.decimal))).map((entries) => new Map(entries)),
    record: fc.dictionary(text, fc.array(fc.option(scalars.int))),
    payment: fc.oneof(fc.record({ kind: fc.constant("card"), token: text }), fc.constant({ kind: "cash" })),
    nullable: fc.option(text),
    child,
  });

/** Plain data that names each value's class and keeps a decimal's scale. */
function described(value) {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value) || value instanceof Set || value instanceof Uint8Array)
    return [value.constructor.name, ...Array.from(value, described)];
  const isPlain = [Object.prototype, null].includes(Object.getPrototypeOf(value));
  if (!isPlain && !(value instanceof Map))
    return `${value.constructor.name} ${value instanceof Date ? value.getTime() : value}`;
  const entries = (isPlain ? Object.entries(value) : [...value]).filter(([, item]) => item !== undefined);
  return [isPlain, new Map(entries.map(([key, item]) => [key, described(item)]))];
}

const RUNS = 200;

test.each([
  ["body", tree(fc.option(tree(fc.constant(undefined)), { nil: undefined })), RUNS],
  // Large and plain enough to be read straight from the bytes.
  [
    "rows",
    fc
      .record({
        ...scalars,
        text: fc.stringMatching(/^\w{1,9}$/),
        char: fc.constant("c"),
        number: integer(16),
        big: scalars.long,
      })
      .map((row) => Array(12).fill(row)),
    RUNS,
  ],
  ["query", some(scalars), RUNS / 2],
  ["lists", lists, RUNS / 2],
  [
    "headers",
    fc.tuple(some(scalars), fc.array(text, { maxLength: 2 })).map(([values, texts]) => ({ ...values, texts })),
    RUNS / 4,
  ],
  ["path", fc.record(scalars), RUNS / 2],
])(
  "values sent as %s come back unchanged, or are refused before sending",
  async (name, values, atLeast) => {
    let unchanged = 0;
    const property = fc.asyncProperty(values, async (sent) => {
      const received = await getRestClient(EchoClient)
        [name](sent)
        .catch((error) => {
          if (!(error instanceof ValidationException)) throw error;
        });
      if (received === undefined) return;
      expect(described(received)).toEqual(described(sent));
      unchanged++;
    });
    await fc.assert(property, { seed: 7, numRuns: RUNS });
    expect(unchanged).toBeGreaterThanOrEqual(atLeast);
  },
  60_000,
);

test("the server, too, refuses a list item that would be read as two", async () => {
  expect((await service.http.get("/split?text=a")).headers.get("texts")).toBe("a");
  expect((await service.http.get("/split?text=a|b")).status).toBe(500);
});
