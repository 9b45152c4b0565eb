import { Decimal, type Int } from "@rxmicro/common";
import { Config } from "@rxmicro/config";

/** Read from resources/price-list.properties, and from variables such as PRICE_LIST_BULK_QUANTITY. */
export class PriceListConfig extends Config {
  prices!: Map<string, Decimal>;
  bulkQuantity: Int = 10;
  bulkFactor: Decimal = Decimal.of("0.90");
}
