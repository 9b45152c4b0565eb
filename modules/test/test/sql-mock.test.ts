import { describe, expect, test } from "bun:test";
import { Decimal } from "@rxmicro/common";
import { getRepository } from "@rxmicro/data";
import { transaction } from "@rxmicro/data-sql";
import {
  alternative,
  mockOf,
  mockSQLDatabase,
  prepareSQLOperationMocks,
  restServiceTest,
  SQLQueryWithParamsMock,
} from "../src";
import { BranchController, Branches } from "./branches";

const database = mockSQLDatabase();
const service = restServiceTest(BranchController);
const branches = () => getRepository(Branches);
const prepare = (criteria, result?) => prepareSQLOperationMocks(database, new SQLQueryWithParamsMock(criteria), result);
const ANY = { anySql: true };
const error = new Error("down");

test("generated code reads rows by name or by position, and parameters choose the answer", async () => {
  const sql = "SELECT id, city, budget FROM branch WHERE id = $1";
  prepare(ANY);
  prepare({ sql, bindParams: [1] }, [{ budget: Decimal.of("4.50"), city: "Oslo", id: 1 }]);
  prepare({ sql: /FROM branch/, bindParams: [2n] }, [[2, "Bern", null]]);
  expect((await service.http.get("/1")).text).toBe('{"id":1,"city":"Oslo","budget":4.50}');
  expect((await service.http.get("/2")).body).toEqual({ id: 2, city: "Bern" });
  expect((await service.http.get("/3")).status).toBe(404);
  expect(database.calls).toEqual([1, 2, 3].map((id) => ({ sql, bindParams: [id], transactional: false })));
});

test("counts, decimals and instants", async () => {
  const noon = Temporal.Instant.from("2030-01-01T12:00:00Z");
  prepare({ ...ANY, bindParams: [Decimal.of("1.50")] }, 3);
  prepare({ ...ANY, bindParams: [noon] }, [[noon]]);
  expect(await branches().fund(Decimal.of("1.50"))).toBe(3);
  expect((await branches().times(noon)).map(String)).toEqual([String(noon)]);
  expect(database.calls).toHaveLength(2);
});

test("transactions are recorded", async () => {
  prepare({ ...ANY, transactional: true }, [{ id: 7, city: "Oslo" }]);
  expect((await service.http.post("/", { city: "Oslo" })).body).toEqual({ id: 7, city: "Oslo" });
  await transaction(async (open) => {
    await open.create("a");
    await open.rollback();
  });
  expect(database.transactions).toEqual(["committed", "rolled back"]);
});

test.each([
  ["connect", 0, []],
  ["execute", 1, ["rolled back"]],
  ["read", 1, ["rolled back"]],
  ["commit", 1, ["rolled back"]],
] as const)("a failure at %s", async (stage, calls, transactions) => {
  prepare(ANY, { error, stage });
  expect(await transaction(() => branches().find(1)).catch((thrown) => thrown)).toBe(error);
  expect([database.calls.length, database.transactions]).toEqual([calls, transactions]);
  expect(
    await branches()
      .find(1)
      .catch((thrown) => thrown),
  ).toBe(error);
});

test("a failure at rollback", async () => {
  prepare(ANY, { error, stage: "rollback" });
  const undone = transaction((open) =>
    branches()
      .find(1)
      .then(() => open.rollback()),
  );
  expect(await undone.catch((thrown) => thrown)).toBe(error);
});

test("a stream gives its rows before the reading fails", async () => {
  prepare(ANY, { rows: [{ id: 1, city: "Oslo" }], error, stage: "read" });
  const rows = branches().all()[Symbol.asyncIterator]();
  expect((await rows.next()).value.city).toBe("Oslo");
  expect(await rows.next().catch((thrown) => thrown)).toBe(error);
});

test.each([
  [{}, [], "needs either sql or anySql"],
  [ANY, { city: "Oslo" }, "For one row, write [{ city: ... }]"],
  [ANY, ["Oslo"], "For one value"],
  [ANY, { stage: "read" }, "needs the error"],
  [ANY, { error, stage: "parse" }, "A stage is one of"],
])("%j with %j is refused", (criteria, result, message) => {
  expect(() => prepare(criteria, result)).toThrow(message);
});

describe("a mock of the repository itself", () => {
  const repository = mockOf<Branches>();

  test("leaves the generated code out", async () => {
    await service.start({ alternatives: [alternative(Branches, repository)] });
    repository.find.mockResolvedValueOnce({ id: 1, city: "Oslo" });
    expect((await service.http.get("/1")).body).toEqual({ id: 1, city: "Oslo" });
    expect([(await service.http.get("/2")).status, repository.find.mock.calls, database.calls]).toEqual([
      404,
      [[1], [2]],
      [],
    ]);
  });
});
