import { findDirective } from "../directives.js";
import { nodeTypes } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./check.js";

export const relayIds: Check = function* (model) {
  for (const { name, definition } of nodeTypes(model)) {
    const [first, ...others] = (definition.fields ?? []).filter((field) => findDirective(field, "relayId"));
    for (const field of others) yield problem(`Only one field of ${name} can have @relayId.`, field);
    const clash =
      first && definition.fields?.find((field) => field.name.value === "id" && !findDirective(field, "alias"));
    if (clash)
      yield problem(
        `@relayId gives ${name} a field named id, and it has one already.`,
        clash,
        'Rename it, and keep its property with @alias(property: "id").',
      );
  }
};
