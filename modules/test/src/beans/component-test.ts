import { unprocessed } from "@rxmicro/common/internal";
import { awaitedBeanFor, type BeanClass, type Need } from "@rxmicro/runtime/internal";
import { Subject, type SubjectOptions, type TestSetUp } from "../lifecycle/subject";

/** The options of `componentTest`. */
export interface ComponentTestOptions<T> extends SubjectOptions {
  /** Makes the instance, for a class whose constructor takes values that are not beans. Nothing is injected into it. */
  readonly create?: () => T | Promise<T>;
}

/** What `componentTest` gives. */
export interface ComponentTest<T> {
  /** New for each test, as is every bean that it needs. */
  readonly instance: T;
  /** Makes the instance anew, with this on top of what the block gives. */
  start(setUp?: TestSetUp): Promise<T>;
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
  const [type, options = {}] = args as [BeanClass, ComponentTestOptions<object>?];
  const { create } = options;
  const misuse = `There is no ${type.name} now. Call componentTest() outside any test, and use it inside one`;
  const subject = new Subject(misuse, options, async (beans) => {
    const made = (await (create ? create() : awaitedBeanFor(need?.() as Need))) as object;
    if (create) beans.add(made);
    return made;
  });
  return {
    get instance() {
      return subject.value;
    },
    start: (setUp) => subject.start(setUp),
  };
}
