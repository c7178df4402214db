import type { Session } from "neo4j-driver";
import { cypher, join, name, type Cypher } from "../cypher/text.js";
import type { Model, NodeType, Property } from "../model/model.js";
import { identitiesOf, nodeTypes, storedAs } from "../model/navigate.js";
import { isPlaceholder } from "../model/placeholder.js";

interface Existing {
  name: string;
  type: string;
  labelsOrTypes: string[] | null;
  properties: string[] | null;
}

/** A constraint or index that the type definitions call for and the database lacks. */
export interface MissingIndex {
  readonly node: NodeType;
  /** For a uniqueness constraint, its properties. */
  readonly identity?: readonly Property[];
  readonly message: string;
  /** The statement that mends it, where one can. */
  readonly create?: Cypher;
  /** A key works without its constraint, only more slowly. */
  readonly optional?: boolean;
}

const properties = (keys: readonly Property[]): Cypher => join(keys.map(({ key }) => cypher`n.${name(key)}`));

function* missingConstraints(
  node: NodeType,
  labels: readonly string[],
  constraints: readonly Existing[],
): Iterable<MissingIndex> {
  for (const identity of identitiesOf(node)) {
    const covers = (existing: Existing): boolean =>
      labels.includes(existing.labelsOrTypes?.[0] ?? "") &&
      existing.properties?.length === identity.length &&
      identity.every(({ key }) => existing.properties?.includes(key));
    if (constraints.some(covers)) continue;
    const unique = identity.length === 1 ? identity[0]?.unique : undefined;
    const constraintName =
      unique?.constraintName ?? [node.name, ...identity.map((property) => property.name)].join("_");
    yield {
      node,
      identity,
      message: `Missing constraint for ${node.name}.${identity.map(({ key }) => key).join(", ")}`,
      create: cypher`CREATE CONSTRAINT ${name(constraintName)} IF NOT EXISTS FOR (n:${name(labels[0] ?? "")}) REQUIRE (${properties(identity)}) IS UNIQUE`,
      optional: !unique?.declared,
    };
  }
}

function* missingSearchIndexes(
  node: NodeType,
  labels: readonly string[],
  indexes: readonly Existing[],
  creating: boolean,
): Iterable<MissingIndex> {
  for (const index of node.fulltext) {
    const fields = index.fields.flatMap((field) => storedAs(node.fields.get(field)) ?? []);
    const existing = indexes.find((each) => each.name === index.name && each.type === "FULLTEXT");
    const subject = `@fulltext index '${index.name}' on Node '${node.name}'`;
    if (!existing) {
      yield {
        node,
        message: `Missing ${subject}`,
        create: cypher`CREATE FULLTEXT INDEX ${name(index.name)} IF NOT EXISTS FOR (n:${name(labels[0] ?? "")}) ON EACH [${properties(fields)}]`,
      };
      continue;
    }
    for (const field of fields.filter(({ key }) => !existing.properties?.includes(key))) {
      const alias = field.key === field.name ? "" : ` aliased to field '${field.key}'`;
      yield {
        node,
        message: `${subject} ${creating ? "already exists, but " : ""}is missing field '${field.name}'${alias}`,
      };
    }
  }
  for (const index of node.vector) {
    const existing = indexes.find((each) => each.name === index.name && each.type === "VECTOR");
    const subject = `@vector index '${index.name}' on Node '${node.name}'`;
    if (!existing) yield { node, message: `Missing ${subject}` };
    else if (!existing.properties?.includes(index.property))
      yield { node, message: `${subject} is missing embedding property '${index.property}'` };
  }
}

export async function findMissingIndexes(session: Session, model: Model, creating = false): Promise<MissingIndex[]> {
  const show = async (statement: string): Promise<Existing[]> =>
    (await session.run<Existing>(statement)).records.map((record) => record.toObject());
  const columns = "YIELD name, type, entityType, labelsOrTypes, properties WHERE entityType = 'NODE'";
  const constraints = (await show(`SHOW CONSTRAINTS ${columns}`)).filter(({ type }) => /UNIQUE|KEY/.test(type));
  const indexes = await show(`SHOW INDEXES ${columns}`);
  return nodeTypes(model).flatMap((node) => {
    // A label that comes from a request is not known here.
    const labels = node.labels.filter((label) => !isPlaceholder(label));
    return labels.length > 0
      ? [...missingConstraints(node, labels, constraints), ...missingSearchIndexes(node, labels, indexes, creating)]
      : [];
  });
}

export async function assertIndexes(session: Session, model: Model, create: boolean): Promise<void> {
  const missing = await findMissingIndexes(session, model, create);
  const statements = create ? missing.flatMap((index) => index.create ?? []) : [];
  for (const statement of statements) await session.run(statement);
  if (statements.length > 0) await session.run("CALL db.awaitIndexes()");
  // `IF NOT EXISTS` does nothing where another has the name, so what was made is looked for again.
  const remaining = statements.length > 0 ? await findMissingIndexes(session, model, create) : missing;
  const left = remaining.filter(({ optional }) => !optional);
  if (left.length > 0) throw new Error(left.map(({ message }) => message).join("\n"));
}
