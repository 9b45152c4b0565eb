import type { Int } from "@rxmicro/common";
import { GET } from "@rxmicro/rest";
import type { PricingClient } from "./pricing-client";

export class TotalController {
  constructor(private readonly pricing: PricingClient) {}

  @GET("/totals/${sku}")
  async total(sku: string, quantity: Int, callerLeft: AbortSignal) {
    const quote = await this.pricing.quote(sku, callerLeft);
    return quote && { sku, total: quote.unitPrice.multiply(quantity) };
  }
}
