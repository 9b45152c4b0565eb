import { mapName } from "@rxmicro/common";
import { getLogger } from "@rxmicro/logger";
import type { Properties } from "../binding";
import type { Entry } from "./layer";

// Kubernetes and Docker links define these for every service, whose name is often that of a namespace.
const SERVICE_LINK = /(?:^|_)(?:SERVICE_HOST|SERVICE_PORT(?:_\w+)?|PORT_\d+_(?:TCP|UDP|SCTP)(?:_\w+)?)$/;
const LINK_ADDRESS = /^(?:tcp|udp|sctp):\/\/[^\s/@]+:\d+$/;

export function upperCaseName(name: string): string {
  // A name with no capitals is not split, which spares most start-ups the compiling of a Unicode pattern.
  const words = name === name.toLowerCase() ? name : mapName(name, "UPPERCASE_WITH_UNDERSCORED");
  return words.toUpperCase().replaceAll("-", "_").replaceAll(".", "_");
}

/** What the upper-case variables of a namespace start with. */
export function variablePrefix(namespace: string): string {
  const prefix = process.env["RX_MICRO_CONFIG_ENVIRONMENT_VARIABLE_PREFIX"] ?? "";
  return `${prefix}${prefix === "" || prefix.endsWith("_") ? "" : "_"}${upperCaseName(namespace)}_`;
}

/** The variables of a namespace. Where both spellings are set, the dotted one wins. */
export function readEnvironment(namespace: string, properties: Properties): Entry[] {
  const prefix = variablePrefix(namespace);
  const upperCase: Entry[] = [];
  const dotted: Entry[] = [];
  for (const key of Object.keys(process.env)) {
    if (key.startsWith(`${namespace}.`)) {
      dotted.push({ name: key.slice(namespace.length + 1), key, value: process.env[key] });
    } else if (key.startsWith(prefix)) {
      const entry = upperCaseEntry(key, key.slice(prefix.length), properties);
      if (entry) upperCase.push(entry);
    }
  }
  if (dotted.length === 0) return upperCase;
  return [...upperCase.filter(({ name }) => !dotted.some((entry) => entry.name === name)), ...dotted];
}

function upperCaseEntry(key: string, spelling: string, properties: Properties): Entry | undefined {
  const value = process.env[key] ?? "";
  const name = [...properties.keys()].find((each) => upperCaseName(each) === spelling);
  if (key.endsWith("_PORT") && LINK_ADDRESS.test(value)) {
    if (name) getLogger("rxmicro.config").warn("Ignoring ?=?: it is a Kubernetes service link, not a port", key, value);
    return undefined;
  }
  if (name) return { name, key, value };
  return SERVICE_LINK.test(spelling) ? undefined : { name: spelling, key, value, loose: true };
}
