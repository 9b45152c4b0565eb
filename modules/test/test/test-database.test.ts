import { afterAll, describe, expect, test } from "bun:test";
import { overrideConfig } from "@rxmicro/config/internal";
import "@rxmicro/data-sql";
import { TestProject } from "@rxmicro/dev";
import { testDatabase } from "../src";

const files = new TestProject({
  "good/002-rows.sql": "INSERT INTO fruit VALUES ('fig')",
  "good/001-table.sql": "\uFEFFCREATE TABLE fruit (name text); SELECT set_config('search_path', '', false)",
  "good/notes.txt": "not SQL",
  "bad/001.sql": "CREATE TABLE a (n int);\n\nCREATE TABEL b (n int);",
});
const good = { server: "embedded", migrations: `${files.root}/good` } as const;
afterAll(() => files[Symbol.dispose]());

describe.each(["one", "another"])("%s describe block", (name) => {
  const opening = testDatabase(good);

  test("has a migrated database of its own", async () => {
    const database = await opening;
    await database.query("INSERT INTO fruit VALUES ($1)", name);
    expect(await database.query("SELECT name FROM fruit")).toEqual([{ name: "fig" }, { name }]);
  });
});

test("databases share one server, and a disposed one is dropped", async () => {
  await using outer = await testDatabase(good);
  const inner = await testDatabase(good);
  const [outerUrl, innerUrl] = [new URL(outer.url!), new URL(inner.url!)];
  expect(innerUrl.port).toBe(outerUrl.port);
  await inner[Symbol.asyncDispose]();
  expect(
    await outer.query(
      "SELECT current_database() AS name, (SELECT 1 FROM pg_database WHERE datname = $1) AS other",
      innerUrl.pathname.slice(1),
    ),
  ).toEqual([{ name: outerUrl.pathname.slice(1), other: null }]);
});

test("a configured database is used as it is, with no migration", async () => {
  await using existing = await testDatabase({ ...good, configNameSpace: "host" });
  const undo = overrideConfig({ "configured.connectionString": existing.url });
  try {
    await using database = await testDatabase({ configNameSpace: "configured", migrations: `${files.root}/bad` });
    expect([database.url, await database.query("SELECT name FROM fruit")]).toEqual([undefined, [{ name: "fig" }]]);
  } finally {
    undo();
  }
});

test.each([
  [{ ...good, migrations: `${files.root}/bad` }, "001.sql:3 - the migration failed: syntax error"],
  [{ ...good, migrations: "no/such/folder" }, "does not exist"],
  [{ server: "cloud" }, '"embedded" or "container"'],
])("%j is refused", async (options: any, message) => {
  expect(await testDatabase(options).catch((error) => error.message)).toContain(message);
});
