import { type Class, providedSingleton, provideSingleton, StartupError } from "@rxmicro/runtime/internal";

/** For generated code: says how to make the implementation of a repository. */
export function linkRepository<T extends object>(type: Class<T>, create: () => T): void {
  provideSingleton(type, create);
}

/**
 * The one instance of a repository. It connects when it is first used.
 * @example
 * const parcels = getRepository(ParcelRepository);
 */
export function getRepository<T extends object>(type: Class<T>): T {
  const instance = providedSingleton(type);
  if (instance) return instance;
  throw new StartupError(`${type?.name} is not a repository. Add @PostgreSQLRepository() or @MongoRepository().`);
}
