import type { GraphQLError } from "graphql";
import { refusal } from "../../errors.js";
import type { Limits } from "../../options.js";

export function limitMessage(limits: Limits, limit: keyof Limits): string {
  return `The request exceeds the limit "${limit}" of ${limits[limit]}.`;
}

export function limitExceeded(limit: keyof Limits, message: string): GraphQLError {
  return refusal("LIMIT_EXCEEDED", message, { extensions: { limit } });
}

export function checkLimit({ limits }: { readonly limits: Limits }, limit: keyof Limits, amount: number): void {
  if (amount > limits[limit]) throw limitExceeded(limit, limitMessage(limits, limit));
}
