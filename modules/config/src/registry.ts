import { type Binding, bindingOf, type DefaultValue, namespaceFor, type Properties, propertiesOf } from "./binding";
import type { Config } from "./config";
import { ConfigError } from "./config-error";
import { type ConfigInstances, type ConfigOverrides, type Given, readGiven } from "./given";
import { bind, copyOf, type Loaded } from "./load/bind";
import { traceLayers, traceSources } from "./load/trace";
import { type ConfigSource, chooseSources, DEFAULT_SOURCES } from "./sources/config-source";
import { entriesUnder, type Layer } from "./sources/layer";
import { readArguments, readSource } from "./sources/read-source";

/**
 * What `configure` takes.
 * @example
 * const options: ConfigOptions = { sources: "container" };
 */
export interface ConfigOptions {
  /** A named set of sources, or a list in rising priority. Default: `"default"`. */
  readonly sources?: "default" | "container" | "all" | readonly ConfigSource[];
  /** Instances to use as they are. No source is read for their namespaces. */
  readonly configs?: ConfigInstances;
  /** Command-line arguments. Those of the form `namespace.property=value` override every source. */
  readonly args?: readonly string[];
}

let sources = DEFAULT_SOURCES;
let args: readonly string[] = [];
let configured: Given["instances"] = new Map();
const overrides: Given[] = [];
const classDefaults: DefaultValue[] = [];
const loaded = new Map<string, Loaded[]>();
const loading = new Set<string>();

/**
 * The config of a namespace: by default the class's own, such as `http-server` for `HttpServerConfig`.
 * It is loaded on first use and then kept. Throws a `ConfigError` if a value is bad or missing.
 * @example
 * const { pageSize } = getConfig(ShopConfig);
 */
export function getConfig<C extends Config>(type: new () => C, namespace?: string): C {
  for (const { config } of loaded.get(namespace ?? bindingOf(type).namespace) ?? [])
    if (config instanceof type) return config;

  const name = namespaceFor(type, namespace);
  if (loading.has(name)) throw new ConfigError(`The config of '${name}' is asked for while it is being loaded.`);
  loading.add(name);
  try {
    const result = load(type, name);
    loaded.getOrInsert(name, []).push(result);
    return result.config as C;
  } finally {
    loading.delete(name);
  }
}

/**
 * Chooses where configs come from. Call it before anything starts: it replaces an earlier call, and configs are loaded
 * anew, but whatever has read one keeps what it read.
 * @example
 * configure({ sources: "all", args: process.argv.slice(2) });
 */
export function configure(options: ConfigOptions = {}): void {
  const unknown = Object.keys(options).find((key) => !["sources", "configs", "args"].includes(key));
  if (unknown) throw new ConfigError(`configure has no option '${unknown}'. It takes: sources, configs, args.`);
  const chosen = chooseSources(options.sources ?? "default");
  const { instances, values } = readGiven(options.configs ?? []);
  for (const key of values.keys()) throw new ConfigError(`'${key}' in configs is not a config instance.`);
  args = [...(options.args ?? [])];
  sources = chosen;
  configured = instances;
  loaded.clear();
}

/** For the test kit: gives a function that undoes every `configure` from now on. */
export function saveConfiguration(): () => void {
  const saved = { sources, args, configured };
  return () => {
    if (configured === saved.configured) return;
    ({ sources, args, configured } = saved);
    loaded.clear();
  };
}

/** Puts a test's config on top of everything, earlier overrides included. Returns the function that takes it off. */
export function overrideConfig(config: ConfigOverrides): () => void {
  const given = readGiven(config);
  overrides.push(given);
  loaded.clear();
  return () => {
    if (!overrides.includes(given)) return;
    overrides.splice(overrides.indexOf(given), 1);
    loaded.clear();
  };
}

/** Registers what a class's `@DefaultConfigValue` decorators say. */
export function addDefaultValues(values: readonly DefaultValue[]): void {
  classDefaults.push(...values);
  for (const { namespace } of values) loaded.delete(namespace);
}

/** The secret values of the configs loaded so far. */
export function loadedSecrets(): string[] {
  return [...loaded.values()].flat().flatMap(({ secrets }) => secrets());
}

export function isLoading(namespace: string): boolean {
  return loading.has(namespace);
}

function load(type: new () => Config, namespace: string): Loaded {
  let instance = configured.get(namespace);
  let onTop: Layer[] = [];
  for (const { instances, values } of overrides) {
    if (instances.has(namespace)) [instance, onTop] = [instances.get(namespace), []];
    const entries = entriesUnder(`${namespace}.`, values);
    if (entries.length > 0) onTop.push({ origin: "the test's config", entries, inCode: true });
  }
  const actual = (instance?.constructor ?? type) as typeof type;
  if (instance && !(instance instanceof type)) {
    throw new ConfigError(`'${namespace}' is configured with a ${actual.name}, but a ${type.name} is asked for.`);
  }

  const binding = bindingOf(actual);
  const properties = propertiesOf(binding);
  traceSources(namespace, instance ? undefined : sources);
  const layers = instance ? onTop : [...readLayers(namespace, binding, properties), ...onTop];
  const config = instance ? (onTop.length > 0 ? copyOf(instance, properties) : instance) : new type();
  const target = { config, namespace, properties, inCode: instance !== undefined };
  traceLayers(target, layers);
  return bind(target, layers);
}

function readLayers(namespace: string, binding: Binding, properties: Properties): Layer[] {
  const defaults = [...(binding.defaults?.() ?? []), ...classDefaults];
  const layers: Layer[] = [];
  for (const source of sources) layers.push(...readSource(source, namespace, properties, defaults));
  if (args.length > 0) layers.push(readArguments(args, namespace, properties));
  return layers;
}
