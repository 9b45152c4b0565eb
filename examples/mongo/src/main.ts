import { getRepository } from "@rxmicro/data";
import { startRestServer } from "@rxmicro/rest-server";
import { NoteController } from "./note-controller";
import { NoteRepository } from "./note-repository";

await getRepository(NoteRepository).createIndexes();
await startRestServer(NoteController);
