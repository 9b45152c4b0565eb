import { afterAll, beforeAll, expect, test } from "bun:test";
import { TestProject } from "@rxmicro/dev";
import { MongoStandIn } from "./server/stand-in";

const USERS_TEST = `
import { beforeAll, describe, expect, test } from "bun:test";
import { getMongoClient } from "@rxmicro/data-mongo";
import { testMongo } from "@rxmicro/test";

const notes = () => getMongoClient().db().collection("note");

describe("by default", () => {
  const mongo = testMongo();
  beforeAll(() => notes().createIndex({ title: 1 }, { unique: true }));

  test.each([1, 2])("each test starts empty, with the indexes (%d)", async () => {
    expect(notes().dbName).toBe(mongo.database);
    await notes().insertOne({ title: "Plan" });
    await expect(notes().insertOne({ title: "Plan" })).rejects.toThrow("duplicate key");
  });
});

describe("with keepData", () => {
  testMongo({ keepData: true });

  test.each([0, 1])("documents stay (%d)", async (count) => {
    expect(await notes().countDocuments()).toBe(count);
    await notes().insertOne({});
  });
});`;

// No container runtime is needed or asked: this takes the library's place, and gives out the stand-in's port.
const FAKE_TESTCONTAINERS = `
import { mock } from "bun:test";

class GenericContainer {
  constructor(image: string) { console.log("container of", image); }
  withExposedPorts() { return this; }
  withWaitStrategy() { return this; }
  async start() {
    if (!process.env.MAPPED_PORT) throw new Error("no runtime answers");
    return { getHost: () => "127.0.0.1", getMappedPort: () => Number(process.env.MAPPED_PORT) };
  }
}
mock.module("testcontainers", () => ({ GenericContainer, Wait: { forLogMessage() {} } }));`;

let server: MongoStandIn;
let project: TestProject;
const inherited = { ...process.env };

beforeAll(async () => {
  for (const name of Object.keys(process.env)) if (name.startsWith("MONGO_")) delete process.env[name];
  server = await MongoStandIn.start();
  project = new TestProject({ "test/notes.test.ts": USERS_TEST, "test/fake.ts": FAKE_TESTCONTAINERS }, [
    "data-mongo",
    "test",
  ]);
});
afterAll(async () => {
  Object.assign(process.env, inherited);
  project[Symbol.dispose]();
  await server[Symbol.asyncDispose]();
});

async function run(env: Record<string, string>): Promise<string> {
  const runtime = { RXMICRO_TEST_CONTAINERS: "true", DOCKER_HOST: `tcp://127.0.0.1:${server.port}` };
  const { stdout, stderr } = await project.run(["test", "--preload=./test/fake.ts"], { ...runtime, ...env });
  return stdout + stderr;
}

test("testMongo takes a database of its own on the configured server, and drops it", async () => {
  const output = await run({ MONGO_CONNECTION_STRING: `${server.connectionString}shop` });
  expect(output).toContain(`testMongo: using the configured server ${server.connectionString}shop`);
  expect(output).toMatch(/ 4 pass\n 0 fail/);
  expect(output).not.toContain("container of");
  expect(server.namespaces).toEqual([]);
}, 60_000);

test("with no server configured, it starts one container for the run", async () => {
  const output = await run({ MAPPED_PORT: String(server.port) });
  expect(output.match(/^container of .*/gm)).toEqual(["container of mongo:8"]);
  expect(output).toMatch(/ 4 pass\n 0 fail/);
}, 60_000);

test.each([
  [{ RXMICRO_TEST_CONTAINERS: "false" }, "error: testMongo found no MongoDB."],
  [{}, "error: testMongo could not start a container: no runtime answers"],
])(
  "with neither, it fails and says what to set or install (%#)",
  async (env, message) => {
    const output = await run(env);
    expect(output).toContain(message);
    expect(output).toMatch(/Set MONGO_CONNECTION_STRING to a server.*install Docker/);
    expect(output).toContain(" 0 pass");
  },
  60_000,
);
