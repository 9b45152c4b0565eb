import type { ISql } from "postgres";

/**
 * How much a transaction sees of concurrent ones. Without one, the server's default applies.
 * @example
 * await transaction(transfer, { isolationLevel: IsolationLevel.SERIALIZABLE });
 */
export type IsolationLevel = "READ_UNCOMMITTED" | "READ_COMMITTED" | "REPEATABLE_READ" | "SERIALIZABLE";
export const IsolationLevel = {
  READ_UNCOMMITTED: "READ_UNCOMMITTED",
  READ_COMMITTED: "READ_COMMITTED",
  REPEATABLE_READ: "REPEATABLE_READ",
  SERIALIZABLE: "SERIALIZABLE",
} as const;

/**
 * An open transaction, which holds a connection until it ends. Disposing it rolls back what was not committed.
 * @example
 * await using transaction = await parcels.beginTransaction();
 * await parcels.insert(transaction, parcel);
 * await transaction.commit();
 */
export interface Transaction extends AsyncDisposable {
  /** False once it has been committed or rolled back. */
  readonly active: boolean;
  /** The driver on this transaction's connection, for hand-written queries. */
  readonly sql: ISql;
  commit(): Promise<void>;
  /** Ends the transaction. With a save point, undoes only what followed it, keeps it and forgets later ones. */
  rollback(savePoint?: string): Promise<void>;
  /** Sets a save point. */
  create(savePoint: string): Promise<void>;
  /** Forgets a save point and later ones, and keeps the work. */
  release(savePoint: string): Promise<void>;
  getIsolationLevel(): Promise<IsolationLevel>;
  /** PostgreSQL allows it only before the first query. */
  setIsolationLevel(isolationLevel: IsolationLevel): Promise<void>;
}

/** The options of `transaction` and `@Transactional`. */
export interface TransactionOptions {
  readonly isolationLevel?: IsolationLevel;
  /** The database, whose repositories join. Default: `postgre-sql`. */
  readonly configNameSpace?: string;
}
