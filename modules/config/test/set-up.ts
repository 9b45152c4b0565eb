import { afterEach, beforeEach } from "bun:test";
import { configure } from "@rxmicro/config";
import { captureLogs, resetLogger } from "@rxmicro/logger/internal";

/** Gives each test of a file a clean environment, arguments, configs and log. */
export function useCleanState() {
  const environment = { ...process.env };
  const argv = [...process.argv];
  let capture: ReturnType<typeof captureLogs>;
  beforeEach(() => {
    capture = captureLogs();
  });
  afterEach(() => {
    for (const name of Object.keys(process.env)) if (!(name in environment)) delete process.env[name];
    Object.assign(process.env, environment);
    process.argv = [...argv];
    capture.stop();
    resetLogger();
    configure();
  });
  return { logged: (level) => capture.records.filter((each) => each.level === level).map((each) => each.message) };
}

/** Sets variables, and forgets the configs loaded so far. */
export function setEnvironment(variables: Record<string, string>) {
  Object.assign(process.env, variables);
  configure();
}

export function messageOf(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    return (error as Error).message;
  }
  throw new Error("Nothing was thrown");
}
