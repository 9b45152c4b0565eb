interface Subscriber<T> {
  readonly closed: boolean;
  next(value: T): void;
  error(error: unknown): void;
  complete(): void;
}

/**
 * For generated code: `new Observable(feed(() => rows))`. Each subscription runs the query anew, and
 * unsubscribing ends it. RxJS is optional, so only generated code imports it.
 */
export function feed<T>(open: () => AsyncIterable<T>): (subscriber: Subscriber<T>) => void {
  const pump = async (subscriber: Subscriber<T>): Promise<void> => {
    for await (const value of open()) {
      subscriber.next(value);
      if (subscriber.closed) return;
    }
    subscriber.complete();
  };
  return (subscriber) => void pump(subscriber).catch((error) => subscriber.error(error));
}
