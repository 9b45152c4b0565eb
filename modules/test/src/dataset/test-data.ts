import { getConfig } from "@rxmicro/config";
import { listDifferences } from "../assertions/failure";
import { GlobalTestConfig } from "../assertions/global-test-config";
import { nanosecondsOf } from "../assertions/instants";
import type { TestConnection } from "../database/sql-access";
import { CleanUp } from "../lifecycle/clean-up";
import { compareTables } from "./compare";
import { type Context, loadTables } from "./load";
import { DataSetError } from "./model";
import type { CompareOptions, LoadOptions, RollbackOptions } from "./options";
import { type DataSetSource, readDataSet } from "./read-data-set";
import { type OneOrMany, readScripts, refuseTransactionControl, runScripts } from "./scripts";
import { resolveTables } from "./tables";

/** The datasets of one test. */
export class TestData {
  readonly cleanUp = new CleanUp();
  readonly #startedAt = performance.now();
  /** Set while the test rolls back: the connection that holds its transaction. */
  #pinned: TestConnection | undefined;
  #hasLoaded = false;

  constructor(
    private readonly connect: () => TestConnection,
    private readonly schema: string | undefined,
  ) {}

  get #connection(): TestConnection {
    return this.#pinned ?? this.connect();
  }

  async rollbackChanges({ isolationLevel }: RollbackOptions = {}): Promise<void> {
    if (this.#pinned) throw new DataSetError("This test rolls back already");
    if (this.#hasLoaded)
      throw new DataSetError("A dataset has been committed already. Ask for the rollback before the first load");
    const connection = this.connect();
    this.cleanUp.defer(await connection.beginRollback(isolationLevel));
    this.#pinned = connection;
  }

  async load(sources: OneOrMany<DataSetSource>, options: LoadOptions = {}): Promise<void> {
    this.#hasLoaded = true;
    const dataSet = await readDataSet(sources);
    const before = await readScripts(options.executeStatementsBefore, options.executeScriptsBefore);
    const after = await readScripts(options.executeStatementsAfter, options.executeScriptsAfter);
    await this.#connection.atomically(async (query) => {
      await runScripts(query, before);
      const tables = await resolveTables(query, dataSet, this.schema);
      await loadTables(query, tables, options.initDatabaseStrategy ?? "CLEAN_INSERT", this.#context());
    });
    if (after.length > 0) this.cleanUp.defer(() => this.#connection.atomically((query) => runScripts(query, after)));
  }

  async expect(sources: OneOrMany<DataSetSource>, { orderBy = [] }: CompareOptions = {}): Promise<void> {
    const dataSet = await readDataSet(sources);
    if (dataSet.size === 0)
      throw new DataSetError("The expected dataset names no table, so it would match any database");
    const differences = await this.#connection.atomically(async (query) =>
      compareTables(query, await resolveTables(query, dataSet, this.schema), [orderBy].flat(), this.#context()),
    );
    if (differences.length > 0)
      throw new Error(listDifferences("The database differs from the expected dataset:", differences));
  }

  async query<Row>(sql: string, values: readonly unknown[]): Promise<Row[]> {
    refuseTransactionControl(sql, sql);
    return this.#connection.atomically((query) => query<Row>(sql, values));
  }

  /** The start is counted back from now, since the test may have set the clock. */
  #context(): Context {
    const { defaultInstantCompareDelta, timestampTimeZone } = getConfig(GlobalTestConfig);
    const end = Date.now();
    const startSecond = Math.floor((end - (performance.now() - this.#startedAt)) / 1000);
    const now = {
      start: BigInt(startSecond) * 1_000_000_000n,
      end: BigInt(end + 1) * 1_000_000n,
      delta: nanosecondsOf(defaultInstantCompareDelta),
    };
    return { now, zone: timestampTimeZone };
  }
}
