import { GraphQLEnumType, GraphQLID, type GraphQLInputObjectType } from "graphql";
import type { Quantifier } from "../../model/meaning.js";
import type {
  ClaimsType,
  CypherField,
  EdgeType,
  Entity,
  Field,
  InterfaceType,
  NodeType,
  Relationship,
} from "../../model/model.js";
import { fieldsOf, firstDeclaration } from "../../model/navigate.js";
import type { Api, InputFields } from "../api.js";
import { byType, edgeInput, inputField, listOf, logic, sides } from "../builders.js";
import { olderForm } from "../older-forms.js";
import { aggregateFilter } from "./aggregate-filters.js";
import { connectionFilter, quantifiedFilter } from "./relationship-operators.js";
import { USE_NOT, addScalarFilters } from "./scalar-filters.js";

const QUANTIFIERS = { ALL: "all", NONE: "none", SINGLE: "single", SOME: "some" } as const;

/** Adds `actors_SOME` and its kin, or with `connection` those of `actorsConnection`. */
function addQuantifiers(
  api: Api,
  field: Relationship | CypherField,
  { where, connection = false }: { where: GraphQLInputObjectType; connection?: boolean },
  fields: InputFields,
): void {
  const name = connection ? `${field.name}Connection` : field.name;
  const add = (suffix: string, quantifier: Quantifier, deprecation?: string): void => {
    fields[name + suffix] = inputField(
      where,
      { kind: "related", field, quantifier, connection },
      field.deprecation ?? deprecation,
    );
  };
  const { hasOperatorInputs, hasImplicitSome, hasNegatedFilters } = api.dialect;
  const isCypher = field.kind === "cypher";
  if (!field.list || (isCypher && !hasOperatorInputs)) {
    add("", "some");
    if (hasNegatedFilters && (!isCypher || api.keepsDeprecated("negationFilters")))
      add("_NOT", "none", isCypher ? USE_NOT : undefined);
  } else if (hasImplicitSome && api.keepsDeprecated("arrayFilters")) {
    add("", "some", `Use \`${name}_SOME\`.`);
    add("_NOT", "none", `Use \`${name}_NONE\`.`);
  }
  const replaced = hasOperatorInputs && !isCypher;
  if (!field.list || (replaced && !api.keepsDeprecated("relationshipFilters"))) return;
  for (const [suffix, quantifier] of Object.entries(QUANTIFIERS))
    add(`_${suffix}`, quantifier, replaced ? `Use \`${name}: { ${quantifier}: … }\`.` : undefined);
}

function addRelatedFilters(api: Api, field: Relationship | CypherField, target: Entity, fields: InputFields): void {
  if (api.dialect.hasOperatorInputs && field.list) fields[field.name] = quantifiedFilter(api, field, target);
  addQuantifiers(api, field, { where: whereInput(api, target) }, fields);
}

function addRelationshipFilters(api: Api, field: Relationship, fields: InputFields): void {
  const { hasOperatorInputs, filtersToOneAggregates } = api.dialect;
  if (api.allows(field, "filter")) {
    addRelatedFilters(api, field, field.target, fields);
    addQuantifiers(api, field, { where: connectionWhere(api, field), connection: true }, fields);
  }
  if (hasOperatorInputs && field.list) Object.assign(fields, connectionFilter(api, field));
  if (!api.allows(field, "aggregateFilter") || field.target.kind === "union") return;
  if (!field.list && !filtersToOneAggregates) return;
  if (hasOperatorInputs && !api.keepsDeprecated("aggregationFiltersOutsideConnection")) return;
  const replaced = hasOperatorInputs ? `Use \`${field.name}Connection: { aggregate: … }\`.` : undefined;
  fields[`${field.name}Aggregate`] = inputField(
    aggregateFilter(api, field),
    { kind: "aggregateFilter", field },
    field.deprecation ?? replaced,
  );
}

function addFilters(api: Api, field: Field, fields: InputFields): void {
  if (field.kind === "relationship") return addRelationshipFilters(api, field, fields);
  if (field.kind === "globalId") fields.id = inputField(GraphQLID, { kind: "compare", field, operator: "eq" });
  const hasValue = field.kind === "property" || (field.kind === "cypher" && !field.definition.arguments?.length);
  if (!hasValue || !api.allows(field, "filter")) return;
  if (field.leaf) addScalarFilters(api, field, fields);
  else if (field.kind === "cypher" && field.target?.isStored) addRelatedFilters(api, field, field.target, fields);
}

function typenameFilter(api: Api, type: InterfaceType): InputFields {
  if (type.members.length === 0) return {};
  const values = Object.fromEntries(type.members.map(({ name }) => [name, {}]));
  const names = api.generated(
    `${api.baseName(type)}Implementation`,
    type,
    (config) => new GraphQLEnumType({ ...config, values }),
  );
  const filter = (): InputFields[string] => inputField(listOf(names), { kind: "typename" });
  const older = olderForm(api, "typename_IN");
  return {
    ...(older && { typename_IN: { ...filter(), ...older } }),
    ...(api.dialect.hasTypenameFilter && { typename: filter() }),
  };
}

export function whereInput(api: Api, type: Entity | EdgeType | ClaimsType): GraphQLInputObjectType {
  const self: GraphQLInputObjectType = api.input(
    `${api.baseName(type)}Where`,
    type.kind === "claims" ? "shared" : type,
    () => {
      if (type.kind === "union") return byType(type.members, (member) => whereInput(api, member));
      const fields: InputFields = {};
      for (const field of fieldsOf(type)) addFilters(api, field, fields);
      return Object.assign(fields, logic(self), type.kind === "interface" && typenameFilter(api, type));
    },
  );
  return self;
}

/** The filter on a relationship's edges. Over a union it has a part for each member, which `member` asks for. */
export function connectionWhere(api: Api, relationship: Relationship, member?: NodeType): GraphQLInputObjectType {
  const declared = firstDeclaration(api.model, relationship);
  const target = member ?? declared.target;
  const self: GraphQLInputObjectType = api.input(
    `${api.relationshipBaseName(declared)}${member?.name ?? ""}ConnectionWhere`,
    declared,
    () => {
      if (target.kind === "union") return byType(target.members, (each) => connectionWhere(api, declared, each));
      const node = whereInput(api, target);
      const edge = edgeInput(api, declared, "Where", (properties) => whereInput(api, properties));
      const fields = { ...logic(self), ...sides(node, edge) };
      if (!api.dialect.hasNegatedFilters || !api.keepsDeprecated("negationFilters")) return fields;
      fields.node_NOT = inputField(node, { kind: "side", side: "node", negated: true }, USE_NOT);
      if (edge) fields.edge_NOT = inputField(edge, { kind: "side", side: "edge", negated: true }, USE_NOT);
      return fields;
    },
  );
  return self;
}
