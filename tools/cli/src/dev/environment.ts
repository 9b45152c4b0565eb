import { existsSync, readFileSync } from "node:fs";
import { parseEnv } from "node:util";

/**
 * This process's environment without what Bun took from `.env` files as it started.
 * Passed on, those values would win over the files, and an edit to one would never reach the service.
 */
export function inheritedEnvironment(): Record<string, string | undefined> {
  const env = { ...process.env };
  const mode = env.NODE_ENV ?? "development";
  for (const file of [".env", `.env.${mode}`, ".env.local", `.env.${mode}.local`].filter(existsSync)) {
    for (const [name, value = ""] of Object.entries(parseEnv(new TextDecoder().decode(readFileSync(file))))) {
      if (isExpansionOf(value, env[name])) delete env[name];
    }
  }
  return env;
}

// Bun replaces `$NAME` and `${NAME}` in a value.
function isExpansionOf(written: string, actual: string | undefined): boolean {
  const literalParts = written.split(/\$\w+|\$\{[^}]*\}/).map(RegExp.escape);
  return actual !== undefined && new RegExp(`^${literalParts.join(".*")}$`, "s").test(actual);
}
