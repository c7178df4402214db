import { print, type GraphQLError } from "graphql";
import { findDirective, read } from "../directives.js";
import { isDeclared } from "../generate.js";
import type { Field, Model, Relationship } from "../model.js";
import { allFields, coordinate, relationshipsOf } from "../navigate.js";
import { problem, suggest } from "../problems.js";
import { declarationsOf, writtenSwitch } from "../switches.js";
import type { Check } from "./check.js";

function* checkPlace(field: Field, model: Model): Iterable<GraphQLError> {
  const { definition, owner, typeName } = field;
  const link = read(definition, "relationship");
  const directive = link?.directive ?? findDirective(definition, "declareRelationship");
  if (!directive || field.kind === "external") return;
  const name = `@${directive.name.value} on ${coordinate(field)}`;
  if (owner.kind !== "interface" && (owner.kind !== "node" || !link))
    yield problem(
      `${name} is out of place: it belongs on a field of ${link ? "a node type" : "an interface"}.`,
      directive,
    );
  else if (!model.entities.has(typeName) && (field.leaf || model.definitions.types.has(typeName)))
    yield problem(`${name} must lead to a node type, interface or union, and ${typeName} is none.`, definition.type);

  const properties = link?.properties;
  if (properties && model.owners.get(properties)?.kind !== "edge") {
    const { types } = model.definitions;
    const fault = types.has(properties)
      ? `Properties type ${properties} must use directive \`@relationshipProperties\`.`
      : `Cannot find type to represent the relationship properties: ${properties}.${suggest(properties, types.keys())}`;
    const path = [owner.name, field.name, "@relationship", "properties"];
    yield problem(`@relationship.properties invalid. ${fault}`, directive, undefined, path);
  }
  if (field.list) yield* checkList(field, model);
}

function* checkList(field: Field, { definitions }: Model): Iterable<GraphQLError> {
  const { type } = field.definition;
  const written = print(type);
  if (isDeclared(definitions)) {
    if (written.startsWith("[["))
      yield problem(`${coordinate(field)} is a relationship, so it cannot be a list of lists.`, type);
  } else if (written !== `[${field.typeName}!]!`)
    yield problem(
      `Invalid field type: List type relationship fields must be non-nullable and have non-nullable entries, please change type to [${field.typeName}!]!`,
      type,
    );
}

function* checkSwitches(field: Relationship, { definitions }: Model): Iterable<GraphQLError> {
  for (const name of ["arguments", "connection"] as const)
    if (
      writtenSwitch(field.definition, name) === false &&
      declarationsOf(field, definitions).some((each) => writtenSwitch(each, name))
    )
      yield problem(
        `${coordinate(field)} has ${name}: false, but an interface of ${field.owner.name} declares it with ${name}: true.`,
        field.definition,
      );
}

function* checkImplemented({ owner, name }: Relationship): Iterable<GraphQLError> {
  for (const member of owner.kind === "interface" ? owner.members : []) {
    const field = member.fields.get(name);
    if (field && field.kind !== "relationship" && !findDirective(field.definition, "relationship"))
      yield problem(`${coordinate(field)} needs a @relationship, since ${owner.name} declares one.`, field.definition);
  }
}

export const relationships: Check = function* (model) {
  for (const field of allFields(model)) yield* checkPlace(field, model);
  for (const owner of model.owners.values()) {
    const seen = new Map<string, Relationship>();
    for (const relationship of relationshipsOf(owner)) {
      yield* checkImplemented(relationship);
      yield* checkSwitches(relationship, model);
      const { type, direction, hops, definition } = relationship;
      const pattern = JSON.stringify([type, direction, hops, print(definition.type)]);
      const twin = seen.get(pattern);
      if (twin && owner.kind === "node") {
        const message =
          "@relationship invalid. Multiple fields of the same type cannot have a relationship with the same direction and type combination.";
        yield problem(message, relationship.definition, `${coordinate(relationship)} repeats ${coordinate(twin)}.`);
      }
      seen.set(pattern, relationship);
    }
  }
};
