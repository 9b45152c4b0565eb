import { startRestServer } from "@rxmicro/rest-server";
import { HelloService } from "./hello-service";

await startRestServer(HelloService);
