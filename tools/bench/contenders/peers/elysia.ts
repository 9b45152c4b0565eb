import { Elysia, status, t } from "elysia";
import { toInteger } from "./checks";
import { Order } from "./schemas";
import { fetchGreeting, findProduct, hostname, listProducts, port, routePaths, summarize } from "./shared";

const query = t.Object({ limit: t.Integer() });

// A `params` schema throws in Elysia 1.4.32 on Bun 1.5.0, so the id is checked by hand.
function idOf(params) {
  const id = toInteger(params.id);
  if (Number.isNaN(id)) throw status(400, { message: "Invalid" });
  return id;
}

const app = new Elysia()
  .onRequest(({ request, set }) => {
    set.headers.server = "RxMicro";
    set.headers["request-id"] = request.headers.get("request-id") ?? crypto.randomUUID();
  })
  .get("/", () => ({ message: "Hello World!" }))
  .post("/orders", ({ body }) => summarize(body), { body: Order })
  .get("/products/:id", ({ params }) => findProduct(idOf(params)))
  .get("/products", async ({ query }) => [...(await listProducts(query.limit))], { query })
  .get("/relay", ({ set }) => fetchGreeting(set.headers["request-id"]));
for (const path of routePaths)
  app.get(path, ({ params, query }) => ({ id: idOf(params), limit: query.limit }), { query });

app.listen({ hostname, port });
