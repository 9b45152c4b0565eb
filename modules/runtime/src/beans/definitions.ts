import { type Class, Links } from "../links";
import { StartupError } from "../startup-error";

/** Any class, even one whose constructor is private. */
export type BeanClass<T = object> = { readonly prototype: T; readonly name: string };

/** A class whose file cannot be imported up front, because of an import cycle or because it starts the service. */
export interface LateClass {
  readonly id: string;
  readonly load?: () => unknown;
  readonly loadAsync?: () => Promise<unknown>;
}

export interface BeanReference {
  readonly bean: BeanClass | LateClass;
  /** Tells apart the beans of one class: a factory's product, or the type arguments of a generic class. */
  readonly variant?: string;
  readonly name?: string;
}

/** An injection point, as the processor resolved it. With none of `bean`, `all` and `get`, nothing fills it. */
export interface Need extends Partial<BeanReference> {
  /** The name of the field or parameter. */
  readonly point?: string;
  /** The id of its declared type, or of its items' type. */
  readonly type: string;
  readonly all?: readonly BeanReference[];
  /** Gives an object that another module keeps, such as a config or a pool. */
  readonly get?: () => unknown;
  /** Set where only a test's alternative can fill a required point: what to say if there is none. */
  readonly missing?: string;
}

// biome-ignore lint/suspicious/noExplicitAny: the processor has matched each value to its parameter
type Injected = any;

export interface Definition {
  /** A function, so that no class is touched while files are still loading. */
  readonly needs?: () => readonly Need[];
  /** Takes a value for each need. */
  readonly create: (...values: Injected[]) => unknown;
  readonly start?: (bean: Injected) => unknown;
  /** Whether `create` or `start` is declared to return a promise. */
  readonly async?: true;
  /** Whether the framework implements the class. */
  readonly provided?: true;
}

/** The variant of what a factory class makes. */
export const PRODUCT = "product";

const definitions = new Links<Map<string, Definition>>();
const classesById = new Map<string, BeanClass>();

/** For generated code: says how to make a bean. */
export function linkBean(type: BeanClass, definition: Definition, variant = ""): void {
  definitions.set(type as Class, (definitions.get(type as Class) ?? new Map()).set(variant, definition));
}

/** For generated code: announces a class that is referred to as a `LateClass`. */
export function linkLateClass(type: BeanClass, id: string): void {
  classesById.set(id, type);
}

export function findDefinition(type: BeanClass, variant = ""): Definition | undefined {
  return definitions.get(type as Class)?.get(variant);
}

/** The processor writes no definition for a controller that needs nothing. */
export function definitionOf(type: BeanClass, variant = ""): Definition {
  if (!findDefinition(type, variant)) linkBean(type, { create: () => new (type as new () => object)() }, variant);
  return findDefinition(type, variant) as Definition;
}

export function isLate(bean: BeanClass | LateClass): bean is LateClass {
  return typeof bean !== "function";
}

export function isDefined({ id }: LateClass): boolean {
  return classesById.has(id);
}

export function lateClass({ id }: LateClass): BeanClass {
  const type = classesById.get(id);
  if (type) return type;
  const file = id.slice(0, id.lastIndexOf("#"));
  throw new StartupError(
    `${id.slice(file.length + 1)} is needed before ${file} has defined it. A file that starts the service is never loaded for the sake of a bean: move the class to a file of its own.`,
  );
}
