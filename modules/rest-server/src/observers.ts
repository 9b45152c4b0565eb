import type { Respond } from "./definitions";

/** Wraps the handling of requests. `respond` never throws or rejects, and runs in the request's context. */
export type RequestObserver = (respond: Respond) => Respond;

const observers = new Map<string, RequestObserver>();

/** Watches every server that starts from now on. A second observer of the same name replaces the first. */
export function observeRequests(name: string, observer: RequestObserver): void {
  observers.set(name, observer);
}

export function observed(respond: Respond): Respond {
  return observers.values().reduce((inner, observer) => observer(inner), respond);
}
