import { shutdownFromHere } from "../shutdown";
import type { AlternativesObserver, Replacement } from "./alternatives";
import type { Definition } from "./definitions";
import type { Instance } from "./instances";

/** One set of singletons. A service has only one; a test may open its own. */
export interface Scope {
  readonly instances: Map<Definition, Instance>;
  readonly alternatives: readonly Replacement[];
  readonly observer?: AlternativesObserver;
}

const scopes: Scope[] = [{ instances: new Map(), alternatives: [] }];

export function currentScope(): Scope {
  return scopes[scopes.length - 1] as Scope;
}

/**
 * For the test kit: sets the existing beans aside, so that new ones are made with these alternatives.
 * The function that it returns closes all that was opened meanwhile, and brings the earlier beans back.
 */
export function openScope(alternatives: readonly Replacement[], observer: AlternativesObserver): () => Promise<void> {
  const scope: Scope = { instances: new Map(), alternatives, observer };
  const shutdown = shutdownFromHere();
  scopes.push(scope);
  return async () => {
    try {
      await shutdown();
    } finally {
      if (scopes.includes(scope)) scopes.splice(scopes.indexOf(scope), 1);
    }
  };
}
