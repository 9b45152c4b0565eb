import { describe, expect, test } from "bun:test";
import { getPool } from "@rxmicro/data-sql";
import { captureLogs } from "@rxmicro/logger/internal";
import { addReadinessCheck } from "@rxmicro/monitoring";
import { gate, runShop } from "./shop";

describe("health", async () => {
  const { http, mongo, database } = await runShop({
    "monitoring.readinessTimeout": "1s",
    "rest-server.maxRequestsInFlight": 3,
  });
  const ready = async () => {
    const { status, body } = await http.get("/health/ready");
    return { code: status, ...body };
  };
  const UP = { "postgresql:postgre-sql": "UP", "mongodb:mongo": "UP" };
  const withCheck = (name, check) => ({ [Symbol.dispose]: addReadinessCheck(name, check) });

  test("the plain check answers 200 with no body", async () => {
    expect(await Promise.all([http.get("/"), http.get("/ping"), http.head("/ping")])).toMatchObject(
      Array(3).fill({ status: 200, text: "" }),
    );
  });

  test("readiness covers both databases before their first use", async () => {
    expect(await ready()).toEqual({ code: 200, status: "UP", checks: UP });
  });

  test("a PostgreSQL outage fails readiness but not liveness, until it ends", async () => {
    const [{ name }] = await database.query("SELECT current_database() AS name");
    const admin = new Bun.SQL(database.url.replace(`/${name}`, "/postgres"));
    await admin.unsafe(`ALTER DATABASE "${name}" ALLOW_CONNECTIONS false`);
    await admin`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = ${name}`;
    try {
      expect(await ready()).toEqual({ code: 503, status: "DOWN", checks: { ...UP, "postgresql:postgre-sql": "DOWN" } });
      expect(await http.get("/health/live")).toMatchObject({ status: 200, body: { status: "UP" } });
    } finally {
      await admin.unsafe(`ALTER DATABASE "${name}" ALLOW_CONNECTIONS true`);
      await admin.close();
    }
    while ((await ready()).code !== 200);
    expect(getPool().stats.connections).toBeGreaterThan(0);
  }, 20_000);

  test("a Mongo server that hangs fails readiness", async () => {
    mongo.state = "frozen";
    expect((await ready()).checks).toEqual({ ...UP, "mongodb:mongo": "DOWN" });
    mongo.state = "up";
    for (const socket of mongo.sockets) socket.destroy();
    while ((await ready()).code !== 200);
  }, 20_000);

  test.each([
    ["returns false", () => false],
    ["throws", () => JSON.parse("{")],
    ["rejects", () => Promise.reject(new Error("db.internal is away"))],
    ["hangs", (signal) => new Promise((resolve) => signal.addEventListener("abort", resolve))],
  ])("a check that %s is down, and logged once; the answer has no cause", async (name, check) => {
    using logs = captureLogs();
    using _ = withCheck(name, check);
    await ready();
    expect(await ready()).toEqual({ code: 503, status: "DOWN", checks: { ...UP, [name]: "DOWN" } });
    expect(logs.records).toMatchObject([{ level: "WARN", message: expect.stringContaining(name) }]);
  });

  test("a check replaces a database's of the same name, and can be taken back", async () => {
    {
      using _ = withCheck("mongodb:mongo", () => false);
      expect((await ready()).code).toBe(503);
    }
    expect((await ready()).code).toBe(200);
  });

  test("probes and scrapes are answered under overload", async () => {
    const held = [1, 2, 3].map(() => http.get("/gated"));
    while (gate.waiting < 3) await Bun.sleep(2);
    const responses = await Promise.all(
      ["/now", "/health/live", "/health/ready", "/metrics"].map((path) => http.get(path)),
    );
    gate.current.resolve();
    await Promise.all(held);
    Object.assign(gate, { current: Promise.withResolvers(), waiting: 0 });
    expect(responses.map(({ status }) => status)).toEqual([503, 200, 200, 200]);
  });
});
