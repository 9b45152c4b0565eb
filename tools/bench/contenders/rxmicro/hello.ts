import { GET } from "@rxmicro/rest";
import { startRestServer } from "@rxmicro/rest-server";

export class HelloService {
  @GET("/")
  hello() {
    return { message: "Hello World!" };
  }
}

await startRestServer(HelloService);
