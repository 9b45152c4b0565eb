import { afterEach, beforeEach } from "bun:test";
import { unprocessed } from "@rxmicro/common/internal";
import { type ConfigOverrides, overrideConfig } from "@rxmicro/config/internal";
import { awaitedBeanFor, type BeanClass, type Need } from "@rxmicro/runtime/internal";
import type { Alternatives } from "./alternative";
import { TestBeans } from "./test-beans";

export interface ComponentTestOptions<T> {
  /** Fakes to use in place of beans, repositories, clients and hand-made dependencies. */
  readonly alternatives?: Alternatives;
  /** Applied on top of every other config source. */
  readonly config?: ConfigOverrides;
  /** Makes the instance, for a class whose constructor takes values that are not beans. Nothing is injected into it. */
  readonly create?: () => T | Promise<T>;
}

export interface ComponentTest<T> {
  /** New for each test, as is every bean that it needs. */
  readonly instance: T;
}

/**
 * Makes a bean before each test of the enclosing file or `describe` block, and closes it afterwards.
 * @example
 * const checkout = componentTest(Checkout, { alternatives: [alternative<Clock>({ now: () => noon })] });
 * test("stamps the order", () => {
 *   expect(checkout.instance.place(order).placedAt).toBe(noon);
 * });
 */
export function componentTest<T extends object>(
  _type: BeanClass<T>,
  _options?: ComponentTestOptions<NoInfer<T>>,
): ComponentTest<T> {
  return unprocessed("componentTest");
}

/** For generated code: what `componentTest` does. There is no `need` if the options have `create`. */
export function linkedComponentTest(args: readonly unknown[], need?: () => Need): ComponentTest<object> {
  const [type, { alternatives, config, create } = {}] = args as [BeanClass, ComponentTestOptions<object>?];
  let instance: object | undefined;
  let setUp: AsyncDisposableStack | undefined;

  beforeEach(async () => {
    await using steps = new AsyncDisposableStack();
    if (config) steps.defer(overrideConfig(config));
    const beans = steps.use(new TestBeans(alternatives));
    const made = (await (create ? create() : awaitedBeanFor(need?.() as Need))) as object;
    if (create) beans.add(made);
    beans.started();
    instance = made;
    setUp = steps.move();
  });
  afterEach(async () => {
    instance = undefined;
    await setUp?.disposeAsync();
  });

  return {
    get instance() {
      if (instance) return instance;
      throw new Error(`There is no ${type.name} now. Call componentTest() outside any test, and use it inside one`);
    },
  };
}
