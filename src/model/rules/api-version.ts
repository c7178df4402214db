import { Kind, visit, type ASTNode, type ConstDirectiveNode } from "graphql";
import { ACCESS_DIRECTIVES } from "../access.js";
import { findDirective } from "../directives.js";
import { allFields, coordinate, directivesInUse, relationshipsOf } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./rule.js";

const OPERATORS = /^(eq|in|lte?|gte?|contains|startsWith|endsWith|includes|caseInsensitive|some|all|none|single)$|_EQ$/;

/** What in a directive only version 7 has. `fields` are the names that an operator must not be mistaken for. */
function spellingOfSeven(directive: ConstDirectiveNode, fields: ReadonlySet<string>): ASTNode | undefined {
  const name = directive.name.value;
  let found: ASTNode | undefined = name === "groupBy" ? directive : undefined;
  if (!["query", "relationship", ...ACCESS_DIRECTIVES].includes(name)) return found;
  visit(directive, {
    Argument: (node) => {
      const { value } = node;
      if (name === "query" && node.name.value === "connection") found ??= node;
      if (name === "relationship" && value.kind === Kind.ENUM && /^(UN)?DIRECTED$/.test(value.value)) found ??= node;
    },
    ObjectField: (node) => {
      if (OPERATORS.test(node.name.value) && !fields.has(node.name.value)) found ??= node;
    },
  });
  return found;
}

export const apiVersion: Check = function* (model, settings) {
  if (settings.api === 7) {
    for (const field of [...model.owners.values()].flatMap(relationshipsOf))
      for (const type of [field.owner, ...field.target.members].filter(
        (each) => each.kind === "node" && !findDirective(each.definition, "node"),
      ))
        yield problem(
          `${coordinate(field)} is a relationship, so ${type.name} needs @node: with api: 7, only types that have it are nodes.`,
          field.definition,
        );
    return;
  }
  const fields = new Set([...allFields(model).map(({ name }) => name), ...model.claims.fields.keys()]);
  for (const directive of directivesInUse(model)) {
    const node = model.definitions.directives.has(directive.name.value)
      ? undefined
      : spellingOfSeven(directive, fields);
    if (node)
      yield problem(
        `This @${directive.name.value} is spelt as in @neo4j/graphql 7. Pass the option api: 7, or --api 7 on the command line.`,
        node,
      );
  }
};
