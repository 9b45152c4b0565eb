import type { Class } from "@rxmicro/runtime/internal";
import { ConfigError } from "./config-error";
import type { ValueType } from "./values/value-type";

export interface Property<T = unknown> {
  readonly type: ValueType<T>;
  /** What happens if nothing gives it a value. Without this, it stays as the class left it. */
  readonly absent?: "error" | "null";
  readonly secret?: true;
  /** A setter may change other properties, so it runs before the other keys of its source. */
  readonly setter?: true;
}

/** A value from `rxmicro.config.ts` or `@DefaultConfigValue`. */
export interface DefaultValue {
  readonly namespace: string;
  readonly name: string;
  readonly value?: string;
  /** Gives the supplier, which may not be defined yet when its class is. */
  readonly supplier?: () => () => unknown;
  /** The file or class that gave it. */
  readonly from: string;
}

/** What the processor generates for a config class. The functions run on first use, when all modules are loaded. */
export interface Binding<C = Record<string, unknown>> {
  readonly namespace: string;
  readonly singleton?: true;
  readonly properties: () => { readonly [K in Exclude<keyof C, "toString">]?: Property<C[K]> };
  readonly defaults?: () => readonly DefaultValue[];
}

export type Properties = ReadonlyMap<string, Property>;

const bindings = new Map<unknown, Binding>();

export function linkConfig<C extends object>(type: Class<C>, binding: Binding<NoInfer<C>>): void {
  bindings.set(type, binding as Binding);
}

export function findBinding(type: unknown): Binding | undefined {
  return bindings.get(type);
}

export function allBindings(): Binding[] {
  return [...bindings.values()];
}

export function bindingOf(type: Class): Binding {
  const binding = bindings.get(type);
  if (binding) return binding;
  throw new ConfigError(
    `${type?.name ?? type} has no generated binding. A config class extends Config, is not abstract, and stands at ` +
      "the top level of a file that tsconfig.json includes. The RxMicro processor must be on: see bunfig.toml.",
  );
}

export function propertiesOf(binding: Binding): Properties {
  return new Map(Object.entries(binding.properties()) as [string, Property][]);
}

export function defaultNamespaceOf(type: Class): string {
  return bindingOf(type).namespace;
}

/** The namespace to use for a class: the one asked for if the class allows it, or else its own. */
export function namespaceFor(type: Class, wanted: string | undefined): string {
  const { namespace, singleton } = bindingOf(type);
  if (wanted === undefined || wanted === namespace) return namespace;
  if (singleton) throw new ConfigError(`${type.name} has only the namespace '${namespace}', not '${wanted}'.`);
  // It becomes part of a file's name.
  if (typeof wanted === "string" && /^[\p{L}\d_][\p{L}\d_.-]*$/u.test(wanted)) return wanted;
  throw new ConfigError(`'${wanted}' is not a namespace. Use letters, digits, '-', '_' and '.'.`);
}
