import { expect, test } from "bun:test";
import { cpSync, renameSync } from "node:fs";
import { join } from "node:path";
import { repositoryRoot, TestProject } from "@rxmicro/dev";
import { useMongo } from "./server/suite-server";

const { mongo } = useMongo();
const CLI = join(repositoryRoot, "tools/cli/src/main.ts");

async function urlOf(output: ReadableStream<Uint8Array>): Promise<string> {
  let text = "";
  for await (const chunk of output.values({ preventCancel: true })) {
    text += Buffer.from(chunk);
    const address = /127\.0\.0\.1:\d+/.exec(text);
    if (address) return `http://${address[0]}`;
  }
  throw new Error(`The service did not start: ${text}`);
}

test("the example works as an executable, away from node_modules, and stops on SIGTERM", async () => {
  using project = new TestProject({}, ["data-mongo", "rest-server"]);
  using elsewhere = new TestProject({});
  cpSync(join(repositoryRoot, "examples/mongo/src"), join(project.root, "src"), { recursive: true });
  expect(await project.run([CLI, "build", "--compile"])).toMatchObject({ exitCode: 0, stderr: "" });
  elsewhere[Symbol.dispose]();
  renameSync(join(project.root, "dist"), elsewhere.root);

  await using service = Bun.spawn(["./service"], {
    cwd: elsewhere.root,
    env: {
      MONGO_CONNECTION_STRING: mongo.connectionString,
      MONGO_DATABASE: mongo.database,
      HTTP_SERVER_HOST: "127.0.0.1",
      HTTP_SERVER_PORT: "0",
    },
    stdout: "pipe",
  });
  const url = await urlOf(service.stdout);
  const call = async (method: string, path: string, body?: object): Promise<[number, any]> => {
    const response = await fetch(url + path, {
      method,
      body: JSON.stringify(body),
      headers: { "Content-Type": "application/json" },
    });
    return [response.status, await response.json().catch(() => undefined)];
  };

  const [status, note] = await call("POST", "/notes", { title: "Plan", tags: ["work"] });
  expect([status, note.id]).toEqual([201, expect.stringMatching(/^[0-9a-f]{24}$/)]);
  expect((await call("POST", "/notes", { title: "Plan" }))[0]).toBe(409);
  expect(await call("GET", "/notes?tag=work")).toEqual([200, [note]]);
  expect(await call("PUT", `/notes/${note.id}/tags/$title`)).toEqual([200, { ...note, tags: ["work", "$title"] }]);
  expect(await call("GET", "/tags")).toEqual([
    200,
    [
      { tag: "$title", notes: 1 },
      { tag: "work", notes: 1 },
    ],
  ]);
  expect((await call("GET", "/notes/not-an-id"))[0]).toBe(404);
  expect([(await call("DELETE", `/notes/${note.id}`))[0], (await call("GET", `/notes/${note.id}`))[0]]).toEqual([
    200, 404,
  ]);

  service.kill("SIGTERM");
  expect(await service.exited).toBe(0);
}, 120_000);

test("a service that has the module but no repository does not bundle the driver", async () => {
  const main = `import { GET } from "@rxmicro/rest";
    import { startRestServer } from "@rxmicro/rest-server";
    class Hello { @GET("/") hello() { return { message: "Hello" }; } }
    await startRestServer(Hello);`;
  using project = new TestProject({ "src/main.ts": main, "test/other.ts": 'import "@rxmicro/data-mongo";' }, [
    "data-mongo",
    "rest-server",
  ]);
  expect((await project.run([CLI, "build"])).exitCode).toBe(0);
  expect(project.read("dist/main.js")).not.toContain("MongoServerSelectionError");
}, 120_000);
