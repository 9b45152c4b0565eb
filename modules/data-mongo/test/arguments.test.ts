import { beforeEach, describe, expect, test } from "bun:test";
import { Decimal, type Int } from "@rxmicro/common";
import { getRepository, InvalidValueTypeException, Pageable } from "@rxmicro/data";
import { Aggregate, Delete, DocumentId, Find, Insert, MongoRepository, Update } from "@rxmicro/data-mongo";
import { AccountRepository, Role, sixAccounts } from "./fixtures/accounts";
import { failureOf, useMongo } from "./server/suite-server";

export class Parcel {
  @DocumentId() id!: Int;
  secret = "hidden";
  label?: string | null;
  meta?: unknown;
  events: Record<string, unknown>[] = [];
}

@MongoRepository({ collection: "parcel" })
export abstract class ParcelRepository {
  @Insert() abstract insert: (parcel: Parcel) => Promise<void>;
  @Find({ query: "{meta: ?}" }) abstract byMeta: (meta: unknown) => Promise<Parcel[]>;
  @Find({ query: "{label: ?}" }) abstract byLabel: (label: string | null) => Promise<Parcel[]>;
  @Find({ query: "{label: {$in: ?}}" }) abstract byLabels: (labels: (string | undefined)[]) => Promise<Parcel[]>;
  @Find({ query: "{events: {$all: ?}}" }) abstract byEvents: (events: Record<string, unknown>[]) => Promise<Parcel[]>;
  @Find({ query: "{events: {$elemMatch: {kind: ?}}}" }) abstract byKind: (kind: unknown) => Promise<Parcel[]>;
  @Find({ query: "{$expr: {$eq: ['$secret', ?]}}" }) abstract bySecret: (secret: string) => Promise<Parcel[]>;
  @Delete({ filter: "{meta: ?}" }) abstract deleteByMeta: (meta: unknown) => Promise<number>;
  @Update({ update: "{$push: {events: ?}}" }) abstract push: (event: Record<string, unknown>) => Promise<void>;
  @Update({ update: "{$pull: {events: ?}}" }) abstract pull: (event: Record<string, unknown>) => Promise<number>;
  @Update({ update: "[{$set: {label: ?}}]" }) abstract relabel: (label: string) => Promise<void>;
  @Update({ update: "{$set: {label: ?}}", filter: "{secret: ?}", upsert: true })
  abstract upsert: (label: string, secret: string) => Promise<void>;

  @Aggregate({
    pipeline: ["{$match: {secret: {$ne: ?}}}", "{$project: {_id: 0, text: ?, one: ?, joined: {$concat: [?, '!']}}}"],
  })
  abstract echo: (not: string, text: string, one: Int, joined: string) => Promise<unknown>;

  @Aggregate({ pipeline: "{$group: {_id: ?}}" })
  abstract groupBy: (key: unknown) => Promise<{ _id: unknown }>;

  @Find({
    query: `{label: '\\?', meta: {$in: [ObjectId('0123456789abcdef01234567'), ISODate('2030-01-02'), 9007199254740993, 1.0, 1.5,
      NumberLong(1), {$numberDecimal: '1.50'}, UUID('00000000-0000-4000-8000-000000000001'), /a\\/b/i, null, true, '"; throw 1; //']}}`,
  })
  abstract constants: () => Promise<Parcel[]>;
}

const { watch } = useMongo();
const accounts = getRepository(AccountRepository);
const parcels = getRepository(ParcelRepository);
const OPERATOR: any = JSON.parse('{"$gt":""}');

beforeEach(() => parcels.insert(Object.assign(new Parcel(), { id: 1, meta: "text", events: [{ kind: "sent" }] })));

describe("an undefined argument in a filter is refused before anything is sent", () => {
  test.each<[string, () => Promise<unknown>]>([
    ["email", () => accounts.findByEmail(undefined)],
    ["id", () => accounts.setBalance(Decimal.of(0), undefined)],
    ["id", () => accounts.deleteById(undefined)],
    ["role", () => accounts.deleteByRole(undefined as never)],
    ["role", () => Array.fromAsync(accounts.findByRole(undefined as never, "ASCENDING", new Pageable(1)))],
    ["meta", () => parcels.deleteByMeta(undefined)],
    ["label", () => parcels.byLabel(undefined as never)],
    ["labels[1]", () => parcels.byLabels(["a", undefined])],
  ])("%s (%#)", async (name, call) => {
    const [error, sent] = await watch(() => failureOf(call()));
    expect(error).toBeInstanceOf(InvalidValueTypeException);
    expect(error.message).toStartWith(`Invalid value for "${name}"`);
    expect(error.message).toEndWith("but actual is 'undefined'!");
    expect(sent).toEqual([]);
  });

  test("null passes only where the type has it", async () => {
    expect((await parcels.byLabel(null)).length).toBe(1);
    expect(await failureOf(accounts.deleteByEmail(null as never))).toBeInstanceOf(InvalidValueTypeException);
  });
});

describe("an object is a value, never an operator", () => {
  test("where a string is declared", async () => {
    await accounts.insertAll(sixAccounts());
    const [found, [sent]] = await watch(() => accounts.findByEmail(OPERATOR));
    expect([found, sent.filter]).toEqual([undefined, { email: { $eq: OPERATOR } }]);
    expect([await accounts.deleteByEmail(OPERATOR), await accounts.deleteByRole(OPERATOR)]).toEqual([0, 0n]);
    expect(await accounts.deleteByRole(Role.Owner)).toBe(1n);
  });

  test("where anything is declared", async () => {
    expect([await parcels.byMeta(OPERATOR), await parcels.byKind(OPERATOR)]).toEqual([[], []]);
    expect(await parcels.deleteByMeta(OPERATOR)).toBe(0);
    expect([(await parcels.byMeta("text")).length, (await parcels.byKind("sent")).length]).toEqual([1, 1]);
  });

  test("in $push and $pull", async () => {
    const [, [pushed]] = await watch(() => parcels.push({ kind: "lost" }));
    expect(pushed.updates[0].u).toEqual({ $push: { events: { $each: [{ kind: "lost" }] } } });
    const [pulled, [sent]] = await watch(() => parcels.pull({ kind: OPERATOR }));
    expect([pulled, sent.updates[0].u]).toEqual([0, { $pull: { events: { $eq: { kind: OPERATOR } } } }]);
  });

  test.each<[string, () => Promise<unknown>]>([
    ["an item of $in", () => parcels.byLabels([OPERATOR])],
    ["the list of $in", () => parcels.byLabels(OPERATOR)],
    ["an item of $all", () => parcels.byEvents([{ $elemMatch: { kind: OPERATOR } }])],
    ["a string to store", () => parcels.upsert(OPERATOR, "x")],
    ["the filter of an upsert", () => parcels.upsert("x", OPERATOR)],
  ])("it is refused as %s, where it cannot be quoted or would be stored", async (_, call) => {
    const [error, sent] = await watch(() => failureOf(call()));
    expect([error.constructor, sent]).toEqual([InvalidValueTypeException, []]);
  });

  test("JSON that poses as one of the driver's classes is a document like any other", async () => {
    const posing = { _bsontype: "BSONRegExp", pattern: ".*", options: "" };
    expect(await parcels.byMeta(posing)).toEqual([]);
  });
});

describe("a string is a value, never a field path", () => {
  test("in a pipeline", async () => {
    const [row, [{ pipeline }]] = await watch(() => parcels.echo("$secret", "$secret", 1, "$$ROOT"));
    expect(row).toEqual({ text: "$secret", one: 1, joined: "$$ROOT!" });
    expect(pipeline).toEqual([
      { $match: { secret: { $ne: "$secret" } } },
      {
        $project: {
          _id: 0,
          text: { $literal: "$secret" },
          one: { $literal: 1 },
          joined: { $concat: [{ $literal: "$$ROOT" }, "!"] },
        },
      },
    ]);
    expect(await parcels.groupBy({ by: ["$secret"] })).toEqual({ _id: { by: ["$secret"] } });
  });

  test("in $expr", async () => {
    expect([(await parcels.bySecret("$secret")).length, (await parcels.bySecret("hidden")).length]).toEqual([0, 1]);
  });

  test("in an update's pipeline", async () => {
    await parcels.relabel("$secret");
    expect((await parcels.byLabel("$secret")).length).toBe(1);
  });
});

test("constants in a template keep their BSON types", async () => {
  const [, [{ filter }]] = await watch(() => parcels.constants());
  expect(filter.label).toBe("?");
  expect(filter.meta.$in).toEqual([
    "objectId 0123456789abcdef01234567",
    "date 2030-01-02T00:00:00.000Z",
    9007199254740993n,
    "double 1.0",
    "double 1.5",
    1n,
    "decimal128 1.50",
    "binary 4 00000000000040008000000000000001",
    "regex /a\\/b/i",
    null,
    true,
    '"; throw 1; //',
  ]);
});
