import { startRestServer } from "@rxmicro/rest-server";
import { OrderController } from "./order-controller";

await startRestServer(OrderController);
