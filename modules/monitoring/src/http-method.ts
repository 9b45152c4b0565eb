const KNOWN = new Set(["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"]);

/** Callers choose the method, so rare ones share a label. */
export function methodLabel({ method }: Request): string {
  return KNOWN.has(method) ? method : "_OTHER";
}
