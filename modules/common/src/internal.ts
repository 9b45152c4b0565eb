export * from "./api-description";
export { rawJson } from "./decimal";
export { type Decorator, unprocessed } from "./decorator";
export type * from "./documentation-options";
export { show } from "./format";
export type { Mutable, Unnamed } from "./generated-types";
export { nearestName } from "./nearest-name";
export { bindPlaceholder, type SqlTerm, sqlPieces, sqlTerms, tokenizeSql } from "./sql-tokens";
