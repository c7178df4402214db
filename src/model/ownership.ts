import { Kind, type FieldDefinitionNode, type SelectionSetNode, type TypeDefinitionNode } from "graphql";
import { namedType, type Definitions } from "./definitions.js";
import { fieldSet, isResolvable, type Federation } from "./federation.js";
import type { Field } from "./model.js";

function fieldDefinitions(type: TypeDefinitionNode | undefined): readonly FieldDefinitionNode[] {
  return type?.kind === Kind.OBJECT_TYPE_DEFINITION || type?.kind === Kind.INTERFACE_TYPE_DEFINITION
    ? (type.fields ?? [])
    : [];
}

/** Whether another subgraph owns this entity. */
export function isForeign(type: TypeDefinitionNode, definitions: Definitions, federation: Federation): boolean {
  const keys = federation.find(type, "key");
  if (keys.length === 0 || federation.has(type, "shareable")) return false;
  return (
    definitions.baseless.has(type.name.value) ||
    federation.has(type, "extends", "interfaceObject") ||
    !keys.some(isResolvable)
  );
}

export function isPartOfKey({ owner, name }: Field): boolean {
  const keys = "keys" in owner ? owner.keys : [];
  return keys.some(({ fields }) =>
    fields.selections.some((node) => node.kind === Kind.FIELD && node.name.value === name),
  );
}

/** The coordinates of the fields that a `@key` or `@provides` names. They are stored here even when `@external`. */
export function storedCopies(definitions: Definitions, federation: Federation): Set<string> {
  const found = new Set<string>();
  const collect = (typeName: string, set: SelectionSetNode | undefined): void => {
    for (const selection of set?.selections ?? []) {
      if (selection.kind === Kind.INLINE_FRAGMENT)
        collect(selection.typeCondition?.name.value ?? typeName, selection.selectionSet);
      if (selection.kind !== Kind.FIELD) continue;
      found.add(`${typeName}.${selection.name.value}`);
      const field = fieldDefinitions(definitions.types.get(typeName)).find(
        ({ name }) => name.value === selection.name.value,
      );
      if (field) collect(namedType(field.type), selection.selectionSet);
    }
  };
  for (const [name, type] of definitions.types) {
    for (const key of federation.find(type, "key")) collect(name, fieldSet(key));
    for (const field of fieldDefinitions(type))
      for (const provides of federation.find(field, "provides")) collect(namedType(field.type), fieldSet(provides));
  }
  return found;
}

/** The types that are reached only through `@external` fields. They describe another subgraph's data. */
export function externalOnlyTypes(
  definitions: Definitions,
  federation: Federation,
  copies: ReadonlySet<string>,
): Set<string> {
  const types = [...definitions.types.values()];
  const references = types.flatMap((type) => {
    const from = type.name.value;
    const wholly = federation.has(type, "external");
    const fields = fieldDefinitions(type).map((field) => ({
      from,
      to: namedType(field.type),
      external: (wholly || federation.has(field, "external")) && !copies.has(`${from}.${field.name.value}`),
    }));
    const members = type.kind === Kind.UNION_TYPE_DEFINITION ? (type.types ?? []) : [];
    const parents = "interfaces" in type ? (type.interfaces ?? []) : [];
    return [
      ...fields,
      ...members.map(({ name }) => ({ from, to: name.value, external: false })),
      ...parents.map(({ name }) => ({ from: name.value, to: from, external: false })),
    ];
  });

  const reached = new Set(references.filter(({ external }) => external).map(({ to }) => to));
  for (const name of reached) for (const { from, to } of references) if (from === name) reached.add(to);
  // An entity that has more than its key is served from here, whoever else refers to it.
  for (const type of types) {
    const name = type.name.value;
    const isOwn = (field: FieldDefinitionNode): boolean =>
      !federation.has(field, "external") && !copies.has(`${name}.${field.name.value}`);
    if (federation.find(type, "key").some(isResolvable) && fieldDefinitions(type).some(isOwn)) reached.delete(name);
  }
  for (let size = -1; size !== reached.size;) {
    size = reached.size;
    for (const { from, to, external } of references) if (!external && !reached.has(from)) reached.delete(to);
  }
  return reached;
}
