import { type ApiDescription, type ApiParameter, type ApiSchema, rawJson } from "@rxmicro/common/internal";

export const SCHEMA_PREFIX = "#/components/schemas/";

/** Reads what the processor wrote, keeping every digit of every number. */
export function parseDescription(json: string): ApiDescription {
  return JSON.parse(json, (_key, value, context?: { source?: string }) =>
    typeof value === "number" && context?.source && String(value) !== context.source ? rawJson(context.source) : value,
  );
}

/** A parameter's example as it travels in a path, a query or a header, before any percent-encoding. */
export function exampleText({ example, separator }: ApiParameter): string {
  const text = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));
  return Array.isArray(example) ? example.map(text).join(separator) : text(example);
}

/** Copies a schema with `change` applied to it and to every schema within it, but not to data such as examples. */
export function mapSchema(schema: ApiSchema, change: (schema: ApiSchema) => ApiSchema): ApiSchema {
  const nested = (each: unknown): unknown => (typeof each === "object" ? mapSchema(each as ApiSchema, change) : each);
  const entries = Object.entries(schema).map(([keyword, value]) => {
    if (["items", "additionalProperties", "propertyNames", "not"].includes(keyword)) return [keyword, nested(value)];
    if (["anyOf", "oneOf", "allOf"].includes(keyword)) return [keyword, (value as unknown[]).map(nested)];
    if (keyword !== "properties") return [keyword, value];
    return [keyword, Object.fromEntries(Object.entries(value as object).map(([name, each]) => [name, nested(each)]))];
  });
  return change(Object.fromEntries(entries));
}

export function referencedName({ $ref }: ApiSchema): string | undefined {
  return typeof $ref === "string" ? $ref.slice(SCHEMA_PREFIX.length) : undefined;
}

/** The named schemas that these lead to, sorted by name. */
export function schemasUsedBy(roots: readonly ApiSchema[], { schemas }: ApiDescription): [string, ApiSchema][] {
  const found = new Map<string, ApiSchema>();
  const visit = (schema: ApiSchema): ApiSchema => {
    const name = referencedName(schema);
    if (name !== undefined && !found.has(name)) {
      found.set(name, schemas[name] as ApiSchema);
      mapSchema(schemas[name] as ApiSchema, visit);
    }
    return schema;
  };
  for (const root of roots) mapSchema(root, visit);
  return [...found].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Gives each name as it is the first time, and with a number from then on. */
export function uniqueNames(separator = ""): (wanted: string) => string {
  const taken = new Set<string>();
  return (wanted) => {
    let name = wanted;
    // Some file systems ignore case.
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${wanted}${separator}${count}`;
    taken.add(name.toLowerCase());
    return name;
  };
}
