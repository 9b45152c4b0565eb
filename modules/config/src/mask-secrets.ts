import { hide, MASK } from "./redact";
import { getConfig, loadedSecrets } from "./registry";
import { SecretsConfig } from "./secrets-config";

const SHORT = 10;
let listed: { readonly config: SecretsConfig; readonly secrets: readonly string[] } | undefined;

/** Masks every value of `SecretsConfig` in a text, and every long secret field of the configs loaded so far. */
export function maskSecrets(text: string): string {
  const config = getConfig(SecretsConfig);
  if (listed?.config !== config) listed = { config, secrets: config.values?.split(config.regex).filter(Boolean) ?? [] };
  const { secrets } = listed;
  // A short password is often a plain word, and masking that word everywhere would give it away.
  const fields = loadedSecrets().filter((secret) => secret.length > SHORT && secret !== config.values);
  return hide(text, [...secrets, ...fields], (secret) =>
    secret.length > SHORT && secrets.includes(secret) ? `****${secret.slice(-4)}` : MASK,
  );
}
