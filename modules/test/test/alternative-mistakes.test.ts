import { beforeAll, expect, test } from "bun:test";
import { diagnosticCases, TestProject, typeCheckWithGenerated } from "@rxmicro/dev";

const MISTAKES = {
  "componentTest(Shop, { alternatives: [alternative(Unrelated, {})] })": "Nothing uses the alternative for Unrelated.",
  "restServiceTest(Shop, { alternatives: [alternative<Gateway>({})] })": "Nothing uses the alternative for Gateway.",
  "componentTest(Shop, { alternatives: [alternative<Clock>({}, { name: 'clok' })] })":
    'Nothing uses the alternative for Clock named "clok".',
  "componentTest(Shop, { alternatives: [alternative<Clock>({}), alternative<Clock>({})] })":
    "Two alternatives for src/shop.ts#Clock fit the same place.",
  "componentTest(Frozen, { alternatives: [alternative<Clock>({}), alternative<Clock>({})] })":
    "Two alternatives for Clock fit Frozen.clock.",
  "componentTest(Frozen, { alternatives: [alternative<Clock>({})] })": "Frozen.clock cannot be replaced",
  "componentTest(Shop, { alternatives: () => [alternative<Clock>(undefined as never)] })":
    "The alternative for Clock is undefined, not an object.",
  "componentTest(Shop, { alternatives: [{} as never] })": "must be made by alternative(...)",
  "componentTest(Till)": "Can't inject Gateway into 'Till.gateway': Bean not found.",
};

let output = "";
let typeErrors = "";

beforeAll(async () => {
  const blocks = Object.keys(MISTAKES).map((call) => `describe("", () => { ${call}; test("", () => {}); });`);
  using project = new TestProject({
    "src/shop.ts": `import { GET } from "@rxmicro/rest";
      export interface Clock {}
      export interface Gateway {}
      export class Quartz implements Clock {}
      export class Unrelated {}
      export class Till { constructor(readonly gateway: Gateway) {} }
      export class Frozen { clock: Clock = new Quartz(); constructor() { Object.freeze(this); } }
      export class Shop { constructor(readonly clock: Clock) {} @GET("/") open() {} }`,
    "test/shop.test.ts": `import { describe, test } from "bun:test";
      import { alternative, componentTest, restServiceTest } from "@rxmicro/test";
      import { type Clock, Frozen, type Gateway, Shop, Till, Unrelated } from "../src/shop";
      ${blocks.join("\n")}`,
  });
  output = (await project.run(["test"])).stderr;
  typeErrors = await typeCheckWithGenerated(project.root);
}, 120_000);

test.each(Object.entries(MISTAKES))("%s fails", (_, message) => {
  expect(output.split("\n").filter((line) => /^\w*error: /i.test(line))).toContainEqual(
    expect.stringContaining(message),
  );
});

test("no test runs after such a mistake, and the generated code type-checks", () => {
  expect(output).toContain(" 0 pass");
  expect(typeErrors).toBe("");
});

diagnosticCases(
  {
    "an alternative that names no type":
      "alternative({ now: 1 }); // RX5011 An alternative needs a class or a named type",
    "a constructor that takes plain values, unless the test makes the instance": `
      class Made { constructor(prefix: string) {} }
      componentTest(Made, { create: () => new Made("a") });
      class Unmade { constructor(prefix: string) {} } // RX5001 'Unmade.prefix'
      componentTest(Unmade);`,
    "an alternative does not excuse the service": `
      interface Gateway {}
      alternative<Gateway>({});
      class Shop { constructor(gateway: Gateway) {} @GET("/") open() {} } // RX5001 'Shop.gateway'`,
  },
  { prelude: 'import { GET } from "@rxmicro/rest"; import { alternative, componentTest } from "@rxmicro/test";' },
);
