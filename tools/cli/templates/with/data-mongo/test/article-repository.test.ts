import { expect, test } from "bun:test";
import { getRepository } from "@rxmicro/data";
import { FindOperationMock, mockMongoDatabase, prepareMongoOperationMocks } from "@rxmicro/test";
import { ArticleRepository } from "../src/article-repository";

// To test against a server, call testMongo() in place of this, and insert what the test needs.
const database = mockMongoDatabase();

test("finds articles by tag", async () => {
  const byTag = new FindOperationMock({ query: "{tags: 'work'}", sort: "{title: 1}" });
  prepareMongoOperationMocks(database, "articles", byTag, [{ title: "Plan", tags: ["work"] }]);
  expect(await getRepository(ArticleRepository).findTagged("work")).toEqual([{ title: "Plan", tags: ["work"] }]);
});
