import { decodeUnicode } from "./decode-unicode";

interface Element {
  readonly name: string;
  readonly attributes: Record<string, string>;
  readonly children: readonly (string | Element | object)[];
}

const DECLARED_ENCODING = /^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.:-]+)["']/;
const EXTERNAL_DTD =
  /^((?:\s|<\?(?:(?!\?>).)*\?>|<!--(?:(?!-->).)*-->)*<!DOCTYPE\s+[^\s[>]+)\s+(?:SYSTEM|PUBLIC)(?:\s+(?:"[^"]*"|'[^']*'))+/s;

/** DbUnit's flat XML: an element for each row, named after its table. One with no attributes only names the table. */
export function readFlatXml(
  bytes: Uint8Array,
  name: string,
): [table: string, row: Record<string, string> | undefined][] {
  // Bun's parser reads nothing external. But while a DTD is named, it leaves unknown entities in the data as text.
  const text = decode(bytes, name).trimStart().replace(EXTERNAL_DTD, "$1");
  if (/<!ENTITY\s+%\s+\S+\s+(?:SYSTEM|PUBLIC)\b/.test(text))
    throw new Error("The DOCTYPE includes another file, and external entities are not read. Remove it");
  const root = Bun.XML.parse(text, { compact: false }) as Element;
  if (root.name !== "dataset") throw new Error(`The root element must be <dataset>, but is <${root.name}>`);
  return elementsOf(root).map((row) => {
    const [inner] = elementsOf(row);
    if (inner) throw new Error(`<${row.name}> holds <${inner.name}>. In flat XML, a row's columns are its attributes`);
    const columns = Object.entries(row.attributes).filter(([key]) => !/^xmlns(:|$)/.test(key));
    return [row.name, columns.length > 0 ? Object.fromEntries(columns) : undefined];
  });
}

function elementsOf({ name, children }: Element): Element[] {
  const text = children.find((child): child is string => typeof child === "string" && child.trim() !== "");
  if (text) {
    const start = JSON.stringify(text.trim().slice(0, 40));
    throw new Error(
      `<${name}> holds the text ${start}. Flat XML has only attributes, and external entities are not read`,
    );
  }
  return children.filter((child): child is Element => typeof child === "object" && "name" in child);
}

/** A byte-order mark hides the declaration from the pattern, and so outranks it. */
function decode(bytes: Uint8Array, name: string): string {
  const declared = DECLARED_ENCODING.exec(Buffer.from(bytes.subarray(0, 200)).toString("latin1"))?.[1];
  if (!declared || /^utf-?(8|16)/i.test(declared)) return decodeUnicode(bytes, name);
  return new TextDecoder(declared as "utf-8", { fatal: true }).decode(bytes);
}
