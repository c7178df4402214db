// Questions about the model that several layers ask.
import type { ConstDirectiveNode } from "graphql";
import { fieldsOrValuesOf } from "./definitions.js";
import type { HasDirectives } from "./directives.js";
import type {
  EdgeType,
  Entity,
  Field,
  GlobalIdField,
  Model,
  NodeType,
  Owner,
  Property,
  Relationship,
} from "./model.js";
import { isPlaceholder } from "./placeholder.js";

/** Caches a list for each type. The model never changes, and these are asked for at each input of a write. */
function ofType<T>(make: (type: Owner | Entity) => readonly T[]): (type: Owner | Entity) => readonly T[] {
  const known = new WeakMap<Owner | Entity, readonly T[]>();
  return (type) => {
    let list = known.get(type);
    if (!list) known.set(type, (list = make(type)));
    return list;
  };
}

export const fieldsOf = ofType<Field>((type) => (type.kind === "union" ? [] : [...type.fields.values()]));

export const relationshipsOf = ofType<Relationship>((type) =>
  fieldsOf(type).filter((field) => field.kind === "relationship"),
);

/** The relationships without `hops`, which are those that are written, stored and reported. */
export const singleStepsOf = ofType<Relationship>((type) => relationshipsOf(type).filter(({ hops }) => !hops));

export const propertiesOf = ofType<Property>((type) => fieldsOf(type).flatMap((field) => storedAs(field) ?? []));

/** The property that holds a field's value, if one does. */
export function storedAs(field: Field | undefined): Property | undefined {
  return field?.kind === "property"
    ? field
    : field?.kind === "computed" || field?.kind === "globalId"
      ? field.stored
      : undefined;
}

export function nodeTypes(model: Model): NodeType[] {
  return [...model.entities.values()].filter((entity) => entity.kind === "node");
}

export function allFields(model: Model): Field[] {
  return [...model.owners.values()].flatMap(fieldsOf);
}

/** Every directive that stands in the type definitions. */
export function directivesInUse({ definitions }: Pick<Model, "definitions">): ConstDirectiveNode[] {
  const places = [...definitions.types.values()].flatMap((type): HasDirectives[] => {
    const members = fieldsOrValuesOf(type);
    return [type, ...members, ...members.flatMap((member) => ("arguments" in member && member.arguments) || [])];
  });
  return [definitions.schema, ...places].flatMap((place) => place.directives ?? []);
}

/** The labels that do not come from a request. */
export function fixedLabels(type: NodeType): string[] {
  return type.labels.filter((label) => !isPlaceholder(label));
}

/** Whether the labels of one type are among the other's, so that a node can be of both. */
export function shareNodes(a: NodeType, b: NodeType): boolean {
  const within = (inner: NodeType, outer: NodeType): boolean =>
    inner.labels.every((label) => outer.labels.includes(label));
  return within(a, b) || within(b, a);
}

/** The property that a global id is made from, and any other field itself. Rules and keys are about that field. */
export function underlying(field: Field): Field {
  return field.kind === "globalId" ? field.of : field;
}

export function globalIdOf(type: NodeType): GlobalIdField | undefined {
  const field = type.fields.get("id");
  return field?.kind === "globalId" ? field : undefined;
}

export function coordinate(field: Field): string {
  return `${field.owner.name}.${field.name}`;
}

/** The outermost interface's declaration of a field, which names the types that implementations share. */
export function firstDeclaration<Declared extends Field>(model: Model, field: Declared): Declared {
  const seen = new Set<Owner>();
  for (let current = field; ;) {
    seen.add(current.owner);
    const inherited = (current.owner.definition.interfaces ?? [])
      .map(({ name }) => model.owners.get(name.value)?.fields.get(field.name))
      .find((each): each is Declared => each?.kind === field.kind && !seen.has(each.owner));
    if (!inherited) return current;
    current = inherited;
  }
}

/** The same field on each type that implements the field's interface. */
export function implementationsOf(model: Model, { owner, name }: Field): Field[] {
  if (owner.kind !== "interface") return [];
  return [...model.owners.values()]
    .filter(({ definition }) => definition.interfaces?.some((parent) => parent.name.value === owner.name))
    .flatMap(({ fields }) => fields.get(name) ?? []);
}

/** The properties that a relationship can have: on an interface, those of each implementation. */
export function edgeTypesOf({ owner, name, properties }: Relationship): EdgeType[] {
  if (properties || owner.kind !== "interface") return properties ? [properties] : [];
  const implementations = owner.members.map((member) => member.fields.get(name));
  return [...new Set(implementations.flatMap((field) => (field?.kind === "relationship" && field.properties) || []))];
}
