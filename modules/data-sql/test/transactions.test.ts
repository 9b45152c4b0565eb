import { beforeEach, describe, expect, test } from "bun:test";
import type { Decimal, Int, Long } from "@rxmicro/common";
import { getRepository } from "@rxmicro/data";
import {
  ConstraintViolationException,
  getPool,
  Insert,
  IsolationLevel,
  PostgreSQLRepository,
  Select,
  SerializationFailureException,
  type Transaction,
  Transactional,
  TransactionException,
  transaction,
  Update,
} from "@rxmicro/data-sql";
import { testDatabase } from "@rxmicro/test";
import { type Account, failure, newAccount, Order, type Product, resetShop, shopDatabase, until } from "./shop";

const database = await shopDatabase();
beforeEach(() => resetShop(database));

@PostgreSQLRepository()
export abstract class Till {
  abstract begin: (level?: IsolationLevel) => Promise<Transaction>;
  @Select("SELECT * FROM ${table} WHERE id = ? FOR UPDATE") abstract lockAccount: (
    transaction: Transaction,
    id: Long,
  ) => Promise<Account>;
  @Select("SELECT * FROM ${table} WHERE id = ? FOR UPDATE") abstract lockProduct: (
    transaction: Transaction,
    id: Int,
  ) => Promise<Product>;
  @Update("UPDATE account SET balance = ? WHERE id = ?") abstract setBalance: (
    transaction: Transaction,
    balance: Decimal,
    id: Long,
  ) => Promise<void>;
  @Update("UPDATE product SET count = ? WHERE id = ?") abstract setCount: (
    transaction: Transaction,
    count: Int,
    id: Int,
  ) => Promise<void>;
  @Insert() abstract order: (transaction: Transaction, order: Order) => Promise<Order>;
  @Insert() abstract insert: (account: Account, transaction?: Transaction) => Promise<void>;
  @Select("SELECT email FROM account WHERE id > 3 ORDER BY id") abstract added: (
    transaction?: Transaction,
  ) => Promise<string[]>;
}

const till = getRepository(Till);
const add = (email: string, open?: Transaction) => till.insert(newAccount(email), open);

describe("an explicit transaction", () => {
  test("shows its work to others only once committed", async () => {
    await using open = await till.begin();
    await add("x", open);
    expect([await till.added(open), await till.added()]).toEqual([["x"], []]);
    await open.commit();
    expect(await till.added()).toEqual(["x"]);
  });

  test("is rolled back by `await using`", async () => {
    {
      await using open = await till.begin();
      await add("x", open);
    }
    expect([await till.added(), getPool().stats.leased]).toEqual([[], 0]);
  });

  test("refuses every call after its end", async () => {
    const open = await till.begin();
    await open.rollback();
    for (const call of [
      () => add("x", open),
      () => open.commit(),
      () => open.rollback(),
      () => open.create("a"),
      () => open.release("a"),
    ]) {
      expect(await failure(call())).toEqual(new TransactionException("Current transaction is not active!"));
    }
  });

  test("has an isolation level", async () => {
    await using first = await till.begin(IsolationLevel.REPEATABLE_READ);
    await using second = await till.begin();
    await second.setIsolationLevel("SERIALIZABLE");
    expect([await first.getIsolationLevel(), await second.getIsolationLevel()]).toEqual([
      "REPEATABLE_READ",
      "SERIALIZABLE",
    ]);
    expect((await failure(till.begin("x; COMMIT" as never))).message).toContain("An isolation level must be one of");
  });

  test("goes back to a save point, even from a failed statement", async () => {
    await using open = await till.begin();
    await add("kept", open);
    await open.create('any "text"');
    await add("undone", open);
    await open.create("later");
    expect((await failure(open.create("later"))).message).toBe("Save point already defined: later");
    await failure(add("kept", open));
    await open.rollback('any "text"');
    expect((await failure(open.rollback("later"))).message).toBe("Save point not defined: later");
    await open.release('any "text"');
    await add("after", open);
    await open.commit();
    expect([await till.added(), getPool().stats.leased]).toEqual([["kept", "after"], 0]);
  });

  test.each([false, true])(
    "does not claim to commit after a failed statement (earlier recovery: %p)",
    async (recovered) => {
      await using open = await till.begin();
      await open.create("start");
      if (recovered) await open.rollback("start");
      await add("x", open);
      await failure(add("x", open));
      expect(await failure(open.commit())).toBeInstanceOf(
        recovered ? TransactionException : ConstraintViolationException,
      );
      expect([await till.added(), getPool().stats.leased]).toEqual([[], 0]);
    },
  );

  test("that loses to another fails with a typed error", async () => {
    await using first = await till.begin("SERIALIZABLE");
    await using second = await till.begin("SERIALIZABLE");
    for (const open of [first, second]) await till.added(open);
    await add("x", first);
    await add("y", second);
    await first.commit();
    expect(await failure(second.commit())).toBeInstanceOf(SerializationFailureException);
  });
});

class SignUp {
  readonly prefix = "new-";

  @Transactional({ isolationLevel: "REPEATABLE_READ" })
  async both(first: string, second: string): Promise<string> {
    await add(this.prefix + first);
    await add(this.prefix + second);
    return transaction((open) => open.getIsolationLevel());
  }
}

describe("transaction()", () => {
  test("is joined by the calls inside it, hand-written ones too", async () => {
    const error = await failure(
      transaction(async () => {
        await Promise.all([add("x"), add("y")]);
        await getPool().sql`UPDATE account SET email = 'z' WHERE email = 'y'`;
        throw new Error((await till.added()).join());
      }),
    );
    expect([error.message, await till.added()]).toEqual(["x,z", []]);
  });

  test("keeps concurrent ones apart", async () => {
    const work = (email: string) =>
      transaction(async () => {
        await add(email);
        if (email === "bad") throw new Error(email);
      });
    await Promise.allSettled([work("bad"), work("good")]);
    expect(await till.added()).toEqual(["good"]);
  });

  test("fails a call that comes after its end", async () => {
    const ended = Promise.withResolvers<void>();
    const { late } = await transaction(() => ({ late: ended.promise.then(() => add("x")) }));
    ended.resolve();
    expect([(await failure(late)).message, await till.added()]).toEqual(["Current transaction is not active!", []]);
  });

  test("does not commit the half-done work of an inner one whose failure was caught", async () => {
    const inner = () => transaction(() => add("half").then(() => Promise.reject(new Error("inner"))));
    const error = await failure(transaction(() => failure(inner())));
    expect([error.name, error.cause.message, await till.added()]).toEqual(["TransactionException", "inner", []]);

    await transaction(async (open) => {
      await add("whole");
      await open.create("before");
      await inner().catch(() => open.rollback("before"));
    });
    expect(await till.added()).toEqual(["whole"]);
  });

  test("cannot join at another isolation level", async () => {
    const error = await failure(transaction(() => transaction(() => 1, { isolationLevel: "SERIALIZABLE" })));
    expect(error.message).toBe("A SERIALIZABLE transaction cannot join one that is READ_COMMITTED");
  });

  test("is what @Transactional runs a method in", async () => {
    expect(await new SignUp().both("a", "b")).toBe("REPEATABLE_READ");
    await failure(new SignUp().both("c", "a"));
    expect(await till.added()).toEqual(["new-a", "new-b"]);
  });
});

test("200 concurrent purchases on a pool of 5 lose no money and no stock", async () => {
  const buy = async (accountId: Long, count: Int): Promise<boolean> => {
    await using open = await till.begin();
    const account = await till.lockAccount(open, accountId);
    const product = await till.lockProduct(open, 1);
    const cost = product.price.multiply(count);
    if (count > product.count || cost.compareTo(account.balance) > 0) return false;
    await till.setCount(open, product.count - count, 1);
    await till.setBalance(open, account.balance.subtract(cost), accountId);
    await till.order(open, Object.assign(new Order(), { accountId, productId: 1, count }));
    await open.commit();
    return true;
  };
  const bought = await Promise.all(
    Array.from({ length: 200 }, (_, index) => buy(BigInt(1 + (index % 3)), 1 + (index % 2))),
  );
  const [totals] = await database.query(`
    SELECT (SELECT sum(balance) FROM account) + 1.50 * sum(count) AS money, (SELECT count FROM product) + sum(count)::int AS stock,
      count(*)::int AS orders FROM "order"`);
  expect(totals).toEqual({ money: "100.50", stock: 100, orders: bought.filter(Boolean).length });
  expect(new Set(bought)).toEqual(new Set([true, false]));
  expect(getPool().stats.connections).toBe(5);
  await until(() => getPool().stats.idle === 5);
});

abstract class Counting {
  @Insert("INSERT INTO counter DEFAULT VALUES") abstract add: () => Promise<void>;

  @Transactional()
  async addAndFail(): Promise<void> {
    await this.add();
    throw new Error("Out of stock");
  }
}

@PostgreSQLRepository({ configNameSpace: "annex" })
export abstract class AnnexCounters extends Counting {}

test("a repository's transactional method runs on the repository's own database", async () => {
  await using annex = await testDatabase({
    configNameSpace: "annex",
    server: "embedded",
    migrations: `${import.meta.dir}/migrations`,
  });
  expect((await failure(getRepository(AnnexCounters).addAndFail())).message).toBe("Out of stock");
  expect(await annex.query("SELECT * FROM counter")).toEqual([]);
});
