import { Decimal } from "@rxmicro/common";
import { sqlTerms } from "@rxmicro/common/internal";
import { writeJson } from "@rxmicro/json";
import type { Rows } from "../backend/backend";
import { BYTES } from "../values/basic-types";
import type { Cell } from "../values/column-type";
import { jsonCell } from "../values/container-types";
import { DATE, DURATION, INSTANT, PLAIN_DATE, PLAIN_DATE_TIME, PLAIN_TIME } from "../values/time-types";

/** Values by position, or by column name. */
export type MockRow = readonly unknown[] | Readonly<Record<string, unknown>>;

type Writer = { write(value: never, name: string): unknown };

const [BOOL, INT8, TEXT, FLOAT8, NUMERIC, JSONB] = [16, 20, 25, 701, 1700, 3802];
const CLASSES: readonly [abstract new (...args: never[]) => object, number, Writer][] = [
  [Uint8Array, 17, BYTES],
  [Date, 1184, DATE],
  [Temporal.Instant, 1184, INSTANT],
  [Temporal.PlainDate, 1082, PLAIN_DATE],
  [Temporal.PlainTime, 1083, PLAIN_TIME],
  [Temporal.PlainDateTime, 1114, PLAIN_DATE_TIME],
  [Temporal.Duration, 1186, DURATION],
];

/** A value as the server would send it, and the type of a column that holds it. */
function encode(value: unknown): [Cell, number] {
  if (value === null || value === undefined) return [null, TEXT];
  if (typeof value === "boolean") return [value, BOOL];
  if (typeof value === "number") return [String(value), FLOAT8];
  if (typeof value === "bigint") return [String(value), INT8];
  if (value instanceof Decimal) return [String(value), NUMERIC];
  if (Array.isArray(value) || value instanceof Set) return [Array.from(value, (item) => encode(item)[0]), 0];
  for (const [type, oid, writer] of CLASSES) {
    if (value instanceof type) return [String(writer.write(value as never, "a mocked value")), oid];
  }
  if (typeof value === "string" || value instanceof Temporal.ZonedDateTime) return [String(value), TEXT];
  return [jsonCell(writeJson(value)), JSONB];
}

/** Text in which a parameter and the value that a test expects for it can be compared. */
export function comparable(value: unknown): unknown {
  if (value === null || value === undefined) return null;
  if (Array.isArray(value) || value instanceof Set) return Array.from(value, comparable);
  const writer = CLASSES.find(([type]) => value instanceof type)?.[2];
  if (writer) return String(writer.write(value as never, "an expected parameter"));
  return Object.getPrototypeOf(value) === Object.prototype ? writeJson(value) : String(value);
}

/** What the server would answer. A name that the statement does not return is an error. */
export function mockRows(statement: string, given: readonly MockRow[], count: number = given.length): Rows {
  const keys = [...new Set(given.flatMap((row) => (Array.isArray(row) ? [] : Object.keys(row))))];
  const names = outputNames(statement) ?? (keys.length > 0 ? keys : Object.keys(given[0] ?? []));
  const unknown = keys.find((key) => !names.includes(key));
  if (unknown !== undefined)
    throw new TypeError(`A prepared row has "${unknown}", but the statement returns ${names.join(", ")}: ${statement}`);
  const rows = given.map((row) =>
    (Array.isArray(row) ? row : names.map((name) => Reflect.get(row, name) as unknown)).map(encode),
  );
  const columns = names.map((name, index) => ({
    name,
    type: rows.find((row) => row[index]?.[0] !== null)?.[index]?.[1] ?? TEXT,
  }));
  return Object.assign(
    rows.map((row) => row.map(([cell]) => cell)),
    { count, columns },
  );
}

/** The columns of the output list, unless it has a star. */
function outputNames(statement: string): string[] | undefined {
  const terms = sqlTerms(statement).filter(({ depth }) => depth === 0);
  const returning = terms.findIndex(({ key }) => key === "RETURNING");
  const start = returning >= 0 ? returning : terms.findIndex(({ key }) => key === "SELECT");
  if (start < 0) return undefined;
  const names = ["?column?"];
  for (const { key, kind, text } of terms.slice(start + 1)) {
    if (key === "FROM") break;
    if (key === "*" && names.at(-1) === "?column?") return undefined;
    if (key === ",") names.push("?column?");
    else if (key === "." || key === "DISTINCT") names[names.length - 1] = "?column?";
    else if (kind === "word") names[names.length - 1] = text.toLowerCase();
    else if (text.startsWith('"')) names[names.length - 1] = text.slice(1, -1).replaceAll('""', '"');
  }
  return names;
}
