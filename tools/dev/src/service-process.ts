import type { Subprocess } from "bun";

/** A service in a process of its own, with its output so far. Declare it with `using`. */
export class ServiceProcess implements Disposable {
  /** Both streams. */
  output = "";
  /** Its exit code, once all its output has been read. */
  readonly exited: Promise<number>;
  #ended = false;

  constructor(readonly child: Subprocess<"ignore", "pipe", "pipe">) {
    const collect = async (stream: ReadableStream<Uint8Array>): Promise<void> => {
      for await (const chunk of stream) this.output += new TextDecoder().decode(chunk);
    };
    this.exited = Promise.all([child.exited, collect(child.stdout), collect(child.stderr)]).then(([code]) => {
      this.#ended = true;
      return code;
    });
  }

  async waitFor(pattern: RegExp): Promise<RegExpExecArray> {
    for (; ; await Bun.sleep(10)) {
      const match = pattern.exec(this.output);
      if (match) return match;
      if (this.#ended) throw new Error(`No ${pattern} in: ${this.output}`);
    }
  }

  /** Where it listens, once it does. */
  async url(): Promise<string> {
    return `http://${(await this.waitFor(/Server started at (127\.0\.0\.1:\d+)/))[1]}`;
  }

  [Symbol.dispose](): void {
    this.child.kill("SIGKILL");
  }
}
