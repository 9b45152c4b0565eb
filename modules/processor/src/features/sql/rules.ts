import type { Rule } from "../../check/diagnostics";
import type { Location } from "../../model/declaration";

export const SQL_RULES = {
  statement: {
    code: "RX7101",
    title: "A SQL statement is missing, unfinished or of another kind than its decorator",
    remedy: "Write one statement that starts with the decorator's keyword, or with WITH.",
  },
  variable: {
    code: "RX7102",
    title: "A SQL variable has no value, or has two",
    remedy: "Give it one source: an entity parameter or result, `entityClass`, or @VariableValues.",
  },
  projection: {
    code: "RX7103",
    title: "The columns of a statement do not match its result",
    remedy: "Return each column once, under the name of a field's column. Name an expression with AS.",
  },
  entity: {
    code: "RX7104",
    title: "An entity's mapping is incomplete or contradicts itself",
    remedy: "Correct the decorators of the entity.",
  },
  orderBy: {
    code: "RX7105",
    title: "A sort column cannot be limited to known names",
    remedy: "Type the parameter as a union of column names, or give the method an entity.",
  },
  transactional: {
    code: "RX7106",
    title: "A method cannot be transactional",
    remedy: "Make it an async method whose name does not start with #, and that gives a value or an array.",
  },
  countNotColumn: {
    code: "RX7107",
    title: "A method returns the row count, though its statement has RETURNING",
    remedy: 'Return a model, such as `Pick<Order, "id">`, to get the columns; or remove RETURNING.',
  },
  rejected: {
    code: "RX7201",
    title: "PostgreSQL rejects a statement",
    remedy: "Correct the SQL or the entity, or add the missing migration to db/migrations.",
  },
  columnType: {
    code: "RX7202",
    title: "A column's type does not fit its field or parameter",
    remedy: "Change the TypeScript type or the column, or cast in the SQL.",
  },
} as const satisfies Record<string, Rule>;

/** A mistake after which the rest of a method could only be reported wrongly. */
export class Refusal extends Error {
  constructor(
    readonly rule: Rule,
    readonly location: Location,
    message: string,
  ) {
    super(message);
  }
}
