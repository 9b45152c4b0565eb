import { expect, test } from "bun:test";
import { DuplicateKeyException, ObjectId } from "@rxmicro/data-mongo";
import {
  FindOperationMock,
  InsertOperationMock,
  mockMongoDatabase,
  prepareMongoOperationMocks,
  restServiceTest,
} from "@rxmicro/test";
import { NoteController } from "../src/note-controller";

const database = mockMongoDatabase();
const service = restServiceTest(NoteController);
const id = new ObjectId();

test("creates a note, and answers with its generated id", async () => {
  prepareMongoOperationMocks(database, "notes", new InsertOperationMock({ anyDocument: true }), id);
  const { status, body } = await service.http.post("/notes", { title: "Plan" });
  expect(status).toBe(201);
  expect(body).toMatchObject({ id: id.toHexString(), title: "Plan", tags: [] });
  expect(database.calls).toMatchObject([{ document: { title: "Plan", createdAt: expect.any(Date) } }]);
});

test("a title that is taken is a conflict", async () => {
  const taken = new DuplicateKeyException("taken", ["title"]);
  prepareMongoOperationMocks(database, "notes", new InsertOperationMock({ anyDocument: true }), taken);
  expect((await service.http.post("/notes", { title: "Plan" })).status).toBe(409);
});

test("lists a tag's notes page by page", async () => {
  const secondPage = new FindOperationMock({ query: "{tags: 'work'}", skip: 20, limit: 20 });
  prepareMongoOperationMocks(database, "notes", secondPage, [{ _id: id, title: "Plan", createdAt: new Date(0) }]);
  expect((await service.http.get("/notes?tag=work&page=1")).body).toEqual([
    { id: id.toHexString(), title: "Plan", text: "", tags: [], createdAt: "1970-01-01T00:00:00Z" },
  ]);
});

test("an unknown note is not found", async () => {
  prepareMongoOperationMocks(database, "notes", new FindOperationMock({ query: { _id: id } }));
  expect((await service.http.get(`/notes/${id}`)).status).toBe(404);
});
