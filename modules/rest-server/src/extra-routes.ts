import type { ControllerDefinition, RouteDefinition } from "./definitions";
import type { MountedController } from "./routing/router";

/** Gives a module's own routes for a server that runs these controllers. It is asked once for each server. */
export type RouteProvider = (controllers: readonly ControllerDefinition[]) => readonly RouteDefinition[];

const providers = new Map<string, RouteProvider>();

/**
 * Adds routes to every server that starts from now on. `name` stands for the controller in logs, and a second
 * provider of that name replaces the first. Gives the function that removes it.
 */
export function provideRoutes(name: string, provider: RouteProvider): () => void {
  providers.set(name, provider);
  return () => void providers.delete(name);
}

/** The provided routes, without those whose method and path the user's own controllers have. */
export function extraControllers(controllers: readonly ControllerDefinition[]): MountedController[] {
  const keyOf = ({ method, path }: RouteDefinition): string => `${method} ${path}`;
  const taken = new Set(
    controllers.flatMap(({ routes, staticFiles = [] }) =>
      [...routes, ...staticFiles.map(({ route }) => route)].map(keyOf),
    ),
  );
  return [...providers].map(([name, provider]) => ({
    name,
    basePath: "",
    instance: {},
    routes: provider(controllers).filter((route) => !taken.has(keyOf(route))),
  }));
}
