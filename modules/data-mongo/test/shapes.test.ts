import { beforeEach, expect, test } from "bun:test";
import type { Int } from "@rxmicro/common";
import { DataRepositoryGeneratorConfig, getRepository, type SortOrder } from "@rxmicro/data";
import {
  AbstractMongoRepository,
  Aggregate,
  Delete,
  Distinct,
  DocumentId,
  Find,
  getMongoClient,
  Insert,
  MongoRepository,
  type ObjectId,
  Update,
} from "@rxmicro/data-mongo";
import type { Document } from "mongodb";
import { useMongo } from "./server/suite-server";

export class Shelf {
  @DocumentId() id?: ObjectId;
  label!: string;
  "2030": Int = 0;
  items: { sku: string; count: Int }[] = [];
}

export interface Slot {
  _id: { aisle: Int; row: Int };
  free: boolean;
}

export abstract class Crud<T, Id> extends AbstractMongoRepository {
  @Insert() abstract insert: (entity: T) => Promise<T>;
  @Update() abstract update: (entity: T) => Promise<boolean>;
  @Delete() abstract delete: (entity: T) => Promise<boolean>;
  @Find({ query: "{_id: ?}" }) abstract findById: (id: Id) => Promise<T | undefined>;
}

@DataRepositoryGeneratorConfig({ addOriginalQueryToGeneratedCodeAsComment: false })
@MongoRepository({ collection: "shelf" })
export abstract class ShelfRepository extends Crud<Shelf, ObjectId> {
  @Find() abstract raw: () => AsyncGenerator<Document>;
  @Find({ projection: "{label: 1}" }) abstract labels: () => Promise<Pick<Shelf, "id" | "label">[]>;
  @Distinct({ field: "_id" }) abstract ids: () => Promise<ObjectId[]>;
  @Distinct({ field: "items.sku" }) abstract skus: () => Promise<Set<string>>;

  @Find({ query: "{label: {$in: [?, ?, ?]}}", sort: "{label: ?, 2030: 1}" })
  abstract clashing: (result: string, equalTo: string, STRING: string, direction: SortOrder) => Promise<Shelf[]>;

  @Update({ update: "{$push: {items: {sku: ?, count: ?}}}" })
  protected abstract push: (sku: string, count: number) => Promise<void>;

  @Aggregate({ pipeline: ["{$facet: {all: [{$match: {label: ?}}], total: [{$count: 'n'}]}}"] })
  abstract page: (label: string) => Promise<{ all: Shelf[]; total: { n: Int }[] }>;

  stock(sku: string): Promise<void> {
    return this.push(sku, 1);
  }
}

@MongoRepository({ collection: "slot" })
export abstract class SlotRepository extends Crud<Slot, Slot["_id"]> {}

const { watch } = useMongo();
const shelves = getRepository(ShelfRepository);
let shelf: Shelf;

beforeEach(async () => {
  shelf = await shelves.insert(Object.assign(new Shelf(), { label: "A" }));
});

test("methods come from a generic base class, also for a compound id", async () => {
  expect(await shelves.findById(shelf.id!)).toEqual(shelf);
  const slots = getRepository(SlotRepository);
  const slot = await slots.insert({ _id: { aisle: 1, row: 2 }, free: true });
  expect(await slots.update({ ...slot, free: false })).toBe(true);
  expect(await slots.findById(slot._id)).toEqual({ ...slot, free: false });
  expect(await slots.delete(slot)).toBe(true);
});

test("results may be the driver's Document, a Pick, ids or nested models", async () => {
  expect(await Array.fromAsync(shelves.raw())).toEqual([{ _id: shelf.id, label: "A", 2030: 0, items: [] }]);
  expect(await shelves.labels()).toEqual([{ id: shelf.id, label: "A" }]);
  expect(await shelves.ids()).toEqual([shelf.id!]);
  expect(await shelves.page("A")).toEqual({ all: [shelf], total: [{ n: 1 }] });
});

test("a protected method serves a hand-written one", async () => {
  const [, [sent]] = await watch(() => shelves.stock("nail"));
  expect(sent.updates[0].u).toEqual({ $push: { items: { sku: "nail", count: 1 } } });
  expect(await shelves.skus()).toEqual(new Set(["nail"]));
});

test("parameters may be named like generated code, and a numeric key keeps its place in a sort", async () => {
  const sorts: unknown[] = [];
  getMongoClient().once("commandStarted", ({ command }) => sorts.push(...command.sort.keys()));
  expect(await shelves.clashing("x", "A", "y", "ASCENDING")).toEqual([shelf]);
  expect(sorts).toEqual(["label", "2030"]);
});

test("the comments with the queries can be turned off", async () => {
  expect(await Bun.file(`${import.meta.dir}/../.rxmicro/test/shapes.test.generated.ts`).text()).not.toContain(
    "// sort:",
  );
});
