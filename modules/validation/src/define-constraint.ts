import { type Decorator, unprocessed } from "@rxmicro/common/internal";
import type { ConstraintOptions, Off } from "./constraints/options";

/** A rule of your own. The processor reads all but `check` at build time, so those must be constants. */
export interface ConstraintDefinition<T, Options> {
  /** Says what is wrong, or gives `undefined` for a good value. It is never given `null` or `undefined`. */
  check(value: T, options: Options): string | undefined;
  /** JSON Schema keywords that say the same, for `schemaOf` and the API documents. */
  readonly schema?: Readonly<Record<string, unknown>>;
  /** A good value as JSON, for the API documents. */
  readonly example?: unknown;
  readonly description?: string;
}

/** The decorator that `defineConstraint` makes. Its options may be left out if all are optional. */
export interface Constraint<T, Options> {
  (
    ...options: Partial<Options> extends Options
      ? [options?: Options & ConstraintOptions]
      : [options: (Options & ConstraintOptions) | Off]
  ): Decorator;
  readonly check: (value: T, options: Options) => string | undefined;
}

/**
 * Makes a constraint for values of type `T`. Keep it in a top-level constant, whose name is the decorator's.
 * @example
 * export const MultipleOf = defineConstraint({
 *   check: (value: Int, { step }: { step: number }) => (value % step ? `Expected a multiple of ${step}!` : undefined),
 * });
 * class Line { @MultipleOf({ step: 6 }) bottles!: Int }
 */
export function defineConstraint<T, Options extends object = Record<never, never>>(
  definition: ConstraintDefinition<T, Options>,
): Constraint<T, Options> {
  return Object.assign(() => unprocessed("A constraint made by defineConstraint"), {
    check: definition.check.bind(definition),
  });
}
