import type { CleanUp } from "../lifecycle/clean-up";
import type { ServiceOutput } from "./service-output";

/** A service outside the test's own beans. */
export interface Target {
  readonly url: string;
  /** Says how the service ended, if it has and that is known. */
  ending?(): Promise<string | undefined>;
}

/** What starting a target needs. */
export interface Launch {
  readonly env: Readonly<Record<string, string>>;
  readonly timeoutMillis: number;
  readonly output: ServiceOutput;
  readonly cleanUp: CleanUp;
}

const POLL_MS = 20;

/** Waits for a 2xx reply at `readyPath` or, with none, for the port to take connections. */
export async function waitUntilReady(target: Target, readyPath: string | undefined, launch: Launch): Promise<void> {
  const deadline = performance.now() + launch.timeoutMillis;
  for (;;) {
    const left = Math.max(Math.ceil(deadline - performance.now()), 100);
    const obstacle = await probe(target.url, readyPath, left).catch((error: Error) => error.message);
    const ending = await target.ending?.();
    if (ending) throw new Error(`The service ${ending} before it was ready.${launch.output.tail()}`);
    if (obstacle === undefined) return;
    if (performance.now() >= deadline) {
      const printed = target.ending ? launch.output.tail() : "";
      const { origin } = new URL(target.url);
      throw new Error(`The service at ${origin} was not ready in ${launch.timeoutMillis} ms: ${obstacle}.${printed}`);
    }
    await Bun.sleep(POLL_MS);
  }
}

async function probe(url: string, path: string | undefined, timeoutMillis: number): Promise<string | undefined> {
  if (path === undefined) {
    const socket = await Bun.connect({ hostname: new URL(url).hostname, port: portOf(url), socket: { data() {} } });
    return void socket.end();
  }
  const response = await fetch(`${url}/${path.replace(/^\//, "")}`, { signal: AbortSignal.timeout(timeoutMillis) });
  await response.body?.cancel();
  return response.ok ? undefined : `${path} answers ${response.status}`;
}

export function portOf(url: string): number {
  const { port, protocol } = new URL(url);
  return Number(port || (protocol === "https:" ? 443 : 80));
}
