import type { ISql } from "postgres";
import { getPool, type PostgreSQLPool } from "./pools";

/**
 * An optional base for a repository, which gives its hand-written methods the driver.
 * @example
 * @PostgreSQLRepository()
 * abstract class ParcelRepository extends AbstractPostgreSQLRepository {
 *   async refresh() { await this.sql`REFRESH MATERIALIZED VIEW parcel_stats`; }
 * }
 */
export abstract class AbstractPostgreSQLRepository {
  /** The pool of the repository's namespace. */
  protected get pool(): PostgreSQLPool {
    return getPool();
  }

  /** The `postgres` driver. Inside `transaction()` it runs on that transaction. */
  protected get sql(): ISql {
    return this.pool.sql;
  }
}
