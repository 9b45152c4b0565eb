/** Stands in generated code for a user's type that it cannot name, such as a private enum or a branded string. */
// biome-ignore lint/suspicious/noExplicitAny: the type has to fit in both directions
export type Unnamed = any;

/** Lets generated code fill in a model's `readonly` fields. */
export type Mutable<T> = { -readonly [K in keyof T]: T[K] };
