import { JsonNumber, type JsonValue, writeJson } from "@rxmicro/json";
import { unescaped } from "./expressions";
import type { Column } from "./tables";

export const TIMESTAMP = "timestamp without time zone";
export const TIMESTAMPTZ = "timestamp with time zone";

const HAS_OFFSET = /:\d\d(?:\.\d+)?\s*(?:Z|[+-]\d\d(?::?\d\d)?)(?:\[.+\])?$/i;

/** A dataset's value as the text that PostgreSQL reads for the column's type. */
export function cellText(value: JsonValue, type: Column["type"], zone: string): string | null {
  if (value === null) return null;
  // A string is the document's text, since flat XML can give nothing else.
  if (type === "json" || type === "jsonb") return typeof value === "string" ? unescaped(value) : writeJson(value);
  if (Array.isArray(value) && type.endsWith("[]")) return arrayText(value, type.slice(0, -2), zone);
  if (typeof value === "object" && !(value instanceof JsonNumber)) return writeJson(value);
  const text = unescaped(String(value));
  // Spreadsheets and data frames export 12 as 12.0.
  if (type === "smallint" || type === "integer" || type === "bigint") return text.replace(/(?<=\d)\.0+$/, "");
  if (type === "bytea") return bytesText(text);
  return type === "date" || type === TIMESTAMP || type === TIMESTAMPTZ ? timeText(text.trim(), type, zone) : text;
}

function arrayText(items: readonly JsonValue[], type: string, zone: string): string {
  const texts = items.map((item) => {
    if (Array.isArray(item) && !type.startsWith("json")) return arrayText(item, type, zone);
    const text = cellText(item, type, zone);
    return text === null ? "NULL" : `"${text.replace(/["\\]/g, "\\$&")}"`;
  });
  return `{${texts.join(",")}}`;
}

/** Base64 or `[text]...`, as DbUnit writes binary data, or PostgreSQL's own `\x...`. */
function bytesText(text: string): string {
  if (text.startsWith("\\x")) return text;
  const [, tag, rest = text] = /^\[(text|base64)(?: UTF-8)?\](.*)$/is.exec(text) ?? [];
  try {
    return `\\x${(tag?.toLowerCase() === "text" ? Buffer.from(rest) : Uint8Array.fromBase64(rest)).toHex()}`;
  } catch {
    throw new Error(`'${text.slice(0, 40)}' is not Base64. Binary data is Base64, [text]... or \\x and hex digits`);
  }
}

function timeText(text: string, type: string, zone: string): string {
  if (/^-?infinity$/i.test(text)) return text;
  // PostgreSQL would guess which of 01/02 is the month.
  if (!/^\d{4}-\d\d?-\d\d?(?:[T ]\d\d?:\d\d.*)?$/i.test(text))
    throw new Error(`'${text}' is not written like 2030-01-31, 2030-01-31 12:00:00 or 2030-01-31T12:00:00Z`);
  if (type === "date") return text;
  const iso = text.replace(/(?<=[-T ])\d(?=[-T :]|$)/gi, "0$&").replace(/ (?=Z$|[+-])/i, "");
  try {
    if (HAS_OFFSET.test(iso)) return instantText(Temporal.Instant.from(iso), type, zone);
    const local = Temporal.PlainDateTime.from(iso);
    return String(type === TIMESTAMP ? local : local.toZonedDateTime(zone).toInstant());
  } catch {
    throw new Error(`'${text}' is not a valid date and time`);
  }
}

/** A column with no zone holds the time of day in `zone`. */
export function instantText(instant: Temporal.Instant, type: string, zone: string): string {
  const local = instant.toZonedDateTimeISO(zone);
  return String(type === TIMESTAMP ? local.toPlainDateTime() : type === "date" ? local.toPlainDate() : instant);
}
