export { type ControllerDefinition, linkController, linkException, type RouteDefinition } from "./definitions";
export { provideRoutes, type RouteProvider } from "./extra-routes";
export type { Exchange } from "./http/exchange";
export { completionOf, onlyValueOf } from "./http/observables";
export { copyHeaders, joinHeader, repeatHeader, setHeader } from "./http/response-headers";
export { staticFiles } from "./static-files";
