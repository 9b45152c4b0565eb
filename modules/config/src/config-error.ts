import { StartupError } from "@rxmicro/runtime/internal";

/**
 * A setting is bad or missing. The message names the key, its source and what was expected, and holds no secret.
 * @example
 * expect(() => getConfig(ShopConfig)).toThrow(ConfigError);
 */
export class ConfigError extends StartupError {
  override name = "ConfigError";
}
