import { excerpt } from "@rxmicro/json/internal";
import { ValidationException } from "@rxmicro/rest";

/** The path of a request's URL, still encoded. With no `Host` header, Bun gives the path alone. */
export function pathOf(url: string): string {
  const start = url.startsWith("/") ? 0 : url.indexOf("/", "https://".length);
  if (start < 0) return "/";
  const end = url.indexOf("?", start);
  return end < 0 ? url.slice(start) : url.slice(start, end);
}

/** Decodes percent escapes once. A bad escape or invalid UTF-8 is the caller's mistake. */
export function decode(text: string, kind: "path" | "parameter", name: string): string {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    const message = `Invalid ? "?": Expected percent-encoded UTF-8, but actual is '?'!`;
    throw new ValidationException(message, kind, name, excerpt(text));
  }
}

/** A query's values by name, still encoded: only those that a handler asks for are decoded. */
export function parseQuery(url: string): Map<string, string[]> {
  const values = new Map<string, string[]>();
  const start = url.indexOf("?");
  if (start < 0) return values;
  for (const pair of url.slice(start + 1).split("&")) {
    const equals = pair.indexOf("=");
    const name = decodeName(equals < 0 ? pair : pair.slice(0, equals));
    const value = equals < 0 ? "" : pair.slice(equals + 1);
    const earlier = values.get(name);
    if (earlier) earlier.push(value);
    else values.set(name, [value]);
  }
  return values;
}

export function decodeQueryValue(text: string, name: string): string {
  return decode(text.includes("+") ? text.replaceAll("+", " ") : text, "parameter", name);
}

function decodeName(name: string): string {
  if (!name.includes("%")) return name;
  try {
    return decodeURIComponent(name);
  } catch {
    throw new ValidationException("Query string is invalid: the name '?' is not percent-encoded UTF-8!", excerpt(name));
  }
}
