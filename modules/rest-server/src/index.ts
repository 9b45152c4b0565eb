export * from "./decorators";
export { HttpServerConfig } from "./http-server-config";
export type { RequestIdGeneratorProvider } from "./request-ids";
export { restRoutes } from "./rest-routes";
export { RestServerConfig } from "./rest-server-config";
export type { ControllerClass } from "./service";
export { type ElysiaPlugin, type RestServer, type RestServerOptions, startRestServer } from "./start-rest-server";
