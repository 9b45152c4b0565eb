// For the test kit, which does not import the driver itself.
import { getConfig } from "@rxmicro/config";
import { BSON } from "mongodb";
import { DOCUMENT } from "./bson/place";
import { UNKNOWN } from "./bson/unknown-codec";
import { BSON_OPTIONS } from "./clients";
import { connectionStringOf, MongoConfig } from "./mongo-config";

/** The connection string of a namespace; `undefined` while its config says nothing of a server. */
export function configuredServer(namespace: string): string | undefined {
  const config = getConfig(MongoConfig, namespace);
  const { host, port } = new MongoConfig();
  const isSet = config.connectionString !== undefined || config.host !== host || config.port !== port;
  return isSet ? connectionStringOf(config) : undefined;
}

/** A value as the driver would give it after storing it. */
export function asStored(value: unknown): unknown {
  return BSON.deserialize(BSON.serialize({ value: UNKNOWN.write(value, DOCUMENT, undefined) }), BSON_OPTIONS)["value"];
}

/** A value as a field of type `unknown` would have it after storing it. */
export function asRead(value: unknown): unknown {
  return UNKNOWN.read(asStored(value), DOCUMENT, undefined);
}
