import { dispatch } from "../routing/dispatch";
import { shortcutTo } from "../routing/shortcuts";
import type { RequestHandler, Service } from "../service";
import type { Host } from "./host";

/** Serves with no Elysia in between. With no plugin to run, it would only cost start-up time, memory and throughput. */
export function bunHost(service: Service): Host {
  const { router } = service;
  const fetch = service.handler((exchange) => dispatch(exchange, router, exchange.path));
  const routes: Record<string, Record<string, RequestHandler>> = {};
  for (const [path, resource] of router.resources) {
    for (const method of resource.methods.keys()) {
      const shortcut = shortcutTo(resource, method);
      // Left alone, Bun would give HEAD to the shortcut for GET, past a HEAD handler with a version.
      if (shortcut) routes[path] = { HEAD: fetch, ...routes[path], [method]: service.handler(shortcut) };
    }
  }
  return (options) => {
    const server = Bun.serve({ ...options, routes, fetch });
    return { server, stop: () => server.stop() };
  };
}
