import { startRestServer } from "@rxmicro/rest-server";
import { HelloController } from "./hello-controller";

await startRestServer(HelloController);
