import type { Decimal } from "@rxmicro/common";
import { GET } from "@rxmicro/rest";
import { CircuitBreaker, RestClient, Retry } from "@rxmicro/rest-client";

export interface Quote {
  unitPrice: Decimal;
}

@RestClient({ configNameSpace: "pricing" })
@Retry()
@CircuitBreaker()
export abstract class PricingClient {
  @GET("/quotes/${sku}")
  abstract quote: (sku: string, signal?: AbortSignal) => Promise<Quote | undefined>;
}
