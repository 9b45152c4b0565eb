import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { foldersWith, repositoryRoot, TestProject } from "@rxmicro/dev";
import { processProject, writeAllDocuments } from "@rxmicro/processor/internal";
import { faultsOf, filesOf } from "./harness";

/** A copy of an example, at its own depth, in which every project has the module. */
function copyOf(folder) {
  const files = filesOf(join(repositoryRoot, folder), (name) => !/(^|\/)test\//.test(name));
  const manifests = Object.keys(files).filter((name) => /(^|\/)package\.json$/.test(name));
  for (const name of manifests) {
    const manifest = JSON.parse(files[name].toString());
    files[name] = JSON.stringify({
      ...manifest,
      dependencies: { ...manifest.dependencies, "@rxmicro/documentation": "*" },
    });
  }
  const copy = new TestProject({
    "tsconfig.base.json": readFileSync(join(repositoryRoot, "tsconfig.base.json")),
    ...Object.fromEntries(Object.entries(files).map(([name, contents]) => [join(folder, name), contents])),
  });
  return { copy, roots: manifests.map((name) => join(copy.root, folder, dirname(name))) };
}

test.each(foldersWith(".", ["examples"]))(
  "the documents of %s are valid OpenAPI, and convert with no warning",
  async (folder) => {
    const { copy, roots } = copyOf(folder);
    using _ = copy;
    const paths = [];
    for (const root of roots) {
      expect((await processProject(root)).warnings).toEqual([]);
      const { files, warnings } = await writeAllDocuments(root);
      expect(warnings).toEqual([]);
      for (const file of files.filter((each) => each.endsWith(".json"))) {
        const document = await Bun.file(file).json();
        expect(await faultsOf(document)).toEqual([]);
        paths.push(...Object.keys(document.paths));
      }
    }
    expect(paths).not.toBeEmpty();
  },
  120_000,
);
