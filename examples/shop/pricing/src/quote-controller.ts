import type { Decimal, Int } from "@rxmicro/common";
import { Example, Title } from "@rxmicro/documentation";
import { getLogger } from "@rxmicro/logger";
import { GET } from "@rxmicro/rest";
import { MinInt } from "@rxmicro/validation";
import type { PriceListConfig } from "./price-list-config";

const logger = getLogger("pricing");

export interface Quote {
  total: Decimal;
}

@Title("Quotes")
export class QuoteController {
  constructor(private readonly priceList: PriceListConfig) {}

  /** Prices a quantity of one product. */
  @GET("/quotes/${sku}")
  quote(@Example("tea") sku: string, @MinInt(1) quantity: Int = 1): Quote | undefined {
    const { prices, bulkQuantity, bulkFactor } = this.priceList;
    const price = prices.get(sku);
    if (!price) return undefined;
    const factor = quantity >= bulkQuantity ? bulkFactor : 1;
    const total = price.multiply(quantity).multiply(factor).round(2);
    logger.info("Quoted ? for ? x ?", total, quantity, sku);
    return { total };
  }
}
