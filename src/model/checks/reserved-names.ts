import { allFields } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./check.js";

/** GraphQL keeps names that start with `__` for introspection. A `@private` field is in no schema, and may have one. */
export const reservedNames: Check = (model) =>
  allFields(model)
    .filter(({ name, uses }) => name.startsWith("__") && uses.size > 0)
    .map(({ name, definition }) =>
      problem(`Name "${name}" must not begin with "__", which is reserved by GraphQL introspection.`, definition.name),
    );
