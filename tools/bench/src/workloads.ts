export interface Call {
  readonly path: string;
  /** Makes it a POST. */
  readonly body?: string;
}

export interface Workload extends Call {
  readonly name: string;
  /** The exact body that every contender must answer. */
  readonly expected: string;
  /** Variations that every contender must refuse. */
  readonly refused: readonly Call[];
}

export const SCHEMA = `
  CREATE TABLE product (id integer PRIMARY KEY, name text NOT NULL, cents integer NOT NULL, available boolean NOT NULL);
  INSERT INTO product SELECT n, 'Product ' || n, n * 10, n % 2 = 0 FROM generate_series(1, 1000) n;
  ANALYZE product;`;

const greeting = JSON.stringify({ message: "Hello World!" });
const product = (id: number): object => ({ id, name: `Product ${id}`, cents: id * 10, available: id % 2 === 0 });

export function postOf(count: number, skuPrefix = "SKU"): Workload {
  const items = Array.from({ length: count }, (_, index) => ({
    sku: `${skuPrefix}-${index}`,
    quantity: 2,
    price: index + 0.25,
  }));
  const call = (change: object, customer = "C-1001"): Call => ({
    path: "/orders",
    body: JSON.stringify({ customer, items: items.with(-1, Object.assign({}, items.at(-1), change)) }),
  });
  const faults = [
    { sku: "" },
    { sku: "x".repeat(33) },
    { quantity: 0 },
    { quantity: 1001 },
    { quantity: 1.5 },
    { price: -1 },
    { price: undefined },
  ];
  return {
    name: `post-${count}`,
    ...call({}),
    expected: JSON.stringify({ customer: "C-1001", lines: count, units: 2 * count }),
    refused: [...faults.map((fault) => call(fault)), call({}, ""), { path: "/orders", body: "{" }],
  };
}

export function rowsOf(count: number): Workload {
  const expected = JSON.stringify(Array.from({ length: count }, (_, index) => product(index + 1)));
  return {
    name: `rows-${count}`,
    path: `/products?limit=${count}`,
    expected,
    refused: [{ path: "/products?limit=x" }],
  };
}

export const WORKLOADS: readonly Workload[] = [
  { name: "hello", path: "/", expected: greeting, refused: [] },
  {
    name: "routes",
    path: "/api/r137/items/42?limit=10",
    expected: JSON.stringify({ id: 42, limit: 10 }),
    refused: [{ path: "/api/r137/items/x?limit=10" }, { path: "/api/r137/items/42" }],
  },
  postOf(5),
  postOf(500),
  { name: "row", path: "/products/42", expected: JSON.stringify(product(42)), refused: [{ path: "/products/x" }] },
  rowsOf(100),
  { name: "client", path: "/relay", expected: greeting, refused: [] },
];

/** Measured only when asked for. Text beyond ASCII keeps this body from being read straight from its bytes. */
export const EXTRA_WORKLOADS: readonly Workload[] = [{ ...postOf(500, "SKÜ"), name: "post-500-unicode" }];

/** Throws unless a server does the workload's work: the same bytes, the same checks, and the request id. */
export async function verify(url: string, workload: Workload): Promise<void> {
  const send = ({ path, body }: Call, headers: Record<string, string> = {}): Promise<Response> =>
    fetch(
      url + path,
      body === undefined
        ? { headers }
        : { method: "POST", body, headers: { ...headers, "Content-Type": "application/json" } },
    );
  const demand = (holds: boolean, what: string): void => {
    if (!holds) throw new Error(`${workload.name}: ${what}`);
  };

  const [first, second, named] = await Promise.all([
    send(workload),
    send(workload),
    send(workload, { "Request-Id": "mine" }),
  ]);
  const text = await first.text();
  demand(first.status === 200 && text === workload.expected, `answered ${first.status} ${text.slice(0, 200)}`);
  demand(first.headers.get("content-type")?.startsWith("application/json") === true, "is not marked as JSON");
  demand(first.headers.get("server") === "RxMicro", "has no Server header");
  demand(first.headers.get("request-id") !== second.headers.get("request-id"), "generates no request id");
  demand(named.headers.get("request-id") === "mine", "does not echo the request id");
  for (const call of workload.refused) {
    demand([400, 422].includes((await send(call)).status), `accepted ${call.path} ${call.body?.slice(-80) ?? ""}`);
  }
}
