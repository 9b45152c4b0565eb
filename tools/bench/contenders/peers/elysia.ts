import { Elysia, t } from "elysia";
import { Order } from "./schemas";
import { fetchGreeting, findProduct, hostname, listProducts, port, routePaths, summarize } from "./shared";

const params = t.Object({ id: t.Integer() });
const query = t.Object({ limit: t.Integer() });

const app = new Elysia()
  .onRequest(({ request, set }) => {
    set.headers.server = "RxMicro";
    set.headers["request-id"] = request.headers.get("request-id") ?? crypto.randomUUID();
  })
  .get("/", () => ({ message: "Hello World!" }))
  .post("/orders", ({ body }) => summarize(body), { body: Order })
  .get("/products/:id", ({ params }) => findProduct(params.id), { params })
  .get("/products", async ({ query }) => [...(await listProducts(query.limit))], { query })
  .get("/relay", ({ set }) => fetchGreeting(set.headers["request-id"]));
for (const path of routePaths)
  app.get(path, ({ params, query }) => ({ id: params.id, limit: query.limit }), { params, query });

app.listen({ hostname, port });
