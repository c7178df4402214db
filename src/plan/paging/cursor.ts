import type { KeysetShape } from "../data/shape.js";
import { decodeValue, encodeValue } from "./cursor-values.js";

function cursorOf(signature: string, values: readonly unknown[]): string {
  return Buffer.from(JSON.stringify([signature, ...values.map(encodeValue)])).toString("base64url");
}

/** A row whose sort values no cursor can hold fails its `cursor` field, and not the list. */
function cursorOrError(signature: string, values: readonly unknown[]): string | Error {
  try {
    return cursorOf(signature, values);
  } catch (cause) {
    return new TypeError("A cursor cannot hold a value that this row is sorted by.", { cause });
  }
}

/** The values in a cursor, if it is one of ours with this signature. */
export function readCursor(cursor: string, signature: string): unknown[] | undefined {
  try {
    const [, ...encoded] = JSON.parse(Buffer.from(cursor, "base64url").toString()) as unknown[];
    const values = encoded.map(decodeValue);
    // Writing it again shows another signature, and any part that decoding has passed over.
    return cursorOf(signature, values) === cursor ? values : undefined;
  } catch {
    return undefined;
  }
}

export function decodeKeyset(shape: KeysetShape, row: readonly unknown[]): unknown {
  if (shape.part === "cursor")
    return cursorOrError(
      shape.signature,
      shape.slots.map((slot) => row[slot]),
    );
  const found = (row[shape.slot] ?? []) as unknown[][];
  const page = found.slice(0, shape.limit);
  const cursor = (values: unknown[] | undefined): string | Error | null =>
    values ? cursorOrError(shape.signature, values.slice(0, shape.width)) : null;
  return {
    hasNextPage: found.length > page.length,
    hasPreviousPage: shape.isResumed,
    startCursor: cursor(page[0]),
    endCursor: cursor(page.at(-1)),
  };
}
