import { type Decorator, unprocessed } from "@rxmicro/common/internal";

/**
 * Adds a fixed header value, on a class or a method: to a server's successful responses, or to a client's requests.
 * @example
 * @AddHeader("Vary", "Accept-Language") class Catalogue {}
 */
export function AddHeader(name: string, value: string): Decorator;
export function AddHeader(value: string, options: { readonly name: string }): Decorator;
export function AddHeader(header: { readonly name: string; readonly value: string }): Decorator;
export function AddHeader(): Decorator {
  return unprocessed("@AddHeader");
}

/**
 * Like `@AddHeader`, but replaces the values that the class or an `@AddHeader` gave that header.
 * @example
 * @SetHeader("Cache-Control", "no-store") class Accounts {}
 */
export function SetHeader(name: string, value: string): Decorator;
export function SetHeader(value: string, options: { readonly name: string }): Decorator;
export function SetHeader(header: { readonly name: string; readonly value: string }): Decorator;
export function SetHeader(): Decorator {
  return unprocessed("@SetHeader");
}
