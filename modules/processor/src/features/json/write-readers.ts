import { SCALARS } from "../../model/scalars";
import {
  discriminatorOf,
  type EnumType,
  isPrimitive,
  type ListType,
  type MapType,
  type ObjectType,
  type Slot,
  type Type,
  type UnionType,
  type Value,
} from "../../model/types";
import { access, type Code, literal, pascalCase } from "../../write/code";
import type { GeneratedFile } from "../../write/generated-file";
import { typeText } from "../../write/type-text";
import { codecOf, json, jsonType } from "./codecs";
import { fieldsFor, jsonName } from "./names";
import { allowingAbsence, buildModel, type Supply } from "./write-model";

/**
 * An expression that reads a type from parsed JSON, with an `Input` named `input` in scope.
 * `raw` and `key` are expressions; `hint` names the functions written for a type that has no name.
 */
export function readJson(file: GeneratedFile, type: Type, raw: string, key: string, hint: string): string {
  if (type.kind === "void") return "undefined";
  if (type.kind !== "list" && type.kind !== "map") return `${readerOf(file, type, hint)}(input, ${raw}, ${key})`;

  const helper = type.kind === "list" ? "readList" : type.container === "map" ? "readMap" : "readRecord";
  const args = ["input", raw, key, itemReader(file, type.item, `${hint}Item`), ...expectation(type)];
  const call = `${json(file, helper)}(${args.join(", ")})`;
  return type.kind === "list" ? collect(file, type, call) : call;
}

/** Turns an expression for an array of items into the list's own container. */
export function collect(file: GeneratedFile, { container, item }: ListType, array: string): string {
  if (container === "array") return array;
  const { type } = item;
  const identify = type.kind === "scalar" && SCALARS[type.name].object ? `, ${codecOf(file, type, "")}.format` : "";
  return `${json(file, "toSet")}(${array}${identify})`;
}

/** A slot read from the JSON object named `fields`. */
export function supplyFromJson<S extends Slot>(file: GeneratedFile, slot: S, name: string, hint: string): Supply<S> {
  const raw = name in Object.prototype ? `${json(file, "ownField")}(fields, ${literal(name)})` : access("fields", name);
  return { slot, raw, converted: readJson(file, slot.value.type, raw, literal(name), pascalCase(hint, slot.name)) };
}

/** A function `(input, json, key)` that reads a type. */
export function readerOf(file: GeneratedFile, type: Type, hint: string): string {
  if (isPrimitive(type)) return `${codecOf(file, type, hint)}.read`;
  if (type.kind === "object") return declareReader(file, type, hint, (name) => objectBody(file, type, name));
  if (type.kind === "union") return declareReader(file, type, hint, (name) => unionBody(file, type, name));
  if (type.kind === "unknown") return json(file, "readUnknown");
  return `(input, json, key) => ${readJson(file, type, "json", "key", hint)}`;
}

function itemReader(file: GeneratedFile, item: Value, hint: string): string {
  if (item.type.kind === "void") return '(input, _json, key) => input.reject(key, "Expected no items!")';
  if (!item.optional && !item.nullable) return readerOf(file, item.type, hint);
  return `(input, json, key) => (${allowingAbsence(item, "json", readJson(file, item.type, "json", "key", hint))})`;
}

/** What a container of primitives says it expects, as an optional last argument. */
function expectation({ kind, item: { type } }: ListType | MapType): string[] {
  if (!isPrimitive(type)) return [];
  const jsonKind = type.kind === "enum" ? typeof type.members[0]?.wire : SCALARS[type.name].json;
  const word =
    type.kind === "scalar" && type.name === "Char" ? "character" : jsonKind === "integer" ? "number" : jsonKind;
  return [literal(kind === "list" ? `an array of ${word}s` : `a json object where all values are ${word}s`)];
}

function declareReader(
  file: GeneratedFile,
  type: ObjectType | UnionType,
  hint: string,
  body: (name: string) => Code,
): string {
  const name = pascalCase(type.name ?? hint);
  return file.declare(type, "read json", `read${name}`, (own) => [
    `function ${own}(input: ${jsonType(file, "Input")}, json: unknown, key: ${jsonType(file, "Key")}): ${typeText(file, type, name)} {`,
    `const fields = ${json(file, "enterObject")}(input, json, key);`,
    "if (!fields) return undefined as never;",
    body(name),
    "}",
  ]);
}

function objectBody(file: GeneratedFile, type: ObjectType, name: string): Code {
  const supplies = fieldsFor(type, "read").map((field) => supplyFromJson(file, field, jsonName(type, field), name));
  return [buildModel(file, type, supplies, name), "input.leave();", "return model;"];
}

function unionBody(file: GeneratedFile, union: UnionType, name: string): Code {
  const tags = discriminatorOf(union) ?? [];
  const [first] = tags;
  if (!first) return undefined;
  const members = tags.flatMap((tag) => tag.value.type.members.map(({ wire }) => ({ wire, value: wire })));
  const allTags: EnumType = { kind: "enum", declaration: undefined, members };
  const slot = { ...first, value: { ...first.value, type: allTags } };
  const cases = union.members.map((member, index) => {
    const wires = tags[index]?.value.type.members.map(({ wire }) => wire) ?? [];
    const reader = readerOf(file, member, pascalCase(name, String(wires[0])));
    return `if (${wires.map((wire) => `tag === ${literal(wire)}`).join(" || ")}) return ${reader}(input, json, key);`;
  });
  return [
    `const tag = ${supplyFromJson(file, slot, jsonName(union.members[0] as ObjectType, first), name).converted};`,
    "input.leave();",
    cases,
    "return undefined as never;",
  ];
}
