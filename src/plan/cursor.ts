import { isInt, types } from "neo4j-driver";
import { parseInteger } from "../scalars/big-int.js";
import type { KeysetShape } from "./shape.js";

const DAY = ["year", "month", "day"];
const CLOCK = ["hour", "minute", "second", "nanosecond"];
const OFFSET = "timeZoneOffsetSeconds";

/** The parts of each temporal type, in the order of its constructor. A cursor keeps all of them, the zone too. */
const TEMPORALS = {
  Date: DAY,
  LocalTime: CLOCK,
  Time: [...CLOCK, OFFSET],
  LocalDateTime: [...DAY, ...CLOCK],
  DateTime: [...DAY, ...CLOCK, OFFSET, "timeZoneId"],
};

function encode(value: unknown): unknown {
  if (isInt(value) || typeof value === "bigint") return ["Integer", String(value)];
  // JSON would write these as null.
  if (typeof value === "number" && !Number.isFinite(value)) return ["Float", String(value)];
  if (typeof value !== "object" || value === null) return value;
  const [name, parts = []] = Object.entries(TEMPORALS).find(([type]) => Reflect.get(value, `__is${type}__`)) ?? [];
  return [
    name,
    ...parts
      .map((part): unknown => Reflect.get(value, part))
      .map((part) => (part == null || typeof part === "string" ? part : Number(part))),
  ];
}

function revive(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  const [name, ...parts] = value as [keyof typeof TEMPORALS | "Integer" | "Float", ...unknown[]];
  if (name === "Float") return Number(parts[0]);
  const revived =
    name === "Integer"
      ? parseInteger(String(parts[0]))
      : Object.hasOwn(TEMPORALS, name) &&
        (Reflect.construct(
          types[name],
          parts.map((part) => part ?? undefined),
        ) as object);
  if (!revived) throw new TypeError("No value of a cursor looks so.");
  return revived;
}

function cursorOf(signature: string, values: readonly unknown[]): string {
  return Buffer.from(JSON.stringify([signature, ...values.map(encode)])).toString("base64url");
}

/** The values in a cursor, if it is one of ours with this signature. */
export function readCursor(cursor: string, signature: string): unknown[] | undefined {
  try {
    const [signed, ...values] = JSON.parse(Buffer.from(cursor, "base64url").toString()) as unknown[];
    return signed === signature ? values.map(revive) : undefined;
  } catch {
    return undefined;
  }
}

export function decodeKeyset(shape: KeysetShape, row: readonly unknown[]): unknown {
  if (shape.part === "cursor")
    return cursorOf(
      shape.signature,
      shape.slots.map((slot) => row[slot]),
    );
  const found = (row[shape.slot] ?? []) as unknown[][];
  const page = found.slice(0, shape.limit);
  const cursor = (values: unknown[] | undefined): string | null =>
    values ? cursorOf(shape.signature, values.slice(0, shape.width)) : null;
  return {
    hasNextPage: found.length > page.length,
    hasPreviousPage: shape.isResumed,
    startCursor: cursor(page[0]),
    endCursor: cursor(page.at(-1)),
  };
}
