import { unprocessed } from "@rxmicro/common/internal";
import type { BeanClass, Replacement } from "@rxmicro/runtime/internal";

declare const opaque: unique symbol;

/** A fake, and what it replaces. `alternative` makes one. */
export interface Alternative {
  readonly [opaque]: true;
}

/** A function is called each time that the beans are made, so it can give new fakes. */
export type Alternatives = readonly Alternative[] | (() => readonly Alternative[]);

/** The options of `alternative`. */
export interface AlternativeOptions {
  /** Replaces only the field, parameter, bean or namespace of this name. */
  readonly name?: string;
}

/**
 * Puts a fake in place of a class, or of whatever is injected as a type. It needs only the members that the test uses.
 * @example
 * alternative(OrderRepository, { findById: async () => undefined });
 * alternative<Clock>({ now: () => noon }, { name: "billingClock" });
 */
export function alternative<T>(
  type: BeanClass<T>,
  fake: NoInfer<Partial<T>>,
  options?: AlternativeOptions,
): Alternative;
export function alternative<T>(fake: NoInfer<Partial<T>>, options?: AlternativeOptions): Alternative;
export function alternative(): never {
  return unprocessed("alternative");
}

/** What the processor found out about a call of `alternative`. */
interface Target {
  readonly type: string;
  readonly label: string;
  readonly byClass: boolean;
  /** Whether some function may ask for the type after start-up, when it is too late to report that nothing did. */
  readonly usedLater: boolean;
  /** The fields that could hold a hand-made object of the type, as `Class.field`. */
  readonly fields: readonly string[];
}

export interface LinkedAlternative extends Alternative, Replacement, Target {}

/** For generated code: what `alternative` does. */
export function linkedAlternative(args: readonly unknown[], target: Target, provided?: BeanClass): Alternative {
  const [value, options] = args.slice(target.byClass ? 1 : 0) as [object, AlternativeOptions?];
  if (Object(value) !== value) {
    throw new TypeError(
      `The alternative for ${target.label} is ${String(value)}, not an object. If a hook makes it, pass a function: alternatives: () => [...]`,
    );
  }
  const type = target.byClass ? (args[0] as BeanClass) : provided;
  return { ...target, class: type, name: options?.name, value } as LinkedAlternative;
}
