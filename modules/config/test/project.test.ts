import { afterAll, expect, setDefaultTimeout, test } from "bun:test";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { TestProject, typeCheckWithGenerated } from "@rxmicro/dev";

setDefaultTimeout(120_000);

const project = new TestProject(
  {
    "rxmicro.config.ts": `import { defineConfig } from "@rxmicro/processor";
      import { ShopConfig, weekend } from "./src/shop";
      export default defineConfig({ defaultConfigValues: [
        { configClass: ShopConfig, name: "size", value: 2 },
        { name: "shop.city", value: "overridden" },
        { name: "shop.closed", supplier: weekend },
        { name: "outlet.city", value: 'A "quoted" town' },
      ] });
      throw new Error("never run");`,
    "resources/shop.properties": Buffer.from("\ufeffcity=Besançon\r\nport=1", "utf16le"),
    "src/shop.ts": `import { Config } from "@rxmicro/config";
      export class ShopConfig extends Config { city!: string; port = 80; size = 1; closed: string[] = []; }
      export const weekend = () => ["Sat", "Sun"];`,
    "src/main.ts": `import { DefaultConfigValue, DefaultConfigValueSupplier, getConfig } from "@rxmicro/config";
      import { ShopConfig } from "./shop";
      @DefaultConfigValue("outlet.size", 3)
      @DefaultConfigValueSupplier("outlet.port", outletPort)
      export class Outlet {}
      function outletPort() { return process.env.PORT_OF_OUTLET; }
      if (process.env.CLASH) await import("./clash");
      console.log(getConfig(ShopConfig).toString().replace(/^\\w+/, ""), getConfig(ShopConfig, "outlet").toString().replace(/^\\w+/, ""));`,
    "src/clash.ts": `import { DefaultConfigValue } from "@rxmicro/config";
      @DefaultConfigValue("outlet.size", 4) export class Clash {}`,
    "build.ts": `import { rxmicro } from "@rxmicro/processor";
      await Bun.build({ entrypoints: ["src/main.ts"], minify: true, compile: { outfile: "service" }, plugins: [rxmicro()] });`,
  },
  ["config"],
);
afterAll(() => project[Symbol.dispose]());

const output = (port, outletPort) =>
  `{city=Besançon, port=${port}, size=2, closed=[Sat, Sun]} {city=A "quoted" town, port=${outletPort}, size=3, closed=[]}\n`;

test("a project with config alone gets its default values, and its generated code type-checks", async () => {
  expect(await project.run(["src/main.ts"])).toEqual({ stdout: output(1, 80), stderr: "", exitCode: 0 });
  expect((await project.run(["src/main.ts", "-Dshop.port=2"], { PORT_OF_OUTLET: "3" })).stdout).toBe(output(2, 3));
  expect(await typeCheckWithGenerated(project.root)).toBe("");
});

test("a bad value ends the process with its message alone", async () => {
  expect(await project.run(["src/main.ts"], { SHOP_SIZE: "big" })).toEqual({
    stdout: "",
    stderr:
      "Invalid configuration of 'shop' (ShopConfig):\n  - SHOP_SIZE in the environment: expected a number, but it is 'big'\n",
    exitCode: 1,
  });
});

test("two classes that give one key different defaults stop start-up", async () => {
  expect((await project.run(["src/main.ts"], { CLASH: "1" })).stderr).toBe(
    "Detected a duplicate of default config value: key=outlet.size, value1=3 (Outlet), value2=4 (Clash)\n",
  );
});

test("a compiled binary reads its embedded resources, and the environment and -D override them", async () => {
  expect(await project.run(["build.ts"])).toMatchObject({ stderr: "", exitCode: 0 });
  using elsewhere = new TestProject({ "resources/shop.properties": "port=9" });
  for (const name of readdirSync(elsewhere.root)) if (name !== "resources") rmSync(join(elsewhere.root, name));
  const run = (env, ...args) =>
    Bun.spawnSync([join(project.root, "service"), ...args], { cwd: elsewhere.root, env }).stdout.toString();
  expect(run({})).toBe(output(1, 80));
  const besideBunfig = Bun.spawnSync([join(project.root, "service")], { cwd: project.root, env: {} });
  expect(besideBunfig.stdout.toString()).toBe(output(1, 80));
  expect(run({ SHOP_PORT: "2" })).toBe(output(2, 80));
  expect(run({ SHOP_PORT: "2" }, "-Dshop.port=3")).toBe(output(3, 80));
});
