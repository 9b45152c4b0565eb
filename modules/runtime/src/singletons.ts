import { type Class, Links } from "./links";
import { onShutdown } from "./shutdown";

const providers = new Links<() => object>();
const instances = new Map<Class, object>();

/** Says how to make the one instance of a class that the framework implements, such as a repository. */
export function provideSingleton<T extends object>(type: Class<T>, create: () => T): void {
  providers.set(type, create);
}

/** The instance that injection gives for a class that has a provider; `undefined` if it has none. */
export function providedSingleton<T extends object>(type: Class<T>): T | undefined {
  const create = providers.get(type);
  return create && (instanceOf(type, create) as T);
}

/** The one instance of a class, made on first use and forgotten at shutdown. */
export async function resolveSingleton<T extends object>(type: Class<T>): Promise<T> {
  return instanceOf(type, providers.get(type) ?? (() => new (type as new () => T)())) as T;
}

function instanceOf(type: Class, create: () => object): object {
  return instances.getOrInsertComputed(type, () => {
    onShutdown(() => instances.delete(type));
    return create();
  });
}
