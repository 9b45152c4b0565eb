import { ValidationException } from "@rxmicro/rest";
import type { Reply } from "../definitions";
import { readBody } from "../http/body";
import type { Exchange } from "../http/exchange";
import { respondToPreflight } from "./cors";
import { type Endpoint, endpointOf, type Match, type Route, type Router, routesOf } from "./router";

/** Routes a request by its path, method and version. */
export function dispatch(exchange: Exchange, router: Router, path: string): Reply {
  const { method, headers } = exchange.request;
  const version = headers.get("api-version");
  const matches = router.match(path);
  const isPreflight = method === "OPTIONS" && headers.has("access-control-request-method");
  const shared =
    method === "OPTIONS"
      ? matches.flatMap(({ resource }) => routesOf(resource)).filter(({ controller }) => controller.cors)
      : undefined;
  if (isPreflight && shared?.length) return respondToPreflight(exchange, shared);

  for (const { resource, values } of matches) {
    const endpoint = endpointOf(resource, method, version);
    if (endpoint) {
      exchange.pathValues = values;
      return serve(exchange, endpoint);
    }
  }
  if (shared?.length) return respondToPreflight(exchange, shared);
  const { config } = exchange.settings;
  if (isPreflight) return exchange.error(config.corsNotAllowedErrorStatusCode, config.corsNotAllowedErrorMessage);
  return respondWithNoRoute(exchange, matches, version);
}

/** Runs an endpoint's handler, after reading the body if that is needed. */
export function serve(exchange: Exchange, { withBody, withoutBody }: Endpoint): Reply {
  const route = (withBody ?? withoutBody) as Route;
  exchange.route = route;
  if (!route.definition.body && !(withBody && withoutBody))
    return route.definition.handle(route.controller.instance, exchange);

  return readBody(exchange.request, exchange.settings.config.maxHttpRequestContentLength).then((bytes) => {
    const chosen = bytes.length === 0 ? (withoutBody ?? route) : route;
    exchange.route = chosen;
    exchange.bytes = bytes;
    if (bytes.length > 0 && chosen.definition.body === "refuse") {
      throw new ValidationException(
        "Invalid http body: This handler reads its parameters from the query, not from a body!",
      );
    }
    return chosen.definition.handle(chosen.controller.instance, exchange);
  });
}

function respondWithNoRoute(exchange: Exchange, matches: readonly Match[], version: string | null): Response {
  const { handlerNotFoundErrorStatusCode: override, handlerNotFoundErrorMessage: message } = exchange.settings.config;
  const allowed = matches.flatMap(({ resource }) => {
    const methods = ["HEAD", ...resource.methods.keys()].filter((method) => endpointOf(resource, method, version));
    return methods.length > 0 && routesOf(resource).some(({ controller }) => controller.cors)
      ? [...methods, "OPTIONS"]
      : methods;
  });
  if (allowed.length === 0) return exchange.error(override ?? 404, message);
  return exchange.error(override ?? 405, message, [["Allow", [...new Set(allowed)].sort().join(", ")]]);
}
