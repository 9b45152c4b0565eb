import { GET } from "@rxmicro/rest";

export interface Greeting {
  message: string;
}

export class HelloController {
  @GET("/")
  index(): Greeting {
    return { message: "Hello World!" };
  }

  @GET("/hello")
  hello(name: string): Greeting {
    return { message: `Hello ${name}!` };
  }
}
