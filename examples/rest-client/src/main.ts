import { startRestServer } from "@rxmicro/rest-server";
import { PricingController } from "./pricing-controller";
import { TotalController } from "./total-controller";

await startRestServer(TotalController, PricingController);
