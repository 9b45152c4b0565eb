import type { Class } from "./links";
import { onShutdown } from "./shutdown";

const instances = new Map<Class, object>();

/** The one instance of a class, made on first use and forgotten at shutdown. */
export async function resolveSingleton<T extends object>(type: Class<T>): Promise<T> {
  let instance = instances.get(type);
  if (!instance) {
    instance = new (type as new () => T)();
    instances.set(type, instance);
    onShutdown(() => instances.delete(type));
  }
  return instance as T;
}
