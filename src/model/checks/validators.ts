import type { GraphQLError } from "graphql";
import type { EdgeType, NodeType } from "../model.js";
import { propertiesOf } from "../navigate.js";
import { problem, suggest } from "../problems.js";
import type { Check } from "./check.js";

function isValidator(value: unknown): boolean {
  return typeof value === "function" || (typeof value === "object" && value !== null && "~standard" in value);
}

function* checkFields(type: NodeType | EdgeType, given: object): Iterable<GraphQLError> {
  const stored = propertiesOf(type).map(({ name }) => name);
  for (const [name, validator] of Object.entries(given)) {
    const place = `features.validators.${type.name}.${name}`;
    if (!stored.includes(name))
      yield problem(`${place} names no stored property of ${type.name}.${suggest(name, stored)}`, type.definition);
    else if (validator !== undefined && !isValidator(validator))
      yield problem(`${place} must be a function or a Standard Schema.`, type.fields.get(name)?.definition);
  }
}

export const validators: Check = function* ({ owners }, { features }) {
  const types = [...owners.values()].filter((type) => type.kind === "edge" || type.kind === "node");
  for (const [name, given = {}] of Object.entries(features.validators ?? {})) {
    const type = types.find((each) => each.name === name);
    const place = `features.validators.${name}`;
    if (!type) {
      const hint = suggest(
        name,
        types.map((each) => each.name),
      );
      yield problem(`${place} names no node type and no relationship properties.${hint}`, owners.get(name)?.definition);
    } else if (isValidator(given)) yield problem(`${place} must have a validator for each field.`, type.definition);
    else yield* checkFields(type, given);
  }
};
