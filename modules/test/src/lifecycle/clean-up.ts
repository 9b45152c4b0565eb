/** Long enough for a server to drain and a pool to close. */
const STEP_TIMEOUT_MS = 15_000;

/** Steps that undo a set-up. They run last first, and each runs whatever the others do. */
export class CleanUp {
  readonly #steps: (() => unknown)[] = [];
  #hasRun = false;

  /** A set-up that outlasted its test still has to be undone, so a step that comes too late runs at once. */
  defer(step: () => unknown): void {
    if (this.#hasRun) void Promise.try(step).catch(console.error);
    else this.#steps.push(step);
  }

  /** Throws what the steps threw. */
  async run(): Promise<void> {
    const failures: unknown[] = [];
    for (let step = this.#steps.pop(); step; step = this.#steps.pop()) {
      await inTime(step).catch((error: unknown) => failures.push(error));
    }
    this.#hasRun = true;
    if (failures.length === 1) throw failures[0];
    if (failures.length > 1) throw new AggregateError(failures, failures.join("\n"));
  }
}

async function inTime(step: () => unknown): Promise<void> {
  const late = Promise.withResolvers<never>();
  const timer = setTimeout(
    () =>
      late.reject(new Error(`Tear-down gave up after ${STEP_TIMEOUT_MS} ms. Is a request or a bean still at work?`)),
    STEP_TIMEOUT_MS,
  );
  try {
    await Promise.race([Promise.try(step), late.promise]);
  } finally {
    clearTimeout(timer);
  }
}
