import { Kind, type SelectionSetNode } from "graphql";
import type { Field, Requirement } from "../../model/model.js";
import type { JoinedType } from "./supergraph-types.js";

/** The supergraph's types, and each field as the generated subgraph that resolves it has it, by `Type.field`. */
export interface Catalog {
  readonly types: ReadonlyMap<string, JoinedType>;
  readonly fields: ReadonlyMap<string, Field>;
}

/** The fields that a requirement selects, as `Type.field`. A connection or an aggregate stands for its relationship. */
export function requiredFields(typeName: string, requirement: Requirement, { types, fields }: Catalog): string[] {
  const found = new Set<string>();

  // Within a connection, `parent` is the type of its nodes, and `edge` that of the relationship's properties.
  const visit = (set: SelectionSetNode | undefined, parent: string, edge?: string): void => {
    for (const selection of set?.selections ?? []) {
      if (selection.kind !== Kind.FIELD) {
        const fragment =
          selection.kind === Kind.INLINE_FRAGMENT ? selection : requirement.fragments[selection.name.value];
        const on = edge === undefined ? fragment?.typeCondition?.name.value : undefined;
        visit(fragment?.selectionSet, on ?? parent, edge);
        continue;
      }
      const name = selection.name.value;
      if (edge !== undefined) {
        if (fields.has(`${edge}.${name}`)) found.add(`${edge}.${name}`);
        else visit(selection.selectionSet, parent, name === "node" ? undefined : edge);
        continue;
      }
      const relationship = fields.get(`${parent}.${name.replace(/(Connection|Aggregate)$/, "")}`);
      if (relationship?.kind === "relationship" && !fields.has(`${parent}.${name}`)) {
        found.add(`${parent}.${relationship.name}`);
        visit(selection.selectionSet, relationship.typeName, relationship.properties?.name ?? "");
        continue;
      }
      const field = fields.get(`${parent}.${name}`) ?? types.get(parent)?.fields.find((each) => each.name === name);
      if (!field) continue;
      found.add(`${parent}.${name}`);
      visit(selection.selectionSet, field.typeName);
    }
  };
  visit(requirement.selectionSet, typeName);
  return [...found];
}
