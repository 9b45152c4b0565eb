import type { OrderRow } from "./books";
import type { Answer, Call, Caller } from "./caller";

const PAUSE_MS = 40;
// The soak's own copy of the price list, so that a wrong total cannot confirm itself.
const CENTS: Readonly<Record<string, number>> = { tea: 450, coffee: 725 };

export interface Customer {
  readonly name: string;
  readonly token: string;
}

/** Customers who order, look their orders up and make mistakes. Their ledger is what the shop has told them. */
export class Customers {
  readonly confirmed: OrderRow[] = [];
  /** The request that confirmed the latest order. */
  latestRequestId = "";
  #keys = 0;
  #leaving = false;

  constructor(
    private readonly caller: Caller,
    private readonly penniless: Customer,
    private readonly forgedToken: string,
  ) {}

  /** Shops until `leave`, and then finishes what it has begun. Each customer goes through the same cycle of 20. */
  async shop(customer: Customer, firstStep: number): Promise<void> {
    let last: OrderRow | undefined;
    for (let step = firstStep; !this.#leaving; step++) {
      const turn = step % 20;
      if (turn < 10 || !last) last = (await this.#order(customer, step)) ?? last;
      else if (turn < 14) await this.#lookUp(customer, last);
      else if (turn < 15) await this.#confirmAgain(this.#post(customer.token, last, last.key), last);
      else await this.#makeMistake(customer, last, Math.floor(step / 20) * 5 + turn);
      await Bun.sleep(PAUSE_MS);
    }
  }

  leave(): void {
    this.#leaving = true;
  }

  async #order({ name, token }: Customer, step: number): Promise<OrderRow | undefined> {
    const [key, sku, quantity] = [this.#newKey(), step % 3 ? "tea" : "coffee", 1 + (step % 13)];
    const cents = Math.round(((CENTS[sku] as number) * quantity * (quantity >= 10 ? 9 : 10)) / 10);
    const call = this.#post(token, { sku, quantity }, key);
    if (step % 20 === 0) await this.caller.abandon(call, 1 + (step % 7));
    const copies = step % 20 === 1 ? [call, call] : [call];
    const [answer, twin] = await Promise.all(copies.map((each) => this.#expect(each, 201)));
    if (!answer) return undefined;
    const order = { id: JSON.parse(answer.text).id, key, customer: name, sku, quantity, cents };
    this.confirmed.push(order);
    this.latestRequestId = answer.requestId;
    this.#compare(answer, order);
    this.#compare(twin, order);
    return order;
  }

  async #lookUp({ token }: Customer, order: OrderRow): Promise<void> {
    this.#compare(await this.#expect(this.#get(token, `/orders/${order.id}`), 200), order);
  }

  async #confirmAgain(call: Call, order: OrderRow): Promise<void> {
    this.#compare(await this.#expect(call, 201), order);
  }

  async #makeMistake({ token }: Customer, last: OrderRow, which: number): Promise<void> {
    const tea = { sku: "tea", quantity: 1 };
    const mistakes: [Call, status: number][] = [
      [this.#post(token, { ...tea, quantity: 0 }), 400],
      [{ ...this.#post(token, tea), body: '{"sku":' }, 400],
      [this.#post(token, tea, ""), 400],
      [this.#get(token, "/orders/latest"), 400],
      [this.#post(this.forgedToken, tea), 401],
      [this.#post(this.penniless.token, tea), 402],
      [this.#get(this.penniless.token, `/orders/${last.id}`), 404],
      [this.#get(token, `/no-such-page/${this.#keys}`), 404],
      [this.#post(token, { sku: "teapot", quantity: 4 }), 409],
      [this.#post(token, { ...tea, sku: `unknown-${this.#keys}` }), 422],
      [this.#post(token, { ...last, quantity: last.quantity + 1 }, last.key), 422],
    ];
    await this.#expect(...(mistakes[which % mistakes.length] as [Call, number]));
  }

  async #expect(call: Call, status: number): Promise<Answer | undefined> {
    const answer = await this.caller.insist(call);
    if (!answer || answer.status === status) return answer;
    this.caller.wrong.push(`${answer.requestId} should get ${status}, and got ${answer.status} ${answer.text}`);
    return undefined;
  }

  #compare(answer: Answer | undefined, order: OrderRow): void {
    if (!answer) return;
    const { id, idempotencyKey: key, customer, sku, quantity, total } = JSON.parse(answer.text);
    if (!Bun.deepEquals({ id, key, customer, sku, quantity, cents: Math.round(total * 100) }, order))
      this.caller.wrong.push(`${answer.requestId} should get ${JSON.stringify(order)}, and got ${answer.text}`);
  }

  #get(token: string, path: string): Call {
    return { method: "GET", path, headers: { Authorization: `Bearer ${token}` } };
  }

  #post(token: string, { sku, quantity }: Pick<OrderRow, "sku" | "quantity">, key = this.#newKey()): Call {
    const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json", "Idempotency-Key": key };
    return { method: "POST", path: "/orders", headers, body: JSON.stringify({ sku, quantity }) };
  }

  #newKey(): string {
    return `key-${++this.#keys}`;
  }
}
