import { Inject, Resource } from "@rxmicro/cdi";
import type { Int } from "@rxmicro/common";
import type { Discount } from "./discounts";

export class Pricing {
  @Resource("classpath:prices.json") private readonly prices!: Map<string, Int>;
  @Inject() private readonly discounts!: Discount[];

  /** The price with the best discount of the moment. */
  centsFor(item: string): Int | undefined {
    const listed = this.prices.get(item);
    const percent = Math.max(0, ...this.discounts.map((discount) => discount.percent()));
    return listed && Math.round((listed * (100 - percent)) / 100);
  }
}
