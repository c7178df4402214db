import {
  isInterfaceType,
  isObjectType,
  print,
  valueFromASTUntyped,
  type ConstDirectiveNode,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLNamedType,
} from "graphql";
import type { Directed } from "../model/directives.js";
import { GUARDS, type Federation, type FederationDirective } from "../model/federation.js";
import { inputMeaning, originOf, outputMeaning } from "../model/meaning.js";
import type { Entity, Model } from "../model/model.js";
import { isPointType } from "../scalars/built-in.js";
import { directiveNode } from "./link.js";

export type AnyField = GraphQLField<unknown, unknown> | GraphQLInputField;

function gather(
  federation: Federation,
  sources: readonly Directed[],
  names: readonly FederationDirective[],
): ConstDirectiveNode[] {
  const found = sources.flatMap((source) => federation.find(source, ...names));
  return found.length > 1 ? [...new Map(found.map((directive) => [print(directive), directive])).values()] : found;
}

/** A guard may stand only once on a field. Its argument is an OR of ANDs, so several become their product. */
function guardsOf(federation: Federation, sources: readonly Directed[]): ConstDirectiveNode[] {
  return GUARDS.flatMap((guard) => {
    const [first, ...others] = gather(federation, sources, [guard]);
    const argument = first?.arguments?.[0];
    if (!first || !argument || others.length === 0) return first ?? [];
    const alternatives = [first, ...others].map(({ arguments: [given] = [] }) =>
      [given && valueFromASTUntyped(given.value)].flat().map((all) => [all].flat()),
    );
    const product = alternatives.reduce((left, right) =>
      left.flatMap((a) => right.map((b) => [...new Set([...a, ...b])])),
    );
    return directiveNode(first.name.value, { [argument.name.value]: product });
  });
}

function withMembers(entity: Entity): Directed[] {
  return [entity.definition, ...entity.members.map(({ definition }) => definition)];
}

/** The directives that a generated type takes from what it was made of. */
export function passedToType({ federation, definitions }: Model, type: GraphQLNamedType): ConstDirectiveNode[] {
  if (definitions.types.has(type.name)) return [];
  const origin = isPointType(type.name) ? "shared" : originOf(type);
  const shareable = isObjectType(type) ? [directiveNode(federation.localName("shareable"))] : [];
  if (!origin || origin === "shared") return origin ? shareable : [];
  const own = origin.kind === "relationship" ? [origin.owner.definition, origin.definition] : [origin.definition];
  const all = origin.kind === "relationship" ? [...own, origin.target.definition] : own;
  return [
    ...gather(federation, all, ["tag", "inaccessible"]),
    ...(own.some((source) => federation.has(source, "shareable")) ? shareable : []),
  ];
}

/** The directives that a generated field takes from what it was made of. */
export function passedToField(
  { federation, entities }: Model,
  parent: GraphQLNamedType,
  field: AnyField,
): ConstDirectiveNode[] {
  if (!("args" in field)) {
    const meaning = inputMeaning(field);
    const source = meaning && ("field" in meaning ? meaning.field : "type" in meaning ? meaning.type : undefined);
    return source ? gather(federation, [source.definition], ["tag", "inaccessible"]) : [];
  }
  const meaning = outputMeaning(field);
  if (meaning?.kind === "measures") return gather(federation, [meaning.field.definition], ["tag", "inaccessible"]);
  if (meaning && "entity" in meaning) {
    const { entity } = meaning;
    const shared = gather(federation, [entity.definition], ["tag", "inaccessible", "shareable"]);
    return [...shared, ...guardsOf(federation, withMembers(entity))];
  }
  if (meaning?.kind !== "connection" && meaning?.kind !== "aggregate") return [];
  const { definition, target } = meaning.field;
  // Federation forbids a guard on an interface's field, and on an interface that is written as an object.
  const abstract =
    isInterfaceType(parent) || federation.has(entities.get(parent.name)?.definition ?? {}, "interfaceObject");
  const guards = abstract ? [] : guardsOf(federation, [definition, ...withMembers(target)]);
  return [...gather(federation, [definition], ["tag", "inaccessible", "shareable", "override"]), ...guards];
}
