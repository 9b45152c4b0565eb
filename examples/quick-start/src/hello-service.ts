import { GET } from "@rxmicro/rest";

export class HelloService {
  @GET("/")
  hello() {
    return { message: "Hello World!" };
  }
}
