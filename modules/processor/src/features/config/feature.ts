import type { Context, Feature } from "../../feature";
import type { Declaration } from "../../model/declaration";
import type { SourceClass } from "../../model/source";
import { checkConfig, checkOutsideConfig } from "./check";
import { classDefaults, DEFAULTS_OPTION, projectDefaults } from "./defaults";
import {
  type ConfigClass,
  type ConfigModel,
  DEFAULT_SUPPLIER,
  DEFAULT_VALUE,
  findConfig,
  SECRET,
  SINGLETON,
} from "./model";
import { readConfigs } from "./read";
import { CONFIG_RULES } from "./rules";
import { writeBinding, writeClassDefaults } from "./write";

export const configFeature: Feature<ConfigModel> = {
  rules: CONFIG_RULES,
  options: [DEFAULTS_OPTION],
  decorators: {
    [SECRET]: { on: ["field"] },
    [SINGLETON]: { on: ["class"] },
    [DEFAULT_VALUE]: { on: ["class"], repeatable: true },
    [DEFAULT_SUPPLIER]: { on: ["class"], repeatable: true },
  },
  read: readConfigs,
  check(model, context) {
    for (const config of model.configs) checkConfig(config, context.diagnostics);
    projectDefaults(model, context);
    for (const type of model.decorated) {
      checkOutsideConfig(type, context.diagnostics);
      classDefaults(type, model, context);
    }
  },
  write(model, output, context) {
    const defaults = projectDefaults(model, context);
    for (const config of model.configs) writeBinding(config, defaults, model, output);
    for (const type of model.decorated) writeClassDefaults(type, classDefaults(type, model, context), output);
  },
};

/**
 * Says which config a repository or a client reads, so that its `@DefaultConfigValue` decorators are checked and
 * generated. Await it in a feature's `read`. `configClass` is a declaration, or the id of one of the framework's;
 * with no `namespace`, that class's own is used. Gives the config class, or `undefined` if it is none.
 */
export async function declareConfigUse(
  context: Context,
  type: SourceClass,
  namespace: string | undefined,
  configClass: Declaration | string,
): Promise<ConfigClass | undefined> {
  const model = await context.modelOf(configFeature);
  const config = findConfig(model, configClass);
  const used = namespace || config?.namespace;
  if (used) model.users.set(type.declaration, { namespace: used, config });
  return config;
}
