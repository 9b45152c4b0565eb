import { type Decorator, unprocessed } from "@rxmicro/common/internal";
import type { TSchema } from "@sinclair/typebox";
import type { ConstraintOptions, Off } from "./constraints/options";

/**
 * The TypeBox schema of the JSON that reads as a `T`, constraints included.
 * @example
 * const check = TypeCompiler.Compile(schemaOf<NewOrder>());
 */
export function schemaOf<_T>(): TSchema {
  return unprocessed("schemaOf()");
}

/**
 * The value must satisfy a TypeBox schema, which is a top-level constant.
 * @example
 * const Point = Type.Tuple([Type.Number(), Type.Number()]);
 * class Marker { @Matches(Point) position!: number[] }
 */
export function Matches(schema: TSchema, options?: ConstraintOptions): Decorator;
export function Matches(options: Off): Decorator;
export function Matches(): Decorator {
  return unprocessed("@Matches");
}
