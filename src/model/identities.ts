// The sets of properties that identify a node: its `@unique` fields, and its keys.
import { Kind } from "graphql";
import type { Key, NodeType, Property } from "./model.js";
import { propertiesOf, storedAs, underlying } from "./navigate.js";

/** Properties whose values, taken together, no two nodes of a type share. */
export interface Identity {
  readonly properties: readonly Property[];
  readonly constraintName: string;
  /** A directive asks for its constraint. Otherwise it is only a key, which works without one. */
  readonly declared: boolean;
}

/** The stored properties with these names, if each is one. */
function propertiesNamed(type: NodeType, names: readonly string[]): Property[] | undefined {
  const properties = names.map((name) => storedAs(type.fields.get(name)));
  return properties.every((property): property is Property => property?.leaf === true) ? properties : undefined;
}

/** The properties of a key that does not reach into a related node. */
function flatKey(type: NodeType, key: Key): Property[] | undefined {
  const names = key.fields.selections.map((node) => {
    const field = node.kind === Kind.FIELD ? type.fields.get(node.name.value) : undefined;
    return field ? underlying(field).name : "";
  });
  return propertiesNamed(type, names);
}

export function identitiesOf(type: NodeType): Identity[] {
  const defaultName = (properties: readonly Property[]): string =>
    [type, ...properties].map(({ name }) => name).join("_");
  const single = propertiesOf(type).flatMap((property) =>
    property.unique ? { properties: [property], ...property.unique } : [],
  );
  const compound = type.uniqueTogether.flatMap(({ fields, constraintName }) => {
    const properties = propertiesNamed(type, fields);
    return properties?.length
      ? { properties, constraintName: constraintName ?? defaultName(properties), declared: true }
      : [];
  });
  const keys = type.keys.flatMap((key) => {
    const properties = flatKey(type, key) ?? [];
    return properties.length > 1 ? { properties, constraintName: defaultName(properties), declared: false } : [];
  });
  // The same properties may be both unique and a key. They count once, and as declared.
  const distinct = new Map<string, Identity>();
  for (const identity of [...single, ...compound, ...keys]) {
    const names = String(identity.properties.map(({ name }) => name).sort());
    if (!distinct.get(names)?.declared) distinct.set(names, identity);
  }
  return [...distinct.values()];
}
