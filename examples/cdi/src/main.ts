import { startRestServer } from "@rxmicro/rest-server";
import { PriceController } from "./price-controller";

await startRestServer(PriceController);
