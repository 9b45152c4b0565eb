/** A service that prints its own answer and ends. Only the fields that `Reply` declares are written. */
export const SAMPLE = {
  "src/reply.ts": "export interface Reply {\n  text: string;\n}\n",
  "src/service.ts": `// Café 😀: text before a decorator must not shift it.
import { GET } from "@rxmicro/rest";
import type { Reply } from "./reply";

export class Service {
  @GET(
    "/",
  )
  get(): Reply {
    return { text: "héllo", extra: 1 } as Reply;
  }

  @GET("/fail") fail(): void {
    throw new Error("on line 14");
  }
}
`,
  "src/main.ts": `import { startRestServer } from "@rxmicro/rest-server";
import { Service } from "./service";

const server = await startRestServer(Service);
console.log("answer", await (await fetch(server.url)).text());
await server.stop();
`,
};

export const ANSWER = 'answer {"text":"héllo"}';
export const LOOPBACK = { HTTP_SERVER_HOST: "127.0.0.1", HTTP_SERVER_PORT: "0" };

export const SAMPLE_TEST = {
  "test/main.test.ts": `import { test } from "bun:test";
test("runs", async () => void (await import("../src/main")));`,
};

export const BUILD_SCRIPT = {
  "build.ts": `import { rxmicro } from "@rxmicro/processor";
const { metafile } = await Bun.build({
  entrypoints: [import.meta.dir + "/src/main.ts"],
  outdir: import.meta.dir + "/out",
  target: "bun",
  sourcemap: "inline",
  metafile: true,
  plugins: [rxmicro()],
});
await Bun.write(import.meta.dir + "/out/meta.json", JSON.stringify(metafile));`,
};

/** Runs Bun in a project, and gives all that it printed. */
export async function outputOf(project, ...args: string[]): Promise<string> {
  const { stdout, stderr } = await project.run(args, LOOPBACK);
  return stdout + stderr;
}
