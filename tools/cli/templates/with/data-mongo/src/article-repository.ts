import { DocumentId, Find, Insert, MongoRepository, type ObjectIdString } from "@rxmicro/data-mongo";

export class Article {
  @DocumentId() id?: ObjectIdString;
  title!: string;
  tags: string[] = [];
}

@MongoRepository({ collection: "articles" })
export abstract class ArticleRepository {
  @Insert()
  abstract insert: (article: Article) => Promise<Article>;

  @Find({ query: "{tags: ?}", sort: "{title: 1}" })
  abstract findTagged: (tag: string) => Promise<Article[]>;
}
