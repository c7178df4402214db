import { allFields, coordinate } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./rule.js";

export const resolversProvided: Check = function* (model, { resolvers }) {
  for (const field of allFields(model)) {
    if (field.kind !== "computed" || !field.needsResolver || field.owner.kind === "interface") continue;
    if (!Object.hasOwn(resolvers[field.owner.name] ?? {}, field.name))
      yield problem(
        `Custom resolver for ${field.name} has not been provided. Add ${coordinate(field)} to the resolvers.`,
        field.definition,
      );
  }
};
