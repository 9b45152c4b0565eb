import { Elysia } from "elysia";

new Elysia()
  .onRequest(({ request, set }) => {
    set.headers.server = "RxMicro";
    set.headers["request-id"] = request.headers.get("request-id") ?? crypto.randomUUID();
  })
  .get("/", () => ({ message: "Hello World!" }))
  .listen({ hostname: "127.0.0.1", port: Number(process.env.HTTP_SERVER_PORT) });
