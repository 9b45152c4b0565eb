export { AbstractPostgreSQLRepository } from "./abstract-repository";
export type { PoolStats } from "./backend/backend";
export type { DriverOptions } from "./backend/driver-options";
export {
  NotInsertable,
  NotUpdatable,
  PrimaryKey,
  Schema,
  SequenceGenerator,
  Table,
  type TableOptions,
} from "./entity-decorators";
export {
  type ConstraintKind,
  ConstraintViolationException,
  DatabaseConnectionException,
  PoolTimeoutException,
  SerializationFailureException,
  SqlException,
  TransactionException,
} from "./errors";
export { customizePostgreSQL, getPool, type PostgreSQLPool } from "./pools";
export { PostgreSQLConfig } from "./postgre-sql-config";
export {
  type CustomSelect,
  type CustomSelectOptions,
  Delete,
  ExpectedUpdatedRowsCount,
  Insert,
  PostgreSQLRepository,
  Select,
  type SelectOptions,
  type StatementOptions,
  Update,
  VariableValues,
} from "./repository-decorators";
export { IsolationLevel, type Transaction, type TransactionOptions } from "./transaction";
export { Transactional, transaction } from "./transactional";
export type { EntityFieldList, EntityFieldMap } from "./values/untyped-rows";
