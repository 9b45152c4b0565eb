import { loadSqlAccess } from "../database/sql-access";
import { around, aroundEachTest } from "../lifecycle/hooks";
import { ConnectionHolder, holderForTheRun } from "./connections";
import type { CompareOptions, DataSetTestOptions, LoadOptions, RollbackOptions } from "./options";
import type { DataSetSource } from "./read-data-set";
import { TestData } from "./test-data";

/** What `dataSetTest` gives. */
export interface DataSetTest {
  /** Puts the rows of one or more datasets into the database, all or none. */
  load(dataSets: DataSetSource | readonly DataSetSource[], options?: LoadOptions): Promise<void>;
  /** Fails unless the listed tables and columns hold exactly these rows. */
  expect(dataSets: DataSetSource | readonly DataSetSource[], options?: CompareOptions): Promise<void>;
  /** Undoes, when this test ends, what datasets and repositories do from now on. */
  rollbackChanges(options?: RollbackOptions): Promise<void>;
  /** Runs SQL on the datasets' connection, with `$1`, `$2`... for the values. */
  query<Row = Record<string, unknown>>(sql: string, ...values: unknown[]): Promise<Row[]>;
}

/**
 * Lets the tests of the enclosing file or `describe` block load datasets into PostgreSQL, and compare it with others.
 * @example
 * await testDatabase();
 * const data = dataSetTest({ initial: "dataset/parcels.xml", rollbackChanges: true });
 * test("delivers", async () => {
 *   await parcels.deliver(1n);
 *   await data.expect("dataset/delivered.xml");
 * });
 */
export function dataSetTest(options: DataSetTestOptions = {}): DataSetTest {
  const { configNameSpace = "postgre-sql", connection = "block", initial, rollbackChanges } = options;
  if (!["test", "block", "run"].includes(connection))
    throw new TypeError(`A connection lasts a "test", a "block" or the "run", not '${connection}'`);
  const holder = connection === "run" ? holderForTheRun(configNameSpace) : new ConnectionHolder(configNameSpace);
  if (connection !== "run") around(connection, (cleanUp) => cleanUp.defer(() => holder.release()));

  let current: TestData | undefined;
  const pending = new Set<Promise<unknown>>();

  aroundEachTest(async (cleanUp) => {
    const access = await loadSqlAccess("dataSetTest()");
    const data = new TestData(() => holder.get(access), options.schema);
    cleanUp.defer(() => data.cleanUp.run());
    cleanUp.defer(async () => {
      current = undefined;
      const late = [...pending];
      pending.clear();
      await Promise.allSettled(late);
      if (late.length > 0) throw new Error("The test ended during a call of its datasets. Is an await missing?");
    });
    current = data;
    if (rollbackChanges) await data.rollbackChanges(rollbackChanges === true ? {} : rollbackChanges);
    const hasScripts = Object.keys(options).some((key) => key.startsWith("execute"));
    if (initial || hasScripts) await data.load(initial ?? [], options);
  });

  const call = <T>(work: (data: TestData) => Promise<T>): Promise<T> => {
    if (!current) throw new Error("No test is running. Call dataSetTest() outside any test, and use it inside one");
    // Made now, while the test's own line is still on the stack.
    const failure = new Error();
    Error.captureStackTrace(failure, call);
    const working = work(current);
    pending.add(working);
    return working.then(
      (result) => {
        pending.delete(working);
        return result;
      },
      (error: Error) => {
        // The tear-down has reported it on its own test.
        if (!pending.delete(working)) return new Promise<never>(() => {});
        throw "code" in error ? error : Object.assign(failure, { name: error.name, message: error.message });
      },
    );
  };
  return {
    load: (dataSets, loadOptions) => call((data) => data.load(dataSets, loadOptions)),
    expect: (dataSets, compareOptions) => call((data) => data.expect(dataSets, compareOptions)),
    rollbackChanges: (rollbackOptions) => call((data) => data.rollbackChanges(rollbackOptions)),
    query: (sql, ...values) => call((data) => data.query(sql, values)),
  };
}
