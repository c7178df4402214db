import type { GraphQLError } from "graphql";
import { argumentNode, findDirective, read } from "../directives.js";
import type { Hops, Model, Relationship } from "../model.js";
import { coordinate, implementationsOf, relationshipsOf } from "../navigate.js";
import { isPartOfKey } from "../ownership.js";
import { problem } from "../problems.js";
import type { Check } from "./check.js";

function* faultsOf(field: Relationship, { min, max = Infinity }: Hops): Iterable<string> {
  const link = read(field.definition, "relationship");
  if (!field.list) yield "it must be a list";
  if (min < 0) yield "min cannot be negative";
  if (max < Math.max(min, 1)) yield `max must be at least ${Math.max(min, 1)}`;
  if (link?.properties) yield "it can have no properties";
  if (argumentNode(link?.directive, "nestedOperations") && link?.nestedOperations.length)
    yield "it can have no nestedOperations";
  if (isPartOfKey(field)) yield "it cannot be part of a key";
}

function* checkField(field: Relationship, hops: Hops, model: Model): Iterable<GraphQLError> {
  const place = findDirective(field.definition, "relationship") ?? field.definition;
  for (const fault of faultsOf(field, hops)) yield problem(`${coordinate(field)} has hops, so ${fault}.`, place);
  // Implementations share their interface's connection and inputs.
  for (const other of implementationsOf(model, field))
    if (other.kind === "relationship" && !other.hops)
      yield problem(
        `${coordinate(other)} needs hops, since another implementation of ${coordinate(field)} has them.`,
        other.definition,
      );
}

export const hops: Check = function* (model) {
  for (const field of [...model.owners.values()].flatMap(relationshipsOf))
    if (field.hops) yield* checkField(field, field.hops, model);
};
