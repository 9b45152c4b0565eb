const id = (name: string): string => `@rxmicro/data-sql#${name}`;

export const INTERNAL = "@rxmicro/data-sql/internal";
export const DEFAULT_NAMESPACE = "postgre-sql";

export const REPOSITORY = id("PostgreSQLRepository");
export const ABSTRACT_REPOSITORY = id("AbstractPostgreSQLRepository");
export const POOL = id("PostgreSQLPool");
export const CONFIG = id("PostgreSQLConfig");
export const VARIABLE_VALUES = id("VariableValues");
export const EXPECTED_COUNT = id("ExpectedUpdatedRowsCount");
export const CUSTOM_SELECT = id("CustomSelect");
export const FIELD_MAP = id("EntityFieldMap");
export const FIELD_LIST = id("EntityFieldList");
export const TRANSACTION = id("Transaction");
export const TRANSACTIONAL = id("Transactional");
export const REQUEST_ID_SUPPLIER = "@rxmicro/runtime#RequestIdSupplier";

export const TABLE = id("Table");
export const SCHEMA = id("Schema");
export const PRIMARY_KEY = id("PrimaryKey");
export const SEQUENCE = id("SequenceGenerator");
export const NOT_INSERTABLE = id("NotInsertable");
export const NOT_UPDATABLE = id("NotUpdatable");

export type Operation = "SELECT" | "INSERT" | "UPDATE" | "DELETE";

export const OPERATIONS: Readonly<Record<string, Operation>> = {
  [id("Select")]: "SELECT",
  [id("Insert")]: "INSERT",
  [id("Update")]: "UPDATE",
  [id("Delete")]: "DELETE",
};

export const ISOLATION_LEVELS = ["READ_UNCOMMITTED", "READ_COMMITTED", "REPEATABLE_READ", "SERIALIZABLE"] as const;
