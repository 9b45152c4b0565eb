import { describe, expect, test } from "bun:test";
import { type Byte, type Char, Decimal, type Int, type Long, type Short, type Uuid } from "@rxmicro/common";
import { Column, ColumnMappingStrategy, getRepository, InvalidValueTypeException, Transient } from "@rxmicro/data";
import {
  Binary,
  Code,
  DocumentId,
  Find,
  getMongoClient,
  Insert,
  MongoRepository,
  ObjectId,
  type ObjectIdString,
  Update,
} from "@rxmicro/data-mongo";
import { failureOf, useMongo } from "./server/suite-server";

export enum Size {
  Small,
  Large,
}
export enum Colour {
  Red = "red",
}

export interface Everything {
  _id: Int;
  string: string;
  char: Char;
  boolean: boolean;
  byte: Byte;
  short: Short;
  int: Int;
  long: Long;
  number: number;
  bigint: bigint;
  decimal: Decimal;
  uuid: Uuid;
  objectId: ObjectId;
  objectIdString: ObjectIdString;
  bytes: Uint8Array;
  binary: Binary;
  code: Code;
  regExp: RegExp;
  date: Date;
  instant: Temporal.Instant;
  plainDate: Temporal.PlainDate;
  plainTime: Temporal.PlainTime;
  plainDateTime: Temporal.PlainDateTime;
  zonedDateTime: Temporal.ZonedDateTime;
  duration: Temporal.Duration;
  numericEnum: Size;
  stringEnum: Colour;
  literal: 1 | 2;
  list: (Long | null)[];
  emptyList: { a: Int }[];
  set: Set<Uuid>;
  map: Map<string, Decimal>;
  record: Record<string, Int[]>;
  nested: { depth: Int; inner?: { at: Temporal.Instant } };
  unknown: unknown;
  nothing: string | null;
  absent?: string;
}

const UUID = "0b9c1f6e-3d52-4a87-9e14-6c2f8a7d5b30";
const UUID_BYTES = "binary 4 0b9c1f6e3d524a879e146c2f8a7d5b30";
const HEX = "0123456789abcdef01234567";

// Users' databases hold these. A row may be added; changing one needs a new format version and a way to migrate.
const FORMAT_1: { [K in keyof Everything]: [value: Everything[K], stored: unknown] } = {
  _id: [1, 1],
  string: ["żółć 🙂", "żółć 🙂"],
  char: ["x", "x"],
  boolean: [false, false],
  byte: [-128, -128],
  short: [32_767, 32_767],
  int: [-2_147_483_648, -2_147_483_648],
  long: [9_007_199_254_740_993n, 9_007_199_254_740_993n],
  number: [2, "double 2.0"],
  bigint: [10n ** 33n + 1n, "decimal128 1000000000000000000000000000000001"],
  decimal: [Decimal.of("12345678901234567890.4500"), "decimal128 12345678901234567890.4500"],
  uuid: [UUID, UUID_BYTES],
  objectId: [new ObjectId(HEX), `objectId ${HEX}`],
  objectIdString: [HEX, `objectId ${HEX}`],
  bytes: [Uint8Array.of(0, 255), "binary 0 00ff"],
  binary: [new Binary(Buffer.of(7), 128), "binary 80 07"],
  code: [new Code("return 1"), "javascript return 1"],
  regExp: [/a.b/imsu, "regex /a.b/imsu"],
  date: [new Date("1969-12-31T23:59:59.999Z"), "date 1969-12-31T23:59:59.999Z"],
  instant: [Temporal.Instant.from("2030-01-02T03:04:05.678Z"), "date 2030-01-02T03:04:05.678Z"],
  plainDate: [Temporal.PlainDate.from("2030-01-02"), "date 2030-01-02T00:00:00.000Z"],
  plainTime: [Temporal.PlainTime.from("03:04:05.678"), "date 1970-01-01T03:04:05.678Z"],
  plainDateTime: [Temporal.PlainDateTime.from("2030-01-02T03:04"), "date 2030-01-02T03:04:00.000Z"],
  zonedDateTime: [
    Temporal.ZonedDateTime.from("2030-01-02T03:04+01:00[Europe/Paris]"),
    "2030-01-02T03:04:00+01:00[Europe/Paris]",
  ],
  duration: [Temporal.Duration.from("P1MT30M"), "P1MT30M"],
  numericEnum: [Size.Small, "Small"],
  stringEnum: [Colour.Red, "red"],
  literal: [2, 2],
  list: [
    [1n, null],
    [1n, null],
  ],
  emptyList: [[], []],
  set: [new Set([UUID]), [UUID_BYTES]],
  map: [new Map([["a", Decimal.of("0.10")]]), { a: "decimal128 0.10" }],
  record: [
    { a: [1], b: [] },
    { a: [1], b: [] },
  ],
  nested: [
    { depth: 1, inner: { at: Temporal.Instant.fromEpochMilliseconds(0) } },
    { depth: 1, inner: { at: "date 1970-01-01T00:00:00.000Z" } },
  ],
  unknown: [
    { a: [1, 1.5, 2n, Decimal.of("1.0"), null, Uint8Array.of(1)] },
    { a: [1, "double 1.5", 2n, "decimal128 1.0", null, "binary 0 01"] },
  ],
  nothing: [null, null],
  absent: [undefined, undefined],
};
const column = (index: 0 | 1): any =>
  Object.fromEntries(Object.entries(FORMAT_1).map(([name, row]) => [name, row[index]]));

export class Audited {
  createdBy = "system";
}

@ColumnMappingStrategy()
export class Shipment extends Audited {
  @DocumentId() code!: string;
  @Column("kg") weightInKilos!: Int;
  stops!: Stop[];
  @Transient() selected = false;
  get isHeavy(): boolean {
    return this.weightInKilos > 30;
  }
}

export class Stop {
  constructor(
    readonly cityName: string,
    readonly next?: Stop,
  ) {}
}

export type Payment = { _id: Int; kind: "card"; last4: string } | { _id: Int; kind: "cash"; change?: Decimal };

@MongoRepository({ collection: "value" })
export abstract class ValueRepository {
  @Insert() abstract insert: (value: Everything) => Promise<void>;
  @Find() abstract find: () => Promise<Everything>;
  @Insert() abstract ship: (shipment: Shipment) => Promise<void>;
  @Find({ query: "{'stops.cityName': ?, kg: {$gt: 0}}" }) abstract via: (city: string) => Promise<Shipment>;
  @Find() abstract shipment: () => Promise<Shipment>;
  @Update({ upsert: true }) abstract pay: (payment: Payment) => Promise<void>;
  @Find() abstract payment: () => Promise<Payment>;
}

const { watch } = useMongo();
const values = getRepository(ValueRepository);
const raw = () => getMongoClient().db().collection<any>("value");

describe("format version 1", () => {
  test("each type is stored as the docs say", async () => {
    const [, [{ documents }]] = await watch(() => values.insert(column(0)));
    const { absent: _, ...stored } = column(1);
    expect(documents).toStrictEqual([stored]);
  });

  test("and is read back as it was", async () => {
    await values.insert(column(0));
    const found = await values.find();
    expect(found).toEqual(column(0));
    expect(Bun.inspect(found.nested)).toBe(Bun.inspect(column(0).nested));
    for (const name of ["instant", "plainDate", "plainTime", "plainDateTime", "zonedDateTime", "duration"] as const)
      expect(String(found[name])).toBe(String(FORMAT_1[name][0]));
  });

  test("a date holds milliseconds", async () => {
    await values.insert({ ...column(0), instant: Temporal.Instant.from("2030-01-02T03:04:05.678999Z") });
    expect(String((await values.find()).instant)).toBe("2030-01-02T03:04:05.678Z");
  });
});

test.each<[string, unknown, string]>([
  ["int", 1.5, `"value.int" field: Expected 'Int' type but it cannot hold 1.5 exactly`],
  ["byte", 128, "cannot hold 128 exactly"],
  ["long", 2n ** 63n, "cannot hold 9223372036854775808 exactly"],
  ["decimal", Decimal.of("1".repeat(35)), "Expected 'decimal128' type but it cannot hold"],
  ["string", undefined, "Expected 'string' type but actual is 'undefined'"],
  ["char", "xy", "Expected 'Char'"],
  ["uuid", "nope", "Expected a UUID"],
  ["objectIdString", "nope", "24 hexadecimal digits"],
  ["date", new Date(Number.NaN), "actual is 'invalid date'"],
  ["instant", new Date(), "Expected 'Instant' type but actual is 'date'"],
  ["regExp", /a/y, "no v or y flag"],
  ["stringEnum", "blue", "from the set [red]"],
  ["record", { a: [1, "2"] }, `"value.record.a[1]" field`],
  ["record", { "a\0": [] }, "NUL"],
  ["unknown", { run: () => 1 }, "actual is 'function'"],
])("a %s that does not fit is refused, not altered (%#)", async (name, value, message) => {
  const [error, sent] = await watch(() => failureOf(values.insert({ ...column(0), [name]: value })));
  expect([error.constructor, error.message, sent]).toEqual([
    InvalidValueTypeException,
    expect.stringContaining(message),
    [],
  ]);
});

test("keys that mean something to JavaScript are data", async () => {
  const record = JSON.parse('{"__proto__": [1], "constructor": [2]}');
  await values.insert({ ...column(0), record });
  expect(Object.entries((await values.find()).record)).toEqual(Object.entries(record));
});

describe("models", () => {
  const shipment = Object.assign(new Shipment(), {
    code: "S1",
    weightInKilos: 40,
    stops: [new Stop("Oslo", new Stop("Bergen"))],
  });

  test("names are mapped, inherited fields kept, and transient and computed ones left out", async () => {
    const [, [{ documents }]] = await watch(() => values.ship(shipment));
    expect(documents).toEqual([
      { created_by: "system", _id: "S1", kg: 40, stops: [{ cityName: "Oslo", next: { cityName: "Bergen" } }] },
    ]);
    expect(await values.via("Oslo")).toStrictEqual(shipment);
  });

  test("a missing list is empty, an initialiser is a default, and unknown fields are ignored", async () => {
    await raw().insertOne({ _id: "S2", kg: 1n, extra: true });
    expect(await values.shipment()).toEqual(Object.assign(new Shipment(), { code: "S2", weightInKilos: 1, stops: [] }));
  });

  test.each([
    [{}, `"kg" field: Expected 'Int' type but actual is 'missing'!`],
    [{ kg: null }, `"kg" field: Expected 'Int' type but actual is 'null'!`],
    [
      { kg: 1, stops: [{ cityName: "a", next: { cityName: new ObjectId() } }] },
      `"stops[0].next.cityName" field: Expected 'string' type but actual is 'objectId'!`,
    ],
    [{ kg: 1, stops: {} }, `"stops" field: Expected 'array' type but actual is 'document'!`],
  ])("a stored value that does not fit is named by its path (%#)", async (fields, message) => {
    await raw().insertOne({ _id: "S3", ...fields });
    expect((await failureOf(values.shipment())).message).toBe(`Invalid value for ${message}`);
  });

  test("objects that hold each other are refused", async () => {
    const loop = new Stop("a");
    Object.assign(loop, { next: loop });
    const error = await failureOf(values.ship(Object.assign(new Shipment(), shipment, { stops: [loop] })));
    expect(error.message).toContain("at most 100 levels");
  });

  test("a union is told apart by its tag, and an update removes the other members' fields", async () => {
    await values.pay({ _id: 1, kind: "card", last4: "1234" });
    expect(await values.payment()).toEqual({ _id: 1, kind: "card", last4: "1234" });
    await values.pay({ _id: 1, kind: "cash" });
    expect(await raw().findOne()).toEqual({ _id: 1, kind: "cash" });
    await raw().updateOne({}, { $set: { kind: "cheque" } });
    expect((await failureOf(values.payment())).message).toContain("from the set [card, cash]");
  });
});
