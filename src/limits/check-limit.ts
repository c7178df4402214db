import type { GraphQLError } from "graphql";
import { refusal } from "../errors.js";
import type { Limits } from "../options.js";

/** The part of the settings that a limit is checked against. */
export interface HasLimits {
  readonly limits: Required<Limits>;
}

export function limitMessage(limit: keyof Limits, max: number): string {
  return `The request exceeds the limit "${limit}" of ${max}.`;
}

export function limitExceeded(limit: keyof Limits, message: string): GraphQLError {
  return refusal("LIMIT_EXCEEDED", message, { extensions: { limit } });
}

export function checkLimit({ limits }: HasLimits, limit: keyof Limits, amount: number): void {
  if (amount > limits[limit]) throw limitExceeded(limit, limitMessage(limit, limits[limit]));
}
