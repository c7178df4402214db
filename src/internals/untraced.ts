/**
 * The driver formats a stack trace for each statement, in case it fails. That is a tenth of a lookup, and the frames
 * would always be the same ones of ours. `send` must not wait for anything, so that no other code sees the limit.
 */
export function untraced<T>(send: () => T): T {
  const { stackTraceLimit } = Error;
  // An assignment would throw where the intrinsics are frozen.
  Reflect.set(Error, "stackTraceLimit", 0);
  try {
    return send();
  } finally {
    Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
  }
}
