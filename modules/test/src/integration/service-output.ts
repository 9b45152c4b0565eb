export type StreamName = "stdout" | "stderr";

/** What another process has printed. It arrives a little after the reply to the request that caused it. */
export class ServiceOutput {
  stdout = "";
  stderr = "";
  readonly #listeners = new Set<() => void>();

  append(stream: StreamName, text: string): void {
    this[stream] += text;
    for (const listener of this.#listeners) listener();
  }

  clear(): void {
    this.stdout = this.stderr = "";
  }

  waitFor(wanted: string | RegExp, timeoutMillis: number): Promise<void> {
    const { promise, resolve, reject } = Promise.withResolvers<void>();
    const has = (text: string): boolean =>
      typeof wanted === "string" ? text.includes(wanted) : text.search(wanted) >= 0;
    const check = (): void => {
      if (has(this.stdout) || has(this.stderr)) resolve();
    };
    const timer = setTimeout(
      () => reject(new Error(`The service did not print ${Bun.inspect(wanted)} in ${timeoutMillis} ms.${this.tail()}`)),
      timeoutMillis,
    );
    this.#listeners.add(check);
    check();
    return promise.finally(() => {
      clearTimeout(timer);
      this.#listeners.delete(check);
    });
  }

  /** The end of the output, to follow an error's sentence. */
  tail(): string {
    const text = [this.stdout, this.stderr].map((each) => each.trim().slice(-2000)).filter(Boolean);
    return text.length > 0 ? ` It printed:\n${text.join("\n")}` : " It printed nothing.";
  }
}
