import type { Respond, RouteDefinition } from "@rxmicro/rest-server/internal";

export function probeRoute(method: string, path: string, handler: string, respond: Respond): RouteDefinition {
  return { method, path, handler, probe: true, guards: [], handle: (_controller, exchange) => respond(exchange) };
}
