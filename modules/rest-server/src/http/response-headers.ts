import { isFramingHeader } from "@rxmicro/rest/internal";

type Format<T> = (value: T) => string;
type Items<T> = Iterable<T | null | undefined> | null | undefined;

export function setHeader<T>(headers: Headers, name: string, value: T | null | undefined, format: Format<T>): void {
  if (value !== undefined && value !== null) headers.set(name, format(value));
}

export function joinHeader<T>(headers: Headers, name: string, items: Items<T>, format: Format<T>): void {
  const texts = textsOf(items, format);
  if (texts.some((text) => text.includes("|")))
    throw new TypeError(`An item of the header ${name} holds '|', so it would be read as two`);
  if (texts.length > 0) headers.set(name, texts.join("|"));
}

export function repeatHeader<T>(headers: Headers, name: string, items: Items<T>, format: Format<T>): void {
  const texts = textsOf(items, format);
  if (texts.length > 0) headers.delete(name);
  for (const text of texts) headers.append(name, text);
}

/** Copies headers over those of the same name. */
export function copyHeaders(headers: Headers, source: Headers | null | undefined): void {
  for (const [name, value] of source ?? []) {
    if (name === "set-cookie") headers.append(name, value);
    else if (!isFramingHeader(name)) headers.set(name, value);
  }
}

function textsOf<T>(items: Items<T>, format: Format<T>): string[] {
  return [...(items ?? [])].filter((item) => item !== undefined && item !== null).map(format);
}
