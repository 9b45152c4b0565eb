import { readUnknown } from "@rxmicro/json/internal";
import type { ResultColumn } from "../backend/backend";
import { BOOLEAN, BYTES, DECIMAL, INT, LONG, NUMBER, STRING } from "./basic-types";
import type { Cell, ColumnType, Row } from "./column-type";
import { documentOf, parseArray } from "./container-types";
import { DURATION, INSTANT, PLAIN_DATE, PLAIN_DATE_TIME, PLAIN_TIME } from "./time-types";

/**
 * A row by column name, for a query that has no model. Each value has the type that suits its column, and NULL is `null`.
 * @example
 * @Select("SELECT city, count(*) AS parcels FROM parcel GROUP BY city")
 * abstract byCity: () => Promise<EntityFieldMap[]>; // [{ city: "Oslo", parcels: 3n }]
 */
export interface EntityFieldMap {
  [column: string]: unknown;
}

/**
 * A row by position, with the values of an `EntityFieldMap`.
 * @example
 * @Select("SELECT min(weight), max(weight) FROM parcel")
 * abstract weightRange: () => Promise<EntityFieldList>;
 */
export interface EntityFieldList extends Array<unknown> {}

type Reader = Pick<ColumnType<unknown>, "read">;
let readers: Map<number, { reader: Reader; isArray: boolean }> | undefined;

function readersByOid(): NonNullable<typeof readers> {
  const json = documentOf(readUnknown, (value) => value);
  const known: [oid: number, arrayOid: number, Reader][] = [
    [16, 1000, BOOLEAN],
    [17, 1001, BYTES],
    [20, 1016, LONG],
    [21, 1005, INT],
    [23, 1007, INT],
    [25, 1009, STRING],
    [114, 199, json],
    [700, 1021, NUMBER],
    [701, 1022, NUMBER],
    [1082, 1182, PLAIN_DATE],
    [1083, 1183, PLAIN_TIME],
    [1114, 1115, PLAIN_DATE_TIME],
    [1184, 1185, INSTANT],
    [1186, 1187, DURATION],
    [1700, 1231, DECIMAL],
    [3802, 3807, json],
  ];
  return new Map<number, { reader: Reader; isArray: boolean }>(
    known.flatMap(([oid, arrayOid, reader]) => [
      [oid, { reader, isArray: false }],
      [arrayOid, { reader, isArray: true }],
    ]),
  );
}

function naturalValue(cell: Cell, { name, type, parser }: ResultColumn): unknown {
  readers ??= readersByOid();
  const known = readers.get(type);
  // The driver knows which other types are arrays, and splits them.
  if (!known) return typeof cell === "string" && parser ? parser(cell) : cell;
  const read = (item: Cell): unknown =>
    item === null ? null : Array.isArray(item) ? item.map(read) : known.reader.read(item, name);
  return read(known.isArray && typeof cell === "string" ? parseArray(cell) : cell);
}

export function readFieldList(row: Row, columns: readonly ResultColumn[]): EntityFieldList {
  return columns.map((column, index) => naturalValue(row[index], column));
}

export function readFieldMap(row: Row, columns: readonly ResultColumn[]): EntityFieldMap {
  return Object.fromEntries(columns.map((column, index) => [column.name, naturalValue(row[index], column)]));
}
