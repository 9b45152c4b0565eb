import { expect, test } from "bun:test";
import { getRepository } from "@rxmicro/data";
import { testDatabase } from "@rxmicro/test";
import { NoteRepository } from "../src/note-repository";

await testDatabase();
const notes = getRepository(NoteRepository);

test("finds a note that was inserted", async () => {
  const { id } = await notes.insert({ text: "Water the plants" });
  expect((await notes.findById(id))?.text).toBe("Water the plants");
});
