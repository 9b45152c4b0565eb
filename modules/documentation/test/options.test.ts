import { afterAll, expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { TestProject } from "@rxmicro/dev";
import { CLI, config, examplesIn, faultsOf, textsOf } from "./harness";

const project = new TestProject(
  {
    "docs/about.adoc": "All about _depots_.",
    "docs/limits.adoc": "=== Limits\n\nTen a second.",
    "docs/quotas.adoc": "==== Quotas\n\nFive a day.",
    "src/depots.ts": `
      import * as doc from "@rxmicro/documentation";
      import { GET, HttpErrorException, PermanentRedirectException, PUT, ValidationException, Version } from "@rxmicro/rest";
      import { Email } from "@rxmicro/validation";

      class Refused extends HttpErrorException {
        static readonly STATUS_CODE = 406;
        constructor(@doc.Example("Not today") message: string) { super(Refused.STATUS_CODE, message); }
      }
      class Busy extends HttpErrorException { constructor() { super(503); } }
      class Coded extends HttpErrorException {}

      @Version("v1")
      @doc.ResourceGroupDefinition({ sectionOrder: ["CUSTOM_SECTION", "VERSIONING"], customSection: ["docs/quotas.adoc"] })
      export class Depots {
        @GET("/depots")
        list(@Email() contact: string) { return { contact }; }

        @PUT("/depots")
        @doc.ResourceDefinition({ withInternalErrorResponse: false, withExamples: true })
        @doc.SimpleErrorResponse({ status: 406, description: "Overruled" })
        @doc.ModelExceptionErrorResponse(Refused)
        @doc.ModelExceptionErrorResponse(Busy, { includeDescription: "docs/about.adoc" })
        @doc.ModelExceptionErrorResponse(Coded, { status: 402 })
        @doc.ModelExceptionErrorResponse(PermanentRedirectException)
        @doc.ModelExceptionErrorResponse(ValidationException, { description: "Bad \${what}", variables: { what: "owner" } })
        @doc.SimpleErrorResponse({ status: 410, exampleErrorMessage: "Closed" })
        @doc.SimpleErrorResponse({
          status: 423, paramNames: ["until", "final"], paramValueExamples: [12, true], paramsRequired: [true, false],
          headerNames: ["Retry-After"], headerValueExamples: [5], headerDescriptions: ["In seconds"],
        })
        replace(@Email() owner: string) {}
      }`,
  },
  ["documentation", "validation"],
);
afterAll(() => project[Symbol.dispose]());

async function write(options, env = {}) {
  project.write(config(options));
  const { stderr } = await project.run([CLI, "docs"], env);
  expect(stderr).toBe("");
}
const listed = (folder) => readdirSync(join(project.root, folder)).sort();

test("the config sets metadata, sections, and what an endpoint shows", async () => {
  await write(
    {
      title: "Depot API",
      includeDescription: { resource: "${PROJECT-DIR}/docs/about.adoc", includeMode: "INLINE_CONTENT" },
      version: "3.0, beta: {toc}",
      authors: [{ name: "Ops; <b>Desk</b>", email: "ops@example.com" }, { name: "Night Desk" }],
      licenses: [{ name: "Ours]", url: "https://example.com/a_[b]_" }],
      baseEndpoint: "https://api.example.com/post/",
      attributes: { toc: "right" },
      withTips: false,
      withGeneratedDate: true,
      introduction: {
        sectionOrder: ["LICENSES", "CUSTOM_SECTION", "BASE_ENDPOINT", "COMMON_CONCEPT"],
        customSection: ["docs/limits.adoc"],
      },
      resource: {
        withJsonSchema: false,
        withValidationResponse: false,
        withRequestIdResponseHeader: false,
        withBodyParametersDescriptionTable: false,
        withStandardDescriptions: false,
        withReadMore: false,
      },
    },
    { SOURCE_DATE_EPOCH: "86400" },
  );
  const [adoc, html] = ["DepotAPIDocumentation.adoc", "index.html"].map((name) => project.read(`dist/docs/${name}`));
  expect(textsOf(html, "#header .details span")).toEqual([
    ...["Ops; <b>Desk</b>", "ops@example.com", "Night Desk"],
    ...["version 3.0, beta: {toc},", "1970-01-02"],
  ]);
  expect(textsOf(html, "h3, h4").slice(0, 7)).toEqual([
    ...["Licenses", "Limits", "Base Endpoint", "Common Concept"],
    ...["Basics", "Quotas", "Versioning"],
  ]);
  expect(html).toContain('<a href="https://example.com/a_%5Bb%5D_">Ours&#93;</a>');
  expect(adoc).toContain("All about _depots_.");
  expect(adoc).toContain("include::../../docs/limits.adoc[]");
  expect(adoc).not.toMatch(/TIP:|:sectnums:/);

  const [list, replace] = adoc.split("=== GET /v1/depots")[1].split("=== PUT /v1/depots");
  expect(list.match(/(?<=^=+ ).*/gm)).toEqual([
    ...["Request", "HTTP Request Example", "HTTP Request Query Parameters Description"],
    ...["Response 200", "HTTP Response Example", "Response 500", "HTTP Response Example"],
  ]);
  expect(list).toMatch(/GET \/post\/v1\/depots\?contact=\S+ HTTP\/1.1\nHost: api.example.com/);
  expect(list).not.toMatch(/Request-Id|Read more|address/);
  // The handler's own definition applies whole, so all that it does not turn off is on.
  expect(replace).toMatch(/Read more[\s\S]*JSON Schema[\s\S]*Request-Id/);

  const responses = examplesIn(replace, "HTTP Response Example");
  expect(responses.map(({ line, body }) => [Number(line.split(" ")[1]), body && JSON.parse(body)])).toEqual([
    [200, undefined],
    [308, undefined],
    [400, { message: "Bad Request" }],
    [402, { message: "Payment Required" }],
    [406, { message: "Not today" }],
    [410, { message: "Closed" }],
    [423, { until: 12, final: true }],
    [503, undefined],
  ]);
  const api = JSON.parse(project.read("dist/docs/openapi.json"));
  expect(await faultsOf(api)).toEqual([]);
  expect(api.servers).toEqual([{ url: "https://api.example.com/post" }]);
  expect(api.paths["/v1/depots"].put.responses).toMatchObject({
    308: { headers: { Location: { required: true } } },
    400: { description: "Bad owner" },
    423: {
      headers: { "Retry-After": { description: "In seconds", schema: { type: "number" } } },
      content: { "application/json": { schema: { required: ["until"] } } },
    },
    503: { description: "All about _depots_." },
  });
}, 120_000);

test("fragments replace the document that is no longer asked for, and the user's files stay", async () => {
  project.write({ "dist/docs/manual.adoc": "Mine" });
  await write({ output: ["BASICS_SECTION", "RESOURCES_SECTION"] });
  expect(listed("dist/docs")).toEqual([
    ...["Depots-Basics-fragment.adoc", "Depots-list-Resource-fragment.adoc", "Depots-replace-Resource-fragment.adoc"],
    ...["index.html", "manual.adoc", "openapi.json"],
  ]);
  expect(project.read("dist/docs/Depots-list-Resource-fragment.adoc")).toMatch(/^\/\/.*\n=== GET \/v1\/depots\n/);

  project.write({ "docs/about.adoc": "Changed alone." });
  await project.diagnose();
  expect(project.read("dist/docs/openapi.json")).toContain("Changed alone.");
}, 120_000);

test("a file of the user's is never overwritten, and does not stop the service", async () => {
  project.write({ "site/openapi.json": "{}", ...config({ destinationDirectory: "site" }) });
  const { stderr, exitCode } = await project.run([CLI, "docs"]);
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining("openapi.json was not written by RxMicro")]);
  expect([listed("site"), project.read("site/openapi.json")]).toEqual([["openapi.json"], "{}"]);
  expect(await project.diagnose()).toMatchObject([{ code: "RX9008", severity: "warning" }]);
}, 120_000);
