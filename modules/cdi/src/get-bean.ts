import { unprocessed } from "@rxmicro/common/internal";
import type { BeanClass } from "@rxmicro/runtime/internal";

/** The options of `getBean` and `getBeanAsync`. */
export interface GetBeanOptions {
  /** Chooses a bean, or a namespace, as `@Named` does. It must be a constant. */
  readonly name?: string;
}

/**
 * Gives a bean, and makes it on first use. It throws if that would need waiting; `getBeanAsync` does not.
 * @example
 * const checkout = getBean(Checkout);
 * const gateway = getBean<PaymentGateway>({ name: "card" });
 */
export function getBean<T>(type: BeanClass<T>, options?: GetBeanOptions): T;
export function getBean<T>(options?: GetBeanOptions): T;
export function getBean(): never {
  return unprocessed("getBean");
}

/**
 * Gives a bean once it, and all that it needs, has started.
 * @example
 * const catalog = await getBeanAsync(Catalog);
 */
export function getBeanAsync<T>(type: BeanClass<T>, options?: GetBeanOptions): Promise<T>;
export function getBeanAsync<T>(options?: GetBeanOptions): Promise<T>;
export function getBeanAsync(): never {
  return unprocessed("getBeanAsync");
}
