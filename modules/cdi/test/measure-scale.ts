// Prints how build and start times grow with the number of beans: bun modules/cdi/test/measure-scale.ts
import { rmSync } from "node:fs";
import { join } from "node:path";
import { TestProject } from "@rxmicro/dev";
import { layeredProject } from "./layered-project";

const ROUNDS = 3;
const BUILD = `import { rxmicro } from "@rxmicro/processor";
  await Bun.build({ entrypoints: ["src/main.ts"], outdir: "dist", target: "bun", plugins: [rxmicro()] });`;

async function bestMillis(project: TestProject, script: string): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    rmSync(join(project.root, ".rxmicro"), { recursive: true, force: true });
    const startedAt = performance.now();
    const { exitCode, stderr } = await project.run([script]);
    if (exitCode !== 0) throw new Error(stderr);
    times.push(performance.now() - startedAt);
  }
  return Math.round(Math.min(...times));
}

for (const beans of [100, 500, 1000]) {
  using project = new TestProject({ ...layeredProject(beans), "build.js": BUILD, "bunfig.toml": "" });
  const build = await bestMillis(project, "build.js");
  console.log(
    `${beans} beans: cold build ${build} ms, start of the bundle ${await bestMillis(project, "dist/main.js")} ms`,
  );
}
