import { type Field, isLibraryType } from "../../model/types";
import { type Code, lines, pascalCase } from "../../write/code";
import type { GeneratedFile } from "../../write/generated-file";
import { valueText } from "../../write/type-text";
import { parserFor } from "../json/codecs";
import { buildModel, type Supply } from "../json/write-model";
import { readJson, supplyFromJson } from "../json/write-readers";
import type { Binding, Envelope } from "../rest/bindings";
import { supplyFromText } from "../rest/write-text";
import type { Operation } from "./model";

/** Whether the method's type has a place for a 404. */
export function isOptional({ result }: Operation): boolean {
  return result.type.kind !== "void" && result.type.kind !== "unknown" && (result.optional || result.nullable);
}

/** The function that reads a method's result from a reply; `undefined` if it has none. Methods that read alike share one. */
export function replyReader(file: GeneratedFile, operation: Operation): string | undefined {
  const { member, result, envelope } = operation;
  const { type } = result;
  if (type.kind === "void") return undefined;
  const hint = pascalCase(("name" in type && type.name) || member.name);
  const absent = result.optional ? "undefined" : "null";
  const isResponse = isLibraryType(type, "global#Response");
  // A model with a status or headers can describe a 204.
  const hasNoResult = envelope || isResponse ? "reply.status === 404" : "reply.hasNoResult";

  let read: Code = "return reply.toResponse();";
  if (envelope) read = readEnvelope(file, envelope, hint);
  else if (!isResponse) {
    read = [
      "const input = reply.input();",
      `const json = reply.document(input, ${parserFor(file, [type])});`,
      result.nullable && "if (json === null) return null;",
      `return ${readJson(file, type, "json", "undefined", hint)};`,
    ];
  }
  const body = lines(isOptional(operation) && `if (${hasNoResult}) return ${absent};`, read);
  return file.declare(type, `reply ${body}`, `read${hint}Reply`, (own) => [
    `function ${own}(reply: ${file.useType("@rxmicro/rest-client/internal", "Reply")}): ${valueText(file, result, hint)} {`,
    body,
    "}",
  ]);
}

function readEnvelope(file: GeneratedFile, { model, fields }: Envelope, hint: string): Code {
  const inJson = fields.filter(({ part }) => part === "json").map(({ slot }) => slot.value.type);
  return [
    fields.some(({ part }) => ["json", "header", "requestId"].includes(part)) && "const input = reply.input();",
    inJson.length > 0 && `const fields = reply.jsonFields(input, ${parserFor(file, inJson)});`,
    buildModel(
      file,
      model,
      fields.map((field) => supply(file, field, hint)),
      hint,
    ),
    "return model;",
  ];
}

function supply(file: GeneratedFile, binding: Binding<Field>, hint: string): Supply<Field> {
  const { slot, part, name } = binding;
  const { type } = slot.value;
  const direct = (converted: string): Supply<Field> => ({ slot, raw: undefined, converted });
  switch (part) {
    case "status":
      return direct(type.kind === "enum" ? `reply.status as ${valueText(file, slot.value)}` : "reply.status");
    case "headers":
      return direct("reply.headers");
    case "body":
      return direct(type.kind === "scalar" && type.name === "string" ? "reply.text()" : "reply.body");
    case "json":
      return supplyFromJson(file, slot, name, hint);
    default:
      return supplyFromText(file, { ...binding, part: "header" }, "reply");
  }
}
