import type { Class } from "@rxmicro/runtime/internal";
import { namespaceFor } from "./binding";
import { Config } from "./config";
import { ConfigError } from "./config-error";

type OneOrMany<T> = T | readonly T[];

/**
 * Config instances. One that stands alone takes its class's default namespace; an object gives them by namespace.
 * @example
 * const configs: ConfigInstances = [ShopConfig.of({ pageSize: 5 }), { outlet: ShopConfig.of({ pageSize: 50 }) }];
 */
export type ConfigInstances = OneOrMany<Config | { readonly [namespace: string]: Config }>;

/**
 * Config instances, as in `ConfigInstances`, and single values by their full key, as text or already typed.
 * @example
 * const config: ConfigOverrides = [ShopConfig.of({ pageSize: 5 }), { "http-server.port": 0 }];
 */
export type ConfigOverrides = OneOrMany<Config | { readonly [keyOrNamespace: string]: unknown }>;

/** What code has given: whole configs by namespace, and values by full key. */
export interface Given {
  readonly instances: ReadonlyMap<string, Config>;
  readonly values: ReadonlyMap<string, unknown>;
}

export function readGiven(given: ConfigOverrides): Given {
  const instances = new Map<string, Config>();
  const values = new Map<string, unknown>();
  const add = (config: Config, wanted?: string): void => {
    const namespace = namespaceFor(config.constructor as Class, wanted);
    if (instances.has(namespace))
      throw new ConfigError(`'${namespace}' namespace is already configured. Give it one instance.`);
    instances.set(namespace, config);
  };
  for (const item of [given].flat() as unknown[]) {
    if (item instanceof Config) add(item);
    else if (typeof item !== "object" || item === null) {
      const what = typeof item === "function" ? `the class ${item.name}` : `a value of type ${typeof item}`;
      throw new ConfigError(`Expected a config instance, but got ${what}.`);
    } else {
      for (const [key, value] of Object.entries(item)) {
        if (value instanceof Config) add(value, key);
        else if (key.includes(".")) values.set(key, value);
        else
          throw new ConfigError(
            `'${key}' is neither a namespace with a config instance nor a key such as 'http-server.port'.`,
          );
      }
    }
  }
  return { instances, values };
}
