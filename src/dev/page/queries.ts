// Writes a query on a type, from the schema that the endpoint serves.
import {
  getNamedType,
  getNullableType,
  isInputObjectType,
  isInterfaceType,
  isLeafType,
  isListType,
  isObjectType,
  isRequiredArgument,
  isUnionType,
  parse,
  print,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
} from "graphql";
import type { MapType, SchemaMap } from "../protocol.js";
import { captionField } from "./caption.js";
import type { Counts } from "./project.js";

type Field = GraphQLField<unknown, unknown>;

const ROOT = { limit: 10, values: 4, relationships: 3 };
const NESTED = { limit: 3, values: 0, relationships: 0 };
const LONGEST_PATH = 3;

function fieldsOf(type: GraphQLNamedType | null | undefined): Field[] {
  const fields = isObjectType(type) || isInterfaceType(type) ? Object.values(type.getFields()) : [];
  const needsInput = ({ args }: Field): boolean =>
    args.some((argument) => isRequiredArgument(argument) && !["limit", "first", "options"].includes(argument.name));
  return fields.filter((field) => !field.name.startsWith("_") && !field.deprecationReason && !needsInput(field));
}

const isList = (field: Field): boolean => isListType(getNullableType(field.type));

/** The field with its limit, in whichever spelling it takes one. */
function limited(field: Field, limit: number): string {
  const direct = field.args.find(({ name }) => name === "limit" || name === "first");
  if (direct) return `${field.name}(${direct.name}: ${limit})`;
  const options = getNamedType(field.args.find(({ name }) => name === "options")?.type);
  const takesLimit = isList(field) && isInputObjectType(options) && "limit" in options.getFields();
  return takesLimit ? `${field.name}(options: { limit: ${limit} })` : field.name;
}

/** The fewest fields that lead from `Query` to the type. */
function pathTo({ name, plural }: MapType, schema: GraphQLSchema): Field[] | undefined {
  const roots = fieldsOf(schema.getQueryType()).sort((a, b) => Number(b.name === plural) - Number(a.name === plural));
  const paths = roots.map((field) => ({ fields: [field], type: getNamedType(field.type) }));
  const seen = new Set<GraphQLNamedType>();
  for (const { fields, type } of paths) {
    if (type.name === name) return fields;
    if (seen.has(type) || fields.length === LONGEST_PATH) continue;
    seen.add(type);
    for (const field of fieldsOf(type)) paths.push({ fields: [...fields, field], type: getNamedType(field.type) });
  }
  return undefined;
}

/** Fields that anyone may read, and that need no resolver and no further subgraph. */
function selectionOf(type: GraphQLNamedType, map: SchemaMap, size: typeof ROOT): string {
  if (isUnionType(type)) {
    // Members' fields of one name may differ in type, and then cannot be selected together.
    const [member] = type.getTypes();
    return `{ __typename ${member ? `... on ${member.name} ${selectionOf(member, map, NESTED)}` : ""} }`;
  }
  const typeNamed = (name: string): MapType | undefined => map.types.find((each) => each.name === name);
  const mapped = typeNamed(type.name);
  const served = new Map(fieldsOf(type).map((field) => [field.name, field]));
  const open = (kind: string): Field[] =>
    (mapped?.fields ?? [])
      .filter((field) => field.kind === kind && !field.hasAccessRules && field.subgraph === mapped?.subgraph)
      .flatMap(({ name }) => served.get(name) ?? []);

  const values = open("value")
    .filter((field) => isLeafType(getNamedType(field.type)) && !isList(field))
    .map(({ name }) => name);
  const identity = mapped?.identities.find((names) => names.every((name) => values.includes(name))) ?? [];
  const caption = captionField(type.name, values) ?? identity[0] ?? values[0] ?? "__typename";
  const leaves = new Set([...identity, caption, ...values.slice(0, size.values)]);
  const relationships = open("relationship")
    .filter((field) => !typeNamed(getNamedType(field.type).name)?.hasAccessRules)
    .slice(0, size.relationships)
    .map((field) => `${limited(field, NESTED.limit)} ${selectionOf(getNamedType(field.type), map, NESTED)}`);
  return `{ ${[...(isInterfaceType(type) ? ["__typename"] : []), ...leaves, ...relationships].join(" ")} }`;
}

/** Unset if no query leads to the type without arguments. */
export function queryOn(type: MapType, schema: GraphQLSchema, map: SchemaMap): string | undefined {
  const path = pathTo(type, schema);
  const served = schema.getType(type.name);
  if (!path || !served) return undefined;
  const selection = path.reduceRight(
    (inner, field) => `{ ${limited(field, ROOT.limit)} ${inner} }`,
    selectionOf(served, map, ROOT),
  );
  return `${print(parse(`query ${type.name} ${selection}`))}\n`;
}

/** A query on the best-connected type that has nodes and that anyone may read. */
export function firstQuery(schema: GraphQLSchema, map: SchemaMap, counts: Counts): string {
  const merits = (type: MapType): number[] => [
    Number(Boolean(counts.get(type.name)) && !type.hasAccessRules),
    Number(!type.hasAccessRules),
    type.fields.filter(({ kind }) => kind === "relationship").length,
    counts.get(type.name) ?? 0,
  ];
  const byMerit = (a: MapType, b: MapType): number =>
    merits(b).reduce((order, merit, index) => order || merit - (merits(a)[index] ?? 0), 0);
  for (const type of map.types.toSorted(byMerit)) {
    const query = queryOn(type, schema, map);
    if (query) return query;
  }
  return "{\n  __typename\n}\n";
}
