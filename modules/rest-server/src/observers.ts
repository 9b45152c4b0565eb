import type { Respond } from "./definitions";
import type { Exchange } from "./http/exchange";
import { endpointOf, type Router } from "./routing/router";

/** Wraps the handling of requests. `respond` never throws or rejects. `isProbe` can be asked before it has routed one. */
export type RequestObserver = (respond: Respond, isProbe: (exchange: Exchange) => boolean) => Respond;

const observers = new Map<string, RequestObserver>();

/** Watches every server that starts from now on. A second observer of the same name replaces the first. */
export function observeRequests(name: string, observer: RequestObserver): void {
  observers.set(name, observer);
}

export function observed(router: Router, respond: Respond): Respond {
  const isProbe = ({ path, request }: Exchange): boolean => {
    const resource = router.resources.get(path);
    return (resource && endpointOf(resource, request.method, null)?.withoutBody?.definition.probe) === true;
  };
  return observers.values().reduce((inner, observer) => observer(inner, isProbe), respond);
}
