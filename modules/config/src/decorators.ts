import { type Decorator, unprocessed } from "@rxmicro/common/internal";
import type { Config } from "./config";

interface DefaultOptions {
  /** The class whose default namespace the name belongs to. */
  readonly configClass?: new () => Config;
}

/**
 * Keeps a config field's value out of every message, trace and printed config.
 * @example
 * class SigningConfig extends Config {
 *   @Secret() key!: string;
 * }
 */
export function Secret(): Decorator {
  return unprocessed("@Secret");
}

/**
 * Allows a config class only its default namespace.
 * @example
 * @SingletonConfigClass()
 * class ShopConfig extends Config {}
 */
export function SingletonConfigClass(): Decorator {
  return unprocessed("@SingletonConfigClass");
}

/**
 * Changes a default of the config that a repository or a REST client uses. Every other source overrides it.
 * @example
 * @DefaultConfigValue("database", "shop")
 * @PostgreSQLRepository()
 * abstract class OrderRepository {}
 */
export function DefaultConfigValue(
  name: string,
  value: string | number | boolean | bigint,
  options?: DefaultOptions,
): Decorator;
export function DefaultConfigValue(): Decorator {
  return unprocessed("@DefaultConfigValue");
}

/**
 * Like `@DefaultConfigValue`, with a top-level function that gives the value, or its text, when the config is loaded.
 * @example
 * @DefaultConfigValueSupplier("host", nearestReplica)
 * @PostgreSQLRepository()
 * abstract class ReportRepository {}
 */
export function DefaultConfigValueSupplier(name: string, supplier: () => unknown, options?: DefaultOptions): Decorator;
export function DefaultConfigValueSupplier(): Decorator {
  return unprocessed("@DefaultConfigValueSupplier");
}
