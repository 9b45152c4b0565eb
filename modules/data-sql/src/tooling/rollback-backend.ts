import type { ISql } from "postgres";
import type { Backend, PoolStats, Rows, Statement, TransactionSession } from "../backend/backend";
import { rolledBack } from "../backend/translate-error";
import { SqlException, TransactionException } from "../errors";
import type { IsolationLevel } from "../transaction";

/** Whoever waits may be the very code that holds the turn, so the wait has an end. */
const STATEMENT_PATIENCE_MS = 250;
const TRANSACTION_PATIENCE_MS = 2000;

const IN_FAILED_TRANSACTION = "25P02";

const command = (text: string): Statement => ({ text, values: [], oneOff: true });

/**
 * For the test kit: a whole database inside one transaction that never commits. Each transaction, and each statement
 * that would commit by itself, is a save point. Save points nest and cannot overlap, so they take turns.
 */
export class RollbackBackend implements Backend {
  readonly stats: PoolStats = { connections: 1, idle: 0, leased: 1, waiting: 0 };
  #turn: Promise<void> | undefined;
  #guests: Promise<unknown> = Promise.resolve();
  #savePoints = 0;

  constructor(private readonly outer: TransactionSession) {}

  get sql(): ISql {
    return this.outer.sql;
  }

  async run(statement: Statement): Promise<Rows> {
    const leave = await this.#takeTurn(STATEMENT_PATIENCE_MS);
    // With no turn, it runs as a guest of the open transaction.
    const done = this.#guests.then(async () => {
      const name = await this.#open();
      const rows = await this.outer.run(statement).catch(async (error: unknown) => {
        await this.#undo(name);
        throw error;
      });
      await this.#keep(name);
      return rows;
    });
    this.#guests = done.catch(() => {});
    return done.finally(leave);
  }

  /** A cursor would hold the turn while its reader runs other statements. */
  async *stream(statement: Statement): AsyncIterable<Rows> {
    yield await this.run(statement);
  }

  async begin(isolationLevel: IsolationLevel | undefined): Promise<TransactionSession> {
    const leave = await this.#takeTurn(TRANSACTION_PATIENCE_MS);
    if (!leave) {
      throw new TransactionException(
        "Another transaction is still open. A test that rolls back has one connection, so its transactions cannot overlap",
      );
    }
    const name = await this.#open().catch((error: unknown) => {
      leave();
      throw error;
    });
    const { outer } = this;
    // A save point has no level of its own, but code that joins a transaction checks the one that it asked for.
    let level = isolationLevel?.replace("_", " ");
    const run = (statement: Statement): Promise<Rows> => {
      const set = /^SET TRANSACTION ISOLATION LEVEL ([A-Z ]+)$/.exec(statement.text);
      level = set?.[1] ?? level;
      const isAboutLevel = set || statement.text === "SHOW transaction_isolation";
      return outer.run(level && isAboutLevel ? { text: "SELECT lower($1::text)", values: [level] } : statement);
    };
    const end = (how: () => Promise<void>) => (): Promise<void> => this.#guests.then(how).finally(leave);
    return {
      sql: outer.sql,
      run,
      stream: (statement) => outer.stream(statement),
      commit: end(() => this.#keep(name)),
      rollback: end(() => this.#undo(name).catch(() => {})),
    };
  }

  /** The transaction belongs to the test, which may outlast a service's shutdown. */
  async close(): Promise<void> {}

  /** Gives the function that ends the turn, or nothing if one holder has kept it for too long. */
  async #takeTurn(patience: number): Promise<(() => void) | undefined> {
    while (this.#turn) {
      const late = Promise.withResolvers<boolean>();
      const timer = setTimeout(late.resolve, patience, true);
      const isLate = await Promise.race([this.#turn, late.promise]);
      clearTimeout(timer);
      if (isLate) return undefined;
    }
    const { promise, resolve } = Promise.withResolvers<void>();
    this.#turn = promise;
    return () => {
      this.#turn = undefined;
      resolve();
    };
  }

  async #open(): Promise<string> {
    const name = `rxmicro_test_${++this.#savePoints}`;
    await this.outer.run(command(`SAVEPOINT ${name}`));
    return name;
  }

  /** As a commit does, it checks the deferred constraints. The inner save point keeps them deferred afterwards. */
  async #keep(name: string): Promise<void> {
    try {
      await this.#runAll("SAVEPOINT rxmicro_check", "SET CONSTRAINTS ALL IMMEDIATE");
    } catch (error) {
      await this.#undo(name);
      throw error instanceof SqlException && error.code === IN_FAILED_TRANSACTION ? rolledBack() : error;
    }
    await this.#runAll("ROLLBACK TO SAVEPOINT rxmicro_check", `RELEASE SAVEPOINT ${name}`);
  }

  #undo(name: string): Promise<void> {
    return this.#runAll(`ROLLBACK TO SAVEPOINT ${name}`, `RELEASE SAVEPOINT ${name}`);
  }

  async #runAll(...texts: string[]): Promise<void> {
    for (const text of texts) await this.outer.run(command(text));
  }
}
