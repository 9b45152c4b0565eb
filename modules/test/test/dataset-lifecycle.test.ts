import { afterAll, describe, expect, test } from "bun:test";
import { Decimal } from "@rxmicro/common";
import { getRepository } from "@rxmicro/data";
import { ConstraintViolationException, getPool, transaction } from "@rxmicro/data-sql";
import { SqlExecutor } from "@rxmicro/data-sql/internal";
import { dataSetTest, restServiceTest, testDatabase } from "../src";
import { BranchController, Branches } from "./branches";

const database = await testDatabase({ server: "embedded", migrations: `${import.meta.dir}/db` });
const branches = () => getRepository(Branches);
const cities = async () => (await Array.fromAsync(branches().all())).map(({ city }) => city);
const begin = () => new SqlExecutor("test", "postgre-sql").begin();
const caught = (call) => call.catch((error) => error);

describe("rollback", () => {
  const service = restServiceTest(BranchController);
  const data = dataSetTest({ initial: "dataset/branches.xml", rollbackChanges: true });
  afterAll(async () => expect(await database.query("SELECT city FROM branch")).toEqual([{ city: "Seeded" }]));

  test.each([1, 2])("covers the service, even across a new start (%d)", async () => {
    expect((await service.http.get("/2")).text).toBe('{"id":2,"city":"Kraków","budget":4.50}');
    expect((await service.http.post("/", { city: "Porto" })).status).toBe(200);
    await service.start();
    await getPool().sql`UPDATE branch SET city = 'Graz' WHERE id = 1`;
    await data.expect({ branch: [{ city: "Graz" }, { city: "Kraków" }, { city: "Porto" }] });
  });

  test("a failed statement undoes only itself", async () => {
    const results = await Promise.allSettled(["A", "Kraków", "B"].map((city) => branches().add({ city })));
    expect(results.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
    expect((await cities()).slice(2)).toEqual(["A", "B"]);
  });

  test("concurrent transactions commit and roll back apart", async () => {
    const open = (city) =>
      transaction(async () => {
        await branches().add({ city });
        if (city === "B") throw new Error("no");
      });
    await Promise.allSettled([open("A"), open("B"), branches().add({ city: "C" }), open("D")]);
    expect((await cities()).slice(2).sort()).toEqual(["A", "C", "D"]);
  });

  test("code that waits on itself does not hang", async () => {
    await using _ = await begin();
    await branches().add({ city: "Guest" });
    expect((await caught(begin())).message).toContain("its transactions cannot overlap");
  });

  test("a commit checks deferred constraints, and fails after a caught error", async () => {
    expect(await caught(transaction(() => branches().order(404)))).toBeInstanceOf(ConstraintViolationException);
    const swallowing = transaction(() => caught(branches().add({ city: "Kraków" })));
    expect((await caught(swallowing)).message).toContain("rolled back instead of committed");
    await transaction(async ({ sql }) => {
      await branches().order(404);
      await sql`INSERT INTO branch VALUES (404, 'Late')`;
    });
    await data.expect({ order: [{ branch_id: 404 }] });
  });

  test("a transaction keeps its isolation level and save points, and a stream allows other statements", async () => {
    const options = { isolationLevel: "SERIALIZABLE" } as const;
    await transaction(async (open) => {
      await open.create("start");
      await transaction(() => branches().add({ city: "Undone" }), options);
      await open.rollback("start");
    }, options);
    for await (const _ of branches().all()) expect(await branches().fund(Decimal.of(1))).toBe(2);
  });
});

describe("with no rollback", () => {
  const data = dataSetTest();

  test("one test can ask for it, with an isolation level", async () => {
    await data.rollbackChanges({ isolationLevel: "REPEATABLE_READ" });
    await data.load({ branch: [] });
    expect(await data.query("SHOW transaction_isolation")).toEqual([{ transaction_isolation: "repeatable read" }]);
    expect(await cities()).toEqual([]);
  });

  test("statements and scripts run around the load and the test", async () => {
    expect(await cities()).toEqual(["Seeded"]);
    await data.load(
      { note: [{ text: "row" }] },
      {
        initDatabaseStrategy: "INSERT",
        executeStatementsBefore: "DROP TABLE IF EXISTS note",
        executeScriptsBefore: "dataset/note.sql",
        executeStatementsAfter: ["SELECT note('after')"],
        executeScriptsAfter: new URL("./resources/dataset/last-note.sql", import.meta.url),
      },
    );
    expect((await caught(data.expect({ note: [] }))).message).toContain("expected 0 row(s), actual 2");
    expect((await caught(data.rollbackChanges())).message).toContain("before the first load");
  });

  test("and what they did is committed", async () => {
    const texts = (await database.query("SELECT text FROM note ORDER BY n")).map(({ text }) => text);
    expect(texts).toEqual(["script; before", "row", "after", "script after"]);
  });
});

describe("schema", () => {
  const data = dataSetTest({ schema: "archive", initial: { branch: [{ id: 5 }] }, rollbackChanges: true });
  test("says where plain names are", async () => {
    expect(await data.query("SELECT id FROM archive.branch")).toEqual([{ id: 5 }]);
  });
});

describe.each([
  ["test", 4],
  ["block", 2],
  ["run", 1],
] as const)("a connection for each %s", (connection, count) => {
  const seen: unknown[] = [];
  describe.each([1, 2])("block %d", () => {
    const data = dataSetTest({ connection });
    test.each([1, 2])("test %d", async () => {
      const ask = async () => (await data.query("SELECT pg_backend_pid() AS pid"))[0]?.["pid"];
      seen.push(await ask());
      expect(await ask()).toBe(seen.at(-1));
    });
  });
  afterAll(() => expect(new Set(seen).size).toBe(count));
});
