import { maskCredentials } from "@rxmicro/config/internal";
import { hasContainerRuntime, startMongoContainer } from "./container";
import { loadMongoModule } from "./driver";

const DEFAULT_IMAGE = "mongo:8";

export interface MongoServer {
  readonly connectionString: string;
  /** Safe to print. */
  readonly description: string;
}

/** One container for each image serves the whole run. */
const containers = new Map<string, Promise<string>>();

/** The server that a namespace's config names, else one in a container; `undefined` if there is neither. */
export async function findMongoServer(namespace: string, image = DEFAULT_IMAGE): Promise<MongoServer | undefined> {
  const connectionString = (await loadMongoModule()).configuredServer(namespace);
  if (connectionString)
    return { connectionString, description: `the configured server ${maskCredentials(connectionString)}` };
  if (!hasContainerRuntime()) return undefined;
  return {
    connectionString: await containers.getOrInsertComputed(image, startMongoContainer),
    description: `a container of ${image}`,
  };
}
