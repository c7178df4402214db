import type { GraphQLError } from "graphql";
import { refusal } from "../errors.js";
import type { Settings } from "../model/settings.js";
import type { Limits } from "../options.js";

export function limitMessage(limit: keyof Limits, max: number): string {
  return `The request exceeds the limit "${limit}" of ${max}.`;
}

export function limitExceeded(limit: keyof Limits, message: string): GraphQLError {
  return refusal("LIMIT_EXCEEDED", message, { extensions: { limit } });
}

export function checkLimit({ limits }: Pick<Settings, "limits">, limit: keyof Limits, amount: number): void {
  if (amount > limits[limit]) throw limitExceeded(limit, limitMessage(limit, limits[limit]));
}
