/** The items of a list header. Bun joins repeated header lines with `, `, so that separates items too. */
export function splitHeaderList(value: string | null): string[] | undefined {
  return value?.split(/\||, /).filter((piece) => piece !== "");
}

/** The headers whose values never appear in a log. */
export function isSecretHeader(name: string): boolean {
  return /^(?:(?:proxy-)?authorization|(?:set-)?cookie)$|api-?key|token|secret|password/i.test(name);
}
