import { GraphQLEnumType, GraphQLInt, GraphQLList, type GraphQLInputObjectType } from "graphql";
import type { EdgeType, Entity, Field, Relationship } from "../model/model.js";
import { fieldsOf, firstDeclaration } from "../model/navigate.js";
import type { Api, InputFields } from "./api.js";
import { edgeInput, inputField, listOf, plain, sides } from "./parts.js";

export function sortDirection(api: Api): GraphQLEnumType {
  const values = {
    ASC: { description: "Smallest first, and null last." },
    DESC: { description: "Null first, then largest first." },
  };
  return api.generated("SortDirection", "shared", (config) => new GraphQLEnumType({ ...config, values }));
}

function isSortable(api: Api, field: Field): boolean {
  return (
    !field.list && api.allows(field, "sort") && (field.kind === "cypher" || (field.kind === "property" && field.leaf))
  );
}

export function sortInput(api: Api, type: Entity | EdgeType): GraphQLInputObjectType | undefined {
  return api.inputIfAny(`${api.stem(type)}Sort`, type, () => {
    const fields: InputFields = {};
    for (const field of fieldsOf(type))
      if (isSortable(api, field))
        fields[field.name] = inputField(sortDirection(api), { kind: "sort", field }, field.deprecation);
    return fields;
  });
}

export function optionsInput(api: Api, entity: Entity): GraphQLInputObjectType {
  const page = { limit: GraphQLInt, offset: GraphQLInt };
  if (entity.kind === "union") return api.input("QueryOptions", "shared", () => plain(page));
  return api.input(`${api.stem(entity)}Options`, entity, () => {
    const sort = sortInput(api, entity);
    return plain({ ...page, sort: sort && (entity.kind === "interface" ? new GraphQLList(sort) : listOf(sort)) });
  });
}

export function connectionSort(api: Api, relationship: Relationship): GraphQLInputObjectType | undefined {
  const declared = firstDeclaration(api.model, relationship);
  return api.inputIfAny(`${api.relationshipStem(declared)}ConnectionSort`, declared, () =>
    sides(
      sortInput(api, declared.target),
      edgeInput(api, declared, "Sort", (edge) => sortInput(api, edge)),
    ),
  );
}
