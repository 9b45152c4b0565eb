import { DECIMAL } from "./scalars";
import { tryParse, type ValueType } from "./value-type";

/** A value whose type is told from its text: a boolean, a `bigint`, a `Decimal`, or else the string. */
export const UNTYPED: ValueType = {
  expected: "any text",
  parse(text) {
    if (text === "true" || text === "false") return text === "true";
    if (/^[+-]?\d+$/.test(text)) return BigInt(text);
    return (/^[\d+-]\S*$/.test(text) ? tryParse(DECIMAL, text) : undefined) ?? text;
  },
};
