/** Stages run in this order: stop taking work, close what did the work, close what that used, flush the logs. */
const STAGES = ["servers", "beans", "connections", "logs"] as const;
/**
 * When a step of `onShutdown` runs: `servers` first, `logs` last.
 * @example
 * onShutdown(() => exporter.flush(), "logs");
 */
export type ShutdownStage = (typeof STAGES)[number];

interface Step {
  readonly stage: ShutdownStage;
  readonly close: () => unknown;
  readonly serial: number;
}

const steps: Step[] = [];
let registered = 0;
let running: Promise<void> | undefined;

/**
 * Registers something to close at shutdown, and returns a function that takes it back.
 * Within a stage, the last one registered closes first.
 * @example
 * const timer = setInterval(poll, 1000);
 * onShutdown(() => clearInterval(timer));
 */
export function onShutdown(close: () => unknown, stage: ShutdownStage = "beans"): () => void {
  const step: Step = { stage, close, serial: registered++ };
  steps.push(step);
  return () => {
    const index = steps.indexOf(step);
    if (index >= 0) steps.splice(index, 1);
  };
}

/**
 * Closes everything registered, stage by stage. A step that fails does not stop the rest;
 * the failures are thrown together at the end.
 * @example
 * await shutdown();
 */
export function shutdown(): Promise<void> {
  running ??= closeAll(0).finally(() => {
    running = undefined;
  });
  return running;
}

/** Gives a function that shuts down only what is registered from now on. */
export function shutdownFromHere(): () => Promise<void> {
  const since = registered;
  return () => closeAll(since);
}

async function closeAll(since: number): Promise<void> {
  const failures: unknown[] = [];
  for (let step = takeNext(since); step; step = takeNext(since)) {
    try {
      await step.close();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw new AggregateError(failures, "Some resources failed to close at shutdown");
}

function takeNext(since: number): Step | undefined {
  for (const stage of STAGES) {
    const index = steps.findLastIndex((step) => step.stage === stage && step.serial >= since);
    if (index >= 0) return steps.splice(index, 1)[0];
  }
  return undefined;
}
