import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { BuildError } from "./check/diagnostics";
import { rxmicro } from "./plugin";

// The CLI runs the processor itself, and has to start even when the project does not build.
function isCli(main: string): boolean {
  const manifest = join(main, "../../package.json");
  const declaresCli = /"bin":\s*\{\s*"rxmicro":\s*"src\/main\.ts"/;
  return existsSync(manifest) && declaresCli.test(readFileSync(manifest, "utf8"));
}

// What `rxmicro build` wrote is already processed, whatever has become of the source since.
function isBundle(main: string): boolean {
  return main === join(process.cwd(), "dist/main.js");
}

try {
  if (!isCli(Bun.main) && !isBundle(Bun.main)) await Bun.plugin(rxmicro());
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  console.error(error.message);
  process.exit(1);
}
