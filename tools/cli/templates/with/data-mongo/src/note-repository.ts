import { DocumentId, Find, Insert, MongoRepository, type ObjectIdString } from "@rxmicro/data-mongo";

export class Note {
  @DocumentId() id?: ObjectIdString;
  title!: string;
  tags: string[] = [];
}

@MongoRepository({ collection: "notes" })
export abstract class NoteRepository {
  @Insert()
  abstract insert: (note: Note) => Promise<Note>;

  @Find({ query: "{tags: ?}", sort: "{title: 1}" })
  abstract findTagged: (tag: string) => Promise<Note[]>;
}
