/** An order, with its total in cents. */
export interface OrderRow {
  readonly id: number;
  readonly key: string;
  readonly customer: string;
  readonly sku: string;
  readonly quantity: number;
  readonly cents: number;
}

/** What the database holds. */
export interface Books {
  readonly orders: readonly OrderRow[];
  readonly stock: Readonly<Record<string, number>>;
  /** In cents. */
  readonly balances: Readonly<Record<string, number>>;
}

export async function readBooks(sql: Bun.SQL): Promise<Books> {
  const byName = (rows: { name: string; amount: number }[]): Record<string, number> =>
    Object.fromEntries(rows.map(({ name, amount }) => [name, amount]));
  return {
    orders: await sql`
      SELECT id::int, idempotency_key AS key, customer, sku, quantity, (total * 100)::int AS cents FROM orders`,
    stock: byName(await sql`SELECT sku AS name, stock AS amount FROM product`),
    balances: byName(await sql`SELECT customer AS name, (balance * 100)::float8 AS amount FROM account`),
  };
}

/** Compares the database with the orders that were confirmed to the clients, and lists the differences by kind. */
export function reconcile(confirmed: readonly OrderRow[], opening: Books, closing: Books) {
  const rows = new Map(closing.orders.map((row) => [row.id, row]));
  const lost: string[] = [];
  for (const order of confirmed) {
    if (Bun.deepEquals({ ...rows.get(order.id) }, order)) rows.delete(order.id);
    else lost.push(`confirmed ${JSON.stringify(order)}, stored ${JSON.stringify(rows.get(order.id))}`);
  }
  return {
    lost,
    // Every order is sent until it has an answer, so a row that is left over is a double, or was refused.
    doubled: [...rows.values()].map((row) => JSON.stringify(row)),
    stock: imbalances(
      opening.stock,
      closing.stock,
      confirmed.map(({ sku, quantity }) => [sku, quantity]),
    ),
    money: imbalances(
      opening.balances,
      closing.balances,
      confirmed.map(({ customer, cents }) => [customer, cents]),
    ),
  };
}

function imbalances(opening: Books["stock"], closing: Books["stock"], taken: [string, number][]): string[] {
  const expected = new Map(Object.entries(opening));
  for (const [name, amount] of taken) expected.set(name, (expected.get(name) ?? 0) - amount);
  return [...expected]
    .filter(([name, amount]) => closing[name] !== amount)
    .map(([name, amount]) => `${name} should have ${amount}, and has ${closing[name]}`);
}
