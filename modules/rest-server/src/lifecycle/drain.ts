import { durationToMillis } from "@rxmicro/config/internal";
import type { AnyElysia } from "elysia";
import type { InFlight } from "../http/in-flight";
import type { HttpServerConfig } from "../http-server-config";
import { logger } from "../settings";

const LAST_WRITES_MILLIS = 250;

/** Takes one server out of service. */
export class Drain {
  readonly timeoutMillis: number;
  #closing: Promise<void> | undefined;

  constructor(
    private readonly app: AnyElysia,
    private readonly inFlight: InFlight,
    private readonly config: HttpServerConfig,
  ) {
    this.timeoutMillis = durationToMillis(config.shutdownTimeout);
  }

  /** With `delayed`, it goes on serving for `shutdownDelay` while readiness fails. */
  close(delayed: boolean): Promise<void> {
    this.#closing ??= this.#close(delayed ? durationToMillis(this.config.shutdownDelay) : 0);
    return this.#closing;
  }

  async #close(delayMillis: number): Promise<void> {
    const { app, inFlight, timeoutMillis } = this;
    const { server } = app;
    inFlight.draining = true;
    if (delayMillis > 0) await Bun.sleep(delayMillis);

    // A handler whose caller has left holds no connection, but still needs the beans and the pools.
    const drained = app.stop().then(() => inFlight.emptied());
    if (await endsWithin(drained, timeoutMillis)) return;
    logger.warn("Cutting off the requests that did not finish within ? ms of shutdown", timeoutMillis);
    inFlight.expireAll();
    if (await endsWithin(drained, LAST_WRITES_MILLIS)) return;
    void server?.stop(true);
    await endsWithin(drained, LAST_WRITES_MILLIS);
  }
}

function endsWithin(work: Promise<void>, millis: number): Promise<boolean> {
  const { promise, resolve } = Promise.withResolvers<boolean>();
  const timer = setTimeout(resolve, millis, false);
  return Promise.race([work.then(() => true), promise]).finally(() => clearTimeout(timer));
}
