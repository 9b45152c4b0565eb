import type { JsonValue } from "@rxmicro/json";
import type { Query } from "../database/sql-access";
import { cellText, instantText } from "./cell-text";
import { expressionIn, isNull, isPlainNow, type Now } from "./expressions";
import { at, DataSetError, rethrowAt } from "./model";
import type { Column, Table } from "./tables";

const STRATEGIES = ["CLEAN_INSERT", "TRUNCATE_INSERT", "INSERT", "REFRESH", "UPDATE"] as const;

/** How a dataset's rows get into their tables. */
export type LoadStrategy = (typeof STRATEGIES)[number];

/** What the values of a dataset depend on. */
export interface Context {
  readonly now: Now;
  readonly zone: string;
}

type Cells = readonly (readonly [Column, string | null])[];

export async function loadTables(
  query: Query,
  tables: readonly Table[],
  strategy: LoadStrategy,
  context: Context,
): Promise<void> {
  if (!STRATEGIES.includes(strategy))
    throw new DataSetError(`A strategy is one of ${STRATEGIES.join(", ")}, not '${strategy}'`);
  if (strategy === "TRUNCATE_INSERT" && tables.length > 0)
    await query(`TRUNCATE ${tables.map(({ quoted }) => quoted).join(", ")} RESTART IDENTITY`).catch(
      rethrowAt("Truncating"),
    );
  if (strategy === "CLEAN_INSERT") {
    for (const { name, quoted } of tables.toReversed())
      await query(`DELETE FROM ${quoted}`).catch(
        rethrowAt(`Emptying "${name}" (list the tables that refer to it after it)`),
      );
  }

  for (const table of tables) {
    for (const { values, place } of table.rows) {
      // A column that only other rows mention is NULL, or left to its default if it cannot be.
      const cells: Cells = table.columns
        .filter((column) => values.has(column) || !column.required)
        .map((column) => [
          column,
          at(`${place}, column "${column.name}"`, () => initialText(values.get(column), column, context)),
        ]);
      await writeRow(query, table, cells, strategy).catch(rethrowAt(place));
    }
    await advanceSequences(query, table);
  }
}

function initialText(value: JsonValue | undefined, { type }: Column, { now, zone }: Context): string | null {
  const expression = expressionIn(value);
  if (expression === undefined) return cellText(value ?? null, type, zone);
  if (isNull(expression)) return null;
  if (isPlainNow(expression)) return instantText(new Temporal.Instant(now.start), type, zone);
  throw new Error(
    `An initial dataset has only \${null} and \${now}, not ${value}. For that very text, write $${value}`,
  );
}

async function writeRow(query: Query, table: Table, cells: Cells, strategy: LoadStrategy): Promise<void> {
  if (strategy === "UPDATE" || strategy === "REFRESH") {
    if (await update(query, table, cells, strategy)) return;
    if (strategy === "UPDATE") throw new Error("No row has this key. REFRESH would insert it");
  }
  const names = cells.map(([{ quoted }]) => quoted).join(", ");
  const parameters = cells.map(([column], index) => parameter(column, index)).join(", ");
  await query(`INSERT INTO ${table.quoted} (${names}) OVERRIDING SYSTEM VALUE VALUES (${parameters})`, textsOf(cells));
}

/** Says whether the row exists. */
async function update(query: Query, { quoted, key }: Table, cells: Cells, strategy: string): Promise<boolean> {
  if (key.length === 0) throw new Error(`${strategy} finds rows by primary key, and this table has none`);
  const missing = key.find((column) => !cells.some(([given]) => given === column));
  if (missing) throw new Error(`${strategy} finds rows by primary key, and "${missing.name}" is not given`);
  const equations = (ofKey: boolean): string[] =>
    cells.flatMap(([column], index) =>
      key.includes(column) === ofKey ? [`${column.quoted} = ${parameter(column, index)}`] : [],
    );
  const [filter, changes] = [equations(true).join(" AND "), equations(false).join(", ")];
  const text = changes
    ? `UPDATE ${quoted} SET ${changes} WHERE ${filter} RETURNING 1`
    : `SELECT 1 FROM ${quoted} WHERE ${filter}`;
  return (await query(text, textsOf(cells))).length > 0;
}

/** The code under test would otherwise be given an id that the dataset took. A sequence never goes back. */
async function advanceSequences(query: Query, table: Table): Promise<void> {
  for (const { sequence, quoted } of table.columns) {
    if (!sequence) continue;
    await query(
      `SELECT setval(seqrelid, top) FROM pg_sequence, ${sequence}, (SELECT max(${quoted})::bigint AS top FROM ${table.quoted}) used
       WHERE seqrelid = $1::text::regclass AND seqincrement > 0 AND top >= last_value AND top <= seqmax`,
      [sequence],
    );
  }
}

/** Through text, so that the server reads the value and the driver leaves it alone. */
function parameter({ type }: Column, index: number): string {
  return `$${index + 1}::text::${type}`;
}

function textsOf(cells: Cells): (string | null)[] {
  return cells.map(([, text]) => text);
}
