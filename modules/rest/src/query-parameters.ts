import { type Decorator, unprocessed } from "@rxmicro/common/internal";

/**
 * Adds a fixed query parameter to the requests of a client, or of one of its methods. `${name}` reads the config.
 * @example
 * @RestClient() @AddQueryParameter("key", "${accessKey}") abstract class Maps {}
 */
export function AddQueryParameter(name: string, value: string): Decorator;
export function AddQueryParameter(value: string, options: { readonly name: string }): Decorator;
export function AddQueryParameter(parameter: { readonly name: string; readonly value: string }): Decorator;
export function AddQueryParameter(): Decorator {
  return unprocessed("@AddQueryParameter");
}

/**
 * Like `@AddQueryParameter`, but replaces the values that the class or an `@AddQueryParameter` gave that parameter.
 * @example
 * @RestClient() @SetQueryParameter("units", "metric") abstract class Maps {}
 */
export function SetQueryParameter(name: string, value: string): Decorator;
export function SetQueryParameter(value: string, options: { readonly name: string }): Decorator;
export function SetQueryParameter(parameter: { readonly name: string; readonly value: string }): Decorator;
export function SetQueryParameter(): Decorator {
  return unprocessed("@SetQueryParameter");
}

/**
 * Makes a client send a list as `tag=a&tag=b`, in place of joining its items by `|`.
 * @example
 * class Search { @Parameter("tag") @RepeatQueryParameter() tags!: string[] }
 */
export function RepeatQueryParameter(): Decorator {
  return unprocessed("@RepeatQueryParameter");
}

/**
 * `@RepeatQueryParameter` as a type.
 * @marker
 * @example
 * type Find = (tags: RepeatQueryParameter<string[], "tag">) => Promise<void>;
 */
export type RepeatQueryParameter<T, _Name extends string = ""> = T;
