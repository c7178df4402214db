export type MaybePromise<T> = T | PromiseLike<T>;

export function isPromise<T>(value: MaybePromise<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | null | undefined)?.then === "function";
}

/** `then` for a value that may be no promise. A promise for each of a thousand rows costs more than their resolvers do. */
export function after<T, R>(value: MaybePromise<T>, next: (value: T) => MaybePromise<R>): MaybePromise<R> {
  return isPromise(value) ? value.then(next) : next(value);
}

/** Runs every job. If one throws, those already started are still seen to, so that none rejects unheard. */
export function all<T, R>(items: readonly T[], job: (item: T) => MaybePromise<R>): MaybePromise<R[]> {
  const results: MaybePromise<R>[] = [];
  try {
    for (const item of items) results.push(job(item));
  } catch (error) {
    void Promise.allSettled(results);
    throw error;
  }
  return results.some(isPromise) ? Promise.all(results) : (results as R[]);
}
