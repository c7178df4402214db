import { Kind, visit, type ASTNode, type ConstDirectiveNode } from "graphql";
import { ACCESS_DIRECTIVES } from "../access.js";
import { findDirective } from "../directives.js";
import { allFields, coordinate, directivesInUse, relationshipsOf } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./check.js";

const OPERATORS = /^(eq|in|lte?|gte?|contains|startsWith|endsWith|includes|caseInsensitive|some|all|none|single)$|_EQ$/;

/** What in a directive only version 7 has. `fields` are the names that an operator must not be mistaken for. */
function newerSpelling(directive: ConstDirectiveNode, fields: ReadonlySet<string>): ASTNode | undefined {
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

/** Where only types with `@node` are stored, both ends of a relationship need it. */
export const nodeDirectives: Check = function* (model, { dialect, api }) {
  if (!dialect.requiresNodeDirective) return;
  for (const field of [...model.owners.values()].flatMap(relationshipsOf))
    for (const type of [field.owner, ...field.target.members])
      if (type.kind === "node" && !findDirective(type.definition, "node"))
        yield problem(
          `${coordinate(field)} is a relationship, so ${type.name} needs @node: with api: ${api}, only types that have it are nodes.`,
          field.definition,
        );
};

/** Type definitions in a later version's spelling are told which option reads them. */
export const apiVersion: Check = function* (model, { dialect }) {
  if (dialect.acceptsNewerDirectives) return;
  const fields = new Set([...allFields(model).map(({ name }) => name), ...model.claims.fields.keys()]);
  for (const directive of directivesInUse(model)) {
    const node = model.definitions.directives.has(directive.name.value) ? undefined : newerSpelling(directive, fields);
    if (node)
      yield problem(
        `This @${directive.name.value} is spelt as in @neo4j/graphql 7. Pass the option api: 7, or --api 7 on the command line.`,
        node,
      );
  }
};
