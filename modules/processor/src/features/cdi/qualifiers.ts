import { type Annotation, type Constant, isConstantObject, Reference } from "../../model/annotation";
import { CUSTOM_QUALIFIER, QUALIFYING } from "./ids";

export function qualifiersAmong(annotations: readonly Annotation[]): Annotation[] {
  return annotations.filter(({ id }) => QUALIFYING.includes(id));
}

/** The name that a qualifier gives. A custom one reads `@Region("eu")`, which no `@Named` may. */
export function qualifierOf(annotations: readonly Annotation[]): string | undefined {
  const qualifier = qualifiersAmong(annotations).at(-1);
  if (qualifier?.id === CUSTOM_QUALIFIER) return `@${qualifier.name}(${qualifier.arguments.map(spell).join(", ")})`;
  const name = qualifier?.arguments[0];
  return typeof name === "string" ? name : undefined;
}

export function defaultName(typeName: string): string {
  return typeName.charAt(0).toLowerCase() + typeName.slice(1);
}

function spell(value: Constant): string {
  if (value instanceof Reference) return value.declaration.name;
  if (Array.isArray(value)) return `[${value.map(spell).join(", ")}]`;
  if (!isConstantObject(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  const entries = Object.entries(value).map(([key, item]) => `${key}: ${spell(item)}`);
  return `{ ${entries.sort().join(", ")} }`;
}
