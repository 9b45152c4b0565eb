import { Type } from "@sinclair/typebox";
import Fastify from "fastify";
import { Order } from "./schemas";
import { fetchGreeting, findProduct, hostname, listProducts, port, routePaths, summarize } from "./shared";

const params = Type.Object({ id: Type.Integer() });
const querystring = Type.Object({ limit: Type.Integer() });
const Greeting = Type.Object({ message: Type.String() });
const Item = Type.Object({ id: Type.Integer(), limit: Type.Integer() });
const Summary = Type.Object({ customer: Type.String(), lines: Type.Integer(), units: Type.Integer() });
const Product = Type.Object({
  id: Type.Integer(),
  name: Type.String(),
  cents: Type.Integer(),
  available: Type.Boolean(),
});
const schema = (result, request = {}) => ({ schema: { ...request, response: { 200: result } } });

const app = Fastify({ requestIdHeader: "request-id", genReqId: () => crypto.randomUUID() });
app.addHook("onRequest", (request, reply, done) => {
  reply.header("Server", "RxMicro").header("Request-Id", request.id);
  done();
});
app.get("/", schema(Greeting), () => ({ message: "Hello World!" }));
app.post("/orders", schema(Summary, { body: Order }), ({ body }) => summarize(body));
app.get("/products/:id", schema(Product, { params }), ({ params }) => findProduct(params.id));
app.get(
  "/products",
  schema(Type.Array(Product), { querystring }),
  async ({ query }) => await listProducts(query.limit),
);
app.get("/relay", schema(Greeting), ({ id }) => fetchGreeting(id));
for (const path of routePaths)
  app.get(path, schema(Item, { params, querystring }), ({ params, query }) => ({ id: params.id, limit: query.limit }));

await app.listen({ host: hostname, port });
