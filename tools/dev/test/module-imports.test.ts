import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { foldersWith, LAYERS, repositoryRoot } from "../src/workspace";

const transpiler = new Bun.Transpiler({ loader: "ts" });

// The transpiler drops type-only imports, which need declaring too, so they are made into plain ones first.
function importsOf(source) {
  const withTypes = source.replace(/^#!.*/, "").replace(/^(?:import|export) [^;`=(]*? from ("[^"]+");/gm, "import $1;");
  return transpiler.scanImports(withTypes).map(({ path }) => path);
}

function faultsOf(folder, manifest, file, source) {
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  const layer = folder.startsWith("modules/") ? LAYERS.indexOf(folder.slice("modules/".length)) : LAYERS.length;
  return importsOf(source).flatMap((specifier) => {
    if (/^(node:|bun:|bun$)/.test(specifier)) return [];
    if (specifier.startsWith(".")) {
      const outside = relative(`/${folder}`, resolve(`/${folder}`, file, "..", specifier)).startsWith("..");
      return outside ? [`${file} reaches outside its package: ${specifier}`] : [];
    }
    const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];
    if (!declared.includes(name)) return [`${file} imports ${name}, which is not declared`];
    const against = name.startsWith("@rxmicro/") && LAYERS.indexOf(name.slice("@rxmicro/".length)) >= layer;
    return against ? [`${file} imports ${name} against the layer order`] : [];
  });
}

describe("the import check", () => {
  const check = (source) => faultsOf("modules/json", { dependencies: { "@rxmicro/logger": "*" } }, "src/a.ts", source);

  test.each([
    ['import type { A } from "pino";', "not declared"],
    ['await import("pino/file");', "not declared"],
    ['export { a } from "@rxmicro/logger/internal";', "against the layer order"],
    ['import { a } from "../../common/src/format";', "outside its package"],
  ])("rejects %s", (source, fault) => {
    expect(check(source).join()).toContain(fault);
  });
});

test.each(foldersWith("package.json", ["modules", "tools"]).filter((folder) => !/^tools\/(dev|bench)$/.test(folder)))(
  "%s imports only what it declares, from lower layers",
  (folder) => {
    const cwd = join(repositoryRoot, folder);
    const manifest = JSON.parse(readFileSync(join(cwd, "package.json"), "utf8"));
    const files = [...new Bun.Glob("src/**/*.ts").scanSync({ cwd })];
    expect(files.flatMap((file) => faultsOf(folder, manifest, file, readFileSync(join(cwd, file), "utf8")))).toEqual(
      [],
    );
  },
);

test("every module has a place in the layer order", () => {
  expect(foldersWith("package.json", ["modules"]).filter((folder) => !LAYERS.includes(folder.slice(8)))).toEqual([]);
});
