import { currentWorker, type Message, tellSupervisor } from "./worker";

const PATIENCE_MILLIS = 2000;

/**
 * Lets any worker collect a value from all of them, which a process may set up once. The returned function gives the
 * values of those that answer in time; in a service of one process, just its own.
 */
export function shareAmongWorkers<T>(ownValue: (worker: number | undefined) => T): () => Promise<T[]> {
  const worker = currentWorker();
  if (!worker) return async () => [ownValue(undefined)];

  const open = new Map<string, { values: T[]; expected: number; finish(): void }>();
  process.on("message", (received) => {
    const message = received as Message | undefined;
    if (message?.rxmicro === "question")
      tellSupervisor({ ...message, rxmicro: "answer", value: ownValue(worker.index) });
    if (message?.rxmicro !== "asked" && message?.rxmicro !== "answer") return;
    const question = open.get(message.id);
    if (!question) return;
    if (message.rxmicro === "asked") question.expected = message.workers;
    else question.values.push(message.value as T);
    if (question.values.length >= question.expected) question.finish();
  });

  return () =>
    new Promise((resolve) => {
      const id = crypto.randomUUID();
      const values: T[] = [];
      const finish = (): void => {
        clearTimeout(timer);
        open.delete(id);
        resolve([ownValue(worker.index), ...values]);
      };
      const timer = setTimeout(finish, PATIENCE_MILLIS);
      open.set(id, { values, expected: Number.POSITIVE_INFINITY, finish });
      tellSupervisor({ rxmicro: "question", id, asker: worker.index });
    });
}
