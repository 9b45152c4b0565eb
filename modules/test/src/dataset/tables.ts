import { nearestName } from "@rxmicro/common/internal";
import type { JsonValue } from "@rxmicro/json";
import type { Query } from "../database/sql-access";
import { type DataRow, type DataSet, DataSetError } from "./model";

export interface Column {
  readonly name: string;
  readonly quoted: string;
  /** As SQL, below any domain, and with no length or scale: a cast to those would cut a value silently. */
  readonly type: string;
  readonly required: boolean;
  readonly isCollated: boolean;
  /** Its place in the primary key, from 0. */
  readonly keyPosition: number | null;
  readonly sequence: string | null;
}

/** A dataset's rows for one table, matched to what the database has. */
export interface Table {
  readonly name: string;
  readonly quoted: string;
  readonly all: readonly Column[];
  readonly key: readonly Column[];
  /** The columns that any row mentions. */
  readonly columns: readonly Column[];
  readonly rows: readonly { readonly values: ReadonlyMap<Column, JsonValue>; readonly place: string }[];
}

const TABLES = `
  SELECT c.oid::text AS oid, relname::text AS name, nspname::text AS schema, pg_table_is_visible(c.oid) AS visible,
    format('%I.%I', nspname, relname) AS quoted
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
  WHERE relkind IN ('r', 'p', 'v', 'm', 'f') AND nspname NOT IN ('pg_catalog', 'information_schema')`;

const COLUMNS = `
  SELECT attname::text AS name, quote_ident(attname) AS quoted, attnotnull AS required, attcollation <> 0 AS "isCollated",
    pg_get_serial_sequence(attrelid::regclass::text, attname) AS sequence,
    (SELECT array_position(conkey, attnum) - 1 FROM pg_constraint WHERE conrelid = attrelid AND contype = 'p') AS "keyPosition",
    (WITH RECURSIVE chain AS (
       SELECT oid, typbasetype FROM pg_type WHERE oid = atttypid
       UNION ALL SELECT t.oid, t.typbasetype FROM pg_type t JOIN chain ON t.oid = chain.typbasetype)
     SELECT format_type(oid, -1) FROM chain WHERE typbasetype = 0) AS type
  FROM pg_attribute WHERE attrelid = $1::text::oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum`;

/** The SQL names all come from the catalog, so nothing that a dataset says becomes SQL. */
export async function resolveTables(query: Query, dataSet: DataSet, schema: string | undefined): Promise<Table[]> {
  const known = await query<{ oid: string; name: string; schema: string; visible: boolean; quoted: string }>(TABLES);
  const near = known.filter((each) => (schema === undefined ? each.visible : each.schema === schema));
  const found = new Map<(typeof known)[number], DataRow[]>();
  for (const [name, rows] of dataSet) {
    const table =
      near.find((each) => each.name === name) ?? known.find((each) => `${each.schema}.${each.name}` === name);
    if (!table) throw new DataSetError(`The database has no table "${name}".${hint(name, near)}`);
    found.set(table, (found.get(table) ?? []).concat(rows));
  }

  const tables: Table[] = [];
  for (const [{ oid, name, quoted }, given] of found) {
    const all = await query<Column>(COLUMNS, [oid]);
    const rows = given.map((row) => ({ place: row.place, values: valuesOf(row, all) }));
    const key = all
      .filter((each) => each.keyPosition !== null)
      .sort((a, b) => Number(a.keyPosition) - Number(b.keyPosition));
    const columns = all.filter((column) => rows.some(({ values }) => values.has(column)));
    tables.push({ name, quoted, all, key, columns, rows });
  }
  return tables;
}

/** As in DbUnit, the case of a column's name does not count, unless two columns differ in nothing else. */
export function findColumn(columns: readonly Column[], name: string): Column | undefined {
  const alike = columns.filter((each) => each.name.toLowerCase() === name.toLowerCase());
  return alike.length === 1 ? alike[0] : alike.find((each) => each.name === name);
}

function valuesOf({ values, place }: DataRow, all: readonly Column[]): Map<Column, JsonValue> {
  const byColumn = new Map<Column, JsonValue>();
  for (const [name, value] of values) {
    const column = findColumn(all, name);
    if (!column) throw new DataSetError(`${place}: there is no column "${name}".${hint(name, all)}`);
    if (byColumn.has(column)) throw new DataSetError(`${place}: the column "${column.name}" is given twice`);
    byColumn.set(column, value);
  }
  return byColumn;
}

function hint(name: string, among: readonly { readonly name: string }[]): string {
  const nearest = nearestName(
    name,
    among.map((each) => each.name),
  );
  return nearest ? ` Did you mean "${nearest}"?` : "";
}
