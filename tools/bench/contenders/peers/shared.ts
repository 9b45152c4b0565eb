// What every hand-written contender does the same way.
import postgres from "postgres";

export const port = Number(process.env.HTTP_SERVER_PORT);
export const hostname = "127.0.0.1";
export const routePaths = Array.from({ length: 200 }, (_, index) => `/api/r${index}/items/:id`);

const sql = postgres(process.env.POSTGRE_SQL_CONNECTION_STRING, { max: 5 });
const upstream = process.env.UPSTREAM_CONNECTION_STRING;

export async function findProduct(id) {
  const [product] = await sql`SELECT id, name, cents, available FROM product WHERE id = ${id}`;
  return product;
}

export function listProducts(limit) {
  return sql`SELECT id, name, cents, available FROM product ORDER BY id LIMIT ${limit}`;
}

export async function fetchGreeting(requestId) {
  const response = await fetch(`${upstream}/`, {
    headers: { Accept: "application/json", "Request-Id": requestId },
    signal: AbortSignal.timeout(7000),
  });
  if (!response.ok) throw new Error(`Upstream answered ${response.status}`);
  const { message } = await response.json();
  if (typeof message !== "string") throw new Error("Upstream gave no message");
  return { message };
}

export function summarize({ customer, items }) {
  let units = 0;
  for (const item of items) units += item.quantity;
  return { customer, lines: items.length, units };
}
