// The types of `features.validators` and `features.beforeCommit`.
import {
  getNullableType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  type GraphQLType,
} from "graphql";
import type { EdgeType, Model, NodeType, Property } from "../model/model.js";
import { nodeTypes, propertiesOf, singleStepsOf } from "../model/navigate.js";
import { isPointType, isTemporalType } from "../scalars/built-in.js";
import { enumValues, primitive, record, union, wrapped, type Member, type Naming } from "./typescript.js";

const POINTS: Readonly<Record<string, string>> = {
  Point: "{ longitude: number; latitude: number; height?: number | null }",
  CartesianPoint: "{ x: number; y: number; z?: number | null }",
};

const own = (type: GraphQLNamedType): string => primitive(type) ?? enumValues(type) ?? "unknown";

/** A validator gets the kit's scalars as JSON. */
const validated: Naming = (type) =>
  POINTS[type.name] ?? (type.name === "BigInt" || isTemporalType(type.name) ? "string" : own(type));

/** An event has the driver's values, but for integers: those are numbers, or strings where a number cannot hold them. */
const stored: Naming = (type) => {
  if (type.name === "BigInt" || type.name === "ID") return "string | number";
  if (isPointType(type.name)) return "neo4j.Point<number | neo4j.Integer>";
  return isTemporalType(type.name) ? `neo4j.${type.name}<number | neo4j.Integer>` : own(type);
};

const quoted = (name: string): string => (/^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name));

const EVENTS = `type NodeEvent<Name extends keyof Properties> = { id: string; timestamp: number; typename: Name } & (
  | { event: "create"; properties: { old: undefined; new: Properties[Name] } }
  | { event: "update"; properties: { old: Properties[Name]; new: Properties[Name] } }
  | { event: "delete"; properties: { old: Properties[Name]; new: undefined } }
);

type RelationshipEvent<From extends keyof Properties, Name, To extends keyof Properties, Own> = {
  id: string;
  timestamp: number;
  event: "create_relationship" | "delete_relationship";
  relationshipName: Name;
  id_from: string;
  id_to: string;
  fromTypename: From;
  toTypename: To;
  properties: { from: Properties[From]; to: Properties[To]; relationship: Own };
};`;

const HOOK = `/** For \`features.beforeCommit\`. */
export type BeforeCommit<Context = Neo4jGraphQLContext> = (
  events: WriteEvent[],
  context: Context & { executionContext: neo4j.Transaction | neo4j.ManagedTransaction },
) => unknown;`;

function relationshipEvents(type: NodeType): string[] {
  return singleStepsOf(type).flatMap(({ target, direction, type: name, properties }) =>
    target.members.map((other) => {
      const [from, to] = direction === "OUT" ? [type, other] : [other, type];
      const ownProperties = properties ? `Properties["${properties.name}"]` : "Record<string, unknown>";
      return `RelationshipEvent<"${from.name}", ${JSON.stringify(name)}, "${to.name}", ${ownProperties}>`;
    }),
  );
}

/** `schema` is the view with nothing hidden. */
export function printWriteTypes(model: Model, schema: GraphQLSchema): string[] {
  const nodes = nodeTypes(model).filter(({ isStored }) => isStored);
  const owners = [...nodes, ...[...model.owners.values()].filter((owner) => owner.kind === "edge")];
  const byOwner = (
    member: (property: Property, type: GraphQLType) => Member,
    { optional } = { optional: false },
  ): string => {
    const members = (owner: NodeType | EdgeType): Member[] =>
      propertiesOf(owner).flatMap((property) => {
        const type = (schema.getType(owner.name) as GraphQLObjectType | undefined)?.getFields()[property.name]?.type;
        return type && property.leaf ? member(property, getNullableType(type)) : [];
      });
    return record(owners.map((owner) => ({ name: owner.name, type: record(members(owner)), optional })));
  };
  const present = (type: GraphQLType, naming: Naming): string => wrapped(type, naming).replace(/ \| null$/, "");
  const properties = byOwner(({ key, required }, type) => ({
    name: quoted(key),
    type: present(type, stored),
    optional: !required,
  }));
  const validators = byOwner(
    ({ name }, type) => ({ name, type: `Validator<${present(type, validated)}, Context>`, optional: true }),
    { optional: true },
  );
  const events = [...nodes.map(({ name }) => `NodeEvent<"${name}">`), ...nodes.flatMap(relationshipEvents)];
  return [
    `/** What each node and relationship has in the database, under its stored names. */\nexport type Properties = ${properties};`,
    EVENTS,
    `/** An event, as \`beforeCommit\` and a subscriptions engine get it. */\nexport type WriteEvent = ${union(events).replaceAll("> | ", ">\n  | ")};`,
    HOOK,
    `/** For \`features.validators\`. */\nexport type Validators<Context = Neo4jGraphQLContext> = ${validators};`,
  ];
}
