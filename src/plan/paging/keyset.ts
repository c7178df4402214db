import { createHash } from "node:crypto";
import { isDuration, isPoint } from "neo4j-driver";
import { badInput } from "../../errors.js";
import { isPointType } from "../../scalars/built-in.js";
import type { Filter, Rows, SortKey, Value } from "../data/read.js";
import type { Input } from "../inputs/input.js";
import { NULL } from "../read/field-value.js";
import type { Route } from "../read/route.js";
import { readCursor } from "./cursor.js";
import type { SortCriterion } from "./order.js";

/** Whether `<` and `>` can compare anything with this value, so that an index can start at it. */
function isComparable(value: unknown): boolean {
  if (typeof value !== "object") return !Number.isNaN(value);
  return value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value) && !isPoint(value) && !isDuration(value);
}

/** Paging by the sort values of the last row seen, which stays right when rows come and go before it. */
export class Keyset {
  /** A cursor is only good for the order that it was made in. */
  readonly signature: string;
  readonly #after: readonly unknown[] | undefined;
  readonly #sides: readonly ("node" | "edge")[];

  constructor(criteria: readonly SortCriterion[], route: Route, after: Input | undefined) {
    for (const { path, input } of criteria) {
      if (input.meaning?.kind === "hops") continue;
      const field = path.at(-1);
      const ordered =
        field?.kind === "relationship" ||
        (field?.leaf && !field.list && !isPointType(field.builtIn) && field.builtIn !== "Duration");
      if (!ordered) throw badInput(input.place, "a keyset cursor needs values that can be compared, and these cannot.");
      if (!field.uses.has("read"))
        throw badInput(
          input.place,
          "a keyset cursor holds the values that it is sorted by, and this field cannot be read.",
        );
    }
    const order = criteria.map(({ path, input }) => [...path.map(({ owner, name }) => owner.name + name), input.value]);
    this.signature = createHash("sha256")
      .update(JSON.stringify([route.entity.name, order]))
      .digest("base64url")
      .slice(0, 8);
    this.#sides = route.via ? ["node", "edge"] : ["node"];
    this.#after = after?.value ? this.#read(after, criteria.length + this.#sides.length) : undefined;
  }

  get isResumed(): boolean {
    return this.#after !== undefined;
  }

  #read({ value, place }: Input, length: number): unknown[] {
    const values = readCursor(value as string, this.signature);
    const ids = values?.slice(-this.#sides.length);
    if (values?.length === length && ids?.every((id) => typeof id === "string")) return values;
    throw badInput(place, "it is no cursor of this list in this order.");
  }

  /** Element ids make the order total, so that rows with equal values are neither repeated nor skipped. */
  tieBreakers(branches: number): SortKey[] {
    return this.#sides.map((side) => ({
      descending: false,
      values: Array.from({ length: branches }, (): Value => ({ kind: "elementId", side })),
    }));
  }

  resume(rows: Rows): Rows {
    const after = this.#after;
    if (!after) return rows;
    const branches = rows.match.branches.map((binding, branch) => {
      const keys = rows.order.map(({ values, descending }, index) => ({
        value: values[branch] ?? NULL,
        operand: after[index],
        descending,
      }));
      const filter: Filter = { kind: "sortsAfter", keys };
      return { ...binding, gates: [...binding.gates, { kind: "keep" as const, filter }] };
    });
    return { ...rows, match: { ...rows.match, branches }, startsAt: isComparable(after[0]) ? after[0] : undefined };
  }
}
