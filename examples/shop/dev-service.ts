import { join } from "node:path";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";

const cli = join(Bun.resolveSync("rxmicro/package.json", import.meta.dir), "../src/main.ts");

/** Runs `rxmicro dev` in a service's folder, and prints its output under the service's name. */
export class DevService {
  readonly #child: Bun.Subprocess<"ignore", "pipe", "pipe">;
  /** Its URL once it listens, or `undefined` if it could not start. */
  readonly url: Promise<string | undefined>;
  readonly exited: Promise<unknown>;

  constructor(name: string, env: Record<string, string>) {
    // In a process group of its own it does not get Ctrl-C, so that we choose the order of stopping.
    this.#child = Bun.spawn([process.execPath, "--no-orphans", cli, "dev"], {
      cwd: join(import.meta.dir, name),
      env: { HTTP_SERVER_HOST: "127.0.0.1", ...process.env, ...env },
      stdio: ["ignore", "pipe", "pipe"],
      detached: true,
    });
    const { promise, resolve } = Promise.withResolvers<string | undefined>();
    const relay = async (stream: ReadableStream<Uint8Array>): Promise<void> => {
      for await (const line of createInterface(Readable.from(stream))) {
        console.log(`${name.padEnd(7)} | ${line}`);
        const address = /Server started at (\S+:\d+)/.exec(line)?.[1];
        if (address) resolve(`http://${address}`);
        if (line.endsWith("waiting for a change")) resolve(undefined);
      }
    };
    this.exited = Promise.all([this.#child.exited, relay(this.#child.stdout), relay(this.#child.stderr)]);
    this.url = Promise.race([promise, this.exited.then(() => undefined)]);
  }

  async stop(): Promise<void> {
    this.#child.kill("SIGTERM");
    await this.exited;
  }
}
