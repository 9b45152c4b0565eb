/** Ends one attempt. */
export interface Deadline {
  readonly signal: AbortSignal | undefined;
  release?(): void;
}

const NONE: Deadline = { signal: undefined };
/** A longer timer would fire at once. */
export const MAX_TIMER = 2 ** 31 - 1;

/**
 * Hands out the deadlines of one timeout. A timer and a signal are the largest part of what a call costs beyond `fetch`,
 * so calls that start close together share them. Such a deadline is never early, and at most 1% late.
 */
export class Deadlines {
  #shared = NONE;
  #sharedUntil = -1;

  /** Zero means none. */
  constructor(readonly millis: number) {}

  /** `signal` is the caller's, which ends the attempt too. */
  start(signal: AbortSignal | undefined): Deadline {
    if (this.millis === 0) return signal ? { signal } : NONE;
    if (signal) return this.#own(signal);
    const now = performance.now();
    if (now > this.#sharedUntil || this.#shared.signal?.aborted) {
      const slack = Math.floor(this.millis / 100);
      const controller = new AbortController();
      // It outlives the calls, so it must not keep the process alive. A call in flight does that itself.
      setTimeout(() => controller.abort(), Math.min(this.millis + slack, MAX_TIMER)).unref();
      this.#shared = { signal: controller.signal };
      this.#sharedUntil = now + slack;
    }
    return this.#shared;
  }

  #own(signal: AbortSignal): Deadline {
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = setTimeout(abort, this.millis);
    signal.addEventListener("abort", abort);
    return {
      signal: controller.signal,
      release() {
        clearTimeout(timer);
        signal.removeEventListener("abort", abort);
      },
    };
  }
}
