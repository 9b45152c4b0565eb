import { startRestServer } from "@rxmicro/rest-server";
import { QuoteController } from "./quote-controller";

await startRestServer(QuoteController);
