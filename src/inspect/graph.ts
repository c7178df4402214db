// Reads what a database holds: its sets of labels, its relationship types, and the properties of each.
import type { Driver } from "neo4j-driver";
import { cypher, name, type Cypher } from "../cypher/text.js";
import { groupBy } from "../group-by.js";
import { isPlaceholder } from "../model/placeholder.js";
import { inSession } from "../project/connection.js";

export interface Property {
  readonly name: string;
  /** As Neo4j's schema procedures name them, such as `Long` and `StringArray`. */
  readonly types: readonly string[];
  readonly mandatory: boolean;
}

/** The nodes that have exactly these labels. */
export interface LabelSet {
  readonly labels: readonly string[];
  readonly properties: readonly Property[];
}

export interface RelationshipType {
  readonly type: string;
  readonly properties: readonly Property[];
  readonly paths: readonly { readonly from: LabelSet; readonly to: LabelSet }[];
}

export interface Graph {
  /** Those with fewer labels come first. Nodes with no label are left out. */
  readonly labelSets: readonly LabelSet[];
  readonly relationships: readonly RelationshipType[];
  /** Labels such as `$context.x`, which `@node` cannot name. Their nodes are read as if they lacked them. */
  readonly placeholderLabels: readonly string[];
}

interface PropertyRow {
  readonly propertyName: string | null;
  readonly propertyTypes: string[];
  readonly mandatory: boolean;
}

/** Runs a statement that only reads. It is Cypher 5, since Cypher 25 names the types of properties otherwise. */
export async function readRows<Row>(driver: Driver, statement: Cypher): Promise<Row[]> {
  const { records } = await inSession(driver, (session) =>
    session.executeRead((transaction) => transaction.run(`CYPHER 5 ${statement}`)),
  );
  return records.map((record) => record.toObject() as Row);
}

/** Joins the rows of so many kinds of node. A property is mandatory if it is so in each kind. */
function propertiesIn(rows: readonly PropertyRow[], kinds = 1): Property[] {
  const named = rows.filter(({ propertyName }) => propertyName);
  return [...groupBy(named, ({ propertyName }) => propertyName ?? "")].map(([name, same]) => ({
    name,
    types: [...new Set(same.flatMap(({ propertyTypes }) => propertyTypes))],
    mandatory: same.length === kinds && same.every(({ mandatory }) => mandatory),
  }));
}

const usable = (labels: readonly string[]): string[] => labels.filter((label) => !isPlaceholder(label));

const idOf = (labels: readonly string[]): string => usable(labels).sort().map(name).join(":");

export async function readGraph(driver: Driver): Promise<Graph> {
  const nodeRows = await readRows<PropertyRow & { nodeLabels: string[] }>(
    driver,
    cypher`CALL db.schema.nodeTypeProperties()`,
  );
  const groups = [...groupBy(nodeRows, ({ nodeLabels }) => idOf(nodeLabels))].filter(([id]) => id !== "");
  groups.sort(([a], [b]) => a.split(":").length - b.split(":").length || (a < b ? -1 : 1));
  const labelSets = new Map<string, LabelSet>();
  for (const [id, rows] of groups) {
    const kinds = new Set(rows.map(({ nodeLabels }) => JSON.stringify(nodeLabels))).size;
    labelSets.set(id, { labels: usable(rows[0].nodeLabels), properties: propertiesIn(rows, kinds) });
  }

  const edgeRows = await readRows<PropertyRow & { relType: string }>(
    driver,
    cypher`CALL db.schema.relTypeProperties()`,
  );
  const relationships: RelationshipType[] = [];
  // The procedure puts a colon and backticks around a name, and escapes nothing in it.
  for (const [type, rows] of groupBy(edgeRows, ({ relType }) => relType.slice(2, -1))) {
    const ends = await readRows<{ from: string[]; to: string[] }>(
      driver,
      cypher`MATCH (n)-[:${name(type)}]->(m) RETURN DISTINCT labels(n) AS from, labels(m) AS to`,
    );
    const pairs = groupBy(ends, ({ from, to }) => `${idOf(from)} ${idOf(to)}`);
    const paths = [...pairs.values()].flatMap(([pair]) => {
      const [from, to] = [labelSets.get(idOf(pair.from)), labelSets.get(idOf(pair.to))];
      return from && to ? { from, to } : [];
    });
    relationships.push({ type, properties: propertiesIn(rows), paths });
  }

  const placeholderLabels = [...new Set(nodeRows.flatMap(({ nodeLabels }) => nodeLabels.filter(isPlaceholder)))];
  return { labelSets: [...labelSets.values()], relationships, placeholderLabels };
}
