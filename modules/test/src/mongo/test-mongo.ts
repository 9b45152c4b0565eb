import { afterAll, afterEach, beforeAll } from "bun:test";
import { mapName } from "@rxmicro/common";
import { overrideConfig } from "@rxmicro/config/internal";
import { loadMongoModule } from "./driver";
import { findMongoServer, type MongoServer } from "./find-server";

/** The options of `testMongo`. */
export interface TestMongoOptions {
  /** The config namespace to point at the database. Default: `mongo`. */
  readonly configNameSpace?: string;
  /** The image to run when no server is configured. Default: `mongo:8`. */
  readonly image?: string;
  /** Keeps documents from one test to the next. Default: each test ends with every collection emptied. */
  readonly keepData?: boolean;
}

/** Known only inside tests and hooks. */
export interface TestMongo {
  /** The server's. Its path, if it has one, is not the test's database. */
  readonly connectionString: string;
  readonly database: string;
}

/** Long enough to pull an image. */
const START_TIMEOUT = 300_000;

const announced = new Set<string>();

/**
 * Gives the tests of the enclosing file or `describe` block a MongoDB database of their own, and drops it afterwards.
 * It is on the configured server, else in a container. Call it before `restServiceTest`.
 * @example
 * testMongo();
 * test("stores a note", async () => {
 *   expect((await getRepository(NoteRepository).insert(new Note())).id).toBeDefined();
 * });
 */
export function testMongo({
  configNameSpace: namespace = "mongo",
  image,
  keepData = false,
}: TestMongoOptions = {}): TestMongo {
  const database = `test_${crypto.randomUUID().replaceAll("-", "")}`;
  const setUp = new AsyncDisposableStack();
  let server: MongoServer | undefined;

  beforeAll(async () => {
    const { getMongoClient, closeMongoClient } = await loadMongoModule();
    const found = await requireServer(namespace, image);
    // A client that exists already is on the configured database, which tests must never touch.
    await closeMongoClient(namespace);
    setUp.defer(
      overrideConfig({
        [`${namespace}.connectionString`]: found.connectionString,
        [`${namespace}.database`]: database,
      }),
    );
    setUp.defer(() => closeMongoClient(namespace));
    await getMongoClient(namespace).db(database).command({ ping: 1 });
    setUp.defer(async () => void (await getMongoClient(namespace).db(database).dropDatabase()));
    server = found;
    if (!announced.has(found.description)) console.log(`testMongo: using ${found.description}`);
    announced.add(found.description);
  }, START_TIMEOUT);

  afterEach(async () => {
    if (keepData || !server) return;
    // Dropping the collections would lose the indexes that a service makes as it starts.
    const db = (await loadMongoModule()).getMongoClient(namespace).db(database);
    const listed = await db.listCollections({}, { nameOnly: true }).toArray();
    const collections = listed.filter(({ name, type }) => type !== "view" && !name.startsWith("system."));
    await Promise.all(collections.map(({ name }) => db.collection(name).deleteMany({})));
  });

  afterAll(() => {
    server = undefined;
    return setUp.disposeAsync();
  });

  return {
    database,
    get connectionString() {
      if (server) return server.connectionString;
      throw new Error("MongoDB is not ready. Call testMongo() outside any test, and use it inside one");
    },
  };
}

async function requireServer(namespace: string, image: string | undefined): Promise<MongoServer> {
  const variable = `${mapName(namespace, "UPPERCASE_WITH_UNDERSCORED").replace(/\W/g, "_")}_CONNECTION_STRING`;
  const remedy = `Set ${variable} to a server, such as mongodb://127.0.0.1:27017, or install Docker and the testcontainers package.`;
  const server = await findMongoServer(namespace, image).catch((cause: Error) => {
    throw cause.name === "ConfigError"
      ? cause
      : new Error(`testMongo could not start a container: ${cause.message}\n${remedy}`, { cause });
  });
  if (server) return server;
  throw new Error(`testMongo found no MongoDB. ${remedy}`);
}
