import { type Decorator, unprocessed } from "@rxmicro/common/internal";

/**
 * Puts a prefix before every path of a class. It follows a URL version unless `position` says otherwise.
 * @example
 * @BaseUrlPath("/orders") class Orders {}
 */
export function BaseUrlPath(
  path: string,
  options?: { readonly position?: "AFTER_VERSION" | "BEFORE_VERSION" },
): Decorator;
export function BaseUrlPath(): Decorator {
  return unprocessed("@BaseUrlPath");
}

/**
 * Gives a class a version: a path prefix by default, or the value of the `Api-Version` header.
 * @example
 * @Version("v2", { strategy: "HEADER" }) class Orders {}
 */
export function Version(version: string, options?: { readonly strategy?: "URL_PATH" | "HEADER" }): Decorator;
export function Version(): Decorator {
  return unprocessed("@Version");
}
