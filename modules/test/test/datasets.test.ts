import { describe, expect, test } from "bun:test";
import "@rxmicro/data-sql";
import { overrideConfig } from "@rxmicro/config/internal";
import { assertInstantEquals, dataSetTest, testDatabase } from "../src";

await testDatabase({ server: "embedded", migrations: `${import.meta.dir}/db` });
const data = dataSetTest({ rollbackChanges: true });
const failureOf = (call) =>
  call.then(
    () => "no failure",
    (error) => error.message,
  );
const cities = async () => (await data.query("SELECT city FROM branch ORDER BY id")).map(({ city }) => city);
const fromNow = (seconds) => new Date(Date.now() + seconds * 1000);

describe("loading", () => {
  test.each(["xml", "json", "yaml"])(
    "%s: an omitted column is NULL, or its default if it cannot be",
    async (format) => {
      await data.load(`dataset/branches.${format}`);
      expect(await data.query("SELECT id, city, budget::text, tier FROM branch ORDER BY id")).toEqual([
        { id: 1, city: "Tromsø & Bodø", budget: null, tier: "Basic" },
        { id: 2, city: "Kraków", budget: "4.50", tier: "Gold" },
      ]);
    },
  );

  test.each([
    ["CLEAN_INSERT", [{ id: 1, city: "A" }], ["A"]],
    ["TRUNCATE_INSERT", [{ city: "A" }], ["A"]],
    ["INSERT", [{ id: 1, city: "A" }], ["A", "Seeded"]],
    [
      "REFRESH",
      [
        { id: 1, city: "A" },
        { id: 90, city: "B" },
      ],
      ["A", "B"],
    ],
    ["UPDATE", [{ id: 90, city: "B" }], ["B"]],
  ] as const)("%s", async (initDatabaseStrategy, branch, expected) => {
    await data.load({ branch, order: [] }, { initDatabaseStrategy });
    expect(await cities()).toEqual([...expected]);
  });

  test("several datasets are merged, and a sequence moves past their ids", async () => {
    await data.load([
      "dataset/branches.xml",
      { branch: [{ id: 500, city: "Last" }], order: [{ id: 7, branch_id: 500 }] },
    ]);
    expect(await cities()).toHaveLength(3);
    expect(await data.query("INSERT INTO branch (city) VALUES ('Next') RETURNING id")).toEqual([{ id: 501 }]);
  });

  test("every kind of value arrives whole, and hostile text stays text", async () => {
    const row = {
      code: "'); -",
      big: 9007199254740993n,
      flag: true,
      day: "2030-01-31",
      photo: "[text]hi",
      doc: { a: [1] },
      tags: ['a"\\,', null],
      rates: ["1.50", 10, "2.00"],
      spot: "(1,2)",
    };
    await data.load({ sample: [row] });
    expect(
      await data.query("SELECT code, big::text, flag, encode(photo, 'escape') AS photo, doc, tags FROM sample"),
    ).toEqual([{ code: row.code, big: "9007199254740993", flag: true, photo: "hi", doc: row.doc, tags: row.tags }]);
    await data.expect({
      sample: [{ ...row, big: "9007199254740993.0", flag: "1", photo: "aGk=", doc: '{"a": [1]}', rates: [1.5, 10, 2] }],
    });
    expect(await failureOf(data.expect({ sample: [{ big: 9007199254740992n }] }))).toContain("differs");
  });

  test.each([
    [{ brnch: [] }, {}, 'no table "brnch". Did you mean "branch"?'],
    [{ 'branch"; DROP TABLE sample; --': [] }, {}, "has no table"],
    [{ branch: [{ id: 1, cty: "A" }] }, {}, 'table "branch", row 1: there is no column "cty". Did you mean "city"?'],
    [
      {
        branch: [
          { id: 1, city: "A" },
          { id: 2, city: "A" },
        ],
      },
      {},
      /row 2: .*branch_city_key/,
    ],
    [{ sample: [{ code: "too long" }] }, {}, "value too long"],
    [{ sample: [{ day: "01/02/2030" }] }, {}, `column "day": '01/02/2030' is not written like`],
    [{ order: [{ count: "${int:interval:1:2}" }] }, {}, "only ${null} and ${now}"],
    [{ branch: [{ id: 1, city: "A" }] }, { initDatabaseStrategy: "UPDATE" }, "No row has this key"],
    [{ branch: [{ city: "A" }] }, { initDatabaseStrategy: "REFRESH" }, '"id" is not given'],
    [{ branch: [] }, { initDatabaseStrategy: "WIPE" }, "A strategy is one of"],
    [{ branch: [] }, { executeStatementsBefore: "DELETE FROM branch; commit" }, "remove its COMMIT"],
    ["dataset/none.xml", {}, "is not in test/resources"],
  ])("%j is refused, and changes nothing", async (dataSet: any, options: any, message) => {
    expect(await failureOf(data.load(dataSet, options))).toMatch(message);
    expect(await cities()).toEqual(["Seeded"]);
  });

  test("a table may name its schema", async () => {
    await data.load({ "archive.branch": [{ id: 1, city: "Old" }] });
    expect([await data.query("SELECT city FROM archive.branch"), await cities()]).toEqual([
      [{ city: "Old" }],
      ["Seeded"],
    ]);
  });
});

describe("comparing", () => {
  const branch = [
    { id: 1, city: "b", budget: 10 },
    { id: 2, city: "a", budget: 9 },
  ];

  test("a mismatch gives table, row, column, expected and actual", async () => {
    await data.load({ branch, order: [{ id: 1, count: 3 }] });
    const expected = { branch: [{ id: 1, budget: "10.001" }, { id: 2 }, { id: 3 }], order: [] };
    expect((await failureOf(data.expect(expected))).split("\n  ")).toEqual([
      "The database differs from the expected dataset:",
      'table "branch": expected 3 row(s), actual 2',
      'table "branch", row 1, column "budget": expected "10.001", actual "10"',
      'table "branch", row 2, column "budget": expected NULL, actual "9"',
      'table "branch", row 3 is missing: id="3", budget=NULL',
      'table "order": expected 0 row(s), actual 1',
      'table "order", row 1 is not expected: id="1", branch_id=NULL, count="3", created=NULL, due=NULL',
    ]);
  });

  test("rows pair in key order, unless orderBy sorts both sides", async () => {
    await data.load({ branch });
    const reversed = { branch: branch.toReversed() };
    expect(await failureOf(data.expect(reversed))).toContain('row 1, column "id": expected "2", actual "1"');
    for (const orderBy of ["budget", "branch.city", ["city", "id"]]) {
      await data.expect(reversed, { orderBy });
      await data.expect({ branch }, { orderBy });
    }
    expect(await failureOf(data.expect(reversed, { orderBy: "size" }))).toContain("not a column of the dataset");
    expect(await failureOf(data.expect({ branch, order: [{ id: 1 }] }, { orderBy: "id" }))).toContain(
      "branch.id or order.id",
    );
  });

  test("a table with no key matches in any order", async () => {
    await data.load({ sample: [{ code: "b" }, { code: "a" }, { code: "c" }] });
    await data.expect({ sample: [{ code: "c" }, { code: "a" }, { code: "b" }] });
    expect(await failureOf(data.expect({ sample: [{ code: "c" }, { code: "a" }, { code: "a" }] }))).toContain(
      "differs",
    );
  });

  test("timestamps with no zone are in timestampTimeZone", async () => {
    using undo = new DisposableStack();
    undo.defer(overrideConfig({ "global-test.timestampTimeZone": "Asia/Tokyo" }));
    await data.load({ order: [{ id: 1, created: "2030-01-01 09:00:00", due: "2030-01-01T00:00:00Z" }] });
    expect(await data.query('SELECT created::text, due::text FROM "order"')).toEqual([
      { created: "2030-01-01 00:00:00+00", due: "2030-01-01 09:00:00" },
    ]);
    await data.expect({ order: [{ created: "2030-01-01T00:00:00Z", due: "2030-01-01 9:00:00.0" }] });
  });
});

describe("expressions", () => {
  test.each(["${now}", "${instant:now}", "${timestamp:now}"])("%s and ${null} load and match", async (now) => {
    const dataSet = {
      order: [{ id: 1, count: "${null}", created: now, due: now }],
      sample: [{ code: "$${a}", day: now }],
    };
    await data.load(dataSet);
    const [row] = await data.query<any>('SELECT count, created, code FROM "order", sample');
    assertInstantEquals(row.created, new Date());
    expect([row.count, row.code]).toEqual([null, "${a}"]);
    await data.expect(dataSet);
  });

  test.each([
    ["${now}", 4, 60],
    ["${now:PT1M}", -50, -70],
    ["${instant:now:PT1M}", 50, 70],
    ["${interval:now:now+PT1M}", 0, -30],
    ["${timestamp:interval:now-PT1M:now-PT30S}", -45, 0],
    ["${interval:now:PT1S:PT12S}", 1, -5],
    ["${instant:interval:now:PT-1M:-PT30S}", -45, 0],
    ["${interval:2001-01-01T00:00:00Z:now}", -1e6, 60],
    ["${interval:2001-01-01T00:00:00+02:00:PT0S:P36500D}", 0, -1e9],
  ])("%s", async (created, inside, outside) => {
    await data.query('INSERT INTO "order" (created) VALUES ($1)', fromNow(inside));
    await data.expect({ order: [{ created }] });
    await data.query('UPDATE "order" SET created = $1', fromNow(outside));
    expect(await failureOf(data.expect({ order: [{ created }] }))).toContain(`column "created": expected ${created} (`);
  });

  test.each(["int", "integer", "tinyint", "short", "smallint", "long", "bigint"])(
    "${%s:interval} includes its bounds",
    async (type) => {
      await data.load({ order: [-2, -1, 9, 10, null].map((count, id) => ({ id, count })) });
      const report = await failureOf(data.expect({ order: Array(5).fill({ count: `\${${type}:interval:-1:9}` }) }));
      expect(report.match(/actual .*/g)).toEqual(['actual "-2"', 'actual "10"', "actual NULL"]);
    },
  );

  test.each([
    [{ count: "${int:interval:5:5}" }, "must be below the upper one"],
    [{ created: "${interval:now:now}" }, "must be below the upper one"],
    [{ created: "${now:5s}" }, "'5s' is not a duration"],
    [{ created: "${interval:today:now}" }, "'today' is none of"],
    [{ count: "${now}" }, "cannot match a column of the type integer"],
    [{ count: "${random}" }, 'row 1, column "count": ${random} is not an expression'],
  ])("%j is refused", async (row, message) => {
    expect(await failureOf(data.expect({ order: [row] }))).toContain(message);
  });
});
