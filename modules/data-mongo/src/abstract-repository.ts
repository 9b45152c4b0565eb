import { type Class, Links, StartupError } from "@rxmicro/runtime/internal";
import type { Collection, Document } from "mongodb";
import type { RepositoryCollection } from "./repository-collection";

const collections = new Links<RepositoryCollection>();

/** For generated code: gives a repository's hand-written methods their collection. */
export function linkCollection(type: Class, collection: RepositoryCollection): void {
  collections.set(type, collection);
}

/**
 * The base of a repository that has hand-written methods. `TSchema` types the documents as they are stored.
 * @example
 * @MongoRepository({ collection: "notes" })
 * abstract class NoteRepository extends AbstractMongoRepository {
 *   createIndexes() { return this.collection.createIndex({ title: 1 }, { unique: true }); }
 * }
 */
export abstract class AbstractMongoRepository<TSchema extends Document = Document> {
  /** The driver's collection, with the logging and typed errors of generated methods. An int64 reads as a `bigint`. */
  protected get collection(): Collection<TSchema> {
    for (let type = this.constructor; type; type = Object.getPrototypeOf(type)) {
      const linked = collections.get(type as Class);
      if (linked) return linked.open() as unknown as Collection<TSchema>;
    }
    throw new StartupError(`${this.constructor.name} is not a repository. Add @MongoRepository().`);
  }
}
