import { afterEach, beforeAll, describe, expect, test } from "bun:test";
import type { Long } from "@rxmicro/common";
import { DefaultConfigValue, getConfig } from "@rxmicro/config";
import { overrideConfig } from "@rxmicro/config/internal";
import { getRepository } from "@rxmicro/data";
import {
  AbstractPostgreSQLRepository,
  customizePostgreSQL,
  getPool,
  Insert,
  PostgreSQLConfig,
  type PostgreSQLPool,
  PostgreSQLRepository,
  Select,
  type Transaction,
  transaction,
} from "@rxmicro/data-sql";
import { typeCheckWithGenerated } from "@rxmicro/dev";
import { configureLogger } from "@rxmicro/logger";
import { captureLogs, resetLogger } from "@rxmicro/logger/internal";
import { GET, POST } from "@rxmicro/rest";
import { type RequestIdSupplier, withRequestId } from "@rxmicro/runtime";
import { restServiceTest, testDatabase } from "@rxmicro/test";
import { type Account, failure, MIGRATIONS, newAccount, resetShop, shopDatabase } from "./shop";

const database = await shopDatabase();
await testDatabase({ configNameSpace: "archive", server: "embedded", migrations: MIGRATIONS });
beforeAll(() => resetShop(database));
afterEach(resetLogger);

@PostgreSQLRepository()
abstract class Members {
  abstract begin: (supplier: RequestIdSupplier) => Promise<Transaction>;
  @Select("SELECT email FROM account WHERE id = ?") abstract email: (
    id: Long,
    supplier?: RequestIdSupplier,
  ) => Promise<string | undefined>;
  @Select("SELECT count(*) FROM account") abstract count: (transaction?: Transaction) => Promise<number>;
  @Insert() abstract insert: (account: Account) => Promise<void>;
}

@DefaultConfigValue("options", "lock_timeout=3s")
@PostgreSQLRepository({ configNameSpace: "archive" })
export abstract class Archive extends AbstractPostgreSQLRepository {
  @Select("SELECT count(*) FROM account") abstract count: (transaction?: Transaction) => Promise<number>;

  async lockTimeout(): Promise<string> {
    return (await this.sql`SHOW lock_timeout`)[0]?.lock_timeout;
  }
}

const members = getRepository(Members);

class MemberController {
  constructor(
    private readonly members: Members,
    private readonly pool: PostgreSQLPool,
  ) {}

  @GET("/pool")
  poolName() {
    return {
      namespace: this.pool.namespace,
      shared: this.pool === getPool() && this.members === getRepository(Members),
    };
  }

  @GET("/${id}")
  async email(id: Long) {
    return { email: await this.members.email(id) };
  }

  @POST("/")
  duplicate(): Promise<void> {
    return this.members.insert(newAccount("a@example.com"));
  }
}

async function logged(level: "INFO" | "DEBUG" | "TRACE", work: () => Promise<unknown>) {
  configureLogger({ levels: { Members: level } });
  const capture = captureLogs();
  await work().finally(capture.stop);
  return capture.records.map(({ requestId, message }) => `${requestId} ${message}`);
}

describe("over HTTP", () => {
  const { http } = restServiceTest(MemberController);

  test("an unhandled database error is a 500 that shows nothing of the database", async () => {
    const lines = await logged("INFO", async () => {
      const { status, body } = await http.post("/");
      expect(status).toBe(500);
      expect(JSON.stringify(body)).not.toMatch(/account|insert|duplicate/i);
    });
    expect(lines.length).toBe(1);
  });

  test("repositories and the pool are injected", async () => {
    expect((await http.get("/pool")).body).toEqual({ namespace: "postgre-sql", shared: true });
  });

  test("SQL is logged with the request's id", async () => {
    const lines = await logged("DEBUG", () => http.get("/1", { headers: { "Request-Id": "r-1" } }));
    expect(lines).toEqual(["r-1 Execute SQL 'SELECT email FROM account WHERE id = $1'"]);
  });
});

test("TRACE adds values and transaction events, under a supplier's id if one is passed", async () => {
  const lines = await logged("TRACE", () =>
    withRequestId("ambient", async () => {
      await members.email(2n, { requestId: "given" });
      await using open = await members.begin({ requestId: "begun" });
      await members.count(open);
    }),
  );
  expect(lines).toEqual([
    "given Execute SQL 'SELECT email FROM account WHERE id = $1' with params: [2]",
    "given SQL 'SELECT email FROM account WHERE id = $1' executed successfully: 1 row(s)",
    "begun Transaction started",
    "begun Execute SQL 'SELECT count(*) FROM account' with params: []",
    "begun SQL 'SELECT count(*) FROM account' executed successfully: 1 row(s)",
    "begun Transaction rolled back",
  ]);
});

describe("namespaces", () => {
  const archive = getRepository(Archive);

  test("each has its own pool and defaults", async () => {
    expect(await transaction(() => Promise.all([members.count(), archive.count(), archive.lockTimeout()]))).toEqual([
      3,
      0,
      "3s",
    ]);
  });

  test("a transaction of another is refused", async () => {
    expect((await failure(transaction((open) => archive.count(open)))).message).toBe(
      "Archive uses the 'archive' database, but the transaction is on 'postgre-sql'",
    );
  });

  test("one with no config says what to set", () => {
    expect(() => getPool("no-such").sql).toThrow("Set NO_SUCH_CONNECTION_STRING");
  });

  test("the driver's options can be changed until the pool opens", async () => {
    customizePostgreSQL((options) => ({ ...options, connection: { application_name: "tuned" } }), "tuned");
    await using tuned = await testDatabase({ configNameSpace: "tuned", server: "embedded", migrations: MIGRATIONS });
    expect(await tuned.query("SHOW application_name")).toEqual([{ application_name: "tuned" }]);
    expect(() => customizePostgreSQL((options) => options, "tuned")).toThrow("open already");
  });
});

describe("PostgreSQLConfig", () => {
  const load = (values: Record<string, string>) => {
    const undo = overrideConfig(
      Object.fromEntries(Object.entries(values).map(([key, value]) => [`other.${key}`, value])),
    );
    try {
      return getConfig(PostgreSQLConfig, "other");
    } finally {
      undo();
    }
  };

  test("a size that is set past the other moves it", () => {
    expect(
      [load({}), load({ maxSize: "2" }), load({ initialSize: "8" })].map((each) => [each.initialSize, each.maxSize]),
    ).toEqual([
      [3, 5],
      [2, 2],
      [8, 8],
    ]);
  });

  test.each([
    ["maxSize", "251"],
    ["maxAcquireTime", "0s"],
    ["connectionString", "mysql://db"],
    ["sslMode", "on"],
  ])("refuses %s=%s", (key, value) => {
    expect(() => load({ [key]: value })).toThrow(key);
  });

  test("prints no credentials", () => {
    expect(String(load({ connectionString: "postgres://app:hunter2@db/shop", password: "hunter2" }))).not.toContain(
      "hunter2",
    );
  });
});

test("the generated code of these tests type-checks", async () => {
  expect(await typeCheckWithGenerated(`${import.meta.dir}/..`)).toBe("");
});
