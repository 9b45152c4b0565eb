import { type Document, deserialize, serialize } from "bson";

const OP_REPLY = 1;
const OP_QUERY = 2004;
const OP_MSG = 2013;
const HEADER = 16;
const MORE_TO_COME = 2;

export interface Request {
  readonly command: Document;
  /** The frame that answers it; `undefined` if the client wants no answer. */
  answer(reply: Document): Buffer | undefined;
}

/** Values keep their wrappers, so that what is stored has the BSON type that was sent. */
function documentAt(frame: Buffer, offset: number): Document {
  const bytes = frame.subarray(offset, offset + frame.readInt32LE(offset));
  return deserialize(bytes, { promoteValues: false, bsonRegExp: true });
}

/** A section is the command itself, or a named sequence of documents that belongs in it. */
function readSections(frame: Buffer): Document {
  let body: Document = {};
  const sequences: Record<string, Document[]> = {};
  for (let offset = HEADER + 4; offset < frame.length; offset += 1 + frame.readInt32LE(offset + 1)) {
    if (frame[offset] === 0) {
      body = documentAt(frame, offset + 1);
      continue;
    }
    const nameEnd = frame.indexOf(0, offset + 5);
    const end = offset + 1 + frame.readInt32LE(offset + 1);
    const documents: Document[] = [];
    for (let at = nameEnd + 1; at < end; at += frame.readInt32LE(at)) documents.push(documentAt(frame, at));
    sequences[frame.toString("utf8", offset + 5, nameEnd)] = documents;
  }
  return { ...body, ...sequences };
}

function respond(request: Buffer, opCode: number, prefix: Buffer, reply: Document): Buffer {
  const frame = Buffer.concat([Buffer.alloc(HEADER), prefix, serialize(reply)]);
  frame.writeInt32LE(frame.length, 0);
  frame.writeInt32LE(request.readInt32LE(4), 8);
  frame.writeInt32LE(opCode, 12);
  return frame;
}

/** Reads an OP_MSG, or the OP_QUERY with which a driver opens a connection. */
export function readFrame(frame: Buffer): Request {
  const opCode = frame.readInt32LE(12);
  if (opCode === OP_QUERY) {
    const oneDocument = Buffer.alloc(20);
    oneDocument.writeInt32LE(1, 16);
    const afterNamespace = frame.indexOf(0, HEADER + 4) + 1;
    return {
      command: documentAt(frame, afterNamespace + 8),
      answer: (reply) => respond(frame, OP_REPLY, oneDocument, reply),
    };
  }
  if (opCode !== OP_MSG) throw new Error(`The stand-in cannot read op code ${opCode}`);
  const silent = frame.readUInt32LE(HEADER) & MORE_TO_COME;
  return {
    command: readSections(frame),
    answer: (reply) => (silent ? undefined : respond(frame, OP_MSG, Buffer.alloc(5), reply)),
  };
}
