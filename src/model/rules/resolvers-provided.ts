import { allFields, coordinate } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./rule.js";

export const resolversProvided: Check = function* (model, { resolvers, checks, warns }) {
  for (const field of allFields(model)) {
    if (field.kind !== "computed" || !field.needsResolver || field.owner.kind === "interface") continue;
    if (Object.hasOwn(resolvers[field.owner.name] ?? {}, field.name)) continue;
    const message = `Custom resolver for ${field.name} has not been provided`;
    if (checks.resolvers) yield problem(`${message}. Add ${coordinate(field)} to the resolvers.`, field.definition);
    else if (warns) console.warn(message);
  }
};
