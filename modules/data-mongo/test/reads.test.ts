import { beforeEach, describe, expect, test } from "bun:test";
import { getRepository, InvalidMethodReturnTypeException, Pageable, SortOrder } from "@rxmicro/data";
import { getMongoClient, IndexUsage, ProjectionType } from "@rxmicro/data-mongo";
import { lastValueFrom, take, toArray } from "rxjs";
import { Account, AccountRepository, account, Report, Role, sixAccounts } from "./fixtures/accounts";
import { failureOf, useMongo } from "./server/suite-server";

const { watch } = useMongo();
const accounts = getRepository(AccountRepository);
const ids = (found: Iterable<Account>) => Array.from(found, ({ id }) => Number(id));
const ONE = { limit: 1, singleBatch: true };

beforeEach(() => accounts.insertAll(sixAccounts()));

describe("@Find", () => {
  test("gives an instance of the entity, and asks for one document only", async () => {
    const [found, sent] = await watch(() => accounts.findByEmail("user2@example.com"));
    expect(found).toBeInstanceOf(Account);
    expect(found).toEqual(account(2, Role.Editor, "200.50"));
    expect(sent).toEqual([{ find: "account", filter: { email: "user2@example.com" }, ...ONE }]);
  });

  test("no document is undefined, null or an error, as the result says", async () => {
    expect(await accounts.findByEmail("nobody")).toBeUndefined();
    expect(await accounts.findOrNull({ requestId: "r" }, 9n)).toBeNull();
    const error = await failureOf(accounts.getById(9n));
    expect(error).toBeInstanceOf(InvalidMethodReturnTypeException);
    expect(error.message).toContain("Promise<Account | undefined> instead of Promise<Account>");
  });

  test("projects", async () => {
    expect(await watch(() => accounts.findName(1n))).toEqual([
      { id: 1n, firstName: "First1", lastName: "Last1" },
      [{ find: "account", filter: { _id: 1n }, projection: { firstName: 1, lastName: 1 }, ...ONE }],
    ]);
  });

  test("parameters fill the query, the projection, the hint and the sort, in that order", async () => {
    const [found, sent] = await watch(() =>
      accounts.findChosen(1n, ProjectionType.INCLUDE, IndexUsage.INCLUDE, SortOrder.DESCENDING),
    );
    expect(found).toEqual({ id: 1n, email: "user1@example.com" } as Account);
    expect(sent).toEqual([
      { find: "account", filter: { _id: 1n }, projection: { email: 1 }, hint: { _id: 1 }, sort: { _id: -1 }, ...ONE },
    ]);
    const without = await accounts.findChosen(1n, "EXCLUDE", "INCLUDE", "ASCENDING");
    expect([without.email, without.firstName]).toEqual([undefined as never, "First1"]);
  });

  test("a repeated parameter fills placeholders inside an array", async () => {
    const [found, [sent]] = await watch(() => accounts.findByName("Last3"));
    expect(ids(found)).toEqual([3]);
    expect(sent).toEqual({ find: "account", filter: { $or: [{ firstName: "Last3" }, { lastName: "Last3" }] } });
  });

  test("sorts by a parameter and pages by a Pageable", async () => {
    const [found, [sent]] = await watch(() =>
      Array.fromAsync(accounts.findByRole(Role.Reader, SortOrder.DESCENDING, new Pageable(1, 2))),
    );
    expect(ids(found)).toEqual([6, 5]);
    expect(sent).toEqual({
      find: "account",
      filter: { role: "Reader" },
      sort: { role: -1, balance: -1 },
      skip: 1,
      limit: 2,
    });
    expect(Object.keys(sent.sort)).toEqual(["role", "balance"]);
  });

  test("takes a Set, a RegExp and an index's name, and gives a Set", async () => {
    const [found, sent] = await watch(() => accounts.findAmong(new Set([1n, 2n]), /^USER1/i));
    expect(found).toBeInstanceOf(Set);
    expect(ids(found)).toEqual([2]);
    expect(sent).toEqual([
      { find: "account", filter: { _id: { $in: [1n, 2n] }, email: { $not: "regex /^USER1/i" } }, hint: "_id_" },
    ]);
    expect((await accounts.findAmong(new Set(), /x/)).size).toBe(0);
  });

  test("the limit and skip options are the defaults of optional paging parameters", async () => {
    expect(ids(await accounts.window())).toEqual([2, 3]);
    expect(ids(await accounts.window(3))).toEqual([4, 5]);
    expect(ids(await accounts.window(0, 3))).toEqual([1, 2, 3]);
  });

  test("a parameter with a paging name fills a placeholder first", async () => {
    expect(ids(await accounts.richer(100, 1n, 2))).toEqual([3]);
  });

  test("a limit of 0 gives nothing, and a negative one is refused", async () => {
    expect(await watch(() => accounts.window(0, 0))).toEqual([[], []]);
    expect(await watch(() => accounts.countPage(new Pageable(0)))).toEqual([0, []]);
    expect((await failureOf(accounts.window(0, -1))).message).toBe(
      'Invalid value for "rows" argument: Expected a whole number, 0 or more!',
    );
  });
});

describe("cursors", () => {
  const names = (sent: object[]) => sent.map((command) => Object.keys(command)[0]);
  beforeEach(async () => {
    const more = Array.from({ length: 144 }, (_, index) => ({
      _id: index + 7,
      email: `e${index}`,
      firstName: "",
      lastName: "",
      balance: 0,
      role: "Reader",
    }));
    await getMongoClient().db().collection<any>("account").insertMany(more);
  });

  test("a stream reads batch after batch, and nothing before it is iterated", async () => {
    const [stream, before] = await watch(async () => accounts.stream());
    const [found, sent] = await watch(() => Array.fromAsync(stream));
    expect([before, found.length, names(sent)]).toEqual([[], 150, ["find", "getMore"]]);
    expect(sent[1]).toMatchObject({ getMore: expect.any(BigInt), collection: "account" });
  });

  test("leaving the loop kills the cursor", async () => {
    const [, sent] = await watch(async () => {
      for await (const _ of accounts.stream()) break;
    });
    expect(sent).toEqual([
      { find: "account", filter: {} },
      { killCursors: "account", cursors: [expect.any(BigInt)] },
    ]);
  });

  test("a document that does not fit fails the stream and kills the cursor", async () => {
    await getMongoClient()
      .db()
      .collection<any>("account")
      .updateOne({ _id: 2 }, { $set: { email: 5 } });
    const [error, sent] = await watch(() => failureOf(Array.fromAsync(accounts.stream())));
    expect(error.message).toBe(`Invalid value for "email" field: Expected 'string' type but actual is 'number'!`);
    expect(names(sent)).toEqual(["find", "killCursors"]);
  });

  test("an Observable runs for each subscriber, and unsubscribing kills the cursor", async () => {
    const all = accounts.observe();
    expect((await lastValueFrom(all.pipe(toArray()))).length).toBe(150);
    const killed = new Promise((resolve) =>
      getMongoClient().on("commandSucceeded", ({ commandName }) => commandName === "killCursors" && resolve(0)),
    );
    const [[found], sent] = await watch(() => Promise.all([lastValueFrom(all.pipe(take(2), toArray())), killed]));
    expect([ids(found), names(sent)]).toEqual([
      [1, 2],
      ["find", "killCursors"],
    ]);
  });
});

describe("@Aggregate", () => {
  test("groups into a model whose id is an enum", async () => {
    const [reports, sent] = await watch(() => Array.fromAsync(accounts.totals()));
    expect(reports[0]).toBeInstanceOf(Report);
    expect(reports.map(({ id, total }) => [id, total.round(2).toString()])).toEqual([
      [Role.Owner, "700.00"],
      [Role.Editor, "300.75"],
      [Role.Reader, "60.00"],
    ]);
    const pipeline = [{ $group: { _id: "$role", total: { $sum: "$balance" } } }, { $sort: { total: -1, _id: -1 } }];
    expect(sent).toEqual([{ aggregate: "account", pipeline, cursor: {} }]);
  });

  test("takes parameters stage by stage, a hint and allowDiskUse", async () => {
    const pipeline = [
      { $match: { role: "Reader" } },
      { $sort: { _id: -1 } },
      { $limit: 2 },
      { $project: { email: 1 } },
    ];
    expect(await watch(() => accounts.firstEmail(Role.Reader, "DESCENDING", 2))).toEqual([
      { email: "user6@example.com" },
      [{ aggregate: "account", pipeline, cursor: {}, hint: { _id: 1 }, allowDiskUse: true }],
    ]);
  });
});

describe("@Distinct", () => {
  test("gives one value, or fails without one", async () => {
    expect(await watch(() => accounts.emailOf(1n))).toEqual([
      "user1@example.com",
      [{ distinct: "account", key: "email", query: { _id: 1n } }],
    ]);
    expect(await failureOf(accounts.emailOf(9n))).toBeInstanceOf(InvalidMethodReturnTypeException);
  });

  test("gives enums", async () => {
    expect((await lastValueFrom(accounts.roles().pipe(toArray()))).sort()).toEqual([
      Role.Owner,
      Role.Editor,
      Role.Reader,
    ]);
  });

  test("gives null only if the result admits it", async () => {
    await accounts.noteAll();
    expect([await accounts.notes(), await accounts.notesOrNull()]).toEqual([[], [null]]);
  });
});

describe("counts", () => {
  const SUM = { $group: { _id: 1, n: { $sum: 1 } } };

  test("@CountDocuments", async () => {
    expect(await watch(() => accounts.count())).toEqual([
      6n,
      [{ aggregate: "account", pipeline: [{ $match: {} }, SUM], cursor: {} }],
    ]);
    const pipeline = [{ $match: { role: "Reader" } }, { $skip: 1 }, { $limit: 100 }, SUM];
    expect(await watch(() => accounts.countByRole(Role.Reader))).toEqual([
      2,
      [{ aggregate: "account", pipeline, cursor: {}, hint: { _id: 1 } }],
    ]);
    expect(await accounts.countPage(new Pageable(4, 5))).toBe(2);
  });

  test("@EstimatedDocumentCount", async () => {
    expect(await watch(() => accounts.estimate())).toEqual([6n, [{ count: "account" }]]);
  });
});

test("a hand-written method has the collection", async () => {
  expect(await accounts.ids()).toEqual([1n, 2n, 3n, 4n, 5n, 6n]);
});
