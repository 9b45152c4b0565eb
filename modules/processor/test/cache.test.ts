import { afterAll, beforeAll, expect, test } from "bun:test";
import { readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { join, relative } from "node:path";
import { repositoryRoot, TestProject } from "@rxmicro/dev";
import { listSourceFiles } from "../src/internal";
import { ANSWER, outputOf, SAMPLE } from "./sample-service";

const BASE = { extends: join(repositoryRoot, "tsconfig.base.json") };
const project = new TestProject({
  ...SAMPLE,
  "base.json": JSON.stringify(BASE),
  "tsconfig.json": '{ "extends": "./base.json" }',
  "probe.ts": 'console.log(Object.keys(require.cache).some((file) => file.includes("/node_modules/typescript/")));',
});
const GENERATED = ".rxmicro/src/service.generated.ts";
const opensChecker = async () => JSON.parse(await outputOf(project, "probe.ts"));

beforeAll(async () => expect(await opensChecker()).toBe(true), 60_000);
afterAll(() => project[Symbol.dispose]());

test("an unchanged project starts without the checker", async () => {
  project.write({ "notes.md": "not source" });
  expect(await opensChecker()).toBe(false);
  expect(await outputOf(project, "src/main.ts")).toContain(ANSWER);
});

test.each([
  ["a new file", () => project.write({ "src/new.ts": "export {};" })],
  ["a removed file", () => rmSync(join(project.root, "src/new.ts"))],
  ["tsconfig.json", () => project.write({ "tsconfig.json": '{ "extends": "./base.json", "exclude": ["x"] }' })],
  ["a config that it extends", () => project.write({ "base.json": JSON.stringify({ ...BASE, compilerOptions: {} }) })],
  ["a deleted generated file", () => rmSync(join(project.root, GENERATED))],
  ["an edited generated file", () => project.write({ [GENERATED]: "" })],
  ["a damaged cache", () => project.write({ ".rxmicro/cache.json": "{" })],
])("%s causes one fresh run", async (_, change) => {
  const before = project.read(GENERATED);
  change();
  expect([await opensChecker(), await opensChecker()]).toEqual([true, false]);
  expect(project.read(GENERATED)).toBe(before);
});

test("a change to a type alone reaches the service, even with the same size and time", async () => {
  const file = join(project.root, "src/reply.ts");
  const { atime, mtime } = statSync(file);
  project.write({ "src/reply.ts": "export interface Reply {\n  extra:number;\n}\n" });
  utimesSync(file, atime, mtime);
  expect(await outputOf(project, "src/main.ts")).toContain('answer {"extra":1}');
});

test("a file that needs no code any more loses its generated module", async () => {
  project.write({ "src/service.ts": "export class Service {}", "src/main.ts": "" });
  expect(await project.diagnose()).toEqual([]);
  expect(listSourceFiles(join(project.root, ".rxmicro"))).not.toContain(join(project.root, GENERATED));
});

test("the output depends on neither the folder nor the run, and runs at once do not collide", async () => {
  const controller = (name) => `
    import { POST } from "@rxmicro/rest";
    import type { Tree } from "./tree";
    export class ${name} {
      @POST("/${name}/a") a(tree: Tree): Tree[] { return [tree]; }
      @POST("/${name}/b") b(tree: Partial<Tree>): Pick<Tree, "kind"> { return { kind: tree.kind ?? "leaf" }; }
    }`;
  const files = {
    ...SAMPLE,
    "src/tree.ts": 'export interface Tree { kind: "leaf" | "node"; children: Tree[]; sizes: Record<string, bigint> }',
    "src/one.ts": controller("One"),
    "src/two.ts": controller("Two"),
  };
  using first = new TestProject(files);
  using second = new TestProject(Object.fromEntries(Object.entries(files).reverse()));
  const outputs = await Promise.all([first, second, second].map((each) => outputOf(each, "src/main.ts")));
  for (const output of outputs) expect(output).toContain(ANSWER);

  const generatedIn = ({ root }) =>
    Object.fromEntries(
      listSourceFiles(join(root, ".rxmicro")).map((file) => [relative(root, file), readFileSync(file, "utf8")]),
    );
  expect(generatedIn(first)).toContainKey(".rxmicro/src/two.generated.ts");
  expect(generatedIn(second)).toEqual(generatedIn(first));
});
