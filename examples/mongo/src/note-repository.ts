import { DefaultConfigValue } from "@rxmicro/config";
import type { Pageable } from "@rxmicro/data";
import {
  AbstractMongoRepository,
  Aggregate,
  Delete,
  Find,
  Insert,
  MongoRepository,
  type ObjectIdString,
  Update,
} from "@rxmicro/data-mongo";
import type { Note, TagCount } from "./note";

@DefaultConfigValue("database", "notebook")
@MongoRepository({ collection: "notes" })
export abstract class NoteRepository extends AbstractMongoRepository {
  @Insert()
  abstract insert: (note: Note) => Promise<Note>;

  @Find({ query: "{_id: ?}" })
  abstract findById: (id: ObjectIdString) => Promise<Note | undefined>;

  @Find({ query: "{tags: ?}", sort: "{title: 1}" })
  abstract findTagged: (tag: string, page: Pageable) => Promise<Note[]>;

  @Aggregate({ pipeline: ["{$unwind: '$tags'}", "{$group: {_id: '$tags', notes: {$sum: 1}}}", "{$sort: {_id: 1}}"] })
  abstract countTags: () => Promise<TagCount[]>;

  @Update({ update: "{$addToSet: {tags: ?}}", filter: "{_id: ?}" })
  abstract addTag: (tag: string, id: ObjectIdString) => Promise<void>;

  @Delete()
  abstract deleteById: (id: ObjectIdString) => Promise<boolean>;

  async createIndexes(): Promise<void> {
    await this.collection.createIndexes([{ key: { title: 1 }, unique: true }, { key: { tags: 1 } }]);
  }
}
