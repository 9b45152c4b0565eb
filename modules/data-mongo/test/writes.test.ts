import { beforeEach, describe, expect, test } from "bun:test";
import { Decimal } from "@rxmicro/common";
import { getRepository, InvalidValueTypeException } from "@rxmicro/data";
import {
  DocumentId,
  DuplicateKeyException,
  Find,
  Insert,
  MongoRepository,
  ObjectId,
  type ObjectIdString,
} from "@rxmicro/data-mongo";
import { AccountRepository, account, Role, sixAccounts } from "./fixtures/accounts";
import { failureOf, useMongo } from "./server/suite-server";

export class Memo {
  @DocumentId() readonly id?: ObjectId;
  text = "";
}

export class Card {
  @DocumentId() id?: ObjectIdString;
}

@MongoRepository({ collection: "memo" })
export abstract class MemoRepository {
  @Insert() abstract insert: (memo: Memo) => Promise<void>;
  @Insert() abstract insertCard: (card: Card) => Promise<Card>;
  @Find({ query: "{_id: ?}" }) abstract find: (id: ObjectId) => Promise<Memo>;
  @Find({ query: "{_id: ?}" }) abstract findCard: (id: ObjectIdString) => Promise<Card | undefined>;
}

const { watch } = useMongo();
const accounts = getRepository(AccountRepository);
const memos = getRepository(MemoRepository);
const stored = (id: number) => ({
  email: `user${id}@example.com`,
  firstName: `First${id}`,
  lastName: `Last${id}`,
  balance: "decimal128 10.00",
  role: "Reader",
});
const updating = (statement: object) => [{ update: "account", updates: [statement], ordered: true }];
const deleting = (statement: object) => [{ delete: "account", deletes: [statement], ordered: true }];

beforeEach(() => accounts.insertAll(sixAccounts()));

describe("@Insert", () => {
  test("sends the declared fields and no others", async () => {
    expect(await watch(() => accounts.insertForResult(Object.assign(account(7), { isAdmin: true })))).toEqual([
      { acknowledged: true, insertedId: 7n as never },
      [{ insert: "account", documents: [{ _id: 7n, ...stored(7) }], ordered: true }],
    ]);
  });

  test("writes a generated id back, whatever the result", async () => {
    const memo = new Memo();
    await memos.insert(memo);
    expect(memo.id).toBeInstanceOf(ObjectId);
    expect(await memos.find(memo.id!)).toEqual(memo);
  });

  test("an ObjectIdString is a string in code and an ObjectId in the database", async () => {
    const card = new Card();
    const [inserted, [sent]] = await watch(() => memos.insertCard(card));
    expect(inserted).toBe(card);
    expect(sent.documents).toEqual([{ _id: `objectId ${card.id}` }]);
    expect(await memos.findCard(card.id!)).toEqual(card);
    expect(await memos.findCard("not an id")).toBeUndefined();
  });

  test("keeps an id that is given", async () => {
    const id = "0123456789abcdef01234567";
    expect((await memos.insertCard({ id })).id).toBe(id);
    expect(await memos.findCard(id)).toBeDefined();
  });

  test("a repeated key is a typed error that names the fields, from hand-written methods too", async () => {
    await accounts.makeEmailUnique();
    const errors = [
      await failureOf(accounts.insert({ ...account(1), email: "new" })),
      await failureOf(accounts.update({ ...account(2), email: "user1@example.com" })),
      await failureOf(accounts.insertRaw(8n, "user1@example.com")),
    ];
    for (const error of errors) expect(error).toBeInstanceOf(DuplicateKeyException);
    expect(errors.map(({ fields }) => fields)).toEqual([["_id"], ["email"], ["email"]]);
    expect([errors[1].message, errors[1].cause.code]).toEqual([
      '"account" already has a document with this email',
      11000,
    ]);
  });
});

describe("@Update", () => {
  test("an entity is matched by its id, and its absent fields are removed", async () => {
    await accounts.update({ ...account(5), note: "old" });
    expect(await watch(() => accounts.update(account(5)))).toEqual([
      true,
      updating({ q: { _id: 5n }, u: { $set: stored(5), $unset: { note: "" } } }),
    ]);
    expect(await accounts.getById(5n)).toEqual(account(5));
    expect([await accounts.update(account(5)), await accounts.update(account(9))]).toEqual([false, false]);
  });

  test("upserts", async () => {
    expect(await watch(() => accounts.save({ ...account(9), note: "new" }))).toEqual([
      { acknowledged: true, matchedCount: 0, modifiedCount: 0, upsertedCount: 1, upsertedId: 9n as never },
      updating({ q: { _id: 9n }, u: { $set: { ...stored(9), note: "new" } }, upsert: true }),
    ]);
    expect((await accounts.getById(9n)).note).toBe("new");
  });

  test("with a filter only, sets the model's fields on every match", async () => {
    const names = { firstName: "A", lastName: "B" };
    expect(await watch(() => accounts.rename(names, Role.Editor))).toEqual([
      undefined,
      updating({ q: { role: "Editor" }, u: { $set: names }, multi: true }),
    ]);
    expect((await accounts.findByName("A")).length).toBe(2);
  });

  test("parameters fill the update, then the filter; the count is of modified documents", async () => {
    const change = () => accounts.setBalance(Decimal.of("1.10"), 1n);
    expect(await watch(change)).toEqual([
      1n,
      updating({ q: { _id: 1n }, u: { $set: { balance: "decimal128 1.10" } }, multi: true }),
    ]);
    expect(await change()).toBe(0n);
  });

  test("a number is sent in the field's own type, and several changes are true", async () => {
    expect(await watch(() => accounts.credit(0.1, Role.Editor))).toEqual([
      true,
      updating({ q: { role: "Editor" }, u: { $inc: { balance: "decimal128 0.1" } }, multi: true }),
    ]);
    expect(String((await accounts.getById(2n)).balance)).toBe("200.60");
  });

  test("no filter means every document", async () => {
    const [result, sent] = await watch(() => accounts.noteAll("x"));
    expect(result).toMatchObject({ matchedCount: 6, modifiedCount: 6 });
    expect(sent).toEqual(updating({ q: {}, u: { $set: { note: "x" } }, multi: true }));
  });
});

describe("@Delete", () => {
  test("by id", async () => {
    expect(await watch(() => accounts.deleteById(1n))).toEqual([true, deleting({ q: { _id: 1n }, limit: 1 })]);
    expect(await accounts.deleteById(1n)).toBe(false);
  });

  test("by entity", async () => {
    expect(await watch(() => accounts.delete(account(2)))).toEqual([
      { acknowledged: true, deletedCount: 1 },
      deleting({ q: { _id: 2n }, limit: 1 }),
    ]);
  });

  test("by filter", async () => {
    expect(await watch(() => accounts.deleteByRole(Role.Reader))).toEqual([
      3n,
      deleting({ q: { role: "Reader" }, limit: 0 }),
    ]);
    expect([await accounts.clear(), await accounts.count()]).toEqual([undefined, 0n]);
  });
});

test.each(["insert", "update", "save", "delete"] as const)(
  "%s refuses an entity whose id is absent and cannot be generated",
  async (method) => {
    const [error, sent] = await watch(() => failureOf(accounts[method]({ ...account(1), id: undefined })));
    expect(error).toBeInstanceOf(InvalidValueTypeException);
    expect([error.message, sent]).toEqual(["Entity does not contain document id: Account", []]);
  },
);
