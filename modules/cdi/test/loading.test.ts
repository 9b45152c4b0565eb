import { afterAll, describe, expect, test } from "bun:test";
import { join } from "node:path";
import { TestProject, typeCheckWithGenerated } from "@rxmicro/dev";

/** Each folder is one trap. No file imports an implementation unless the trap needs it. */
const project = new TestProject({
  // The implementation extends a class of the file that needs it.
  "src/extends/z-shop.ts": `export abstract class Store { abstract id: string }
    export class Shop { constructor(readonly store: Store) {} }`,
  "src/extends/a-store.ts": `import { Store } from "./z-shop";
    class HiddenStore extends Store { id = "extends"; }`,

  // Two files, each with a class that the other one's implementation extends.
  "src/crossed/a.ts": `import type { B } from "./b";
    export abstract class A { abstract id: string }
    export class NeedsB { constructor(readonly b: B) {} }`,
  "src/crossed/b.ts": `import type { A } from "./a";
    export abstract class B { abstract id: string }
    export class NeedsA { constructor(readonly a: A) {} }`,
  "src/crossed/a-impl.ts": `import { A } from "./a"; export default class extends A { id = "a"; }`,
  "src/crossed/b-impl.ts": `import { B } from "./b"; export class BImpl extends B { id = "b"; }`,

  // Everything goes through a barrel, in the order that suits the user's own imports.
  "src/barrel/index.ts": `export * from "./desk"; export * from "./lamp"; export { Led as Bulb } from "./led";`,
  "src/barrel/desk.ts": `import { Inject } from "@rxmicro/cdi"; import { Lamp } from ".";
    export class Desk { @Inject() lamps!: Lamp[]; }`,
  "src/barrel/lamp.ts": "export abstract class Lamp { abstract id: string }",
  "src/barrel/led.ts": `import { Lamp } from "."; export class Led extends Lamp { id = "led"; }`,
  "src/barrel/neon.ts": `import { Bulb } from "."; export class Neon extends Bulb { override id = "neon"; }`,

  // The same cycle, with an implementation that awaits as it loads.
  "src/awaits/vault.ts": `export abstract class Key { abstract id: string }
    export class Vault { constructor(readonly key: Key) {} }`,
  "src/awaits/key.ts": `import { Key } from "./vault";
    const id = await Promise.resolve("awaits");
    export class LoadedKey extends Key { id = id; }`,

  "src/unused.ts": `import { Inject } from "@rxmicro/cdi"; import type { Shop } from "./extends/z-shop";
    export class NeverWired { @Inject() shop!: Shop; }`,

  "src/controller.ts": `import { GET } from "@rxmicro/rest";
    import type { Vault } from "./awaits/vault";
    import { Desk } from "./barrel";
    import type { NeedsB } from "./crossed/a";
    import type { NeedsA } from "./crossed/b";
    import { Shop } from "./extends/z-shop";
    export interface Banner { id: string }
    export class Controller {
      constructor(private shop: Shop, private b: NeedsB, private a: NeedsA, private desk: Desk, private vault: Vault, private banner: Banner) {}
      @GET("/") ids() {
        return [this.shop.store, this.a.a, this.b.b, ...this.desk.lamps, this.vault.key, this.banner].map(({ id }) => id);
      }
    }`,

  // These two lead back to the file that awaits the start: one for a type, one for a value.
  "src/motto.ts": `import { Motto } from "./main"; export class TypeOnly implements Motto { id = () => "type"; }`,
  "src/slogan.ts": `import { type Motto, SLOGAN } from "./main"; export class Valued implements Motto { id = () => SLOGAN; }`,
  "src/main.ts": `import { GET } from "@rxmicro/rest";
    import { startRestServer } from "@rxmicro/rest-server";
    import { type Banner, Controller } from "./controller";
    console.log("main ran");
    export const SLOGAN = "value";
    export interface Motto { id(): string }
    class MainBanner implements Banner { id = "main"; [Symbol.dispose]() { console.log("closed"); } }
    class Local {
      private ready: string[] = [];
      constructor(private mottos: Motto[]) {}
      async postConstruct() { await Bun.sleep(5); this.ready = this.mottos.map((each) => each.id()); }
      @GET("/local") ids() { return this.ready; }
    }
    const server = await startRestServer(Controller, Local);
    for (const path of ["/", "/local"]) console.log(await (await fetch(server.url + path)).text());
    await server.stop();`,

  "test/controller.test.ts": `import { describe, expect, test } from "bun:test";
    import { getBean, getBeanAsync } from "@rxmicro/cdi";
    import { alternative, componentTest } from "@rxmicro/test";
    import { type Banner, Controller } from "../src/controller";
    import type { Vault } from "../src/awaits/vault";
    test("a file that awaits needs the awaited form", () => {
      expect(() => getBean<Vault>()).toThrow("src/awaits/key.ts#LoadedKey starts asynchronously");
    });
    test("a bean of the main file is not loaded", async () => {
      await expect(getBeanAsync(Controller)).rejects.toThrow("MainBanner is needed before src/main.ts has defined it");
    });
    describe("with that bean replaced", () => {
      const controller = componentTest(Controller, { alternatives: [alternative<Banner>({ id: "fake" })] });
      test("the rest is wired", () => {
        expect(controller.instance.ids().join()).toBe("extends,a,b,led,neon,awaits,fake");
      });
    });`,

  "build.ts": `import { rxmicro } from "@rxmicro/processor";
    const common: Bun.BuildConfig = { entrypoints: ["src/main.ts"], target: "bun", format: "esm", minify: { keepNames: true }, plugins: [rxmicro()] };
    const compiled = { compile: { outfile: "dist/service", autoloadBunfig: false }, bytecode: true };
    await Bun.build({ ...common, ...(process.argv[2] === "compile" ? compiled : { outdir: "dist" }) });`,
});
afterAll(() => project[Symbol.dispose]());

const env = { HTTP_SERVER_HOST: "127.0.0.1", HTTP_SERVER_PORT: "0" };
const expected = ["main ran", '["extends","a","b","led","neon","awaits","main"]', '["type","value"]', "closed"];

function printed({ stdout, stderr }: { stdout: string; stderr: string }): string[] {
  return (stdout + stderr).split("\n").filter((line) => line !== "" && !line.includes("[INFO]"));
}

describe("file order, barrels and import cycles make no difference", () => {
  test("under the preload", async () => {
    expect(printed(await project.run(["src/main.ts"], env))).toEqual(expected);
  }, 60_000);

  test("under bun test, which must not run the main file", async () => {
    const { stdout, stderr } = await project.run(["test"], env);
    expect(stderr).toContain("3 pass\n 0 fail");
    expect(stdout).not.toContain("main ran");
  }, 60_000);

  test("in a bundle, which holds only what is reachable", async () => {
    expect(printed(await project.run(["build.ts"]))).toEqual([]);
    expect(printed(await project.run(["dist/main.js"], env))).toEqual(expected);
    expect(project.read("dist/main.js")).not.toContain("NeverWired");
    expect(() => project.read(".rxmicro/src/unused.generated.ts")).toThrow("ENOENT");
  }, 60_000);

  test("in an executable with bytecode", async () => {
    expect(printed(await project.run(["build.ts", "compile"]))).toEqual([]);
    const child = Bun.spawn([join(project.root, "dist/service")], { env, stderr: "pipe", timeout: 30_000 });
    expect(printed({ stdout: await child.stdout.text(), stderr: await child.stderr.text() })).toEqual(expected);
  }, 120_000);

  test("to the type checker", async () => {
    expect(await typeCheckWithGenerated(project.root)).toBe("");
  }, 60_000);
});

test("a main file that does not await may hold a base class, even in a package that claims no side effects", async () => {
  using small = new TestProject({
    "package.json": '{ "name": "app", "type": "module", "sideEffects": false }',
    "src/main.ts": `import { getBean } from "@rxmicro/cdi";
      export abstract class Store {}
      console.log(getBean<Store>().constructor.name);`,
    "src/store.ts": `import { Store } from "./main"; export class DiskStore extends Store {}`,
    "build.ts": project.read("build.ts"),
  });
  expect(printed(await small.run(["src/main.ts"]))).toEqual(["DiskStore"]);
  await small.run(["build.ts"]);
  expect(printed(await small.run(["dist/main.js"]))).toEqual(["DiskStore"]);
}, 60_000);

test("a class that extends one of the file that awaits the start can never load, and is reported", async () => {
  using stuck = new TestProject({
    "src/main.ts": `import { getBeanAsync } from "@rxmicro/cdi";
      export abstract class Store {}
      await getBeanAsync<Store>();`,
    "src/store.ts": `import { Store } from "./main"; export class DiskStore extends Store {}`,
  });
  expect(await stuck.diagnose()).toMatchObject([
    { code: "RX5012", line: 3, message: expect.stringContaining("src/store.ts needs src/main.ts to have finished") },
  ]);
}, 60_000);
