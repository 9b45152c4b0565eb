import { getConfig } from "@rxmicro/config";
import { getPool } from "../pools";
import { namesServer, PostgreSQLConfig } from "../postgre-sql-config";

export { redirectPool } from "../pools";

export function isConfigured(namespace: string): boolean {
  return namesServer(getConfig(PostgreSQLConfig, namespace));
}

export async function queryPool(
  namespace: string,
  text: string,
  values: readonly unknown[],
): Promise<Record<string, unknown>[]> {
  const result = await getPool(namespace).sql.unsafe(text, values as never[]);
  // A text of several statements gives a result for each.
  return [...(Array.isArray(result[0]) ? (result.at(-1) as typeof result) : result)];
}
