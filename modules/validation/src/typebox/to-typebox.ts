import { type TLiteralValue, type TSchema, Type } from "@sinclair/typebox";
import { registerFormats } from "./formats";

/** The JSON Schema that the processor writes. */
interface Source {
  readonly type?: string;
  readonly format?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly enum?: readonly TLiteralValue[];
  readonly properties?: Readonly<Record<string, Source>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: Source;
  readonly items?: Source;
  readonly anyOf?: readonly Source[];
  readonly allOf?: readonly Source[];
  /** The name of a definition, or the index of a user's schema. */
  readonly $ref?: string | number;
  readonly [keyword: string]: unknown;
}

const BITS: Readonly<Record<string, number>> = { int8: 8, int16: 16, int32: 32, int64: 64 };

/** Rebuilds a JSON Schema from TypeBox's types. `definitions` are its recursive models, and `given` users' own schemas. */
export function toTypeBox(
  root: Source,
  definitions: Readonly<Record<string, Source>> = {},
  given: readonly TSchema[] = [],
): TSchema {
  registerFormats();
  if (Object.keys(definitions).length === 0) return convert(root, given);
  // No model can have this name.
  const entry = typeof root.$ref === "string" ? root.$ref : "schema-root";
  const named = Object.entries({ [entry]: root, ...definitions }).map(([name, each]) => [name, convert(each, given)]);
  return Type.Module(Object.fromEntries(named) as Record<string, TSchema>).Import(entry);
}

function convert(source: Source, given: readonly TSchema[]): TSchema {
  const { $ref, anyOf, allOf, items, properties, required = [], additionalProperties, ...options } = source;
  const nested = (each: Source): TSchema => convert(each, given);
  if (typeof $ref === "number") return given[$ref] as TSchema;
  if ($ref !== undefined) return Type.Ref($ref, options);
  if (anyOf) return Type.Union(anyOf.map(nested), options);
  if (allOf) return Type.Intersect(allOf.map(nested), options);
  if (items) return Type.Array(nested(items), options);
  // TypeBox's own pattern for any key misses one with a line break.
  if (additionalProperties)
    return Type.Record(Type.String({ pattern: "^[\\s\\S]*$" }), nested(additionalProperties), options);
  if (properties) {
    const fields = Object.entries(properties).map(([name, each]) => [
      name,
      required.includes(name) ? nested(each) : Type.Optional(nested(each)),
    ]);
    return Type.Object(Object.fromEntries(fields), options);
  }
  return options.enum ? choice(options) : scalar(options);
}

/** TypeBox checks a union's literals and no other keyword, so the literals that those refuse are left out by the processor. */
function choice(options: Source): TSchema {
  const literals = (options.enum ?? []).map((value) => Type.Literal(value));
  return Type.Union(literals, options);
}

function scalar(options: Source): TSchema {
  switch (options.type) {
    case "string":
      return Type.String(options);
    case "boolean":
      return Type.Boolean(options);
    case "number":
      return Type.Number(options);
    case "integer": {
      // TypeBox takes no range from a format.
      const limit = 2 ** ((BITS[options.format ?? ""] ?? Infinity) - 1);
      return Type.Integer(limit === Infinity ? options : { minimum: -limit, maximum: limit - 1, ...options });
    }
    case "null":
      return Type.Null(options);
    default:
      return Type.Unknown(options);
  }
}
