/** Values by column name, or by position. A missing name is NULL. */
export type SQLRowMock = Readonly<Record<string, unknown>> | readonly unknown[];

/** Where a mocked statement fails. */
export type SQLFailureStage = "connect" | "execute" | "read" | "commit" | "rollback";

/** Rows, a count of changed rows, an error to throw on execution, or these in full. */
export type SQLResultMock = readonly SQLRowMock[] | number | Error | SQLOutcomeMock;

export interface SQLOutcomeMock {
  readonly rows?: readonly SQLRowMock[];
  /** Default: the number of rows. */
  readonly count?: number;
  readonly error?: Error;
  /** Default: `execute`. With `read`, a stream gives `rows` before it fails. */
  readonly stage?: SQLFailureStage;
}

type QueryCriteria = ({ readonly sql: string | RegExp } | { readonly anySql: true }) & {
  /** Default: any. */
  readonly bindParams?: readonly unknown[];
  /** Whether the statement runs inside a transaction. Default: either. */
  readonly transactional?: boolean;
};

/**
 * Says which statement a test expects. `sql` is the text as it is sent, with `$1`; the amount of white space is ignored.
 * @example
 * new SQLQueryWithParamsMock({ sql: "SELECT id, city FROM parcel WHERE id = $1", bindParams: [1n] });
 */
export class SQLQueryWithParamsMock {
  readonly sql: string | RegExp | undefined;
  readonly bindParams: readonly unknown[] | undefined;
  readonly transactional: boolean | undefined;

  constructor(criteria: QueryCriteria) {
    this.sql = "sql" in criteria ? criteria.sql : undefined;
    if ((this.sql !== undefined) === ("anySql" in criteria && criteria.anySql))
      throw new TypeError("SQLQueryWithParamsMock needs either sql or anySql");
    this.bindParams = criteria.bindParams;
    this.transactional = criteria.transactional;
  }
}

const STAGES: readonly SQLFailureStage[] = ["connect", "execute", "read", "commit", "rollback"];

export function outcomeOf(result: SQLResultMock): SQLOutcomeMock {
  if (typeof result === "number") return { count: result };
  if (result instanceof Error) return { error: result, stage: "execute" };
  const outcome = (Array.isArray(result) ? { rows: result } : result) as SQLOutcomeMock;
  const unknown = Object.keys(outcome).find((key) => !["rows", "count", "error", "stage"].includes(key));
  if (unknown) throw new TypeError(`A prepared result has no "${unknown}". For one row, write [{ ${unknown}: ... }]`);
  if (outcome.rows?.some((row) => typeof row !== "object" || row === null))
    throw new TypeError("Each prepared row is an object or an array. For one value, write [[value]]");
  const { error, stage = "execute" } = outcome;
  if (!STAGES.includes(stage)) throw new TypeError(`A stage is one of ${STAGES.join(", ")}, not '${stage}'`);
  if (outcome.stage && !error) throw new TypeError("A stage needs the error to fail with");
  return error ? { ...outcome, stage } : outcome;
}
