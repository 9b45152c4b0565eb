import type { Respond } from "../definitions";
import { serve } from "./dispatch";
import type { Resource } from "./router";

/** Whether a segment means the same to Bun's and Elysia's routers as to ours. */
export function isPlainSegment(segment: unknown): boolean {
  return typeof segment === "string" && /^[\w.~-]+$/.test(segment);
}

/** Serves a method at once, where the path alone settles the endpoint: no variable, no version and no preflight. */
export function shortcutTo({ template, methods }: Resource, method: string): Respond | undefined {
  const versions = methods.get(method);
  const only = versions?.size === 1 ? versions.get(null) : undefined;
  if (!only || method === "OPTIONS" || !template.segments.every(isPlainSegment)) return undefined;
  return (exchange) => serve(exchange, only);
}
