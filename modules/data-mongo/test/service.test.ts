import { expect, test } from "bun:test";
import type { Decimal, Long } from "@rxmicro/common";
import {
  Binary,
  DocumentId,
  Find,
  getMongoClient,
  type MongoClient,
  MongoRepository,
  ObjectId,
} from "@rxmicro/data-mongo";
import { Decimal128, Double, UUID } from "@rxmicro/data-mongo/internal";
import { GET } from "@rxmicro/rest";
import { restServiceTest } from "@rxmicro/test";
import { useMongo } from "./server/suite-server";

// Not exported, to show that they need not be.
enum Kind {
  Sale,
}

class Entry {
  @DocumentId() id!: Long;
  kind!: Kind;
  amount!: Decimal;
  rate!: number;
  details?: unknown;
}

@MongoRepository({ collection: "entry" })
abstract class EntryRepository {
  @Find({ query: "{_id: ?}" }) abstract find: (id: Long) => Promise<Entry | undefined>;
}

class EntryController {
  constructor(
    private readonly entries: EntryRepository,
    private readonly client: MongoClient,
  ) {}

  @GET("/entries/${id}")
  find(id: Long): Promise<Entry | undefined> {
    return this.entries.find(id);
  }

  @GET("/client")
  isShared() {
    return { shared: this.client === getMongoClient() };
  }
}

useMongo();
const service = restServiceTest(EntryController);

test("a response holds every digit, and none of the driver's wrappers", async () => {
  const [_id, amount] = [9_007_199_254_740_993n, new Decimal128("12345678901234567890.10")];
  const [hex, uuid] = ["0123456789abcdef01234567", "0b9c1f6e-3d52-4a87-9e14-6c2f8a7d5b30"];
  const details = [_id, amount, new ObjectId(hex), new UUID(uuid), new Binary(Buffer.of(1))];
  await getMongoClient()
    .db()
    .collection<any>("entry")
    .insertOne({ _id, kind: "Sale", amount, rate: new Double(2), details });
  expect(await (await fetch(`${service.url}/entries/${_id}`)).text()).toBe(
    `{"id":${_id},"kind":"Sale","amount":${amount},"rate":2,"details":[${_id},${amount},"${hex}","${uuid}","AQ=="]}`,
  );
});

test("the injected client is the repositories' own", async () => {
  expect((await service.http.get("/client")).body).toEqual({ shared: true });
});
