import type { SqlAccess } from "../database/sql-access";
import type { SQLFailureStage, SQLOutcomeMock, SQLQueryWithParamsMock } from "./query-mock";

/** A statement that reached a mock. */
export interface SQLCall {
  readonly sql: string;
  /** As they are handed to the driver: decimals and times are text. */
  readonly bindParams: readonly unknown[];
  readonly transactional: boolean;
}

export type TransactionState = "open" | "committed" | "rolled back";

interface Statement {
  readonly text: string;
  readonly values: readonly unknown[];
}

interface Stub extends SQLOutcomeMock {
  readonly query: SQLQueryWithParamsMock;
}

interface MockTransaction {
  level: string;
  readonly used: Stub[];
}

/** What a `Transaction` sends by itself. */
const SAVE_POINT = /^(?:RELEASE |ROLLBACK TO )?SAVEPOINT save_point_\d+$/;
const SET_LEVEL = /^SET TRANSACTION ISOLATION LEVEL (.+)$/;

/** One test's stand-in for the driver, with the shape of `Backend` in `@rxmicro/data-sql`. */
export class MockBackend {
  readonly stats = { connections: 0, idle: 0, leased: 0, waiting: 0 };
  readonly stubs: Stub[] = [];
  readonly calls: SQLCall[] = [];
  readonly transactions: TransactionState[] = [];
  /** Kept, since the code under test may catch them. */
  readonly mistakes = new Set<string>();

  constructor(private readonly access: SqlAccess) {}

  get sql(): never {
    throw this.#mistake(
      "The SQL mock cannot answer a query written for the driver. Use testDatabase() or an alternative",
    );
  }

  async run(statement: Statement, transaction?: MockTransaction): Promise<unknown> {
    return (await Array.fromAsync(this.stream(statement, transaction)))[0];
  }

  async *stream({ text, values }: Statement, transaction?: MockTransaction): AsyncGenerator<unknown> {
    if (transaction && (SAVE_POINT.test(text) || SET_LEVEL.test(text) || text === "SHOW transaction_isolation")) {
      transaction.level = SET_LEVEL.exec(text)?.[1] ?? transaction.level;
      yield this.access.mockRows(text, [[transaction.level]]);
      return;
    }
    const call = { sql: text, bindParams: values, transactional: transaction !== undefined };
    const stub = this.stubs.findLast(({ query }) => !this.#difference(query, call));
    failAt("connect", stub);
    this.calls.push(call);
    if (!stub) throw this.#unexpected(call);
    transaction?.used.push(stub);
    failAt("execute", stub);
    // A statement outside a transaction commits by itself.
    if (!transaction) failAt("commit", stub);
    yield this.#rowsOf(text, stub);
    failAt("read", stub);
  }

  async begin(level = "READ_COMMITTED"): Promise<object> {
    // No statement is known yet, so only a mock of any statement, or of one in a transaction, can refuse the connection.
    failAt(
      "connect",
      this.stubs.findLast(({ query }) => query.transactional ?? query.sql === undefined),
    );
    const transaction: MockTransaction = { level, used: [] };
    const index = this.transactions.push("open") - 1;
    const end = (stage: "commit" | "rollback") => async (): Promise<void> => {
      this.transactions[index] = "rolled back";
      for (const stub of transaction.used) failAt(stage, stub);
      if (stage === "commit") this.transactions[index] = "committed";
    };
    const session = {
      run: (statement: Statement) => this.run(statement, transaction),
      stream: (statement: Statement) => this.stream(statement, transaction),
      commit: end("commit"),
      rollback: end("rollback"),
    };
    return Object.defineProperty(session, "sql", { get: () => this.sql });
  }

  async close(): Promise<void> {}

  #rowsOf(text: string, { rows = [], count }: Stub): unknown {
    try {
      return this.access.mockRows(text, rows, count);
    } catch (error) {
      throw this.#mistake((error as Error).message);
    }
  }

  #difference({ sql, bindParams, transactional }: SQLQueryWithParamsMock, call: SQLCall): string | undefined {
    const tidy = (text: string): string => text.trim().replace(/\s+/g, " ");
    if (typeof sql === "string" ? tidy(sql) !== tidy(call.sql) : sql && call.sql.search(sql) < 0)
      return `the text ${sql}`;
    if (bindParams && !Bun.deepEquals(this.access.comparable(bindParams), this.access.comparable(call.bindParams)))
      return `the parameters ${show(bindParams)}`;
    if (transactional !== undefined && transactional !== call.transactional) return `transactional: ${transactional}`;
    return undefined;
  }

  #unexpected(call: SQLCall): Error {
    const wanted = this.stubs.map(({ query }) => `\n  one is prepared with ${this.#difference(query, call)}`).join("");
    return this.#mistake(
      `Unexpected SQL: ${call.sql} with ${show(call.bindParams)}${wanted || "\n  nothing is prepared"}`,
    );
  }

  #mistake(message: string): Error {
    this.mistakes.add(message);
    return new Error(message);
  }
}

function failAt(stage: SQLFailureStage, stub: Stub | undefined): void {
  if (stub?.stage === stage) throw stub.error;
}

function show(values: readonly unknown[]): string {
  return Bun.inspect(values, { compact: true });
}
