import type { Server } from "bun";
import { type AnyElysia, Elysia } from "elysia";
import type { Respond } from "../definitions";
import type { Service } from "../service";
import { addRoutes } from "./elysia-routes";
import type { Host } from "./host";

/** An Elysia instance, or a function that extends the app. */
export type ElysiaPlugin = AnyElysia | ((app: AnyElysia) => AnyElysia | Promise<AnyElysia>) | Promise<AnyElysia>;

/** Serves through an Elysia app that has the plugins. */
export async function elysiaHost(service: Service, plugins: readonly ElysiaPlugin[]): Promise<Host> {
  // With `standardHostname`, Elysia misreads the path when the Host header is very short.
  const app = new Elysia({ handler: { standardHostname: false } });
  for (const plugin of plugins) app.use((await plugin) as AnyElysia);
  await app.modules;
  addRoutes(app, service, { ownsApp: true, before: (respond) => respond });
  return (options) => {
    app.listen(options as Parameters<typeof app.listen>[0]);
    return { server: app.server as Server<unknown>, stop: () => app.stop() };
  };
}

/** The service as a plugin for someone else's app. `before` wraps the handling of every request. */
export function elysiaPlugin(service: Service, before: (respond: Respond) => Respond): AnyElysia {
  const plugin = new Elysia();
  addRoutes(plugin, service, { ownsApp: false, before });
  return plugin;
}
