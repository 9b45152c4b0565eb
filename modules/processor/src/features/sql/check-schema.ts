import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostic, Diagnostics } from "../../check/diagnostics";
import type { ScalarName } from "../../model/scalars";
import { SQL_RULES } from "./rules";
import type { ListedStatement } from "./statement-list";
import type { Storage } from "./storage";

/** A type as the server has it, with domains resolved. */
export interface ServerType {
  /** Its name in `pg_type`, such as `int4`, and as people write it. */
  readonly name: string;
  readonly display: string;
  /** Its `typcategory`: `S` for strings, `N` for numbers... */
  readonly category: string;
  readonly element: ServerType | undefined;
  readonly labels: readonly string[] | undefined;
}

export type Description =
  | { readonly error: string }
  | {
      readonly parameters: readonly ServerType[];
      /** `stored` tells a table's column from an expression. */
      readonly columns: readonly { readonly name: string; readonly type: ServerType; readonly stored: boolean }[];
    };

type Fit = (type: ServerType, stored: boolean) => boolean;

const named =
  (...names: string[]): Fit =>
  ({ name }) =>
    names.includes(name);
const isJson = ({ name }: ServerType): boolean => name === "json" || name === "jsonb";
const isText = ({ category }: ServerType): boolean => category === "S";
const isInteger = named("int2", "int4", "int8", "oid");
// `sum()` and `extract()` give a numeric that is whole.
const fitsWhole: Fit = (type, stored) =>
  isInteger(type, stored) || isJson(type) || (!stored && type.name === "numeric");
const fitsInstant = named("timestamptz", "timestamp");

const SCALAR_FITS: Record<ScalarName, Fit> = {
  string: ({ category, name }) => !"NBDTA".includes(category) && name !== "bytea",
  boolean: (type) => type.name === "bool" || isJson(type),
  number: (type) => (type.category === "N" && type.name !== "money") || isJson(type),
  bigint: (type) => fitsWhole(type, false),
  Byte: fitsWhole,
  Short: fitsWhole,
  Int: fitsWhole,
  Long: (type) => fitsWhole(type, false),
  Decimal: (type, stored) => fitsWhole(type, false) || (!stored && /^float/.test(type.name)),
  Char: (type) => isText(type) || type.name === "char",
  Uuid: (type) => isText(type) || isJson(type) || type.name === "uuid",
  Uint8Array: named("bytea"),
  Date: fitsInstant,
  Instant: fitsInstant,
  PlainDate: named("date"),
  PlainTime: named("time"),
  PlainDateTime: named("timestamp"),
  ZonedDateTime: (type, stored) => fitsInstant(type, stored) || isText(type),
  Duration: named("interval"),
};

/** Why a type does not fit, as the end of a sentence; `undefined` if it does. */
function misfit(storage: Storage, type: ServerType, stored: boolean): string | undefined {
  const unless = (fits: boolean): string | undefined => (fits ? undefined : "");
  switch (storage.kind) {
    case "scalar":
      return unless(SCALAR_FITS[storage.name](type, stored));
    case "list":
      if (type.element)
        return misfit(
          storage.item,
          storage.item.kind === "list" && !isJson(type.element) ? type : type.element,
          stored,
        );
      return isJson(type) ? misfit(storage.item, type, stored) : "";
    case "document":
      return unless(isJson(type) || isText(type));
    case "enum": {
      const missing = type.labels && storage.values.filter((value) => !type.labels?.includes(String(value)));
      if (missing) return missing.length > 0 ? `: it lacks ${missing.join(", ")}` : undefined;
      const category = { string: "S", number: "N", boolean: "B" }[typeof storage.values[0] as string];
      return unless(isText(type) || isJson(type) || type.category === category);
    }
  }
}

/** Has each statement described by a server that holds the project's schema, and reports what does not fit. */
export async function checkAgainstSchema(
  root: string,
  statements: readonly ListedStatement[],
  describe: (text: string) => Promise<Description>,
): Promise<Diagnostic[]> {
  const diagnostics = new Diagnostics(root);
  for (const { at, texts, parameters, results } of statements) {
    const file = join(root, at.file);
    const location = { ...at, file, text: readFileSync(file, "utf8").replace(/^\uFEFF/, "") };
    const report = (message: string): void => diagnostics.error(SQL_RULES.columnType, location, message);
    for (const described of await Promise.all(texts.map(describe))) {
      if ("error" in described) {
        diagnostics.error(SQL_RULES.rejected, location, described.error);
        continue;
      }
      for (const [index, { label, storage }] of parameters.entries()) {
        const type = described.parameters[index];
        // The server says text for a parameter that nothing constrains, and every value has a text.
        const reason = type && type.name !== "text" ? misfit(storage, type, false) : undefined;
        if (reason !== undefined)
          report(`Parameter ${index + 1} is ${type?.display}, which does not fit \`${label}\`${reason}.`);
      }
      for (const [index, { label, storage, column: name }] of results.entries()) {
        const column = name ? described.columns.find((each) => each.name === name) : described.columns[index];
        const reason = column && misfit(storage, column.type, column.stored);
        if (!column) report(`The statement returns no column ${name ?? index + 1} for \`${label}\`.`);
        else if (reason !== undefined)
          report(`Column "${column.name}" is ${column.type.display}, which does not fit \`${label}\`${reason}.`);
      }
    }
  }
  return diagnostics.list();
}
