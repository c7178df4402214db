// The statements that measure a graph: what its properties hold, how many relationships a node has, and what is unique.
import type { Driver } from "neo4j-driver";
import { NOTHING, arrow, cypher, join, labels, list, name, type Cypher } from "../../cypher/text.js";
import { readRows, type Property } from "../graph.js";
import type { Link, NodeKind } from "./node-kinds.js";

export interface PropertyFacts {
  readonly key: string;
  /** The GraphQL type of each value that it holds, such as `Int` or `[String!]`. Other values have Neo4j's name. */
  readonly types: readonly string[];
  readonly isAlwaysThere: boolean;
}

export interface LinkFacts extends Link {
  /** The fewest and the most such relationships that a node has. */
  readonly fewest: number;
  readonly most: number;
}

export interface Facts {
  readonly count: number;
  readonly properties: readonly PropertyFacts[];
  readonly links: readonly LinkFacts[];
}

export interface Constraint {
  readonly name: string;
  readonly label: string;
  readonly keys: readonly string[];
}

const SCALARS: Readonly<Record<string, string>> = {
  BOOLEAN: "Boolean",
  STRING: "String",
  INTEGER: "Int",
  FLOAT: "Float",
  DATE: "Date",
  DURATION: "Duration",
  "ZONED DATETIME": "DateTime",
  "LOCAL DATETIME": "LocalDateTime",
  "ZONED TIME": "Time",
  "LOCAL TIME": "LocalTime",
};

/** Neo4j's name for a value's type, except where GraphQL has two types for it. */
function typeOf(value: Cypher): Cypher {
  const isLarge = (integer: Cypher): Cypher => cypher`NOT -2147483648 <= ${integer} <= 2147483647`;
  const pointType = (point: Cypher): Cypher =>
    cypher`CASE WHEN ${point}.crs STARTS WITH 'wgs' THEN 'Point' ELSE 'CartesianPoint' END`;
  return cypher`CASE WHEN ${value} IS NULL THEN null WHEN ${value} = [] THEN '[]'
    WHEN ${value} IS :: INTEGER AND ${isLarge(value)} THEN 'BigInt'
    WHEN ${value} IS :: POINT THEN ${pointType(value)}
    WHEN ${value} IS :: LIST<INTEGER> THEN CASE WHEN any(x IN ${value} WHERE ${isLarge(cypher`x`)}) THEN '[BigInt!]' ELSE '[Int!]' END
    WHEN ${value} IS :: LIST<POINT> THEN '[' + ${pointType(cypher`${value}[0]`)} + '!]'
    ELSE valueType(${value}) END`;
}

function inGraphql(type: string): string {
  const plain = type.replaceAll(" NOT NULL", "");
  const item = /^LIST<(.*)>$/.exec(plain)?.[1];
  return item ? `[${SCALARS[item] ?? item}!]` : (SCALARS[plain] ?? plain);
}

const labelsOf = (kind: NodeKind): Cypher => labels(kind.labels.map((label) => ({ name: label })));

const nodesOf = (kind: NodeKind): Cypher => cypher`MATCH (n${labelsOf(kind)})`;

/** One pass over the nodes or relationships that `match` binds to `n`. */
async function survey(
  driver: Driver,
  match: Cypher,
  properties: readonly Property[],
  links: readonly Link[],
): Promise<Facts> {
  const keys = [...new Set(properties.map((property) => property.name))];
  const values = keys.map((key) => cypher`n.${name(key)}`);
  const degrees = links.map(({ type, direction, target }, index) => ({
    count: cypher`COUNT { (n)${arrow({ type: { name: type }, direction })}(${labelsOf(target)}) }`,
    variable: name(`degree${index}`),
  }));
  const counted = degrees.map(({ count, variable }) => cypher`, ${count} AS ${variable}`);
  const [row] = await readRows<{ count: unknown; properties: [unknown, string[]][]; degrees: unknown[][] }>(
    driver,
    cypher`${match} WITH n${join(counted, NOTHING)} RETURN count(*) AS count,
      ${list(values.map((value) => cypher`[count(${value}), collect(DISTINCT ${typeOf(value)})]`))} AS properties,
      ${list(degrees.map(({ variable }) => cypher`[min(${variable}), max(${variable})]`))} AS degrees`,
  );
  const count = Number(row?.count);
  return {
    count,
    properties: keys.map((key, index) => {
      const [present, types = []] = row?.properties[index] ?? [];
      // Cypher takes bytes for a list of integers, and the driver does not.
      const isBytes = properties.some((each) => each.name === key && each.types.includes("ByteArray"));
      return {
        key,
        types: isBytes ? ["bytes"] : types.map(inGraphql).sort(),
        isAlwaysThere: Number(present) === count,
      };
    }),
    links: links.map((link, index) => {
      const [fewest, most] = row?.degrees[index] ?? [];
      return { ...link, fewest: Number(fewest), most: Number(most) };
    }),
  };
}

export function surveyNodes(driver: Driver, kind: NodeKind, links: readonly Link[]): Promise<Facts> {
  const properties = kind.labelSets.flatMap((set) => set.properties);
  return survey(driver, nodesOf(kind), properties, links);
}

export function surveyRelationships(driver: Driver, type: string, properties: readonly Property[]): Promise<Facts> {
  return survey(driver, cypher`MATCH ()-[n:${name(type)}]->()`, properties, []);
}

/** Whether no two nodes share a value. That takes memory for every value, so a few nodes are tried first. */
export async function isUnique(driver: Driver, kind: NodeKind, key: string): Promise<boolean> {
  for (const among of [cypher`WITH n LIMIT 1000`, NOTHING]) {
    const [row] = await readRows<{ unique: boolean }>(
      driver,
      cypher`${nodesOf(kind)} ${among} RETURN count(DISTINCT n.${name(key)}) = count(*) AS unique`,
    );
    if (!row?.unique) return false;
  }
  return true;
}

export function uniquenessConstraints(driver: Driver): Promise<Constraint[]> {
  return readRows<Constraint>(
    driver,
    cypher`SHOW CONSTRAINTS YIELD name, type, entityType, labelsOrTypes, properties
      WHERE entityType = 'NODE' AND (type CONTAINS 'UNIQUE' OR type CONTAINS 'KEY')
      RETURN name, labelsOrTypes[0] AS label, properties AS keys ORDER BY name`,
  );
}
