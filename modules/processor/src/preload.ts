import { BuildError } from "./check/diagnostics";
import { rxmicro } from "./plugin";

// The CLI runs the processor itself, and has to start even when the project does not build.
const isCli = /[\\/](rxmicro|tools[\\/]cli)[\\/]src[\\/]main\.ts$/.test(Bun.main);

try {
  if (!isCli) await Bun.plugin(rxmicro());
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  console.error(error.message);
  process.exit(1);
}
