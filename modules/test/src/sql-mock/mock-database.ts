import { loadSqlAccess } from "../database/sql-access";
import { aroundEachTest } from "../lifecycle/hooks";
import { MockBackend, type SQLCall, type TransactionState } from "./mock-backend";
import { outcomeOf, SQLQueryWithParamsMock, type SQLResultMock } from "./query-mock";

/** What `mockSQLDatabase` gives. */
export interface SQLDatabaseMock {
  /** The statements of the running test, in order. */
  readonly calls: readonly SQLCall[];
  /** What has become of each transaction of the running test. */
  readonly transactions: readonly TransactionState[];
}

const backends = new WeakMap<SQLDatabaseMock, MockBackend>();

/**
 * Puts a mock in place of a namespace's database, for the tests of the enclosing file or `describe` block. Repositories run
 * their generated code, and nothing connects. A statement that nothing was prepared for fails the test, even if the code
 * under test catches the error.
 * @example
 * const database = mockSQLDatabase();
 */
export function mockSQLDatabase({
  configNameSpace = "postgre-sql",
}: {
  readonly configNameSpace?: string;
} = {}): SQLDatabaseMock {
  const database: SQLDatabaseMock = {
    get calls() {
      return backends.get(database)?.calls ?? [];
    },
    get transactions() {
      return backends.get(database)?.transactions ?? [];
    },
  };
  aroundEachTest(async (cleanUp) => {
    const access = await loadSqlAccess("mockSQLDatabase()");
    const backend = new MockBackend(access);
    backends.set(database, backend);
    cleanUp.defer(() => {
      backends.delete(database);
      if (backend.mistakes.size > 0) throw new Error([...backend.mistakes].join("\n\n"));
    });
    cleanUp.defer(await access.replaceBackend(configNameSpace, backend));
  });
  return database;
}

/**
 * Says what a statement gives for the rest of this test. Where several prepared statements match, the latest counts.
 * @example
 * prepareSQLOperationMocks(database, new SQLQueryWithParamsMock({ anySql: true }), [{ id: 1n, city: "Oslo" }]);
 */
export function prepareSQLOperationMocks(
  database: SQLDatabaseMock,
  query: SQLQueryWithParamsMock,
  result: SQLResultMock = [],
): void {
  const backend = backends.get(database);
  if (!backend) {
    throw new Error(
      "The mock is not in place. Call mockSQLDatabase() outside any test, and prepare it in a test or in a beforeEach below it",
    );
  }
  if (!(query instanceof SQLQueryWithParamsMock))
    throw new TypeError("The second argument must be a SQLQueryWithParamsMock");
  backend.stubs.push({ ...outcomeOf(result), query });
}
