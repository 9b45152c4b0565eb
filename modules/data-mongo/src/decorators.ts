import { type Decorator, unprocessed } from "@rxmicro/common/internal";

type EntityClass = abstract new (...args: never[]) => object;

/** The options of `@MongoRepository`. */
export interface MongoRepositoryOptions {
  readonly collection: string;
  /** The namespace of its `MongoConfig`. Default: `mongo`. */
  readonly configNameSpace?: string;
  /** Classes whose fields the templates may name, besides those that the methods take and return. */
  readonly entity?: EntityClass | readonly EntityClass[];
}

/** Parameters fill `query`, then `hint`. Paging parameters come last. */
export interface CountDocumentsOptions {
  readonly query?: string;
  /** An index, by its keys or its name. */
  readonly hint?: string;
  readonly limit?: number;
  readonly skip?: number;
}

/** Parameters fill `query`, `projection`, `hint` and `sort`, in that order. Paging parameters come last. */
export interface FindOptions extends CountDocumentsOptions {
  readonly projection?: string;
  readonly sort?: string;
}

/** The options of `@Aggregate`. */
export interface AggregateOptions {
  /** One template for each stage. */
  readonly pipeline: string | readonly string[];
  /** An index, by its keys or its name. */
  readonly hint?: string;
  readonly allowDiskUse?: boolean;
}

/** The options of `@Distinct`. */
export interface DistinctOptions {
  /** The stored name, or a dotted path. */
  readonly field: string;
  readonly query?: string;
}

/** Parameters fill `update` first, then `filter`. */
export interface UpdateOptions {
  /** Update operators, or an array of stages. Without it, the first parameter is an entity whose fields are set. */
  readonly update?: string;
  readonly filter?: string;
  readonly upsert?: boolean;
}

/** The options of `@Delete`. */
export interface DeleteOptions {
  /** Without it, the only parameter is an id or an entity. `{}` deletes every document. */
  readonly filter?: string;
}

/**
 * Makes an abstract class a repository, whose abstract properties the build implements.
 * @example
 * @MongoRepository({ collection: "notes" })
 * abstract class NoteRepository {}
 */
export function MongoRepository(_options: MongoRepositoryOptions): Decorator {
  return unprocessed("@MongoRepository");
}

/**
 * Stores a field as `_id`. An absent `ObjectId` or `ObjectIdString` is generated on insert, and written back.
 * @example
 * class Note { @DocumentId() id?: ObjectId }
 */
export function DocumentId(): Decorator {
  return unprocessed("@DocumentId");
}

/**
 * Finds the documents that match a query; all of them if there is none.
 * @example
 * @Find({ query: "{tags: ?}", sort: "{title: 1}" })
 * abstract tagged: (tag: string, page: Pageable) => Promise<Note[]>;
 */
export function Find(_options?: FindOptions): Decorator {
  return unprocessed("@Find");
}

/**
 * Runs an aggregation pipeline.
 * @example
 * @Aggregate({ pipeline: ["{$unwind: '$tags'}", "{$group: {_id: '$tags', notes: {$sum: 1}}}"] })
 * abstract tagCounts: () => Promise<TagCount[]>;
 */
export function Aggregate(_options: AggregateOptions): Decorator {
  return unprocessed("@Aggregate");
}

/**
 * Gives the different values of a field.
 * @example
 * @Distinct({ field: "tags" })
 * abstract tags: () => Promise<string[]>;
 */
export function Distinct(_options: DistinctOptions): Decorator {
  return unprocessed("@Distinct");
}

/**
 * Counts the documents that match a query.
 * @example
 * @CountDocuments({ query: "{tags: ?}" })
 * abstract countTagged: (tag: string) => Promise<number>;
 */
export function CountDocuments(_options?: CountDocumentsOptions): Decorator {
  return unprocessed("@CountDocuments");
}

/**
 * Gives the collection's size from its metadata, without a scan.
 * @example
 * @EstimatedDocumentCount()
 * abstract size: () => Promise<number>;
 */
export function EstimatedDocumentCount(): Decorator {
  return unprocessed("@EstimatedDocumentCount");
}

/**
 * Inserts one entity.
 * @example
 * @Insert()
 * abstract insert: (note: Note) => Promise<Note>;
 */
export function Insert(): Decorator {
  return unprocessed("@Insert");
}

/**
 * Updates an entity by its id, or every document that matches a filter.
 * @example
 * @Update({ update: "{$addToSet: {tags: ?}}", filter: "{_id: ?}" })
 * abstract addTag: (tag: string, id: ObjectId) => Promise<boolean>;
 */
export function Update(_options?: UpdateOptions): Decorator {
  return unprocessed("@Update");
}

/**
 * Deletes a document by its id, or every document that matches a filter.
 * @example
 * @Delete({ filter: "{tags: ?}" })
 * abstract deleteTagged: (tag: string) => Promise<number>;
 */
export function Delete(_options?: DeleteOptions): Decorator {
  return unprocessed("@Delete");
}
