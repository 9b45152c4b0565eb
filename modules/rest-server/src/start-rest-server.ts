import type { ElysiaPlugin } from "./hosts/elysia-host";
import { loadElysia } from "./hosts/load-elysia";
import { type RestServer, serveControllers, serveOn } from "./lifecycle/serve";
import type { ControllerClass } from "./service";

/** What `startRestServer` takes in place of a list of controllers. */
export interface RestServerOptions {
  readonly controllers: readonly ControllerClass[];
  /** Applied before the controllers' routes, so their global and scoped hooks cover those routes. */
  readonly plugins?: readonly ElysiaPlugin[];
}

/**
 * Creates the controllers and starts listening, on `http-server.host` and `http-server.port`.
 * @example
 * const server = await startRestServer(OrderController, StockController);
 * @example
 * await startRestServer({ controllers: [OrderController], plugins: [serverTiming()] });
 */
export function startRestServer(...controllers: readonly ControllerClass[]): Promise<RestServer>;
export function startRestServer(options: RestServerOptions): Promise<RestServer>;
export function startRestServer(...args: readonly (ControllerClass | RestServerOptions)[]): Promise<RestServer> {
  const [first] = args;
  if (typeof first !== "object" || !first?.controllers) return serveControllers(...(args as ControllerClass[]));
  const { controllers, plugins = [] } = first;
  if (plugins.length === 0) return serveControllers(...controllers);
  return serveOn((service) => loadElysia().elysiaHost(service, plugins), controllers);
}
