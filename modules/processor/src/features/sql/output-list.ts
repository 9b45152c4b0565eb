import { type SqlTerm, sqlTerms } from "@rxmicro/common/internal";
import type { Column } from "./entity";
import { serverName } from "./identifiers";
import type { Operation } from "./ids";

const LIST_ENDS = new Set(
  "FROM WHERE GROUP HAVING WINDOW UNION INTERSECT EXCEPT ORDER LIMIT OFFSET FETCH FOR INTO ;".split(" "),
);
const VERBS = new Set(["SELECT", "INSERT", "UPDATE", "DELETE", "MERGE"]);

/** Where the statement proper starts, past any `WITH` queries and opening brackets; -1 if it has no verb. */
export function verbIndex(terms: readonly SqlTerm[]): number {
  const first = terms.findIndex(({ key }) => key !== "(");
  if (terms[first]?.key !== "WITH") return first;
  return terms.findIndex(({ key, depth }) => depth === terms[first]?.depth && VERBS.has(key));
}

/** What a statement gives: the items after its `SELECT` or `RETURNING`. `undefined` if it gives no rows. */
export function outputItems(terms: readonly SqlTerm[], operation: Operation): SqlTerm[][] | undefined {
  const keyword =
    operation === "SELECT" ? verbIndex(terms) : terms.findIndex(({ key, depth }) => key === "RETURNING" && depth === 0);
  const level = terms[keyword]?.depth;
  if (level === undefined) return undefined;
  let start = keyword + 1;
  if (terms[start]?.key === "ALL" || terms[start]?.key === "DISTINCT") start++;
  // DISTINCT ON (...), and RETURNING WITH (...).
  if (terms[start]?.key === "ON" || terms[start]?.key === "WITH")
    start = terms.findIndex(({ key, depth }, index) => index > start && key === ")" && depth === level) + 1;

  const items: SqlTerm[][] = [[]];
  for (const [offset, term] of terms.slice(start).entries()) {
    const isName = /^(AS|\.|DISTINCT|WITHIN)$/.test(offset > 0 ? (terms[start + offset - 1]?.key ?? "") : "");
    if (term.depth < level || (term.depth === level && LIST_ENDS.has(term.key) && !isName)) break;
    if (term.depth === level && term.key === ",") items.push([]);
    else items.at(-1)?.push(term);
  }
  return items;
}

export function isAsterisk(item: readonly SqlTerm[]): boolean {
  return item.at(-1)?.key === "*" && (item.length === 1 || item.at(-2)?.key === ".");
}

/** The SQL text of an item's name: its alias, or the column that it is. `undefined` for an expression with no `AS`. */
export function outputName(item: readonly SqlTerm[]): string | undefined {
  if (item.at(-2)?.key === "AS") return item.at(-1)?.text;
  const cast = item.findIndex(({ key }) => key === "::");
  const isPlainCast =
    cast > 0 && item.slice(cast + 2).every(({ key, depth }) => "()[]".includes(key) || depth > (item[0]?.depth ?? 0));
  const path = isPlainCast ? item.slice(0, cast) : item;
  const isPath = path.every(({ kind, key }, index) =>
    index % 2 ? key === "." : kind === "quoted" || (kind === "word" && !/^\d/.test(key)),
  );
  return isPath && path.length % 2 === 1 ? path.at(-1)?.text : undefined;
}

export function findColumn(columns: readonly Column[], text: string): Column | undefined {
  const name = serverName(text);
  return (
    columns.find((column) => column.name === name) ??
    columns.find((column) => column.name.toLowerCase() === name.toLowerCase())
  );
}

export function textOfTerms(terms: readonly SqlTerm[]): string {
  return terms
    .map(({ before, text }) => before + text)
    .join("")
    .trim();
}

/** Spells out a bare `*` in the output list, so that a column added to the table cannot shift the others. */
export function expandAsterisk(terms: SqlTerm[], operation: Operation, columns: readonly Column[]): SqlTerm[] {
  const items = outputItems(terms, operation) ?? [];
  const named = items.map(outputName).map((name) => name && findColumn(columns, name));
  const [asterisk] = items.find((item) => item.length === 1 && isAsterisk(item)) ?? [];
  // In `*, a + b AS total` the asterisk stands for the other fields.
  const rest = columns.filter((column) => !named.includes(column));
  if (!asterisk || rest.length === 0) return terms;
  const text = `${rest.map(({ sql }) => sql).join(", ")} `;
  return sqlTerms(
    textOfTerms(terms.map((term) => (term === asterisk ? { ...term, before: term.before || " ", text } : term))),
  );
}
