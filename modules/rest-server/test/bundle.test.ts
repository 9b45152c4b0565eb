import { expect, test } from "bun:test";
import { join } from "node:path";
import { TestProject } from "@rxmicro/dev";
import { rxmicro } from "@rxmicro/processor";

const service = (argument) => `
  import { GET } from "@rxmicro/rest";
  import { startRestServer } from "@rxmicro/rest-server";
  class Hello { @GET("/") hello() { return { a: 1 }; } }
  await using server = await startRestServer(${argument});
  const response = await fetch(server.url);
  console.log(await response.text(), response.headers.get("x-plugin"));`;

test("Elysia is in a bundle only if the service has plugins", async () => {
  using project = new TestProject({
    "src/plain.ts": service("Hello"),
    "src/plugged.ts": service('{ controllers: [Hello], plugins: [(app) => app.headers({ "x-plugin": "on" })] }'),
  });
  const outcomes = [];
  for (const name of ["plain", "plugged"]) {
    const entrypoints = [join(project.root, `src/${name}.ts`)];
    await Bun.build({ entrypoints, outdir: join(project.root, "dist"), target: "bun", plugins: [rxmicro()] });
    const env = { HTTP_SERVER_HOST: "127.0.0.1", HTTP_SERVER_PORT: "0", LOGGER_LEVEL: "WARN" };
    const { stdout, stderr } = await project.run([`dist/${name}.js`], env);
    outcomes.push([stderr + stdout, project.read(`dist/${name}.js`).includes("node_modules/elysia/")]);
  }
  expect(outcomes).toEqual([
    ['{"a":1} null\n', false],
    ['{"a":1} on\n', true],
  ]);
}, 60_000);
