import { getConfig } from "@rxmicro/config";
import { formatConnectionString } from "@rxmicro/rest/internal";
import { onShutdown, shutdown } from "@rxmicro/runtime";
import { bunHost } from "./hosts/bun-host";
import type { ElysiaPlugin } from "./hosts/elysia-host";
import { loadElysia } from "./hosts/load-elysia";
import { HttpServerConfig } from "./http-server-config";
import { Drain } from "./lifecycle/drain";
import { listen } from "./lifecycle/listen";
import { shutDownOnSignals } from "./lifecycle/signals";
import { supervise } from "./lifecycle/supervisor";
import { currentWorker, joinSupervisor } from "./lifecycle/worker";
import { type ControllerClass, Service } from "./service";
import { logger } from "./settings";

export interface RestServerOptions {
  readonly controllers: readonly ControllerClass[];
  /** Applied before the controllers' routes, so their global and scoped hooks cover those routes. */
  readonly plugins?: readonly ElysiaPlugin[];
}

/** A running server. `await using` stops it. */
export interface RestServer extends AsyncDisposable {
  readonly port: number;
  /** Such as `http://localhost:8080`, with no trailing slash. */
  readonly url: string;
  /** Lets requests in flight finish, for up to `shutdownTimeout`. Stopping the last server also closes beans and connections. */
  stop(): Promise<void>;
}

let running = 0;

/**
 * Creates the controllers and starts listening, on `http-server.host` and `http-server.port`.
 * @example
 * const server = await startRestServer(OrderController, StockController);
 * @example
 * await startRestServer({ controllers: [OrderController], plugins: [serverTiming()] });
 */
export function startRestServer(...controllers: readonly ControllerClass[]): Promise<RestServer>;
export function startRestServer(options: RestServerOptions): Promise<RestServer>;
export async function startRestServer(...args: readonly (ControllerClass | RestServerOptions)[]): Promise<RestServer> {
  const [first] = args;
  const options =
    typeof first === "object" && "controllers" in first ? first : { controllers: args as ControllerClass[] };
  running++;
  try {
    return await start(options);
  } catch (error) {
    // What did start would keep the process alive.
    if (--running === 0) await shutdown().catch((failure: unknown) => logger.error(failure, "Shutdown failed"));
    throw error;
  }
}

async function start({ controllers, plugins = [] }: RestServerOptions): Promise<RestServer> {
  const config = getConfig(HttpServerConfig);
  const worker = currentWorker();
  if (config.processes > 1 && !worker) {
    if (process.platform === "linux") return supervise(config);
    logger.warn("Running one process, not ?: only Linux spreads a port's connections", config.processes);
  }
  const service = new Service(controllers);
  await service.start();

  const host = plugins.length > 0 ? await loadElysia().elysiaHost(service, plugins) : bunHost(service);
  const listening = listen(host, config, service.settings, worker?.port);
  const port = listening.server.port as number;

  const drain = new Drain(listening, service.settings.inFlight, config);
  const ignoreSignals = shutDownOnSignals(drain);
  const leaveSupervisor = worker && joinSupervisor();
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => {
    closing ??= drain.close(false).then(() => {
      running--;
      ignoreSignals();
      leaveSupervisor?.();
      forget();
    });
    return closing;
  };
  const forget = onShutdown(close, "servers");
  const stop = async (): Promise<void> => {
    await close();
    if (running === 0) await shutdown();
  };

  if (config.startTimeTrackerEnabled)
    logger.info("Server started at ?:? in ? millis", config.host, port, Math.round(performance.now()));
  else logger.info("Server started at ?:?", config.host, port);
  const hostName = config.host === "0.0.0.0" || config.host === "::" ? "localhost" : config.host;
  return {
    port,
    url: formatConnectionString({ schema: config.schema, host: hostName, port }),
    stop,
    [Symbol.asyncDispose]: stop,
  };
}
