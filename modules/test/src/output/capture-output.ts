import { Console } from "node:console";
import { Writable } from "node:stream";
import type { LogLevel } from "@rxmicro/logger";
import { captureLogs } from "@rxmicro/logger/internal";
import type { CleanUp } from "../lifecycle/clean-up";
import { aroundEachTest } from "../lifecycle/hooks";

/** One call of a logger whose level is enabled. */
export interface CapturedLog {
  readonly level: LogLevel;
  readonly logger: string;
  /** With its arguments filled in. */
  readonly message: string;
  readonly error?: unknown;
  readonly requestId?: string | undefined;
  /** Milliseconds since the epoch. */
  readonly time: number;
}

/** What the running test has printed and logged so far. */
export interface CapturedOutput {
  readonly stdout: string;
  readonly stderr: string;
  /** The framework's logger reports here, and not to `stdout` or `stderr`. */
  readonly logs: readonly CapturedLog[];
  clear(): void;
}

/**
 * Collects what each test of the enclosing file or `describe` block prints and logs, in place of showing it.
 * Call it before `restServiceTest` or `componentTest` to include their start.
 * @example
 * const output = captureOutput();
 * test("warns", () => {
 *   stock.instance.take("A-1", 99);
 *   expect(output.logs).toMatchObject([{ level: "WARN", message: "A-1 is sold out" }]);
 * });
 */
export function captureOutput(): CapturedOutput {
  const chunks = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  let logs: CapturedLog[] = [];
  const clear = (): void => {
    chunks.stdout.length = chunks.stderr.length = logs.length = 0;
  };

  aroundEachTest((cleanUp) => {
    clear();
    const capture = captureLogs();
    cleanUp.defer(capture.stop);
    logs = capture.records;

    const [stdout, stderr] = [sink(chunks.stdout), sink(chunks.stderr)];
    replace(process.stdout, "write", stdout.write.bind(stdout), cleanUp);
    replace(process.stderr, "write", stderr.write.bind(stderr), cleanUp);
    // Bun's console writes to the descriptors directly.
    const redirected = new Console({ stdout, stderr, colorMode: false });
    for (const [name, method] of Object.entries(redirected)) {
      if (typeof method === "function" && name in console) replace(console, name, method, cleanUp);
    }
  });

  return {
    get stdout() {
      return Buffer.concat(chunks.stdout).toString();
    },
    get stderr() {
      return Buffer.concat(chunks.stderr).toString();
    },
    get logs() {
      return [...logs];
    },
    clear,
  };
}

function sink(chunks: Buffer[]): Writable {
  return new Writable({
    write(chunk: Buffer, _encoding, done) {
      chunks.push(Buffer.from(chunk));
      done();
    },
  });
}

function replace(holder: object, name: string, value: unknown, cleanUp: CleanUp): void {
  const original = Reflect.get(holder, name);
  Reflect.set(holder, name, value);
  cleanUp.defer(() => Reflect.set(holder, name, original));
}
