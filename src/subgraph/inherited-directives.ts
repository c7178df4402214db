import {
  getNamedType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  print,
  valueFromASTUntyped,
  type ConstDirectiveNode,
  type GraphQLEnumValue,
  type GraphQLInputObjectType,
  type GraphQLNamedType,
  type GraphQLSchema,
} from "graphql";
import type { Api } from "../augment/api.js";
import type { AnyField } from "../augment/builders.js";
import { publishedParts } from "../augment/user-types.js";
import type { HasDirectives } from "../model/directives.js";
import { eventMeaning } from "../model/events.js";
import { GUARDS, type Federation, type FederationDirective } from "../model/federation.js";
import { inputMeaning, originOf, outputMeaning, type Origin } from "../model/meaning.js";
import type { Entity, Model } from "../model/model.js";
import { isPointType } from "../scalars/built-in.js";
import { directiveNode } from "./link.js";

const MARKS: readonly FederationDirective[] = ["tag", "inaccessible"];

/** The directives that can pass to a generated field. */
export const INHERITED: readonly FederationDirective[] = [...MARKS, "shareable", "override", "cost", ...GUARDS];

function gather(
  federation: Federation,
  sources: readonly HasDirectives[],
  names: readonly FederationDirective[],
): ConstDirectiveNode[] {
  const found = sources.flatMap((source) => federation.find(source, ...names));
  return found.length > 1 ? [...new Map(found.map((directive) => [print(directive), directive])).values()] : found;
}

/** What passing all these guards takes: every scope or policy of any one of the lists. */
export function alternativesOf(guards: readonly ConstDirectiveNode[]): unknown[][] {
  const each = guards.map(({ name, arguments: [given] = [] }) =>
    [given ? valueFromASTUntyped(given.value) : name.value].flat().map((all) => [all].flat()),
  );
  return each.reduce((left, right) => left.flatMap((a) => right.map((b) => [...new Set([...a, ...b])])), [[]]);
}

/** A guard may stand only once on a field, so several of a kind become one. */
function guardsOf(federation: Federation, sources: readonly HasDirectives[]): ConstDirectiveNode[] {
  return GUARDS.flatMap((guard) => {
    const found = gather(federation, sources, [guard]);
    const argument = found.length > 1 && found[0]?.arguments?.[0]?.name.value;
    return argument
      ? directiveNode(federation.localName(guard), { [argument]: alternativesOf(found) })
      : found.slice(0, 1);
  });
}

/** A relationship to a union has inputs of its own for each member. This tells whose each of those is. */
function membersByInput(schema: GraphQLSchema): Map<GraphQLNamedType, HasDirectives> {
  const members = new Map<GraphQLNamedType, HasDirectives>();
  const claim = (parent: GraphQLInputObjectType, member?: HasDirectives): void => {
    for (const field of Object.values(parent.getFields())) {
      const meaning = inputMeaning(field);
      const whose = meaning?.kind === "only" ? meaning.type.definition : member;
      const type = getNamedType(field.type);
      if (!whose || members.has(type) || originOf(type) !== originOf(parent) || !isInputObjectType(type)) continue;
      members.set(type, whose);
      claim(type, whose);
    }
  };
  for (const type of Object.values(schema.getTypeMap())) {
    const origin = originOf(type);
    if (
      isInputObjectType(type) &&
      typeof origin === "object" &&
      origin.kind === "relationship" &&
      origin.target.kind === "union"
    )
      claim(type);
  }
  return members;
}

function withMembers(entity: Entity): HasDirectives[] {
  return [entity.definition, ...entity.members.map(({ definition }) => definition)];
}

function originOfAny(type: GraphQLNamedType): Origin | undefined {
  return isPointType(type.name) ? "shared" : originOf(type);
}

/** Whether the schema has one of the kit's own value types, which are `@shareable`. */
export function hasSharedTypes({ definitions }: Model, schema: GraphQLSchema): boolean {
  return Object.values(schema.getTypeMap()).some(
    (type) => originOfAny(type) === "shared" && isObjectType(type) && !definitions.types.has(type.name),
  );
}

/** Gives the directives of a type: the user's own, or those that it takes from what it was made of. */
export function typeDirectives(
  api: Api,
  schema: GraphQLSchema,
): (type: GraphQLNamedType) => readonly ConstDirectiveNode[] {
  const { federation, definitions } = api.model;
  let members: Map<GraphQLNamedType, HasDirectives> | undefined;
  return (type) => {
    const written = definitions.types.get(type.name);
    if (written) return publishedParts(api, written).astNode.directives ?? [];
    const origin = originOfAny(type);
    const shareable = isObjectType(type) ? [directiveNode(federation.addedName("shareable"))] : [];
    if (!origin || origin === "shared") return origin ? shareable : [];
    const own = origin.kind === "relationship" ? [origin.owner.definition, origin.definition] : [origin.definition];
    const all =
      origin.kind === "relationship"
        ? [...own, origin.target.definition, (members ??= membersByInput(schema)).get(type) ?? {}]
        : own;
    return [
      ...gather(federation, all, MARKS),
      ...(own.some((source) => federation.has(source, "shareable")) ? shareable : []),
    ];
  };
}

/** A generated enum with a value for each implementation of an interface has the type's name as that value's. */
export function inheritedByValue(
  { federation, definitions }: Model,
  parent: GraphQLNamedType,
  { name }: GraphQLEnumValue,
): ConstDirectiveNode[] {
  return typeof originOf(parent) === "object" ? gather(federation, [definitions.types.get(name) ?? {}], MARKS) : [];
}

/** The directives that a generated field takes from what it was made of. */
export function inheritedByField(
  { federation, entities }: Model,
  parent: GraphQLNamedType,
  field: AnyField,
): ConstDirectiveNode[] {
  if (!("args" in field)) {
    const meaning = inputMeaning(field);
    const source = meaning && ("field" in meaning ? meaning.field : "type" in meaning ? meaning.type : undefined);
    return source ? gather(federation, [source.definition], MARKS) : [];
  }
  const event = eventMeaning(field);
  if (event?.kind === "relationship") return gather(federation, [event.field.definition], MARKS);
  if (event?.kind === "entity") return guardsOf(federation, [event.type.definition]);
  const meaning = outputMeaning(field);
  if (meaning?.kind === "measures") return gather(federation, [meaning.field.definition], MARKS);
  if (meaning && "entity" in meaning) {
    const { entity } = meaning;
    const shared = gather(federation, [entity.definition], [...MARKS, "shareable"]);
    return [...shared, ...guardsOf(federation, withMembers(entity))];
  }
  if (meaning?.kind !== "connection" && meaning?.kind !== "aggregate") return [];
  const { definition, target } = meaning.field;
  // Federation forbids a guard on an interface's field, and on an interface that is written as an object.
  const abstract =
    isInterfaceType(parent) || federation.has(entities.get(parent.name)?.definition ?? {}, "interfaceObject");
  const guards = abstract ? [] : guardsOf(federation, [definition, ...withMembers(target)]);
  return [...gather(federation, [definition], [...MARKS, "shareable", "override", "cost"]), ...guards];
}
