import { afterEach, beforeEach, expect, test } from "bun:test";
import { getRepository } from "@rxmicro/data";
import { configureLogger } from "@rxmicro/logger";
import { captureLogs, resetLogger } from "@rxmicro/logger/internal";
import { withRequestId } from "@rxmicro/runtime";
import { AccountRepository, account } from "./fixtures/accounts";
import { failureOf, useMongo } from "./server/suite-server";

const { mongo } = useMongo();
const accounts = getRepository(AccountRepository);

async function logged(level: "INFO" | "DEBUG" | "TRACE", work: () => Promise<unknown>): Promise<string[]> {
  configureLogger({ levels: { AccountRepository: level } });
  using capture = captureLogs();
  await work();
  return capture.records.map(
    ({ requestId, message }) => `${requestId} ${message.replace(mongo.database, "db").replace(/[\d.]+ ms/, "N ms")}`,
  );
}

beforeEach(() => accounts.insert(account(1)));
afterEach(resetLogger);

test("nothing is logged by default", async () => {
  expect(await logged("INFO", () => accounts.count())).toEqual([]);
});

test("DEBUG names each operation under the id of its own request, with no values", async () => {
  const lines = await logged("DEBUG", () =>
    Promise.all([
      withRequestId("r1", () => accounts.findByEmail("private")),
      withRequestId("r2", () => accounts.ids()),
      withRequestId("r3", () => failureOf(accounts.insert(account(1)))),
      withRequestId("ignored", () => accounts.findOrNull({ requestId: "r4" }, 1n)),
    ]),
  );
  expect(lines.sort()).toEqual([
    "r1 AccountRepository.findByEmail: find on db.account took N ms",
    "r2 AccountRepository: find on db.account took N ms",
    "r3 AccountRepository.insert: insertOne on db.account failed with DuplicateKeyException",
    "r4 AccountRepository.findOrNull: find on db.account took N ms",
  ]);
});

test("TRACE adds the values, exactly and on one line", async () => {
  const [exact] = await logged("TRACE", () => withRequestId("r", () => accounts.deleteById(9_007_199_254_740_993n)));
  expect(exact).toBe("r AccountRepository.deleteById: deleteOne on db.account with [ { _id: 9007199254740993n } ]");
  expect((await logged("TRACE", () => accounts.findByEmail("a\nb")))[0]).toContain("'a\\nb'");
});

test("a stream that is read outside its request logs every batch under that request's id", async () => {
  await accounts.insertAll(Array.from({ length: 110 }, (_, index) => account(index + 2)));
  const stream = withRequestId("r", () => accounts.stream());
  expect(await logged("DEBUG", () => Array.fromAsync(stream))).toEqual([
    "r AccountRepository.stream: find on db.account took N ms",
    "r AccountRepository.stream: getMore on db.account took N ms",
  ]);
});
