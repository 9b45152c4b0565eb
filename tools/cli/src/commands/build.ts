import { rmSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { CliError, type Command } from "../command";
import { Project } from "../project";

export const build: Command = {
  summary: "Bundle the service into dist/main.js",
  details: "The bundle holds the service, its dependencies and its resources/ folder. It needs only Bun to run.",
  options: { compile: { description: "Write the executable dist/service instead, which does not need Bun" } },
  async run(invocation) {
    const project = new Project();
    const output = await (invocation.has("compile") ? writeExecutable(project) : writeBundle(project));
    const megabytes = (statSync(output).size / 1e6).toFixed(2);
    console.log(`Built ${relative(process.cwd(), output)} (${megabytes} MB)`);
    return 0;
  },
};

async function writeBundle(project: Project): Promise<string> {
  const outdir = join(project.root, "dist");
  await bundle(project, { outdir, sourcemap: "external" });
  const [script, mapFile] = [Bun.file(join(outdir, "main.js")), Bun.file(join(outdir, "main.js.map"))];
  // Stack traces need the positions alone. With the text of every source, the file would be several times larger.
  const { sourcesContent, ...map } = await mapFile.json();
  const inlined = Buffer.from(JSON.stringify({ ...map, sourcesContent: sourcesContent.map(() => "") }));
  await script.write(`${await script.text()}//# sourceMappingURL=data:application/json;base64,${inlined.toBase64()}\n`);
  await mapFile.delete();
  return join(outdir, "main.js");
}

async function writeExecutable(project: Project): Promise<string> {
  const outfile = join(project.root, "dist/service");
  const outputs = await bundle(project, {
    // Started in the project's folder, the executable would otherwise preload the processor.
    compile: { outfile, autoloadBunfig: false },
    bytecode: true,
    sourcemap: "linked",
  });
  // The executable holds its own copy of the map.
  for (const { kind, path } of outputs) if (kind === "sourcemap") rmSync(path, { force: true });
  return outputs[0]?.path ?? outfile;
}

async function bundle(project: Project, config: Partial<Bun.BuildConfig>): Promise<Bun.BuildArtifact[]> {
  const entry = project.entry();
  const { rxmicro } = await project.load<typeof import("@rxmicro/processor")>("@rxmicro/processor");
  // The bundler takes tsconfig.json, and the paths that stack traces show, from the working directory.
  const startedIn = process.cwd();
  process.chdir(project.root);
  const { success, logs, outputs } = await Bun.build({
    entrypoints: [entry],
    target: "bun",
    format: "esm",
    plugins: [rxmicro({ root: project.root })],
    // Loggers are named after classes, and the bundler renames those that share a name.
    minify: { keepNames: true },
    // The bundler writes this value into the code, and would take it from the shell that builds.
    define: { "process.env.NODE_ENV": '"production"' },
    throw: false,
    ...config,
  }).finally(() => process.chdir(startedIn));
  for (const log of logs) console.error(log);
  if (!success) throw new CliError("The build failed.");
  return outputs;
}
