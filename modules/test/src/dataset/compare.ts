import type { JsonValue } from "@rxmicro/json";
import type { Query } from "../database/sql-access";
import { cellText, TIMESTAMP, TIMESTAMPTZ } from "./cell-text";
import { expressionIn, isNull, type Range, rangeOf } from "./expressions";
import type { Context } from "./load";
import { at, DataSetError, rethrowAt } from "./model";
import { type Column, findColumn, type Table } from "./tables";

/** The text of a value, or the bounds of an expression. */
type Expected = string | null | (Range & { readonly source: string });
type Texts = readonly (string | null)[];

/** How the tables differ from the dataset, a line each. The server reads and prints both sides, so `4.5` equals `4.50`. */
export async function compareTables(
  query: Query,
  tables: readonly Table[],
  orderBy: readonly string[],
  context: Context,
): Promise<string[]> {
  const order = orderBy.map((name) => orderColumn(name, tables));
  const differences: string[][] = [];
  for (const table of tables) {
    const own = order.filter((column) => table.all.includes(column));
    differences.push(await compareTable(query, table, own, context));
  }
  return differences.flat();
}

async function compareTable(query: Query, table: Table, order: readonly Column[], context: Context): Promise<string[]> {
  const { name, key } = table;
  // An empty table has no columns, and the rows that should not be there are shown whole.
  const columns = table.rows.length > 0 ? table.columns : table.all;
  const wanted = table.rows.map(({ values, place }) =>
    columns.map((column) =>
      at(`${place}, column "${column.name}"`, () => expectedOf(values.get(column), column, context)),
    ),
  );
  const isPlain = (column: Column): boolean => wanted.every((row) => !isRange(row[columns.indexOf(column)]));
  const unsortable = order.find((column) => !isPlain(column));
  if (unsortable)
    throw new DataSetError(`"${name}" cannot be ordered by "${unsortable.name}", which holds expressions`);

  // With no key the database has no order of its own, so both sides are put in the same one.
  const sorting = [
    ...order.map((column) => `${column.quoted}::${column.type}${column.isCollated ? ' COLLATE "C"' : ""}`),
    ...(key.length > 0 ? [] : columns.filter(isPlain).map((column) => `(${printed(column)}) COLLATE "C"`)),
  ];
  const cells = `to_json(ARRAY[${columns.map(printed).join(", ")}]::text[])::text AS "~cells"`;
  const actualOrder = [...sorting, ...key.map(({ quoted }) => quoted), "1"].join(", ");
  const actual = await query<{ "~cells": string }>(`SELECT ${cells} FROM ${table.quoted} ORDER BY ${actualOrder}`);
  const typed = columns.map(({ type, quoted }, index) => `(value ->> ${index})::${type} AS ${quoted}`).join(", ");
  const expected = await query<{ "~cells": string; "~row": number }>(
    `SELECT ${cells}, "~row" FROM (SELECT ${typed}, ordinality::int AS "~row" FROM json_array_elements($1::text::json) WITH ORDINALITY) given
     ORDER BY ${[...sorting, '"~row"'].join(", ")}`,
    [JSON.stringify(wanted.map((row) => row.map((cell) => (isRange(cell) ? null : cell))))],
  ).catch(rethrowAt(`The expected rows of "${name}"`));

  const found = actual.map((row) => JSON.parse(row["~cells"]) as Texts);
  const whole = (row: readonly Expected[]): string =>
    columns.map((column, index) => `${column.name}=${show(row[index])}`).join(", ");
  const lines =
    found.length === expected.length
      ? []
      : [`table "${name}": expected ${expected.length} row(s), actual ${found.length}`];
  for (const [position, { "~cells": texts, "~row": number }] of expected.entries()) {
    const given = wanted[number - 1] as Expected[];
    const row = (JSON.parse(texts) as Texts).map((text, index) => (isRange(given[index]) ? given[index] : text));
    const other = found[position];
    if (!other) lines.push(`table "${name}", row ${number} is missing: ${whole(row)}`);
    for (const [index, column] of other ? columns.entries() : []) {
      const [cell, text] = [row[index] as Expected, other?.[index] ?? null];
      if (isRange(cell) ? isWithin(cell, text, column, context.zone) : cell === text) continue;
      lines.push(
        `table "${name}", row ${number}, column "${column.name}": expected ${show(cell)}, actual ${show(text)}`,
      );
    }
  }
  const surplus = found.slice(expected.length);
  return lines.concat(
    surplus.map((row, index) => `table "${name}", row ${expected.length + index + 1} is not expected: ${whole(row)}`),
  );
}

function orderColumn(name: string, tables: readonly Table[]): Column {
  const dot = name.lastIndexOf(".");
  const fitting = tables.flatMap((table) => {
    const isNamed = dot > 0 && [table.name, table.quoted.replaceAll('"', "")].includes(name.slice(0, dot));
    const column = findColumn(table.columns, isNamed ? name.slice(dot + 1) : name);
    return column ? [{ column, label: `${table.name}.${column.name}` }] : [];
  });
  const [first, second] = fitting;
  if (!first) throw new DataSetError(`orderBy names "${name}", which is not a column of the dataset`);
  if (second)
    throw new DataSetError(`orderBy names "${name}", which could be ${fitting.map(({ label }) => label).join(" or ")}`);
  return first.column;
}

function expectedOf(value: JsonValue | undefined, { type }: Column, { now, zone }: Context): Expected {
  const expression = expressionIn(value);
  if (expression === undefined) return cellText(value ?? null, type, zone);
  if (isNull(expression)) return null;
  const range = rangeOf(expression, now);
  const types =
    range.kind === "integer" ? ["smallint", "integer", "bigint", "numeric"] : [TIMESTAMP, TIMESTAMPTZ, "date"];
  if (![...types, "text", "character varying"].includes(type))
    throw new Error(`${value} cannot match a column of the type ${type}`);
  return { ...range, source: value as string };
}

/** SQL for a text that equal values share. */
function printed({ quoted, type }: Column): string {
  if (type === "numeric") return `trim_scale(${quoted})::text`;
  if (type === "numeric[]") return `regexp_replace(${quoted}::text, '(\\.\\d*[1-9])0+\\M|\\.0+\\M', '\\1', 'g')`;
  return type === "json" ? `${quoted}::jsonb::text` : `${quoted}::text`;
}

function isRange(cell: Expected | undefined): cell is Extract<Expected, object> {
  return typeof cell === "object" && cell !== null;
}

function isWithin({ kind, min, max }: Range, text: string | null, { type }: Column, zone: string): boolean {
  if (!text) return false;
  try {
    if (kind === "integer") return BigInt(text) >= min && BigInt(text) <= max;
    if (type === "date") {
      const dayOf = (bound: bigint): string => String(new Temporal.ZonedDateTime(bound, zone).toPlainDate());
      return text >= dayOf(min) && text <= dayOf(max);
    }
    const time =
      type === TIMESTAMP ? Temporal.PlainDateTime.from(text).toZonedDateTime(zone) : Temporal.Instant.from(text);
    return time.epochNanoseconds >= min && time.epochNanoseconds <= max;
  } catch {
    // A fraction, infinity or other text lies in no range.
    return false;
  }
}

function show(cell: Expected | undefined): string {
  if (!isRange(cell)) return typeof cell === "string" ? JSON.stringify(cell) : "NULL";
  if (cell.kind === "integer") return cell.source;
  return `${cell.source} (${new Temporal.Instant(cell.min)} to ${new Temporal.Instant(cell.max)})`;
}
