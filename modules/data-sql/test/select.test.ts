import { beforeAll, describe, expect, test } from "bun:test";
import { Decimal, type Int, type Long } from "@rxmicro/common";
import {
  getRepository,
  InvalidMethodReturnTypeException,
  InvalidValueTypeException,
  Pageable,
  type RepeatParameter,
  SortOrder,
} from "@rxmicro/data";
import {
  AbstractPostgreSQLRepository,
  type CustomSelect,
  type EntityFieldList,
  type EntityFieldMap,
  getPool,
  PostgreSQLRepository,
  Select,
  transaction,
  VariableValues,
} from "@rxmicro/data-sql";
import { firstValueFrom, type Observable, toArray } from "rxjs";
import { Account, failure, Product, resetShop, shopDatabase, type Tier, until } from "./shop";

const database = await shopDatabase();
beforeAll(() => resetShop(database));

interface TierTotal {
  tier: Tier;
  accounts: number;
  totalBalance: Decimal;
}

export class Named {
  displayName = "unnamed";
}

@PostgreSQLRepository()
@VariableValues({ "${table}": "account", "${rich}": "balance > 50" })
export abstract class Accounts extends AbstractPostgreSQLRepository {
  @Select("SELECT * FROM ${table} WHERE ${by-id-filter}") abstract get: (id: Long) => Promise<Account>;
  @Select("SELECT * FROM ${table} WHERE email = ?") abstract find: (email: string) => Promise<Account | undefined>;
  @Select("SELECT * FROM ${table} WHERE email = ?") abstract orNull: (email: string) => Promise<Account | null>;
  @Select("SELECT ${all-columns} FROM ${table} ORDER BY id") abstract all: () => Promise<Account[]>;
  @Select("SELECT * FROM ${table}") abstract products: () => Promise<Product[]>;
  @Select("SELECT DISTINCT tier FROM ${table} ORDER BY 1") abstract tiers: () => Promise<Set<Tier>>;
  @Select("SELECT display_name FROM ${table} ORDER BY id") abstract names: () => Promise<(string | null)[]>;
  @Select("SELECT count(*) FROM ${table} WHERE ${rich}") abstract rich: () => Promise<number>;
  @Select("SELECT count(*) FROM ${table}")
  @VariableValues(["${table}", "product"])
  abstract productCount: () => Promise<Long>;
  @Select("SELECT count(*) FROM ${table}", { entityClass: Product }) abstract byEntityClass: () => Promise<Int>;
  @Select("SELECT id, balance, display_name, ARRAY[tier] AS tiers FROM ${table} WHERE id = 2")
  abstract map: () => Promise<EntityFieldMap>;
  @Select("SELECT id::int, email FROM ${table} ORDER BY id LIMIT 2") abstract lists: () => Promise<EntityFieldList[]>;

  @Select("SELECT upper(email) AS email, a.id FROM ${table} a WHERE id = 1") abstract projected: () => Promise<Account>;
  @Select("SELECT * FROM ${table} WHERE id = 1") abstract picked: () => Promise<Pick<Account, "id" | "displayName">>;
  @Select("SELECT 1 AS extra, a.* FROM ${table} a WHERE id = 1") abstract starred: () => Promise<Account>;
  @Select("SELECT * FROM (SELECT tier, balance, display_name, email, id FROM account) a WHERE id = 1", {
    expandAsterisk: false,
  })
  abstract unexpanded: () => Promise<Account>;
  @Select(`
    WITH kept AS (SELECT * FROM \${table}) -- is it all of them?
    SELECT tier, count(*) AS accounts, sum(balance) AS totalBalance FROM kept GROUP BY tier ORDER BY tier;`)
  abstract totals: () => Promise<TierTotal[]>;
  @Select("SELECT display_name AS displayName FROM account WHERE id = 2") abstract named: () => Promise<Named>;
  @Select("SELECT ?::numeric AS n") abstract asNumber: (text: string) => Promise<number>;
  @Select("SELECT ?::int8 AS n") abstract asInt: (text: string) => Promise<Int>;

  @Select("SELECT id FROM ${table} WHERE tier IN (?) ORDER BY id") abstract inTiers: (tiers: Tier[]) => Promise<Int[]>;
  @Select("SELECT id FROM ${table} WHERE email not in ? ORDER BY id") abstract except: (
    emails: ReadonlySet<string>,
  ) => Promise<Int[]>;
  @Select("SELECT id FROM ${table} WHERE balance IN ?") abstract withBalance: (balance: Decimal) => Promise<Int[]>;
  @Select("SELECT id FROM ${table} WHERE email LIKE ? OR display_name LIKE ? ORDER BY id")
  abstract like: (pattern: RepeatParameter<string, 2>) => Promise<Int[]>;
  @Select(
    `SELECT '?' || $q$?$q$ || E'\\'?' || ? AS "?" /* ? /* ? */ ? */ WHERE '{"k":1}'::jsonb ?? 'k' AND '{"k":1}'::jsonb ??| ARRAY[?]`,
  )
  abstract marks: (text: string, key: string) => Promise<string>;

  @Select("SELECT * FROM ${table} ORDER BY ? ?") abstract sorted: (
    column: string,
    order: SortOrder,
  ) => Promise<Account[]>;
  @Select("SELECT id FROM ${table} a ORDER BY a.? DESC") abstract sortedBy: (
    column: "id" | "balance",
  ) => Promise<Int[]>;
  @Select("SELECT id FROM ${table} ORDER BY email = ? DESC, id") abstract favouring: (email: string) => Promise<Int[]>;
  @Select("SELECT id FROM ${table} WHERE tier IN (?) AND balance < ? ORDER BY (tier ?, email ?) LIMIT ? OFFSET ?")
  abstract search: (
    tiers: Tier[],
    below: Decimal,
    order: RepeatParameter<SortOrder, 2>,
    page: Pageable,
  ) => Promise<Int[]>;

  @Select() abstract custom: (sql: CustomSelect, ids: Long[]) => Promise<EntityFieldMap[]>;
  @Select() abstract native: (
    sql: CustomSelect<{ supportUniversalPlaceholder: false }>,
    email: string,
  ) => Promise<Account | undefined>;
  @Select() abstract some: (sql: CustomSelect<{ selectedColumns: ["tier", "email"] }>, id: Long) => Promise<Account>;

  @Select("SELECT generate_series(1, ?::int)") abstract series: (last: Int) => AsyncIterable<Int>;
  @Select("SELECT generate_series(1, ?::int) AS n") abstract seriesOfMaps: (last: Int) => AsyncIterable<EntityFieldMap>;
  @Select("SELECT 1 / (1200 - generate_series(1, 2000))") abstract broken: () => AsyncIterable<Int>;
  @Select("SELECT * FROM ${table} ORDER BY id") abstract observed: () => Observable<Account>;
  @Select("SELECT generate_series(1, 2000000000)") abstract endless: () => Observable<Int>;

  @Select("SELECT ?::int + 1") protected abstract next: (rows: Int) => Promise<Int>;

  async byHand(): Promise<number> {
    const [row] = await this.sql`SELECT ${await this.next(1)}::int * 2 AS n`;
    return row?.n;
  }
}

const accounts = getRepository(Accounts);
const ids = (list: Account[]) => list.map(({ id }) => Number(id));
const poolIsIdle = () => getPool().stats.idle === getPool().stats.connections;

describe("results", () => {
  test("an entity is a real instance", async () => {
    const expected = {
      id: 1n,
      email: "a@example.com",
      displayName: "alpha",
      balance: Decimal.of("70.00"),
      tier: "gold",
    };
    expect(await accounts.get(1n)).toStrictEqual(Object.assign(new Account(), expected));
    expect(await accounts.products()).toStrictEqual([new Product(1, "bolt", Decimal.of("1.50"), 100)]);
    expect(ids(await accounts.all())).toEqual([1, 2, 3]);
  });

  test("no row is undefined, null or an error, as the type says", async () => {
    expect([await accounts.find("none"), await accounts.orNull("none")]).toStrictEqual([undefined, null]);
    expect(await failure(accounts.get(9n))).toBeInstanceOf(InvalidMethodReturnTypeException);
  });

  test("values, maps and lists", async () => {
    expect(await accounts.tiers()).toEqual(new Set(["basic", "gold"]));
    expect(await accounts.names()).toEqual(["alpha", null, "gamma"]);
    expect(await accounts.map()).toStrictEqual({
      id: 2n,
      balance: Decimal.of("20.50"),
      display_name: null,
      tiers: ["basic"],
    });
    expect(await accounts.lists()).toEqual([
      [1, "a@example.com"],
      [2, "b@example.com"],
    ]);
  });

  test("variables come from the entity, entityClass, the method or the repository", async () => {
    expect([await accounts.rich(), await accounts.productCount(), await accounts.byEntityClass()]).toEqual([1, 1n, 1]);
  });

  test("projections", async () => {
    expect<object>({ ...(await accounts.projected()) }).toEqual({ id: 1n, email: "A@EXAMPLE.COM", selected: false });
    expect(await accounts.picked()).toStrictEqual({ id: 1n, displayName: "alpha" });
    expect(await accounts.starred()).toEqual(await accounts.get(1n));
    expect(await accounts.unexpanded()).toEqual(await accounts.get(1n));
    expect((await accounts.totals())[0]).toEqual({ tier: "basic", accounts: 2, totalBalance: Decimal.of("30.50") });
  });

  test("NULL in a required field names the column, initialiser or not", async () => {
    const error = await failure(accounts.named());
    expect(error).toBeInstanceOf(InvalidValueTypeException);
    expect(error.message).toContain('Column "displayname" is NULL');
  });

  test("a number that would lose digits is an error", async () => {
    expect([await accounts.asNumber("4.50"), await accounts.asInt("7")]).toEqual([4.5, 7]);
    for (const call of [
      () => accounts.asNumber("9007199254740993"),
      () => accounts.asNumber("0.33333333333333333333"),
      () => accounts.asInt("2147483648"),
    ])
      expect((await failure(call())).message).toContain('Invalid value in column "n"');
  });

  test("a hand-written method has the driver and the generated methods", async () => {
    expect(await accounts.byHand()).toBe(4);
  });

  test("statements are prepared, with or without parameters", async () => {
    const prepared = await transaction(async ({ sql }) => {
      await accounts.rich();
      await accounts.find("x");
      return (await sql`SELECT statement FROM pg_prepared_statements`).map(({ statement }) => statement);
    });
    expect(prepared).toContain("SELECT count(*) FROM account WHERE balance > 50");
    expect(prepared).toContain("SELECT id, email, display_name, balance, tier FROM account WHERE email = $1");
  });
});

describe("parameters", () => {
  test("IN takes a list, an empty one or one value", async () => {
    expect([await accounts.inTiers(["gold", "silver"]), await accounts.inTiers([])]).toEqual([[1], []]);
    expect([await accounts.except(new Set(["a@example.com"])), await accounts.except(new Set())]).toEqual([
      [2, 3],
      [1, 2, 3],
    ]);
    expect(await accounts.withBalance(Decimal.of("20.5"))).toEqual([2]);
  });

  test("text stays text", async () => {
    expect(await accounts.find("' OR 1=1 --")).toBeUndefined();
    expect(await accounts.except(new Set(['","a@example.com', "NULL", "\\"]))).toEqual([1, 2, 3]);
  });

  test("a repeated parameter", async () => {
    expect(await accounts.like("%ma")).toEqual([3]);
  });

  test("? in a string, a name or a comment is no placeholder, and ?? is the operator", async () => {
    expect(await accounts.marks("!", "k")).toBe("??'?!");
  });

  test("a missing or wrong argument is refused by name", async () => {
    expect((await failure(accounts.find(undefined as never))).message).toBe("Bind parameter must be not null: email");
    expect((await failure(accounts.inTiers([null as never]))).message).toContain("an item of tiers");
    expect((await failure(accounts.inTiers(["tin" as never]))).message).toContain("[basic, silver, gold]");
    expect((await failure(accounts.find({ a: 1 } as never))).message).toContain('Invalid value for "email"');
    expect((await failure(accounts.search([], Decimal.of(1), "ASCENDING", {} as never))).message).toContain("Pageable");
  });

  test("ORDER BY takes known columns only, by column or field name", async () => {
    expect(ids(await accounts.sorted("balance", SortOrder.ASCENDING))).toEqual([3, 2, 1]);
    expect(ids(await accounts.sorted("displayName", SortOrder.DESCENDING))).toEqual([2, 3, 1]);
    expect(await accounts.sortedBy("id")).toEqual([3, 2, 1]);
    expect((await failure(accounts.sorted("(SELECT 1)", "ASCENDING"))).message).toContain(
      "a column from the set [id, email",
    );
    expect((await failure(accounts.sortedBy("email" as never))).message).toContain("[id, balance]");
    expect((await failure(accounts.sorted("id", "ASC, 1" as never))).message).toContain("ASCENDING or DESCENDING");
  });

  test("a value inside an ORDER BY expression is bound", async () => {
    expect(await accounts.favouring("c@example.com")).toEqual([3, 1, 2]);
  });

  test("filters, orders and a page together", async () => {
    expect(await accounts.search(["basic", "gold"], Decimal.of(99), "DESCENDING", new Pageable(1, 2))).toEqual([3, 2]);
  });
});

describe("custom selects", () => {
  test("with either kind of placeholder", async () => {
    expect(await accounts.custom("SELECT email, '?' AS mark FROM account WHERE id IN (?)", [2n])).toEqual([
      { email: "b@example.com", mark: "?" },
    ]);
    expect(await accounts.native("SELECT * FROM account WHERE email = $1", "a@example.com")).toEqual(
      await accounts.get(1n),
    );
  });

  test("columns are matched by name", async () => {
    expect(await accounts.some("SELECT email, tier FROM account WHERE id = ?", 1n)).toMatchObject({
      email: "a@example.com",
      tier: "gold",
    });
    expect((await failure(accounts.some("SELECT email FROM account WHERE id = ?", 1n))).message).toBe(
      'The result has no column "tier"',
    );
  });

  test("another statement, or another number of placeholders, is refused", async () => {
    expect((await failure(accounts.custom("DELETE FROM account WHERE id IN ?", [1n]))).message).toContain(
      "a SELECT statement",
    );
    expect((await failure(accounts.custom("SELECT 1", []))).message).toContain("Missing param placeholder(s)");
  });
});

describe("streams", () => {
  test.each([0, 1, 500, 1000, 1234])("of %d rows give them all, each time", async (count) => {
    const stream = accounts.series(count);
    const expected = Array.from({ length: count }, (_, index) => index + 1);
    expect([await Array.fromAsync(stream), await Array.fromAsync(stream)]).toEqual([expected, expected]);
    expect((await Array.fromAsync(accounts.seriesOfMaps(count))).at(-1)?.n).toBe(expected.at(-1));
  });

  test("read only as far as they are asked, and an early exit frees the connection", async () => {
    for (let round = 0; round < 12; round++) {
      for await (const n of accounts.series(2_000_000_000)) if (n === 600) break;
      expect(await firstValueFrom(accounts.endless())).toBe(1);
    }
    await until(poolIsIdle);
  });

  test("an Observable gives entities", async () => {
    expect(ids(await firstValueFrom(accounts.observed().pipe(toArray())))).toEqual([1, 2, 3]);
  });

  test("a failure halfway reaches the reader", async () => {
    expect((await failure(Array.fromAsync(accounts.broken()))).code).toBe("22012");
    await until(poolIsIdle);
  });

  test("in a transaction, other calls run between the rows", async () => {
    await transaction(async () => {
      let seen = 0;
      for await (const n of accounts.series(1100)) if (n % 500 === 1) seen += await accounts.rich();
      expect(seen).toBe(3);
    });
  });

  test("one that is left open does not hold up the commit, and fails afterwards", async () => {
    const iterator = await transaction(async () => {
      const open = accounts.series(5000)[Symbol.asyncIterator]();
      await open.next();
      return open;
    });
    expect((await failure(Array.fromAsync({ [Symbol.asyncIterator]: () => iterator }))).message).toContain(
      "not active",
    );
    await until(poolIsIdle);
  });
});
