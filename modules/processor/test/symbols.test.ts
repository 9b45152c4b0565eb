import { expect, test } from "bun:test";
import { repositoryRoot, TestProject, typeCheckWithGenerated } from "@rxmicro/dev";

test("decorators, constants and models are found by symbol, however they are imported", async () => {
  using project = new TestProject({
    "tsconfig.json": JSON.stringify({
      extends: `${repositoryRoot}/tsconfig.base.json`,
      compilerOptions: { paths: { "@app/*": ["./src/*"] } },
    }),
    "src/barrel.ts": 'export { GET as Read } from "@rxmicro/rest"; export * from "./models";',
    "src/models.ts": `
      export interface Shape { sides: number }
      export default class Response { "odd \\"key\\"\\n" = 1 }
      export enum Area { Shop = "/shop" }
      export const PATHS = { item: "/item" } as const;`,
    "src/main.ts": `
      import * as rest from "@rxmicro/rest";
      import type { POST } from "@rxmicro/rest";
      import { startRestServer } from "@rxmicro/rest-server";
      import { Area, PATHS, Read, Shape } from "@app/barrel";
      import type Reply from "@app/models";

      const Put = rest.PUT;
      const VERSION = 1 + 1;
      const GET = (note: string) => (_target: object, key: string) => console.log(note, key);

      export default class Shapes {
        @GET("own decorator on")
        @Read(Area.Shop + PATHS.item)
        @rest.GET(\`/v\${VERSION}\`)
        read(input: Shape) { return input; }

        // @ts-expect-error
        @POST("/") @Put("/")
        write(json: Reply) { return json; }
      }

      await using server = await startRestServer(Shapes);
      for (const path of ["/shop/item", "/v2"]) console.log(await (await fetch(server.url + path + "?sides=3")).text());
      for (const method of ["POST", "PUT"]) console.log(await (await fetch(server.url, { method })).text());`,
  });
  const { stdout, stderr } = await project.run(["src/main.ts"], {
    HTTP_SERVER_HOST: "127.0.0.1",
    HTTP_SERVER_PORT: "0",
    LOGGER_LEVEL: "WARN",
  });
  const odd = JSON.stringify({ 'odd "key"\n': 1 });
  expect(stderr + stdout).toBe(`own decorator on read\n{"sides":3}\n{"sides":3}\n${odd}\n${odd}\n`);
  expect(await typeCheckWithGenerated(project.root)).toBe("");
}, 60_000);
