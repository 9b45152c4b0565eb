import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { foldersWith, repositoryRoot } from "@rxmicro/dev";
import { typeCheck } from "@rxmicro/processor/internal";
import { packRepository } from "../src/packages/distribution";
import { tarballName } from "../src/packages/tarball";
import { scratchFolder, succeed } from "./harness";

const scratch = scratchFolder();
const modules = foldersWith("package.json", ["modules"]).map((folder) => folder.slice("modules/".length));
const distribution = await packRepository({ forRegistry: false });
const tarballOf = (module) => tarballName(`@rxmicro/${module}`, distribution.version);
const sourceOf = (module) => `file:../${tarballOf(module)}`;

beforeAll(() => {
  for (const [name, bytes] of Object.entries(distribution.tarballs)) writeFileSync(join(scratch.path, name), bytes);
});
afterAll(() => scratch[Symbol.dispose]());

async function contentsOf(module) {
  const files = await new Bun.Archive(distribution.tarballs[tarballOf(module)] as Uint8Array).files();
  const manifest = JSON.parse(await files.get("package/package.json")!.text());
  return { manifest, names: [...files.keys()].map((name) => name.slice("package/".length)) };
}

describe.each(modules)("@rxmicro/%s", (module) => {
  test("packs its source, README and licence, and exports what it packs", async () => {
    const { manifest, names } = await contentsOf(module);
    const source = readdirSync(join(repositoryRoot, "modules", module, "src")).filter((name) => name.endsWith(".ts"));
    const exported = Object.values<string>(manifest.exports).map((path) => path.slice("./".length));
    const required = ["README.md", "LICENSE", ...exported, ...source.map((name) => `src/${name}`)];
    expect(required.filter((name) => !names.includes(name))).toEqual([]);
    expect(names.filter((name) => /^(test|node_modules|\.rxmicro)\//.test(name))).toEqual([]);
    expect(manifest).toMatchObject({
      name: `@rxmicro/${module}`,
      version: distribution.version,
      description: expect.stringMatching(/\w/),
      license: "Apache-2.0",
      type: "module",
      engines: { bun: expect.any(String) },
      exports: { ".": "./src/index.ts", "./package.json": "./package.json" },
    });
    expect(JSON.stringify(manifest)).not.toContain("workspace:");
  });

  test("installs alone, imports and type-checks", async () => {
    const root = join(scratch.path, module);
    const { manifest } = await contentsOf(module);
    const entries = Object.keys(manifest.exports).filter((entry) => !/(package\.json|preload)$/.test(entry));
    const files = {
      "package.json": JSON.stringify({
        type: "module",
        dependencies: { [manifest.name]: sourceOf(module), "@types/bun": distribution.toolchain["@types/bun"] },
        overrides: Object.fromEntries(modules.map((each) => [`@rxmicro/${each}`, sourceOf(each)])),
      }),
      "tsconfig.json": readFileSync(join(import.meta.dir, "../templates/base/tsconfig.json"), "utf8"),
      // The test kit may touch `bun:test`, which only the test runner provides.
      "main.test.ts": entries
        .map((entry, index) => `import * as m${index} from "${join(manifest.name, entry)}";`)
        .concat(`console.log("exports", [${entries.map((_, index) => `Object.keys(m${index})`)}].flat().length);`)
        .join("\n"),
    };
    mkdirSync(root);
    for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);

    await succeed(root, "bun install --linker isolated --prefer-offline");
    const [output, typeErrors] = await Promise.all([succeed(root, "bun test"), typeCheck(root)]);
    expect(output).toMatch(/exports [1-9]/);
    expect(typeErrors).toBe("");
  });
});

test("packing the same files gives the same bytes, at any time", async () => {
  const listing = await succeed(scratch.path, `tar tvzf ${tarballOf("common")}`);
  expect(
    listing
      .trim()
      .split("\n")
      .filter((line) => !line.includes("1985")),
  ).toEqual([]);
  expect((await packRepository({ forRegistry: false })).tarballs).toEqual(distribution.tarballs);
});
