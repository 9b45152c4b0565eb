const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
// One Ctrl-C arrives twice: from the terminal, and passed on by `bun run`.
const ECHO_MS = 500;

/** Takes over the signals that would end this process. */
export class StopRequest {
  /** The first signal received. */
  signal: NodeJS.Signals | undefined;
  /** Resolves when the user insists with another one. */
  readonly repeated: Promise<void>;

  constructor() {
    const { promise, resolve } = Promise.withResolvers<void>();
    this.repeated = promise;
    let firstAt: number | undefined;
    for (const signal of SIGNALS) {
      process.on(signal, () => {
        this.signal ??= signal;
        firstAt ??= performance.now();
        if (performance.now() - firstAt > ECHO_MS) resolve();
      });
    }
  }
}
