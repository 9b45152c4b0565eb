import { extname } from "node:path";
import { JsonNumber, type JsonValue, parseJson, toJsonValue } from "@rxmicro/json";
import { decodeUnicode } from "./decode-unicode";
import { readSource } from "./find-file";
import { at, type DataSet, DataSetError, rethrowAt } from "./model";
import { readFlatXml } from "./read-xml";
import { readYaml } from "./read-yaml";

/** The name or URL of an `.xml`, `.json`, `.yaml` or `.yml` file, or rows by table. */
export type DataSetSource = string | URL | { readonly [table: string]: readonly object[] };

type Entry = readonly [table: string, row: object | undefined];

/** Reads datasets into one. The rows of a table that several mention follow each other. */
export async function readDataSet(sources: DataSetSource | readonly DataSetSource[]): Promise<DataSet> {
  const merged: DataSet = new Map();
  for (const source of [sources].flat()) {
    const [name, entries] = await entriesOf(source);
    const counts = new Map<string, number>();
    for (const [table, row] of entries) {
      const rows = merged.getOrInsert(table, []);
      if (!row) continue;
      const number = (counts.get(table) ?? 0) + 1;
      counts.set(table, number);
      const values = new Map(Object.entries(row as Record<string, JsonValue>));
      rows.push({ values, place: `${name}: table "${table}", row ${number}` });
    }
  }
  return merged;
}

async function entriesOf(source: DataSetSource): Promise<[name: string, entries: Entry[]]> {
  if (typeof source !== "string" && !(source instanceof URL))
    return ["The dataset", at("The dataset", () => tablesOf(toJsonValue(source)))];
  const { name, bytes } = await readSource(source);
  return [name, await parse(name, bytes).catch(rethrowAt(name))];
}

async function parse(name: string, bytes: Uint8Array): Promise<Entry[]> {
  const extension = extname(name).toLowerCase();
  if (extension === ".xml") return readFlatXml(bytes, name);
  if (extension === ".json") return tablesOf(readJson(decodeUnicode(bytes, name)));
  if (extension !== ".yaml" && extension !== ".yml")
    throw new DataSetError("A dataset's name ends in .xml, .json, .yaml or .yml");
  const documents = (await readYaml(decodeUnicode(bytes, name))).filter((document) => document !== null);
  if (documents.length === 0) throw new Error("The file is empty. For no tables, write {}");
  return documents.flatMap(tablesOf);
}

function readJson(text: string): JsonValue {
  const value = parseJson(text);
  // The parser lets the last of two equal keys win, which would drop a table's rows unseen.
  const open: Set<string>[] = [];
  for (const [token, key, colon] of text.matchAll(/("(?:[^"\\]+|\\.)*")(\s*:)?|[{}]/g)) {
    if (token === "{") open.push(new Set());
    else if (token === "}") open.pop();
    else if (colon && open.at(-1)?.has(key as string)) throw new Error(`The key ${key} occurs twice in one object`);
    else if (colon) open.at(-1)?.add(key as string);
  }
  return value;
}

function tablesOf(document: unknown): Entry[] {
  if (!isRecord(document)) throw new Error("A dataset is an object with a list of rows for each table");
  return Object.entries(document).flatMap(([table, rows]): Entry[] => {
    if (rows !== null && !(Array.isArray(rows) && rows.every((row) => row === null || isRecord(row))))
      throw new Error(`"${table}" must be a list of rows, each with its values by column`);
    const filled = ((rows ?? []) as (object | null)[]).filter((row) => row && Object.keys(row).length > 0);
    return [[table, undefined], ...filled.map((row): Entry => [table, row as object])];
  });
}

function isRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof JsonNumber);
}
