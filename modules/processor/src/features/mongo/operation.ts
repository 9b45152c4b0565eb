import type { Argument } from "../../check/argument";
import type { Context } from "../../feature";
import type { Annotation } from "../../model/annotation";
import { parseTemplate } from "./parse-template";
import { MONGO_RULES } from "./rules";
import { Survey } from "./survey";
import { type Template, TemplateSyntaxError } from "./template";

/** Each operation's options. Those that hold templates are in the order in which they take parameters. */
const OPTIONS = {
  Find: ["query", "projection", "hint", "sort", "limit", "skip"],
  Aggregate: ["pipeline", "hint", "allowDiskUse"],
  Distinct: ["query", "field"],
  CountDocuments: ["query", "hint", "limit", "skip"],
  EstimatedDocumentCount: [],
  Insert: [],
  Update: ["update", "filter", "upsert"],
  Delete: ["filter"],
} as const;

export type OperationName = keyof typeof OPTIONS;
export type TemplateOption = "query" | "projection" | "hint" | "sort" | "pipeline" | "update" | "filter";

export const OPERATION_IDS: readonly string[] = Object.keys(OPTIONS).map((name) => `@rxmicro/data-mongo#${name}`);

/** An operation decorator with its templates parsed. An option that is not set is absent. */
export interface Operation {
  readonly name: OperationName;
  readonly templates: Partial<Record<TemplateOption, Template>>;
  /** Each template as it was written, after the name of its option. */
  readonly written: string[];
  readonly survey: Survey;
  field?: string;
  limit?: number;
  skip?: number;
  allowDiskUse?: true;
  upsert?: true;
}

/** Reports bad options and templates. Gives `undefined` if a template cannot be made out. */
export function checkOperation(annotation: Annotation, context: Context): Operation | undefined {
  const name = annotation.name as OperationName;
  const options = context.argument(annotation, 0).options(...OPTIONS[name]);
  const operation: Operation = { name, templates: {}, written: [], survey: new Survey() };
  let legible = true;

  const parse = (option: TemplateOption, argument: Argument): Template[] => {
    const text = argument.string("").trim();
    legible &&= !argument.given || typeof argument.value === "string";
    if (!text) return [];
    operation.written.push(`${option}: ${text}`);
    if (option === "hint" && !/^[{['"?]/.test(text)) return [{ kind: "literal", value: text }];
    try {
      return [parseTemplate(text)];
    } catch (error) {
      if (!(error instanceof TemplateSyntaxError)) throw error;
      context.diagnostics.error(MONGO_RULES.syntax, annotation.location, `In ${option} \`${text}\`: ${error.message}.`);
      legible = false;
      return [];
    }
  };

  for (const option of OPTIONS[name]) {
    const argument = options[option];
    if (option === "allowDiskUse" || option === "upsert") {
      if (argument.boolean(false)) operation[option] = true;
    } else if (option === "limit" || option === "skip") {
      // -1 leaves it unset. To MongoDB a limit of 0 means none, which is not what it says.
      const count = argument.value === -1 ? -1 : argument.integer(option === "limit" ? 1 : 0, 2 ** 31 - 1, -1);
      if (count >= 0) operation[option] = count;
    } else if (option === "field") {
      operation.field = argument.string();
      if (operation.field) operation.survey.field("", operation.field);
      else if (argument.value === "") argument.reject("must not be empty");
    } else if (option === "pipeline") {
      const stages = argument.items().flatMap((each) => parse(option, each));
      if (legible && stages.length === 0) argument.reject("must hold at least one stage");
      const items = stages.flatMap((stage) => (stage.kind === "array" ? stage.items : [stage]));
      operation.templates.pipeline = { kind: "array", items };
      operation.survey.pipeline(items, "");
    } else {
      const [template] = parse(option, argument);
      if (!template) continue;
      operation.templates[option] = template;
      operation.survey[option === "filter" ? "query" : option](template, "");
    }
  }
  for (const fault of operation.survey.faults)
    context.diagnostics.error(MONGO_RULES.shape, annotation.location, `${fault}.`);
  return legible && operation.survey.faults.length === 0 ? operation : undefined;
}
