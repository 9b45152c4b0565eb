import { type SqlTerm, sqlTerms } from "@rxmicro/common/internal";
import type { Location } from "../../model/declaration";
import type { Operation } from "./ids";
import { verbIndex } from "./output-list";
import type { Inputs } from "./plan";
import { Refusal, SQL_RULES } from "./rules";

/** The statement of a decorator that has no text. `returning` is what an insert gives back, if anything. */
export function defaultText(
  operation: Operation,
  inputs: Inputs,
  returning: string | undefined,
  location: Location,
): string {
  switch (operation) {
    case "SELECT":
      throw new Refusal(SQL_RULES.statement, location, "@Select needs a text, or a CustomSelect parameter.");
    case "INSERT":
      return `INSERT INTO \${table}(\${inserted-columns}) VALUES(\${values})${returning ? ` RETURNING ${returning}` : ""}`;
    case "UPDATE":
      return "UPDATE ${table} SET ${updated-columns} WHERE ${by-id-filter}";
    case "DELETE":
      if (inputs.entity || inputs.values.length > 0) return "DELETE FROM ${table} WHERE ${by-id-filter}";
      throw new Refusal(
        SQL_RULES.statement,
        location,
        'This would delete every row. If that is meant, write @Delete("DELETE FROM ${table}").',
      );
  }
}

/** Splits a statement whose variables are expanded, and refuses what cannot be the operation's. */
export function checkedTerms(sql: string, operation: Operation, location: Location): SqlTerm[] {
  const refusal = (message: string): Refusal => new Refusal(SQL_RULES.statement, location, message);
  const terms = sqlTerms(sql);
  if (terms.at(-1)?.key === ";") terms.pop();
  const last = terms.at(-1);
  if (last?.kind === "unterminated")
    throw refusal(`The string, name or comment that starts at ${last.text.slice(0, 20)} is not closed.`);
  if (terms[verbIndex(terms)]?.key !== operation)
    throw refusal(`The statement must start with ${operation}, or with WITH and then ${operation}.`);
  if (terms.some(({ key }) => key === ";")) throw refusal("A method runs one statement.");
  const numbered = terms.find(({ kind }) => kind === "numbered");
  if (numbered) throw refusal(`Write ? in place of ${numbered.text}. RepeatParameter<T, n> fills several.`);
  return terms;
}
