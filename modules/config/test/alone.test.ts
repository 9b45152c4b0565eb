import { expect, test } from "bun:test";
import { cpSync, mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { repositoryRoot, TestProject } from "@rxmicro/dev";

/** Copies packages into a project with only what they declare, as an install would. */
function install(root: string, names: string[]) {
  rmSync(join(root, "node_modules"));
  mkdirSync(join(root, "node_modules/@rxmicro"), { recursive: true });
  const wanted = new Set(names);
  for (const name of wanted) {
    const from = realpathSync(join(repositoryRoot, "node_modules", name));
    const to = join(root, "node_modules", name);
    if (!name.startsWith("@rxmicro/")) {
      mkdirSync(join(to, ".."), { recursive: true });
      symlinkSync(from, to);
      continue;
    }
    for (const part of ["package.json", "src"]) cpSync(join(from, part), join(to, part), { recursive: true });
    const { dependencies = {} } = JSON.parse(readFileSync(join(from, "package.json"), "utf8"));
    for (const dependency of Object.keys(dependencies)) wanted.add(dependency);
  }
}

test.each([
  [
    "json",
    'import { parseJson, writeJson } from "@rxmicro/json"; console.log(writeJson(parseJson("[ 4.50 ]")));',
    "[4.50]",
  ],
  ["logger", 'import { getLogger } from "@rxmicro/logger"; getLogger("shop").info("? items", 3);', "3 items"],
  [
    "config",
    `import { Config, getConfig } from "@rxmicro/config";
    class ShopConfig extends Config { size = 1 }
    console.log(getConfig(ShopConfig));`,
    "ShopConfig{size=2}",
  ],
])(
  "%s works in a project that installs nothing else",
  async (name, main, expected) => {
    const needsProcessor = name === "config";
    using project = new TestProject({ "src/main.ts": main, ...(needsProcessor ? {} : { "bunfig.toml": "" }) }, [name]);
    install(project.root, [`@rxmicro/${name}`, ...(needsProcessor ? ["@rxmicro/processor"] : [])]);
    expect(await project.run(["--no-install", "src/main.ts"], { SHOP_SIZE: "2" })).toEqual({
      stdout: expect.stringContaining(expected),
      stderr: "",
      exitCode: 0,
    });
  },
  60_000,
);
