import { getLogger } from "@rxmicro/logger";
import { dynamicEntries } from "../dynamic-entries";
import type { ConfigSource } from "../sources/config-source";
import type { Entry, Layer } from "../sources/layer";
import { printableValue, type Target } from "./target";

/** `sources` is `undefined` for an instance given in code. */
export function traceSources(namespace: string, sources: readonly ConfigSource[] | undefined): void {
  const logger = getLogger("rxmicro.config");
  if (sources)
    logger.debug("Discovering properties for '?' namespace from sources: [?]", namespace, () => sources.join(", "));
  else logger.debug("Using the instance given in code for '?' namespace", namespace);
}

export function traceLayers(target: Target, layers: readonly Layer[]): void {
  const logger = getLogger("rxmicro.config");
  if (!logger.isDebugEnabled()) return;
  // The value of a mistyped key is left out, since the key may have been meant for a secret.
  const isUsed = ({ name }: Entry): boolean => target.properties.has(name) || dynamicEntries.has(target.config);
  for (const { origin, entries } of layers) {
    const used = entries?.filter(isUsed).map((entry) => `${entry.key}=${printableValue(target, entry)}`);
    if (!used) logger.debug("Not found: ?", origin);
    else if (used.length > 0) logger.debug("Discovered properties from ?: [?]", origin, used.join(", "));
  }
  logger.debug("All properties discovered for '?' namespace", target.namespace);
}
