import { unprocessed } from "@rxmicro/common/internal";

/** The options of `validate`. */
export interface ValidateOptions {
  /** Goes on after the first failure, and lists up to 100. Default: false. */
  readonly allErrors?: boolean;
}

/** One failure. `field` is a path such as `items[2].sku`, and is empty for the value as a whole. */
export interface FieldError {
  readonly field: string;
  readonly message: string;
}

/**
 * What `validate` throws. Its message is that of the first failure.
 * @example
 * if (error instanceof ValidationError) await deadLetters.add(message, error.errors);
 */
export class ValidationError extends Error {
  override readonly name = "ValidationError";

  constructor(readonly errors: readonly FieldError[]) {
    super(errors[0]?.message);
  }
}

/**
 * Reads parsed JSON as a `T`, as the server reads a body: presence, types and constraints are checked, and the result
 * is a new value with only the declared fields. Throws a `ValidationError`.
 * @example
 * const order = validate<NewOrder>(JSON.parse(message));
 */
export function validate<T>(value: unknown, options?: ValidateOptions): T;
export function validate(): never {
  return unprocessed("validate()");
}
