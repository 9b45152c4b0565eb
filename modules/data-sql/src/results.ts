import { InvalidDatabaseStateException } from "@rxmicro/data";
import type { ResultColumn, Rows } from "./backend/backend";
import type { Row } from "./values/column-type";

/** `rows.map` takes a slow path, since the driver's result is a subclass of Array. */
export function mapRows<T>(rows: Rows, read: (row: Row, columns: readonly ResultColumn[]) => T): T[] {
  const { columns, length } = rows;
  const items = new Array<T>(length);
  for (let index = 0; index < length; index++) items[index] = read(rows[index] as Row, columns);
  return items;
}

/** Gives each inserted entity what its row returned. */
export function fillEach<T>(entities: readonly T[], rows: Rows, fill: (entity: T, row: Row) => T): T[] {
  if (rows.length !== entities.length) {
    throw new InvalidDatabaseStateException(
      `Of ${entities.length} entities the database inserted ${rows.length}, so their keys cannot be filled in. A trigger may have skipped some`,
    );
  }
  return entities.map((entity, index) => fill(entity, rows[index] as Row));
}

/**
 * Puts a row in the order of `names`, for a query whose columns the build could not see. Columns are found by name;
 * one with another name counts if all stand in the right place.
 */
export function arrange(row: Row, columns: readonly ResultColumn[], names: readonly string[]): Row {
  if (names.every((name, index) => columns[index]?.name === name)) return row;
  const positions = names.map((name) => columns.findIndex((column) => column.name === name));
  const inOrder =
    columns.length === names.length && positions.every((position, index) => position < 0 || position === index);
  return inOrder ? row : positions.map((position) => row[position]);
}
