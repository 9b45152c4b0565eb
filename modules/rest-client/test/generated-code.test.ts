import { expect, test } from "bun:test";
import { TestProject, typeCheckWithGenerated } from "@rxmicro/dev";
import { rawServer, recordingServer } from "./servers";

const server = recordingServer();

test("the code generated for these tests type-checks", async () => {
  const report = await typeCheckWithGenerated(process.cwd());
  expect(report.split("\n").filter((line) => line.startsWith(".rxmicro"))).toEqual([]);
}, 60_000);

const program = (decorator) => `
  import { GET, SetHeader } from "@rxmicro/rest";
  import { getRestClient, RestClient, Retry } from "@rxmicro/rest-client";
  @RestClient({ configNameSpace: "pricing" }) @SetHeader("Authorization", "\${accessKey}") ${decorator}
  abstract class Pricing { @GET("/quote") abstract quote: () => Promise<void> }
  const pricing = getRestClient(Pricing);
  const outcome = await pricing.quote().then(() => "done", (error) => error.name);
  console.log(outcome, Object.keys(require.cache).some((file) => file.includes("/cockatiel/")));`;

test("a program is configured by its environment, loads only what it uses, and ends by itself", async () => {
  using project = new TestProject({ "src/plain.ts": program(""), "src/retrying.ts": program("@Retry()") });
  using silent = rawServer(() => {});
  const env = { PRICING_CONNECTION_STRING: server.url, PRICING_ACCESS_KEY: "k", PRICING_REQUEST_TIMEOUT: "1h" };
  expect(await project.run(["src/plain.ts"], env)).toEqual({ stdout: "done false\n", stderr: "", exitCode: 0 });
  expect(server.last).toMatchObject({ path: "/quote", headers: { authorization: "k" } });

  const stalled = {
    ...env,
    PRICING_CONNECTION_STRING: silent.url,
    PRICING_REQUEST_TIMEOUT: "30ms",
    PRICING_RETRY_DELAY: "1ms",
  };
  expect(await project.run(["src/retrying.ts"], stalled)).toEqual({
    stdout: "HttpClientTimeoutException true\n",
    stderr: "",
    exitCode: 0,
  });

  const keyless = await project.run(["src/plain.ts"], { PRICING_CONNECTION_STRING: server.url });
  expect(keyless).toMatchObject({
    stdout: "",
    stderr: expect.stringContaining("pricing.accessKey is required"),
    exitCode: 1,
  });
}, 60_000);
