export {
  Binary,
  Code,
  type DeleteResult,
  type InsertOneResult,
  MongoClient,
  ObjectId,
  type UpdateResult,
} from "mongodb";
export { AbstractMongoRepository } from "./abstract-repository";
export { customizeMongoClient, getMongoClient } from "./clients";
export {
  Aggregate,
  type AggregateOptions,
  CountDocuments,
  type CountDocumentsOptions,
  Delete,
  type DeleteOptions,
  Distinct,
  type DistinctOptions,
  DocumentId,
  EstimatedDocumentCount,
  Find,
  type FindOptions,
  Insert,
  MongoRepository,
  type MongoRepositoryOptions,
  Update,
  type UpdateOptions,
} from "./decorators";
export { DuplicateKeyException, MongoConnectionException } from "./errors";
export { MongoConfig } from "./mongo-config";
export { IndexUsage, type ObjectIdString, ProjectionType } from "./value-types";
