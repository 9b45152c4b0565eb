import { type Annotation, type Constant, isConstantObject, NOT_CONSTANT, Reference } from "../model/annotation";
import type { Declaration, Location } from "../model/declaration";
import type { Diagnostics } from "./diagnostics";
import { CORE_RULES } from "./rules";

/**
 * A decorator argument or a project option, narrowed to the kind that is wanted. The processor runs on code that may
 * not type-check, so a wrong kind is reported here, and a harmless value is returned to let the run go on.
 * With no fallback, the argument is required.
 */
export class Argument {
  constructor(
    readonly value: Constant,
    private readonly label: string,
    readonly location: Location,
    private readonly diagnostics: Diagnostics,
  ) {}

  static of(annotation: Annotation, index: number, diagnostics: Diagnostics): Argument {
    const label = `argument ${index + 1} of @${annotation.name}`;
    return new Argument(annotation.arguments[index], label, annotation.location, diagnostics);
  }

  get given(): boolean {
    return this.value !== undefined;
  }

  string(fallback?: string): string {
    return this.#narrow((value) => typeof value === "string", "a string", fallback) ?? "";
  }

  boolean(fallback?: boolean): boolean {
    return this.#narrow((value) => typeof value === "boolean", "true or false", fallback) ?? false;
  }

  number(fallback?: number): number {
    return this.#narrow((value): value is number => Number.isFinite(value), "a number", fallback) ?? 0;
  }

  integer(min: number, max: number, fallback?: number): number {
    const fits = (value: Constant): value is number =>
      typeof value === "number" && Number.isInteger(value) && value >= min && value <= max;
    return this.#narrow(fits, `a whole number from ${min} to ${max}`, fallback) ?? min;
  }

  oneOf<const T extends string>(choices: readonly T[], fallback?: NoInfer<T>): T {
    const fits = (value: Constant): value is T => choices.includes(value as T);
    return this.#narrow(fits, `one of ${choices.join(", ")}`, fallback) ?? (choices[0] as T);
  }

  /** The top-level class, function or constant that the argument names; `undefined` once reported. */
  reference(): Declaration | undefined {
    const fits = (value: Constant): value is Reference => value instanceof Reference && value.declaration.topLevel;
    return this.#narrow(fits, "the name of a top-level declaration", undefined)?.declaration;
  }

  /** The items of an array. A single value counts as one item, and an absent one as none. */
  items(): Argument[] {
    if (!this.given) return [];
    if (!Array.isArray(this.value)) return [this];
    return this.value.map((item) => this.#nested(item, `an item of ${this.label}`));
  }

  /** The entries of an object with free keys. */
  entries(): [string, Argument][] {
    const object = this.#narrow(isConstantObject, "an object", {}) ?? {};
    return Object.entries(object).map(([key, value]) => [key, this.#nested(value, `"${key}" in ${this.label}`)]);
  }

  /** The named options of an object, which may be absent. Any other key is reported. */
  options<const K extends string>(...keys: readonly K[]): Record<K, Argument> {
    const given = new Map(this.entries());
    for (const key of given.keys()) {
      if (!keys.includes(key as K)) this.reject(`has no option "${key}". It takes: ${keys.join(", ")}`);
    }
    const option = (key: K): Argument => given.get(key) ?? this.#nested(undefined, `"${key}" in ${this.label}`);
    return Object.fromEntries(keys.map((key) => [key, option(key)])) as Record<K, Argument>;
  }

  /** Reports the argument. `problem` continues a sentence that starts with its name. */
  reject(problem: string): void {
    if (this.value === NOT_CONSTANT) return;
    const subject = this.label.charAt(0).toUpperCase() + this.label.slice(1);
    this.diagnostics.error(CORE_RULES.badArgument, this.location, `${subject} ${problem}.`);
  }

  #nested(value: Constant, label: string): Argument {
    return new Argument(value, label, this.location, this.diagnostics);
  }

  #narrow<T extends Constant>(
    fits: (value: Constant) => value is T,
    wanted: string,
    fallback: T | undefined,
  ): T | undefined {
    const { value } = this;
    if (value === undefined && fallback !== undefined) return fallback;
    if (fits(value)) return value;
    if (value instanceof Reference && value.declaration.kind === "variable" && value.declaration.topLevel) {
      const message = `The value of ${value.declaration.name} is not known at build time.`;
      this.diagnostics.error(CORE_RULES.notConstant, this.location, message);
    } else {
      this.reject(`must be ${wanted}`);
    }
    return fallback;
  }
}
