import { Decimal } from "@rxmicro/common";
import { GET } from "@rxmicro/rest";
import type { Quote } from "./pricing-client";

/** Plays the other service, so that the example runs alone. */
export class PricingController {
  @GET("/quotes/${sku}")
  quote(sku: string): Quote | undefined {
    return sku === "tea" ? { unitPrice: Decimal.of("4.50") } : undefined;
  }
}
