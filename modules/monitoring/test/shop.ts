import { afterAll } from "bun:test";
import { trace } from "@opentelemetry/api";
import { Find, MongoRepository } from "@rxmicro/data-mongo";
import { PostgreSQLRepository, Select } from "@rxmicro/data-sql";
import { EnableHttpHealthCheck, EnableMetrics, EnableTracing } from "@rxmicro/monitoring";
import { GET } from "@rxmicro/rest";
import { RestClient } from "@rxmicro/rest-client";
import { restServiceTest, testDatabase } from "@rxmicro/test";
import { MongoStandIn } from "../../data-mongo/test/server/stand-in";

export interface Item {
  sku: string;
}

@PostgreSQLRepository()
export abstract class Items {
  @Select("SELECT sku FROM item WHERE sku = ?")
  abstract find: (sku: string) => Promise<Item | undefined>;

  @Select("SELECT n::text AS sku FROM generate_series(1, 3) n")
  abstract all: () => AsyncIterable<Item>;

  @Select("SELECT sku FROM missing_table")
  abstract broken: () => Promise<Item[]>;
}

@MongoRepository({ collection: "notes" })
export abstract class Notes {
  @Find({ query: "{ sku: ? }" })
  abstract about: (sku: string) => Promise<Item[]>;
}

@RestClient({ configNameSpace: "pricing" })
export abstract class Pricing {
  @GET("/quotes/${sku}")
  abstract quote: (sku: string, key?: string) => Promise<{ traceparent?: string; tracestate?: string }>;
}

export const gate = { current: Promise.withResolvers<void>(), waiting: 0 };

@EnableHttpHealthCheck(["/", "ping"])
@EnableMetrics()
@EnableTracing()
export class Shop {
  constructor(
    private readonly items: Items,
    private readonly notes: Notes,
    private readonly pricing: Pricing,
  ) {}

  @GET("/items/${sku}")
  async show(sku: string) {
    await this.items.find(sku);
    await this.notes.about(sku);
    return this.pricing.quote(sku, "private");
  }

  @GET("/all")
  all() {
    return this.items.all();
  }

  @GET("/broken")
  broken() {
    return this.items.broken();
  }

  @GET("/nested")
  nested() {
    return trace.getTracer("shop").startActiveSpan("own", async (span) => {
      await this.items.find("a");
      span.end();
    });
  }

  @GET("/now")
  now() {}

  @GET("/gated")
  gated() {
    gate.waiting++;
    return gate.current.promise;
  }
}

/** Runs the shop with a real PostgreSQL, a Mongo stand-in, and a pricing service that echoes its trace headers. */
export async function runShop(config = {}) {
  const mongo = await MongoStandIn.start();
  const pricing = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: ({ url, headers }) =>
      url.includes("/gone")
        ? new Response(null, { status: 410 })
        : Response.json({
            traceparent: headers.get("traceparent") ?? undefined,
            tracestate: headers.get("tracestate") ?? undefined,
          }),
  });
  const database = await testDatabase({ migrations: "test/migrations" });
  const service = restServiceTest(Shop, {
    config: {
      "mongo.connectionString": mongo.connectionString,
      "pricing.connectionString": pricing.url.origin,
      ...config,
    },
  });
  afterAll(() => Promise.all([pricing.stop(true), mongo[Symbol.asyncDispose]()]));
  return { http: service.http, service, mongo, database, pricing };
}
