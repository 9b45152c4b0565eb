import { Config } from "./config";
import { Secret, SingletonConfigClass } from "./decorators";

/**
 * Strings to mask wherever the framework logs requests, responses and settings. Its namespace is `secrets`.
 * @example
 * configure({ configs: [SecretsConfig.of({ values: "first-token;second-token" })] });
 */
@SingletonConfigClass()
export class SecretsConfig extends Config {
  /** The secrets, in one text. */
  @Secret() values?: string;
  /** What separates them. */
  regex: RegExp = /;/;
}
