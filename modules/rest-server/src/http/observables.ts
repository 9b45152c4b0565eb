/** The part of an RxJS Observable that is needed here, so that RxJS stays optional. */
interface Subscribable<T> {
  subscribe(observer: { next(value: T): void; error(error: unknown): void; complete(): void }): {
    unsubscribe(): void;
  };
}

/** The one value of an Observable, once it completes; `undefined` if it has none. A second value is a mistake. */
export async function onlyValueOf<T>(source: Subscribable<T>): Promise<T | undefined> {
  const { promise, resolve, reject } = Promise.withResolvers<T | undefined>();
  const values: T[] = [];
  const subscription = source.subscribe({
    next: (value) => {
      if (values.length === 0) values.push(value);
      else
        reject(
          new Error(
            "A handler's Observable gave a second value. For a list, pipe it through toArray() or return an AsyncIterable",
          ),
        );
    },
    error: reject,
    complete: () => resolve(values[0]),
  });
  try {
    return await promise;
  } finally {
    subscription.unsubscribe();
  }
}

export function completionOf(source: Subscribable<unknown>): Promise<void> {
  return new Promise((complete, error) => source.subscribe({ next: () => {}, error, complete }));
}
