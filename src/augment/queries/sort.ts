import { GraphQLEnumType, type GraphQLInputObjectType } from "graphql";
import type { EdgeType, Entity, Field, Relationship } from "../../model/model.js";
import { fieldsOf, firstDeclaration, relationshipsOf } from "../../model/navigate.js";
import type { Api, InputFields } from "../api.js";
import { edgeInput, group, inputField, partField, sides } from "../builders.js";

export function sortDirection(api: Api): GraphQLEnumType {
  const values = {
    ASC: { description: "Smallest first, and null last." },
    DESC: { description: "Null first, then largest first." },
  };
  return api.generated("SortDirection", "shared", (config) => new GraphQLEnumType({ ...config, values }));
}

function isSortable(api: Api, field: Field): boolean {
  const listsToo = field.owner.kind === "edge";
  if (!api.allows(field, "sort") || (field.list && !listsToo)) return false;
  return field.kind === "cypher" || (field.kind === "property" && field.leaf);
}

/** The relationships that a sort may go through. Their own relationships are not asked, since those may lead back here. */
function sortableRelationships(api: Api, type: Entity | EdgeType): Relationship[] {
  if (!api.settings.features.relationshipSorting) return [];
  return relationshipsOf(type).filter(
    (field) =>
      api.allows(field, "sort") && (field.list || fieldsOf(field.target).some((each) => isSortable(api, each))),
  );
}

function relationshipSort(api: Api, field: Relationship): InputFields[string] {
  const through = field.list ? undefined : sortInput(api, field.target);
  if (through) return inputField(through, { kind: "sortThrough", field }, field.deprecation);
  const count = api.input("CountSort", "shared", () => ({ count: partField(sortDirection(api), {}) }));
  return group(count, { kind: "sort", field }, field.deprecation);
}

export function sortInput(api: Api, type: Entity | EdgeType): GraphQLInputObjectType | undefined {
  const name = `${api.baseName(type)}Sort`;
  if (api.hasMade(name)) return api.input(name, type, () => ({}));
  const own = fieldsOf(type).filter((field) => isSortable(api, field));
  const related = sortableRelationships(api, type);
  if (own.length + related.length === 0) return undefined;
  return api.input(name, type, () => {
    const fields: InputFields = {};
    for (const field of own)
      fields[field.name] = inputField(sortDirection(api), { kind: "sort", field }, field.deprecation);
    for (const field of related) fields[field.name] = relationshipSort(api, field);
    return fields;
  });
}

export function connectionSort(api: Api, relationship: Relationship): GraphQLInputObjectType | undefined {
  const declared = firstDeclaration(api.model, relationship);
  return api.inputIfAny(`${api.relationshipBaseName(declared)}ConnectionSort`, declared, () => ({
    ...sides(
      sortInput(api, declared.target),
      edgeInput(api, declared, "Sort", (edge) => sortInput(api, edge)),
    ),
    ...(declared.hops && { hops: inputField(sortDirection(api), { kind: "hops" }) }),
  }));
}
