import { expect, test } from "bun:test";
import { TestProject } from "@rxmicro/dev";

test("runtime strict mode requires declared files, and warns of a slow log pattern", async () => {
  using project = new TestProject({
    "src/main.ts": `
      import { StaticResources, startRestServer } from "@rxmicro/rest-server";
      @StaticResources(["/package.json", "/none/*", "/logo.png"]) class Site {}
      await (await startRestServer(Site)).stop();`,
  });
  const env = { HTTP_SERVER_HOST: "127.0.0.1", HTTP_SERVER_PORT: "0", LOGGER_LEVEL: "WARN", LOGGER_PATTERN: "%m %F%n" };
  const missing = `The static resource /logo.png is not in ${project.root}`;

  expect(await project.run(["src/main.ts"], env)).toEqual({
    stdout: `${missing} static-files.ts\n`,
    stderr: "",
    exitCode: 0,
  });
  expect(await project.run(["src/main.ts"], { ...env, RX_MICRO_RUNTIME_STRICT_MODE: "true" })).toEqual({
    stdout: expect.stringContaining("take a stack trace for every record"),
    stderr: `${missing}\n`,
    exitCode: 1,
  });
}, 60_000);
