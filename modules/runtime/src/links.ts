/** A class, abstract or not, whatever its constructor takes. */
export type Class<T = object> = abstract new (...args: never[]) => T;

/** Holds one kind of generated code (routes, a config binding...) for each class that has it. */
export class Links<T> {
  readonly #byClass = new WeakMap<Class, T>();

  set(type: Class, generated: T): void {
    this.#byClass.set(type, generated);
  }

  get(type: Class): T | undefined {
    return this.#byClass.get(type);
  }
}
