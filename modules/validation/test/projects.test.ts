import { expect, test } from "bun:test";
import { TestProject } from "@rxmicro/dev";

const SERVICE = `
  import { GET, POST } from "@rxmicro/rest";
  import { startRestServer } from "@rxmicro/rest-server";
  import { Email } from "@rxmicro/validation";

  class Contact { @Email() email!: string; name?: string }
  class Contacts {
    @POST("/") add(_contact: Contact) {}
    @GET("/") get(): Contact { return { email: "x" }; }
  }

  const server = await startRestServer(Contacts);
  const post = async (body: object) => (await fetch(server.url, { method: "POST", body: JSON.stringify(body) })).status;
  const statuses = [await post({ email: "x" }), await post({ email: "info@example.com", name: "" }), await post({})];
  console.log("statuses:", ...statuses, (await fetch(server.url)).status);
  await server.stop();`;

const ARGUMENTS = ["host=127.0.0.1", "port=0"].map((each) => `-Dhttp-server.${each}`);

test.each([
  ["serverRequest: false", ["validation"], "200 200 400 500"],
  ["serverResponse: false", ["validation"], "400 400 400 200"],
  // What is written is checked even so; only the rule against empty strings needs the module listed.
  ["", [], "400 200 400 500"],
])(
  "generateValidators: { %s } with the modules %j",
  async (switches, modules, statuses) => {
    using project = new TestProject(
      { "src/main.ts": SERVICE, "rxmicro.config.ts": `export default { generateValidators: { ${switches} } };` },
      modules,
    );
    const { stdout } = await project.run([
      "src/main.ts",
      ...ARGUMENTS,
      "-Drest-server.enableAdditionalValidations=true",
    ]);
    expect(stdout).toContain(`statuses: ${statuses}`);
  },
  60_000,
);

test("a program holds only the checks that it uses, and no TypeBox", async () => {
  using project = new TestProject(
    {
      "src/main.ts": `
        import { Email, validate } from "@rxmicro/validation";
        class Contact { @Email() email!: string }
        validate<Contact>({ email: "info@example.com" });
        console.log(Object.keys(require.cache).join("\\n"));`,
      "build.js": `
        import { rxmicro } from "@rxmicro/processor";
        await Bun.build({ entrypoints: ["src/main.ts"], outdir: "dist", target: "bun", plugins: [rxmicro()] });`,
    },
    ["validation"],
  );
  const loaded = (await project.run(["src/main.ts"])).stdout;
  expect(loaded).toContain("checks/domains.ts");
  expect(loaded).not.toContain("typebox");

  expect((await project.run(["build.js"])).exitCode).toBe(0);
  const bundle = project.read("dist/main.js");
  expect(bundle).toContain("Expected a valid email format!");
  for (const absent of ["TypeBox", "IPv4", "valid URL", "Base64 string", "unique array", "host name!"])
    expect(bundle.includes(absent) ? absent : "").toBe("");
}, 60_000);
