import { type Class, Links, StartupError } from "@rxmicro/runtime/internal";

const factories = new Links<() => object>();
const instances = new Links<object>();

/** For generated code: says how to make the implementation of a repository. */
export function linkRepository<T extends object>(type: Class<T>, create: () => T): void {
  factories.set(type, create);
}

/**
 * The one instance of a repository. It connects when it is first used.
 * @example
 * const parcels = getRepository(ParcelRepository);
 */
export function getRepository<T extends object>(type: Class<T>): T {
  let instance = instances.get(type);
  if (!instance) {
    const create = factories.get(type);
    if (!create) {
      throw new StartupError(`${type?.name} is not a repository. Add @PostgreSQLRepository() or @MongoRepository().`);
    }
    instance = create();
    instances.set(type, instance);
  }
  return instance as T;
}
