import { findDirective } from "../directives.js";
import { problem } from "../problems.js";
import type { Check } from "./check.js";

export const limits: Check = function* (model) {
  for (const { name, limit, definition } of model.entities.values()) {
    const { default: usual, max } = limit ?? {};
    const directive = findDirective(definition, "limit");
    if ((usual ?? 1) < 1 || (max ?? 1) < 1)
      yield problem(`The numbers of @limit on ${name} must be greater than 0.`, directive);
    else if (usual && max && usual > max)
      yield problem(`The default of @limit on ${name} is greater than its max.`, directive);
  }
};
