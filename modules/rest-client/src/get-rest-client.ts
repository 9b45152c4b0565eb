import { type Class, providedSingleton, provideSingleton, StartupError } from "@rxmicro/runtime/internal";

/** For generated code: says how to make the implementation of a client. */
export function linkRestClient<T extends object>(type: Class<T>, create: () => T): void {
  provideSingleton(type, create);
}

/**
 * The one instance of a REST client, which is also the one that is injected.
 * @example
 * const quote = await getRestClient(PricingClient).quote("A-1");
 */
export function getRestClient<T extends object>(type: Class<T>): T {
  const client = providedSingleton(type);
  if (!client) throw new StartupError(`${type?.name} is not a REST client. Add @RestClient() to it.`);
  return client;
}
