// Starts both services. `rxmicro dev` gives the orders service a PostgreSQL, and restarts either when you edit it.
import { DevService } from "./dev-service";
import { tokenFor } from "./orders/scripts/token";

const stopRequest = new Promise<"stop">((resolve) => {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => resolve("stop"));
});

// The key exists only in this run, so its token opens nothing else.
const secret = crypto.getRandomValues(new Uint8Array(32)).toHex();
const pricingPort = freePort();
const pricing = new DevService("pricing", { HTTP_SERVER_PORT: pricingPort });
const orders = new DevService("orders", {
  JWT_SECRET: secret,
  PRICING_CONNECTION_STRING: `http://127.0.0.1:${pricingPort}`,
  LOGGER_SHOP_REPOSITORY_LEVEL: "DEBUG",
});

const started = await Promise.race([Promise.all([orders.url, pricing.url]), stopRequest]);
if (started !== "stop") {
  const [ordersUrl, pricingUrl] = started;
  if (ordersUrl && pricingUrl) {
    await welcome(ordersUrl, pricingUrl);
    if ((await Promise.race([stopRequest, orders.exited, pricing.exited])) !== "stop") process.exitCode = 1;
  } else {
    console.error("The shop did not start; the cause is above. If its port is taken, set HTTP_SERVER_PORT.");
    process.exitCode = 1;
  }
}
// Orders that are under way still need their prices.
await orders.stop();
await pricing.stop();

async function welcome(ordersUrl: string, pricingUrl: string): Promise<void> {
  console.log(`
The shop is open. Ctrl-C stops it.

  Orders    ${ordersUrl}/docs
  Pricing   ${pricingUrl}/docs
  Health    ${ordersUrl}/health/ready
  Metrics   ${ordersUrl}/metrics

Place an order. The same key gives the same order again, and a new key a new one:

  curl -i ${ordersUrl}/orders -H 'Idempotency-Key: order-1' -H 'Content-Type: application/json' -d '{"sku":"tea","quantity":2}' -H 'Authorization: Bearer ${await tokenFor("demo", secret)}'
`);
}

function freePort(): string {
  using listener = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data() {} } });
  return String(listener.port);
}
