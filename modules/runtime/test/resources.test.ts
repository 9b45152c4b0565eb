import { afterAll, beforeAll, expect, test } from "bun:test";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const project = mkdtempSync(join(tmpdir(), "rxmicro-resources-"));
afterAll(() => rmSync(project, { recursive: true }));

beforeAll(async () => {
  const files = {
    "resources/both.txt": "main",
    "resources/mail/only.txt": "only",
    "test/resources/both.txt": "test",
    "outside.txt": "outside",
    "main.ts": `import { readResource } from ${JSON.stringify(join(import.meta.dir, "../src"))};
      console.log(JSON.stringify(process.argv.slice(2).map((path) => readResource(path)?.toString())));`,
  };
  for (const [path, text] of Object.entries(files)) await Bun.write(join(project, path), text);
});

function read(env, ...paths) {
  return JSON.parse(Bun.spawnSync([process.execPath, "main.ts", ...paths], { cwd: project, env }).stdout.toString());
}

test("test resources come first, and only under test", () => {
  expect(read({}, "both.txt", "/mail/only.txt", "mail\\only.txt")).toEqual(["main", "only", "only"]);
  expect(read({ NODE_ENV: "test" }, "both.txt", "mail/only.txt")).toEqual(["test", "only"]);
});

test("a missing file, a folder and a path out of the folder give nothing", () => {
  expect(read({}, "none.txt", "mail", "both.txt/x", "../outside.txt", "..\\outside.txt")).toEqual(Array(5).fill(null));
});
