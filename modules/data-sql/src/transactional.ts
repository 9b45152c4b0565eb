import { type Decorator, unprocessed } from "@rxmicro/common/internal";
import { getLogger } from "@rxmicro/logger";
import { TransactionException } from "./errors";
import { OpenTransaction } from "./open-transaction";
import { backendOf, DEFAULT_NAMESPACE } from "./pools";
import type { IsolationLevel, Transaction, TransactionOptions } from "./transaction";
import { enclosingTransaction, runEnclosed } from "./transaction-scope";

/**
 * Runs `work` in a transaction that repository calls inside it join by themselves. It commits when `work` returns
 * and rolls back when it throws. Inside another `transaction()` it joins that one.
 * @example
 * await transaction(async () => {
 *   await wallets.debit(payer, amount);
 *   await wallets.credit(payee, amount);
 * });
 */
export async function transaction<T>(
  work: (transaction: Transaction) => T | PromiseLike<T>,
  { isolationLevel, configNameSpace: namespace = DEFAULT_NAMESPACE }: TransactionOptions = {},
): Promise<T> {
  const enclosing = enclosingTransaction(namespace);
  if (enclosing?.active) return join(enclosing, isolationLevel, work);
  const origin = { namespace, logger: getLogger("rxmicro.data-sql") };
  await using open = await OpenTransaction.begin(backendOf(namespace), isolationLevel, origin);
  const result = await runEnclosed(open, async () => work(open));
  if (open.active) await open.commit();
  return result;
}

async function join<T>(
  enclosing: OpenTransaction,
  wanted: IsolationLevel | undefined,
  work: (transaction: Transaction) => T | PromiseLike<T>,
): Promise<T> {
  const actual = wanted && (await enclosing.getIsolationLevel());
  if (actual !== wanted) throw new TransactionException(`A ${wanted} transaction cannot join one that is ${actual}`);
  try {
    return await work(enclosing);
  } catch (cause) {
    enclosing.failure ??= { cause };
    throw cause;
  }
}

/**
 * Runs an async method inside `transaction()`. In a repository, the default namespace is that repository's.
 * @example
 * @Transactional({ isolationLevel: "SERIALIZABLE" })
 * async transfer(payer: Long, payee: Long, amount: Decimal) { ... }
 */
export function Transactional(_options?: TransactionOptions): Decorator {
  return unprocessed("@Transactional");
}

/** For generated code: where a repository keeps a namespace other than the default. */
export const OWN_NAMESPACE: unique symbol = Symbol("namespace");

/** For generated code: applies `@Transactional` to a method. */
export function wrapInTransaction(prototype: object, name: string, options?: TransactionOptions): void {
  const methods = prototype as Record<string, (...args: unknown[]) => unknown>;
  const method = methods[name];
  methods[name] = function (this: { [OWN_NAMESPACE]?: string } | undefined, ...args) {
    const configNameSpace = options?.configNameSpace ?? this?.[OWN_NAMESPACE] ?? DEFAULT_NAMESPACE;
    return transaction(() => method?.apply(this, args), { ...options, configNameSpace });
  };
}
