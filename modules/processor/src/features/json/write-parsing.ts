import { SCALARS } from "../../model/scalars";
import { type EnumType, type ObjectType, reachableTypes, type ScalarType, type Type } from "../../model/types";
import { literal, pascalCase, propertyKey } from "../../write/code";
import type { GeneratedFile } from "../../write/generated-file";
import { json } from "./codecs";
import { fieldsFor, jsonName } from "./names";

/** A key of a JSON object, and the type that is read from it. */
export type JsonMember = readonly [name: string, type: Type];

/** The arguments that say how to parse a body of this type: a `ParseDocument`, and a `ScanDocument` where one pays. */
export function parsingOf(file: GeneratedFile, type: Type, hint: string): string {
  const scans = holdsRecords([type]) && hasLayout(type, new Map());
  return withScanner(file, [type], scans ? layoutOf(file, type, hint) : undefined, hint);
}

/** The same, for a body whose members are bound one by one. */
export function parsingOfMembers(file: GeneratedFile, members: readonly JsonMember[], hint: string): string {
  const types = members.map(([, type]) => type);
  const scans = holdsRecords(types) && haveLayout(members, new Map());
  return withScanner(file, types, scans ? objectLayout(file, members, members, `${hint}Body`) : undefined, hint);
}

function withScanner(file: GeneratedFile, types: readonly Type[], layout: string | undefined, hint: string): string {
  const exact = reachableTypes(types)
    .values()
    .some((type) => type.kind === "scalar" && SCALARS[type.name].exact);
  const parser = json(file, exact ? "parseExact" : "parsePlain");
  if (!layout) return parser;
  // One for each use: it learns whether its own traffic suits it.
  const name = `scan${pascalCase(hint)}`;
  return `${parser}, ${file.declare(layout, name, name, (own) => `const ${own} = ${json(file, "scanning")}(${layout});`)}`;
}

function holdsRecords(types: readonly Type[]): boolean {
  return reachableTypes(types)
    .values()
    .some((type) => type.kind === "list" && type.item.type.kind === "object");
}

/** Maps, unions, `unknown` and recursion have no fixed layout. */
function hasLayout(type: Type, judged: Map<Type, boolean>): boolean {
  if (type.kind === "scalar" || type.kind === "enum") return primitiveLayout(type) !== undefined;
  if (type.kind === "list") return hasLayout(type.item.type, judged);
  if (type.kind !== "object") return false;
  // False while it is being judged, which is what a model that holds itself then finds.
  if (!judged.has(type)) judged.set(type, haveLayout(membersOf(type), judged.set(type, false)));
  return judged.get(type) === true;
}

function haveLayout(members: readonly JsonMember[], judged: Map<Type, boolean>): boolean {
  const names = new Set(members.map(([name]) => name));
  const hasKeys = names.size > 0 && names.size === members.length && !names.has("");
  return hasKeys && members.every(([, type]) => hasLayout(type, judged));
}

function membersOf(model: ObjectType): JsonMember[] {
  return fieldsFor(model, "read").map((field) => [jsonName(model, field), field.value.type]);
}

function primitiveLayout(type: ScalarType | EnumType): string | undefined {
  if (type.kind === "scalar") {
    const { json: kind, exact } = SCALARS[type.name];
    return kind === "number" ? `${exact ? "DECIMAL" : "DOUBLE"}_LAYOUT` : `${kind.toUpperCase()}_LAYOUT`;
  }
  if (type.members.every(({ wire }) => typeof wire === "string")) return "STRING_LAYOUT";
  return type.members.every(({ wire }) => typeof wire === "boolean") ? "BOOLEAN_LAYOUT" : undefined;
}

function layoutOf(file: GeneratedFile, type: Type, hint: string): string {
  if (type.kind === "list") return `${json(file, "listLayout")}(${layoutOf(file, type.item.type, `${hint}Item`)})`;
  if (type.kind === "object") return objectLayout(file, type, membersOf(type), type.name ?? hint);
  return json(file, primitiveLayout(type as ScalarType | EnumType) as string);
}

function objectLayout(file: GeneratedFile, subject: object, members: readonly JsonMember[], hint: string): string {
  return file.declare(subject, "layout", `layoutOf${pascalCase(hint)}`, (own) => [
    `const ${own} = ${json(file, "objectLayout")}([`,
    members.map(([name, type]) => `[${literal(name)}, ${layoutOf(file, type, pascalCase(hint, name))}],`),
    "], (values) => ({",
    members.map(([name], index) => `${propertyKey(name)}: values[${index}],`),
    "}));",
  ]);
}
