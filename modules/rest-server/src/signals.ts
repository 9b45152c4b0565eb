import { shutdown } from "@rxmicro/runtime";
import { logger } from "./settings";

const SIGNALS = ["SIGTERM", "SIGINT"] as const;
let servers = 0;

/** Shuts down in order and exits on SIGTERM or SIGINT, until the returned function is called. */
export function shutDownOnSignals(): () => void {
  if (servers++ === 0) for (const signal of SIGNALS) process.on(signal, onSignal);
  return () => {
    if (--servers === 0) for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}

async function onSignal(signal: string): Promise<void> {
  logger.info("Shutting down on ?", signal);
  try {
    await shutdown();
    process.exit(0);
  } catch (error) {
    logger.error(error, "Shutdown failed");
    process.exit(1);
  }
}
