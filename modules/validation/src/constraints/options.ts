/** The options that every constraint has. */
export interface ConstraintOptions {
  /** As if the constraint were not written. In a subclass, it cancels the inherited one. */
  readonly off?: boolean;
}

/** The options of a constraint that sets a least or a greatest value, length or size. */
export interface BoundOptions extends ConstraintOptions {
  /** Whether the bound itself is allowed. Default: true. */
  readonly inclusive?: boolean;
}

/** Cancels a constraint without repeating its value. */
export interface Off {
  readonly off: true;
}
