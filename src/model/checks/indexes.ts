import type { GraphQLError } from "graphql";
import { isKitDirective } from "../directive-schema.js";
import { findDirective, readAll } from "../directives.js";
import type { Owner } from "../model.js";
import { allFields, coordinate, propertiesOf, storedAs } from "../navigate.js";
import { problem, suggest } from "../problems.js";
import type { Check } from "./check.js";

function* compoundUniques(owner: Owner): Iterable<GraphQLError> {
  const stored = propertiesOf(owner).flatMap(({ leaf, name }) => (leaf ? name : []));
  for (const { fields, directive } of readAll(owner.definition, "unique")) {
    const subject = `@unique on ${owner.name}`;
    if (owner.kind !== "node") yield problem(`${subject} needs a node type.`, directive);
    else if (!fields || new Set(fields).size < Math.max(fields.length, 2))
      yield problem(`${subject} needs two or more different fields.`, directive, "For one, put @unique on the field.");
    else
      for (const name of fields.filter((field) => !stored.includes(field)))
        yield problem(
          `${subject} names "${name}", which is no stored property of it.${suggest(name, stored)}`,
          directive,
        );
  }
}

/** `@index`, and `@unique` with `fields`. */
export const indexes: Check = function* (model) {
  for (const owner of model.owners.values()) yield* compoundUniques(owner);
  for (const field of allFields(model)) {
    const index = isKitDirective("index", model.definitions) && findDirective(field.definition, "index");
    if (index && !storedAs(field)?.leaf)
      yield problem(`@index on ${coordinate(field)} needs a stored property.`, index);
    for (const { fields, directive } of readAll(field.definition, "unique"))
      if (fields) yield problem(`@unique on ${coordinate(field)} takes no fields.`, directive, "Move it to the type.");
  }
};
