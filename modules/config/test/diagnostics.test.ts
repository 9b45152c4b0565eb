import { describe, expect, test } from "bun:test";
import { diagnosticCases, TestProject } from "@rxmicro/dev";

describe("classes", () => {
  diagnosticCases(
    {
      "a constructor with arguments": `class AConfig extends Config { // RX3001 new AConfig()
        constructor(readonly size: number) { super(); } }`,
      "type parameters": "class BConfig<T> extends Config { item?: T } // RX3001 type parameters",
      "no name": "export default class extends Config {} // RX3001 needs a name",
      "types with no text form": `class CConfig extends Config {
        anything: any; // RX3002 says nothing
        readonly debug = false; // RX3009 can only be false
        readonly verbose: boolean = false;
        nested: string[][] = []; // RX3002 cannot hold another
        tls = { verify: true }; // RX3002 no constant
      }`,
      "what is no setting": `abstract class Base<T> extends Config { item?: T }
      class DConfig extends Base<number> {
        hook?: (text: string) => void;
        hooks: (() => void)[] = [];
        private cache = new WeakMap();
        static shared = { a: 1 };
        get view() { return { a: 1 }; }
      }`,
      "one variable for two fields": `class EConfig extends Config {
        maxSize = 1;
        max_size = 2; // RX3003 MAX_SIZE
      }`,
      "decorators outside a config": `@SingletonConfigClass() // RX3004 does not extend Config
      class Plain {
        @Secret() key = ""; // RX3004 does not extend Config
      }`,
      "default values of a repository": `import { PostgreSQLRepository } from "@rxmicro/data-sql";
      @PostgreSQLRepository({ configNameSpace: "reports" })
      @DefaultConfigValue("database", "shop")
      @DefaultConfigValue("reports.port", 5433)
      @DefaultConfigValue("hots", "replica") // RX3006 Did you mean 'host'?
      @DefaultConfigValue("postgre-sql.user", "reader") // RX3005 uses the namespace 'reports'
      export abstract class Reports {}`,
      "default values": `class FConfig extends Config { size = 1 }
      class Other {}
      @DefaultConfigValue("size", 2) // RX3005 Missing name space for default config name: size
      @DefaultConfigValue("f.size", 2, { configClass: FConfig }) // RX3005 Redundant config class
      @DefaultConfigValue("sise", 2, { configClass: FConfig }) // RX3006 Did you mean 'size'?
      @DefaultConfigValue("size", 2, { configClass: Other }) // RX3004 Other is not a config class
      @DefaultConfigValue("size", 2, { configClass: FConfig })
      @DefaultConfigValue("f.size", 3) // RX3007 key=f.size
      @DefaultConfigValueSupplier("g.size", Other) // RX3008 is a class
      class User {}`,
    },
    {
      prelude:
        'import { Config, DefaultConfigValue, DefaultConfigValueSupplier, Secret, SingletonConfigClass } from "@rxmicro/config";',
    },
  );
});

test("the project's default values", async () => {
  using project = new TestProject({
    "src/shop.ts": 'import { Config } from "@rxmicro/config"; export class ShopConfig extends Config { size = 1 }',
    "rxmicro.config.ts": `const size = () => 2;
      export default { defaultConfigValues: { port: 1, "shop.sise": 2, "shop.size": size, "elsewhere.size": 3 } };`,
  });
  expect((await project.diagnose()).map(({ code, severity }) => `${code} ${severity}`).sort()).toEqual([
    "RX3005 error",
    "RX3006 warning",
    "RX3008 error",
  ]);
}, 60_000);
