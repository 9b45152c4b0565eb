import type { Int } from "@rxmicro/common";
import { DocumentId, type ObjectIdString } from "@rxmicro/data-mongo";

export class Note {
  @DocumentId() id?: ObjectIdString;
  title!: string;
  text = "";
  tags: string[] = [];
  createdAt: Temporal.Instant = Temporal.Now.instant().round("millisecond");
}

export class TagCount {
  @DocumentId() tag!: string;
  notes!: Int;
}
