import { type Class, Links } from "@rxmicro/runtime/internal";
import type { RequestGuard } from "./guards/request-guard";
import type { Exchange } from "./http/exchange";
import type { Router } from "./routing/router";

export type Reply = Response | Promise<Response>;
export type Respond = (exchange: Exchange) => Reply;

/** What the processor generates for one method decorator. */
export interface RouteDefinition<Controller = object> {
  readonly method: string;
  /** The full path, with variables written `${name}`. */
  readonly path: string;
  /** The method's name, for logs. */
  readonly handler: string;
  /** Whether this is the route for requests with a body, where the path also has one for those without. */
  readonly httpBody?: boolean;
  /** `read` fetches the body first; `refuse` answers 400 to one. Otherwise a body is ignored. */
  readonly body?: "read" | "refuse";
  readonly needsAddress?: boolean;
  /** The headers that it reads, for CORS. */
  readonly requestHeaders?: readonly string[];
  /** A health check or a scrape: answered under overload, and left out of logs, metrics and traces. */
  readonly probe?: boolean;
  /** All must let a request in. An empty list, unlike none, also keeps off the guards of the route's other handlers. */
  readonly guards?: readonly GuardDefinition[];
  handle(controller: Controller, exchange: Exchange): Reply;
}

export interface GuardDefinition {
  /** A function, since the class may be defined after the controller. */
  readonly type: () => Class<RequestGuard>;
  /** The `WWW-Authenticate` of its 401. */
  readonly challenge: string;
  /** The header that it reads, if not `Authorization`. */
  readonly header?: string;
}

export interface CorsDefinition {
  readonly allowOrigins: readonly string[];
  readonly allowCredentials: boolean;
  readonly maxAge: number;
  readonly exposedHeaders: readonly string[];
}

export interface StaticFile {
  /** A path, or a pattern with a wildcard at one end. */
  readonly url: string;
  readonly matches: (path: string) => boolean;
  /** Reports a file that is named in full but is not there. */
  readonly checkPresence: () => Promise<void>;
  readonly route: RouteDefinition;
}

export interface ControllerDefinition<Controller = object> {
  readonly name: string;
  readonly basePath: string;
  /** The `Api-Version` header that selects its routes. */
  readonly apiVersion?: string;
  readonly cors?: CorsDefinition;
  readonly staticFiles?: readonly StaticFile[];
  /** Set if it has guards. The server's code for them comes this way, so that other services do without. */
  readonly installGuards?: (router: Router) => Promise<void>;
  readonly routes: readonly RouteDefinition<Controller>[];
}

type ExceptionWriter<T = never> = (exchange: Exchange, error: T) => Response;

export const controllerLinks: Links<ControllerDefinition> = new Links();
export const exceptionLinks: Links<ExceptionWriter> = new Links();

export function linkController<T extends object>(type: Class<T>, definition: ControllerDefinition<T>): void {
  controllerLinks.set(type, definition);
}

export function linkException<T extends object>(type: Class<T>, write: ExceptionWriter<T>): void {
  exceptionLinks.set(type, write);
}
