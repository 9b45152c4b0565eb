import { expect, test } from "bun:test";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../package.json";
import { parseCommandLine } from "../src/command-line";
import { COMMANDS } from "../src/commands";
import { rxmicro, scratchFolder } from "./harness";

test.each([[[]], [["--help"]], [["-h"]], [["help"]]])("%j lists the commands", async (args) => {
  const { stdout, exitCode } = await rxmicro(import.meta.dir, ...args);
  for (const name of Object.keys(COMMANDS)) expect(stdout).toContain(`\n  ${name} `);
  expect(exitCode).toBe(0);
});

test.each(Object.keys(COMMANDS))("%s --help describes it and does nothing", async (name) => {
  using folder = scratchFolder();
  const { stdout, exitCode } = await rxmicro(folder.path, name, "app", "--help");
  expect(stdout).toStartWith(`Usage: rxmicro ${name}`);
  for (const option of Object.keys(COMMANDS[name].options ?? {})) expect(stdout).toContain(`  --${option}`);
  expect([exitCode, readdirSync(folder.path)]).toEqual([0, []]);
});

test("--version prints the version", async () => {
  expect((await rxmicro(import.meta.dir, "--version")).stdout).toBe(`${version}\n`);
});

test.each([
  ["biuld", 'Unknown command "biuld"'],
  ["constructor", 'Unknown command "constructor"'],
  ["build --complie", "Unknown option --complie"],
  ["build --compile=false", "--compile takes no value"],
  ["build src/other.ts", 'Unexpected argument "src/other.ts"'],
  ["new", "Missing <dir>"],
  ["new app --with", "--with needs a value"],
  ["new app --with json,postgres", 'There is no module "postgres". The modules are: '],
])("`%s` is a usage error", async (line, message) => {
  using folder = scratchFolder();
  const { stderr, exitCode } = await rxmicro(folder.path, ...line.split(" "));
  expect(stderr).toStartWith(message);
  expect([exitCode, readdirSync(folder.path)]).toEqual([2, []]);
});

test("dev passes on all but its own options, and all after --", () => {
  const command = { ...COMMANDS.dev, options: { own: { description: "", value: "<x>" } } };
  const { operands, valuesOf } = parseCommandLine(command, ["-Da.b=c d", "--own", "1", "--verbose", "--", "--own"]);
  expect([operands, valuesOf("own")]).toEqual([["-Da.b=c d", "--verbose", "--own"], ["1"]]);
});

test("a command says what the folder lacks", async () => {
  using folder = scratchFolder();
  const failure = async () => {
    const { stderr, exitCode } = await rxmicro(folder.path, "build");
    expect([exitCode, stderr.trim().split("\n").length]).toEqual([1, 1]);
    return stderr;
  };
  expect(await failure()).toContain("No package.json");
  writeFileSync(join(folder.path, "package.json"), "{}");
  expect(await failure()).toContain("src/main.ts does not exist");
  mkdirSync(join(folder.path, "src"));
  writeFileSync(join(folder.path, "src/main.ts"), "");
  expect(await failure()).toContain("run `bun install`");
});
