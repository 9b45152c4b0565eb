import { beforeEach, expect } from "bun:test";
import { overrideConfig } from "@rxmicro/config/internal";
import { customizeMongoClient, getMongoClient } from "@rxmicro/data-mongo";
import { BSON } from "@rxmicro/data-mongo/internal";
import { testMongo } from "@rxmicro/test";
import { findMongoServer } from "../../../test/src/mongo/find-server";
import { ENVELOPE, undocumentedFields } from "./command-reference";
import { MongoStandIn } from "./stand-in";

const real = await findMongoServer("mongo").catch((error) => {
  if (error.name === "ConfigError") throw error;
  console.log(`note: no Mongo container could be started: ${error.message}`);
});
const connectionString = real?.connectionString ?? (await MongoStandIn.start("p@ss/wörd")).connectionString;
overrideConfig({ "mongo.connectionString": connectionString });
console.log(`note: Mongo tests ran against ${real?.description ?? "the wire-protocol stand-in, not a real MongoDB"}`);
customizeMongoClient({ monitorCommands: true });

const SHELL_FORMS: Record<string, (text: any) => unknown> = {
  $numberInt: Number,
  $numberLong: BigInt,
  $numberDouble: (text) => `double ${text}`,
  $numberDecimal: (text) => `decimal128 ${text}`,
  $oid: (text) => `objectId ${text}`,
  $date: (time) => `date ${new Date(Number(time)).toISOString()}`,
  $binary: ({ base64, subType }) => `binary ${Number(subType)} ${Buffer.from(base64, "base64").toHex()}`,
  $regularExpression: ({ pattern, options }) => `regex /${pattern}/${options}`,
  $code: (text) => `javascript ${text}`,
};

/** A document as its bytes have it. A number is an int32, a bigint an int64, and other types are named. */
export function onTheWire(document: object): any {
  const exact = BSON.deserialize(BSON.serialize(document), { promoteValues: false, bsonRegExp: true });
  return JSON.parse(BSON.EJSON.stringify(exact, { relaxed: false }), (_, value) => {
    const [key = ""] = value && typeof value === "object" ? Object.keys(value) : [];
    return Object.hasOwn(SHELL_FORMS, key) ? SHELL_FORMS[key]!(value[key]) : value;
  });
}

/** Gives the file a database that is empty in each test, and a way to see what the driver sends to it. */
export function useMongo() {
  const mongo = testMongo();
  let commands: object[] = [];
  const record = ({ command }: { command: object }) => commands.push(command);
  beforeEach(() => {
    getMongoClient().off("commandStarted", record).on("commandStarted", record);
  });
  return {
    mongo,
    /** The result of some work, and the commands that it caused. */
    async watch<T>(work: () => Promise<T>): Promise<[T, any[]]> {
      commands = [];
      const result = await work();
      expect(commands.flatMap(undocumentedFields)).toEqual([]);
      const bare = commands.map((each) => Object.entries(each).filter(([key]) => !ENVELOPE.includes(key)));
      return [result, bare.map((entries) => onTheWire(Object.fromEntries(entries)))];
    },
  };
}

export function failureOf(promise: Promise<unknown>): Promise<any> {
  return promise.then(
    () => expect.unreachable("It should have failed"),
    (error) => error,
  );
}
