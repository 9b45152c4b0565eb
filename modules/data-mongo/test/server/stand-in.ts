import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { type Document, Long } from "bson";
import { CommandError, plain, StoredCollection } from "./collection";
import { undocumentedFields } from "./command-reference";
import { readFrame } from "./frames";
import { SignIn } from "./sign-in";

/** MongoDB's first batch. Later ones are as small here, so that tests need few documents to cross several. */
const BATCH = 101;

const HELLO = {
  helloOk: true,
  ismaster: true,
  isWritablePrimary: true,
  maxBsonObjectSize: 16 * 1024 * 1024,
  maxMessageSizeBytes: 48_000_000,
  maxWriteBatchSize: 100_000,
  logicalSessionTimeoutMinutes: 30,
  saslSupportedMechs: ["SCRAM-SHA-256"],
  minWireVersion: 0,
  maxWireVersion: 21,
};

/** Speaks enough of MongoDB's wire protocol for the real driver, and keeps documents in memory. */
export class MongoStandIn implements AsyncDisposable {
  /** `refusing` drops each connection; `frozen` keeps them open and answers nothing. */
  state: "up" | "refusing" | "frozen" = "up";
  readonly sockets = new Set<Socket>();
  readonly #collections = new Map<string, StoredCollection>();
  readonly #cursors = new Map<string, Document[]>();
  readonly #server = createServer((socket) => this.#serve(socket));
  #lastCursor = 2n ** 60n;

  private constructor(private readonly password: string | undefined) {}

  /** With a password, connections must sign in. */
  static async start(password?: string): Promise<MongoStandIn> {
    const standIn = new MongoStandIn(password);
    await once(standIn.#server.listen(0, "127.0.0.1"), "listening");
    standIn.#server.unref();
    return standIn;
  }

  get port(): number {
    return (this.#server.address() as AddressInfo).port;
  }

  get connectionString(): string {
    return `mongodb://${this.password ? `app:${encodeURIComponent(this.password)}@` : ""}127.0.0.1:${this.port}/`;
  }

  /** The collections that hold documents, as `database.collection`. */
  get namespaces(): string[] {
    return [...this.#collections].filter(([, { documents }]) => documents.length > 0).map(([name]) => name);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const socket of this.sockets) socket.destroy();
    await once(this.#server.close(), "close");
  }

  #serve(socket: Socket): void {
    const signIn = this.password ? new SignIn(this.password) : undefined;
    let pending = Buffer.alloc(0);
    this.sockets.add(socket.setNoDelay());
    socket.on("close", () => this.sockets.delete(socket)).on("error", () => socket.destroy());
    socket.on("data", (chunk: Buffer) => {
      if (this.state === "refusing") socket.destroy();
      if (this.state !== "up") return;
      pending = Buffer.concat([pending, chunk]);
      while (pending.length >= 4 && pending.length >= pending.readInt32LE(0)) {
        const { command, answer } = readFrame(pending.subarray(0, pending.readInt32LE(0)));
        pending = pending.subarray(pending.readInt32LE(0));
        const frame = answer(this.#reply(command, signIn));
        if (frame) socket.write(frame);
      }
    });
  }

  #reply(command: Document, signIn: SignIn | undefined): Document {
    try {
      if (signIn && command.saslStart) return { ...signIn.start(command), ok: 1 };
      if (signIn && command.saslContinue) return { ...signIn.finish(command), ok: 1 };
      if (signIn?.done === false && !command.hello && !command.ismaster)
        throw new CommandError(13, "requires authentication");
      const [unknown] = undocumentedFields(command);
      if (unknown) throw new CommandError(40415, `BSON field '${unknown}' is an unknown field.`);
      return { ...this.#run(command), ok: 1 };
    } catch (error) {
      const { code = 2, message: errmsg, details } = error as CommandError;
      return code === 11000
        ? { ok: 1, n: 0, writeErrors: [{ index: 0, code, errmsg, ...details }] }
        : { ok: 0, code, errmsg };
    }
  }

  #run(command: Document): Document {
    const [name = ""] = Object.keys(command);
    const ns = `${command.$db}.${command.collection ?? command[name]}`;
    const collection = this.#collections.getOrInsertComputed(ns, () => new StoredCollection());
    collection.checkHint(command.hint);
    switch (name) {
      case "hello":
      case "ismaster":
        return HELLO;
      case "ping":
      case "endSessions":
        return {};
      case "find":
        return this.#batch(ns, "firstBatch", collection.find(command));
      case "aggregate":
        return this.#batch(ns, "firstBatch", collection.aggregate(command.pipeline));
      case "getMore": {
        const rest = this.#cursors.get(String(command.getMore));
        if (!rest) throw new CommandError(43, "cursor not found");
        return this.#batch(ns, "nextBatch", rest, command.getMore);
      }
      case "killCursors":
        return { cursorsKilled: command.cursors.filter((id: Long) => this.#cursors.delete(String(id))) };
      case "distinct":
        return { values: collection.distinct(command.key, command.query) };
      case "count":
        return { n: collection.matching(command.query).length };
      case "insert":
        return { n: command.documents.map((document: Document) => collection.insert(document)).length };
      case "update":
        return collection.update(command.updates[0]);
      case "delete":
        return collection.delete(command.deletes[0]);
      case "createIndexes":
        collection.indexes.push(...plain(command.indexes));
        return {};
      case "listCollections": {
        const names = this.namespaces.filter((each) => each.startsWith(`${command.$db}.`));
        const listed = names.map((each) => ({ name: each.slice(command.$db.length + 1), type: "collection" }));
        return this.#batch(ns, "firstBatch", listed);
      }
      case "dropDatabase":
        for (const each of this.#collections.keys())
          if (each.startsWith(`${command.$db}.`)) this.#collections.delete(each);
        return {};
      default:
        throw new CommandError(59, `no such command: '${name}'`);
    }
  }

  #batch(ns: string, field: string, documents: Document[], id = Long.fromBigInt(++this.#lastCursor)): Document {
    const more = documents.length > BATCH;
    if (more) this.#cursors.set(String(id), documents.slice(BATCH));
    else this.#cursors.delete(String(id));
    return { cursor: { [field]: documents.slice(0, BATCH), id: more ? id : Long.ZERO, ns } };
  }
}
