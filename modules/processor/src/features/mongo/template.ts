/** A parsed template: relaxed JSON with placeholders. */
export type Template =
  | DocumentNode
  | { readonly kind: "array"; readonly items: readonly Template[] }
  | { readonly kind: "literal"; readonly value: string | number | boolean | null }
  | { readonly kind: "regex"; readonly pattern: string; readonly flags: string }
  | { readonly kind: "typed"; readonly type: ConstantType; readonly text: string }
  | Placeholder;

export interface DocumentNode {
  readonly kind: "document";
  readonly entries: readonly (readonly [key: string, value: Template])[];
}

export interface Placeholder {
  readonly kind: "placeholder";
}

/** The BSON types that JSON has no literal for. */
export type ConstantType = "objectId" | "date" | "int32" | "int64" | "double" | "decimal128" | "uuid";

export class TemplateSyntaxError extends Error {}
