import { ConfigError } from "../config-error";

/**
 * The places that settings are read from, in the order of `sources: "all"`. A later one overrides an earlier one.
 * @example
 * configure({ sources: [ConfigSource.SEPARATE_FILE_AT_THE_CURRENT_DIR, ConfigSource.ENVIRONMENT_VARIABLES] });
 */
export const ConfigSource = {
  /** `defaultConfigValues` in `rxmicro.config.ts`, and `@DefaultConfigValue` */
  DEFAULT_CONFIG_VALUES: "DEFAULT_CONFIG_VALUES",
  /** `resources/rxmicro.properties` */
  RXMICRO_RESOURCE: "RXMICRO_RESOURCE",
  /** `resources/<namespace>.properties` */
  SEPARATE_RESOURCE: "SEPARATE_RESOURCE",
  /** `HTTP_SERVER_PORT=9090` or `http-server.port=9090` */
  ENVIRONMENT_VARIABLES: "ENVIRONMENT_VARIABLES",
  /** `~/rxmicro.properties` */
  RXMICRO_FILE_AT_THE_HOME_DIR: "RXMICRO_FILE_AT_THE_HOME_DIR",
  /** `~/.rxmicro/rxmicro.properties` */
  RXMICRO_FILE_AT_THE_RXMICRO_CONFIG_DIR: "RXMICRO_FILE_AT_THE_RXMICRO_CONFIG_DIR",
  /** `./rxmicro.properties` */
  RXMICRO_FILE_AT_THE_CURRENT_DIR: "RXMICRO_FILE_AT_THE_CURRENT_DIR",
  /** `~/<namespace>.properties` */
  SEPARATE_FILE_AT_THE_HOME_DIR: "SEPARATE_FILE_AT_THE_HOME_DIR",
  /** `~/.rxmicro/<namespace>.properties` */
  SEPARATE_FILE_AT_THE_RXMICRO_CONFIG_DIR: "SEPARATE_FILE_AT_THE_RXMICRO_CONFIG_DIR",
  /** `./<namespace>.properties` */
  SEPARATE_FILE_AT_THE_CURRENT_DIR: "SEPARATE_FILE_AT_THE_CURRENT_DIR",
  /** The argument `-Dhttp-server.port=9090` */
  SYSTEM_PROPERTIES: "SYSTEM_PROPERTIES",
} as const;
export type ConfigSource = keyof typeof ConfigSource;

export type SourceChoice = "default" | "container" | "all" | readonly ConfigSource[];

export const DEFAULT_SOURCES: readonly ConfigSource[] = [
  "DEFAULT_CONFIG_VALUES",
  "RXMICRO_RESOURCE",
  "SEPARATE_RESOURCE",
  "ENVIRONMENT_VARIABLES",
  "SYSTEM_PROPERTIES",
];

export function chooseSources(choice: SourceChoice): readonly ConfigSource[] {
  const all = Object.values(ConfigSource);
  if (choice === "default") return DEFAULT_SOURCES;
  if (choice === "all") return all;
  if (choice === "container")
    return ["DEFAULT_CONFIG_VALUES", "ENVIRONMENT_VARIABLES", "SEPARATE_FILE_AT_THE_RXMICRO_CONFIG_DIR"];
  if (!Array.isArray(choice))
    throw new ConfigError(`sources must be "default", "container", "all" or a list, not '${choice}'.`);
  for (const source of choice) {
    if (!all.includes(source))
      throw new ConfigError(`'${source}' is not a config source. They are: ${all.join(", ")}.`);
  }
  return [...choice];
}
