import type { Document } from "mongodb";
import { isDocument } from "./bson-type";
import type { Key, Place, Read, Write } from "./place";

type Absent = null | undefined;

/** Whether a given value can stand for a model: any object but a list. */
export function isModel<T>(value: T): value is NonNullable<T> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Set);
}

/** A field whose name every object inherits, such as `constructor`. */
export function ownField(document: Document, name: string): unknown {
  return Object.hasOwn(document, name) ? document[name] : undefined;
}

/** A missing list reads as empty. */
export function readList<T>(bson: unknown, parent: Place, key: Key, readItem: Read<T>): T[] {
  if (bson === undefined || bson === null) return [];
  if (!Array.isArray(bson)) return parent.mismatch(key, "array", bson);
  const at = parent.enter(key);
  return bson.map((item, index) => readItem(item, at, index));
}

export function readMap<T>(bson: unknown, parent: Place, key: Key, readItem: Read<T>): Map<string, T> {
  if (bson === undefined || bson === null) return new Map();
  if (!isDocument(bson)) return parent.mismatch(key, "document", bson);
  const at = parent.enter(key);
  return new Map(Object.entries(bson).map(([name, item]) => [name, readItem(item, at, name)]));
}

export function readRecord<T>(bson: unknown, parent: Place, key: Key, readItem: Read<T>): Record<string, T> {
  return Object.fromEntries(readMap(bson, parent, key, readItem));
}

export function writeList<T>(items: Iterable<T> | Absent, parent: Place, key: Key, writeItem: Write<T>): unknown[] {
  if (!Array.isArray(items) && !(items instanceof Set)) return parent.mismatch(key, "array", items);
  const at = parent.enter(key);
  return Array.from(items as Iterable<T>, (item, index) => writeItem(item, at, index));
}

/** Gives a Map, because the driver looks for keys of its own, such as `_bsontype`, in a plain object. */
export function writeMap<T>(
  items: ReadonlyMap<string, T> | Readonly<Record<string, T>> | Absent,
  parent: Place,
  key: Key,
  writeItem: Write<T>,
): Map<string, unknown> {
  if (!isModel(items)) return parent.mismatch(key, "document", items);
  const at = parent.enter(key);
  const written = new Map<string, unknown>();
  for (const [name, item] of items instanceof Map ? items : Object.entries(items)) {
    if (typeof name !== "string" || name.includes("\0") || !name.isWellFormed())
      parent.reject(key, "Expected well-formed text keys with no NUL character");
    if (item !== undefined) written.set(name, writeItem(item, at, name));
  }
  return written;
}
