import { escapeControls } from "@rxmicro/logger/internal";
import type { Properties } from "../binding";
import type { Config } from "../config";
import { maskSecrets } from "../mask-secrets";
import { hasSecretName, MASK, maskCredentials } from "../redact";
import { isLoading } from "../registry";
import { type Entry, textOf } from "../sources/layer";

/** A config that is being loaded. */
export interface Target {
  readonly config: Config;
  readonly namespace: string;
  readonly properties: Properties;
  /** Whether code made the instance. */
  readonly inCode: boolean;
}

export function isSecret({ properties }: Target, name: string): boolean {
  return properties.get(name)?.secret ?? hasSecretName(name);
}

/** Makes a text fit for a message: on one line, with no listed secret and no URL's password. */
export function printable(text: string): string {
  return escapeControls(maskCredentials(isLoading("secrets") ? text : maskSecrets(text)));
}

export function printableValue(target: Target, { name, value }: Entry): string {
  return isSecret(target, name) ? MASK : printable(textOf(value) ?? "<given in code>");
}
