import { isRecord } from "../scalars/json.js";

/** A part of a rule's `where` that asks only whether the request has a value. It has no spelling in type definitions. */
export class RequestCondition {
  constructor(
    /** `$jwt.…` or `$context.…`. A bare `$jwt` is there for every caller who is signed in. */
    readonly placeholder: string,
    /** If given, the value must be one of these, or a list that holds one. */
    readonly oneOf?: readonly string[],
  ) {}

  isMetBy(value: unknown): boolean {
    return this.oneOf ? this.oneOf.some((wanted) => [value].flat().includes(wanted)) : value != null;
  }
}

/** Whether a `where` asks for certain values, such as roles, and not only that there be some. */
export function asksForValues(where: unknown): boolean {
  if (where instanceof RequestCondition) return where.oneOf !== undefined;
  return (Array.isArray(where) || isRecord(where)) && Object.values(where).some(asksForValues);
}
