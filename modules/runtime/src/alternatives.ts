/** A test's stand-in for whatever is asked for as `type`. */
export interface Replacement {
  /** A type's id, such as `mongodb#MongoClient`. */
  readonly type: string;
  /** Limits it to one field, bean or namespace. */
  readonly name: string | undefined;
  readonly value: object;
}

let active: readonly Replacement[] = [];

/** For the test kit: puts these alternatives in force, in place of any earlier ones. */
export function setAlternatives(replacements: readonly Replacement[]): void {
  active = replacements;
}

/** What the running test has put in place of a library object, such as the pool of a namespace. */
export function alternativeFor<T>(type: string, namespace: string): T | undefined {
  const ofType = active.filter((each) => each.type === type);
  return (ofType.find(({ name }) => name === namespace) ?? ofType.find(({ name }) => !name))?.value as T | undefined;
}
