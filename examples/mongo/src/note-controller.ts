import type { Int } from "@rxmicro/common";
import { Pageable } from "@rxmicro/data";
import { DuplicateKeyException, type ObjectIdString } from "@rxmicro/data-mongo";
import { DELETE, GET, HttpErrorException, POST, PUT } from "@rxmicro/rest";
import { SetStatusCode } from "@rxmicro/rest-server";
import { Note, type TagCount } from "./note";
import type { NoteRepository } from "./note-repository";

const PAGE_SIZE = 20;

export class NoteController {
  constructor(private readonly notes: NoteRepository) {}

  @POST("/notes")
  @SetStatusCode(201)
  async create(draft: { title: string; text?: string; tags?: string[] }): Promise<Note> {
    try {
      return await this.notes.insert(Object.assign(new Note(), draft));
    } catch (error) {
      throw error instanceof DuplicateKeyException
        ? new HttpErrorException(409, "A note has this title already")
        : error;
    }
  }

  @GET("/notes/${id}")
  find(id: ObjectIdString): Promise<Note | undefined> {
    return this.notes.findById(id);
  }

  @GET("/notes")
  list(tag: string, page: Int = 0): Promise<Note[]> {
    if (page < 0) throw new HttpErrorException(400, "Pages count from 0");
    return this.notes.findTagged(tag, new Pageable(page * PAGE_SIZE, PAGE_SIZE));
  }

  @GET("/tags")
  tags(): Promise<TagCount[]> {
    return this.notes.countTags();
  }

  @PUT("/notes/${id}/tags/${tag}")
  async tag(id: ObjectIdString, tag: string): Promise<Note | undefined> {
    await this.notes.addTag(tag, id);
    return this.notes.findById(id);
  }

  @DELETE("/notes/${id}")
  async delete(id: ObjectIdString): Promise<void> {
    if (!(await this.notes.deleteById(id))) throw new HttpErrorException(404, "Not Found");
  }
}
