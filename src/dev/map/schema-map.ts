// What the page's map draws: the types that people wrote, without those that are generated around them.
import { Kind, print } from "graphql";
import type { Access, Entity, Field, Model, Requirement } from "../../model/model.js";
import { parseRequirement } from "../../model/requirement.js";
import type { MapField, MapType, SchemaMap } from "../protocol.js";
import { edgesOf } from "./edges.js";
import { requiredFields, type Catalog } from "./requirements.js";
import { readJoinedTypes, type JoinedType } from "./supergraph-types.js";

/** Each subgraph by name, with its model if it is generated. */
export type Models = ReadonlyMap<string, Model | undefined>;

const ROOT_TYPES = new Set(["Query", "Mutation", "Subscription"]);

const hasRules = ({ rules, authentication }: Access): boolean => rules.length + authentication.length > 0;

function parseFieldSet(text: string | undefined): Requirement | undefined {
  const parsed = parseRequirement(text, {});
  return typeof parsed === "string" ? undefined : parsed;
}

function keyFields(key: string): string[] {
  const selections = parseFieldSet(key)?.selectionSet.selections ?? [];
  return selections.flatMap((selection) => (selection.kind === Kind.FIELD ? selection.name.value : []));
}

function fieldsByCoordinate(models: Models): Map<string, Field> {
  const owners = [...models.values()].flatMap((model) => [...(model?.owners.values() ?? [])]);
  const fields = owners.flatMap((owner) => [...owner.fields.values()]).filter(({ external }) => !external);
  return new Map(fields.map((field) => [`${field.owner.name}.${field.name}`, field]));
}

/** Keys and unique fields. A type that declares neither is taken at its word if a field is named as its id. */
function identitiesOf({ name: typeName, keys, fields }: JoinedType, catalog: Catalog): string[][] {
  const names = fields.map(({ name }) => name);
  const unique = names.filter((name) => {
    const field = catalog.fields.get(`${typeName}.${name}`);
    return field?.kind === "globalId" || (field?.kind === "property" && field.unique);
  });
  const declared = [...keys.map(keyFields), ...unique.map((name) => [name])];
  const idName = new RegExp(`^(${typeName})?_?id$`, "i");
  return declared.length > 0 ? declared : names.filter((name) => idName.test(name)).map((name) => [name]);
}

function mapType(joined: JoinedType, models: Models, catalog: Catalog): MapType {
  const entityIn = (subgraph: string): Entity | undefined => models.get(subgraph)?.entities.get(joined.name);
  const stores = (subgraph: string): boolean => Boolean(entityIn(subgraph)?.isStored && !entityIn(subgraph)?.foreign);
  const owner = joined.subgraphs.find(stores) ?? joined.subgraphs[0] ?? "";
  const entity = entityIn(owner);
  const keys = new Set(joined.keys.flatMap(keyFields));

  const fields = joined.fields.flatMap(({ name, type, subgraphs, requires }): MapField | [] => {
    const field = catalog.fields.get(`${joined.name}.${name}`);
    // Such as a relationship's connection.
    const isGenerated = !field && subgraphs.every((subgraph) => models.get(subgraph));
    if (isGenerated) return [];
    const requirement = (field?.kind === "computed" ? field.requirement : undefined) ?? parseFieldSet(requires);
    const isSpecial = field?.kind === "relationship" || field?.kind === "cypher" || field?.kind === "computed";
    return {
      name,
      type: field ? print(field.definition.type) : type,
      kind: isSpecial ? field.kind : requirement ? "computed" : "value",
      subgraph: subgraphs.includes(owner) ? owner : (subgraphs[0] ?? owner),
      relationship: field?.kind === "relationship" ? { type: field.type, direction: field.direction } : undefined,
      isKey: keys.has(name),
      hasAccessRules: field !== undefined && hasRules(field.access),
      requires: requirement ? requiredFields(joined.name, requirement, catalog) : [],
    };
  });
  return {
    name: joined.name,
    kind: joined.kind,
    subgraph: owner,
    plural: entity?.plural,
    identities: identitiesOf(joined, catalog),
    hasAccessRules: entity?.members.some(({ access }) => hasRules(access)) ?? false,
    fields,
  };
}

export function schemaMap(supergraphSdl: string, models: Models): SchemaMap {
  const catalog = { types: readJoinedTypes(supergraphSdl), fields: fieldsByCoordinate(models) };
  const isWritten = ({ name, subgraphs }: JoinedType): boolean =>
    !ROOT_TYPES.has(name) && subgraphs.some((subgraph) => models.get(subgraph)?.entities.has(name) ?? true);
  const types = [...catalog.types.values()].filter(isWritten).map((joined) => mapType(joined, models, catalog));
  return { subgraphs: [...models.keys()], types, edges: edgesOf(types, catalog) };
}
