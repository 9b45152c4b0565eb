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

/** The client's TLS settings apply to the wait too. */
interface Readiness {
  readonly readyPath?: string;
  readonly http?: { readonly tls?: Bun.TLSOptions };
}

/** Waits for a 2xx reply at `readyPath` or, with none, for the port to take connections. */
export async function waitUntilReady(target: Target, readiness: Readiness, launch: Launch): Promise<void> {
  const deadline = performance.now() + launch.timeoutMillis;
  for (;;) {
    const left = Math.max(Math.ceil(deadline - performance.now()), 100);
    const obstacle = await probe(target.url, readiness, left).catch((error: Error) => error.message);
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

async function probe(
  url: string,
  { readyPath: path, http }: Readiness,
  timeoutMillis: number,
): Promise<string | undefined> {
  if (path === undefined) {
    const socket = await Bun.connect({
      hostname: new URL(url).hostname.replace(/[[\]]/g, ""),
      port: portOf(url),
      socket: { data() {} },
    });
    return void socket.end();
  }
  const response = await fetch(`${url}/${path.replace(/^\//, "")}`, {
    signal: AbortSignal.timeout(timeoutMillis),
    tls: http?.tls ?? {},
  });
  await response.body?.cancel();
  return response.ok ? undefined : `${path} answers ${response.status}`;
}

export function portOf(url: string): number {
  const { port, protocol } = new URL(url);
  return Number(port || (protocol === "https:" ? 443 : 80));
}
