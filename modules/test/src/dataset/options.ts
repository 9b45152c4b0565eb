import type { LoadStrategy } from "./load";
import type { DataSetSource } from "./read-data-set";
import type { OneOrMany } from "./scripts";

/** The options of `DataSetTest.load`. */
export interface LoadOptions {
  /** Default: `CLEAN_INSERT`. */
  readonly initDatabaseStrategy?: LoadStrategy;
  /** SQL to run before the rows are loaded, and then files of it. */
  readonly executeStatementsBefore?: OneOrMany<string>;
  readonly executeScriptsBefore?: OneOrMany<string | URL>;
  /** SQL to run when the test is over, however it ended, and then files of it. */
  readonly executeStatementsAfter?: OneOrMany<string>;
  readonly executeScriptsAfter?: OneOrMany<string | URL>;
}

/** The options of `DataSetTest.expect`. */
export interface CompareOptions {
  /** Columns, as `column` or `table.column`, by which both sides are sorted. Default: the dataset is in key order. */
  readonly orderBy?: OneOrMany<string>;
}

/** The options of `DataSetTest.rollbackChanges`. */
export interface RollbackOptions {
  /** Default: the server's. */
  readonly isolationLevel?: "READ_UNCOMMITTED" | "READ_COMMITTED" | "REPEATABLE_READ" | "SERIALIZABLE";
}

/** The options of `dataSetTest`. */
export interface DataSetTestOptions extends LoadOptions {
  /** Default: `postgre-sql`. */
  readonly configNameSpace?: string;
  /** Where tables with plain names are. Default: on the search path. */
  readonly schema?: string;
  /** Loaded before each test, with the load options given beside it. */
  readonly initial?: OneOrMany<DataSetSource>;
  /** Undoes, after each test, what the datasets and the repositories of the namespace have done. */
  readonly rollbackChanges?: boolean | RollbackOptions;
  /** One connection for each test, for the enclosing file or `describe` block, or for the whole run. Default: `block`. */
  readonly connection?: "test" | "block" | "run";
}
