import { GET } from "@rxmicro/rest";
import type { Pricing } from "./pricing";

export class PriceController {
  constructor(private readonly pricing: Pricing) {}

  @GET("/prices/${item}")
  price(item: string) {
    const cents = this.pricing.centsFor(item);
    return cents === undefined ? undefined : { item, cents };
  }
}
