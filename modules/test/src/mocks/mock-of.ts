import { type Mock, mock } from "bun:test";
import { afterEveryTest, aroundEachTest, isInTest } from "../lifecycle/hooks";

type AnyFunction = (...args: never[]) => unknown;

/** A `T` whose methods are `bun:test` mocks. */
export type MockOf<T> = {
  -readonly [K in keyof T]: NonNullable<T[K]> extends infer Method extends AnyFunction ? Mock<Method> : T[K];
} & T;

/** `await`, `JSON.stringify` and the matchers look for these on any object. */
const PROBED = new Set(["then", "toJSON", "asymmetricMatch", "$$typeof"]);

/**
 * A mock of an interface or a class. Each method is a `bun:test` mock, which gives `undefined` until it is told otherwise.
 * `defaults` gives fields their values and methods their behaviour. A mock made outside a test goes back to that after each.
 * @example
 * const orders = mockOf<OrderRepository>();
 * test("finds", async () => {
 *   orders.findById.mockResolvedValue(order);
 * });
 */
export function mockOf<T extends object>(defaults: NoInfer<Partial<T>> = {}): MockOf<T> {
  if (typeof defaults !== "object" || defaults === null)
    throw new TypeError("mockOf takes the type in angle brackets, and default members if any: mockOf<Clock>()");
  const members: Record<PropertyKey, unknown> = {};
  const methods = new Map<PropertyKey, Mock<AnyFunction>>();
  const defaultOf = (name: PropertyKey): AnyFunction | undefined =>
    Reflect.get(defaults, name) as AnyFunction | undefined;

  const mocked = new Proxy(members, {
    get(_, name) {
      if (name in members) return members[name];
      const hasDefault = name in defaults;
      if (hasDefault && typeof defaultOf(name) !== "function") return defaultOf(name);
      if (!hasDefault && (typeof name === "symbol" || PROBED.has(name))) return undefined;
      return methods.getOrInsertComputed(name, () => mock(defaultOf(name)).mockName(String(name)));
    },
  });

  if (!isInTest()) {
    afterEveryTest(() => {
      for (const name of Reflect.ownKeys(members)) delete members[name];
      for (const [name, method] of methods) {
        method.mockReset();
        const behaviour = defaultOf(name);
        if (behaviour) method.mockImplementation(behaviour);
      }
    });
    try {
      aroundEachTest(() => {});
    } catch {
      // Inside a test or a hook none can be added.
    }
  }
  return mocked as MockOf<T>;
}
