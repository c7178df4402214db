// Infers type definitions from all the data in a database. It only reads.
import type { Driver } from "neo4j-driver";
import { defined } from "../../errors.js";
import { SCALARS, isPointType } from "../../scalars/built-in.js";
import { readGraph, type Graph } from "../graph.js";
import { namer, typeNamer, type TypeNamer } from "../names.js";
import { notesOn } from "../type-definitions.js";
import type { Draft, DraftEdge, DraftNode, DraftProperties } from "./draft.js";
import { inferIdentity } from "./identity.js";
import { linksOf, nodeKinds } from "./node-kinds.js";
import { relationshipNames } from "./relationship-names.js";
import { fieldName, typeName, wordsOf } from "./spelling.js";
import { isUnique, surveyNodes, surveyRelationships, uniquenessConstraints } from "./survey.js";
import type { Facts, PropertyFacts } from "./survey.js";

const SECRET = /passw(or)?d|secret$|api_?key/i;

/** The one GraphQL type that holds all of a property's values, if there is one. */
function typeFor({ key, types }: PropertyFacts): string | undefined {
  const isList = types.every((type) => type.startsWith("["));
  const items = new Set(isList ? types.flatMap((type) => (type === "[]" ? [] : type.slice(1, -2))) : types);
  if (items.has("BigInt") || items.has("Float")) items.delete("Int");
  if (items.has("Float")) items.delete("BigInt");
  const isMixedId = wordsOf(key).at(-1) === "id" && /^(Big)?Int,String$/.test([...items].join());
  // Where every list is empty, any type fits.
  const item = isMixedId ? "ID" : [...items].join() || "String";
  if (!SCALARS.has(item) && !isPointType(item)) return undefined;
  return isList ? `[${item}!]` : item;
}

function draftProperties({ count, properties }: Facts, uniqueName: (wish: string) => string): DraftProperties {
  // Names that stay as they are get served first.
  const order = ({ key }: PropertyFacts): string => Number(fieldName(key) !== key) + key;
  const typed = properties
    .toSorted((a, b) => (order(a) < order(b) ? -1 : 1))
    .map((property) => ({ ...property, type: typeFor(property) }));
  return {
    count,
    properties: typed.flatMap(({ key, type, isAlwaysThere }) => {
      const isSecret = type === "String" && SECRET.test(key);
      return type
        ? { name: uniqueName(fieldName(key)), key, type, required: isAlwaysThere && !isSecret, isSecret }
        : [];
    }),
    leftOut: typed.filter(({ type }) => !type),
  };
}

/** By relationship type, for those that have properties to show. */
async function draftEdges(driver: Driver, graph: Graph, names: TypeNamer): Promise<Map<string, DraftEdge>> {
  const edges = new Map<string, DraftEdge>();
  for (const { type, properties, paths } of graph.relationships) {
    if (properties.length === 0 || paths.length === 0) continue;
    const drafted = draftProperties(await surveyRelationships(driver, type, properties), namer());
    if (drafted.properties.some(({ isSecret }) => !isSecret)) edges.set(type, { name: names.ofEdge(type), ...drafted });
  }
  return edges;
}

export async function inferDraft(driver: Driver, onProgress: (message: string) => void): Promise<Draft> {
  onProgress("Reading the graph's labels and relationships.");
  const graph = await readGraph(driver);
  const constraints = await uniquenessConstraints(driver);
  const kinds = nodeKinds(graph);
  const typeNames = typeNamer(kinds.map(({ labels }) => typeName(labels[0])));
  const names = new Map(kinds.map((kind) => [kind, typeNames.ofNode(typeName(kind.labels[0]))]));
  const edges = await draftEdges(driver, graph, typeNames);

  const nodes: DraftNode[] = [];
  for (const [kind, name] of names) {
    onProgress(`Reading ${name}.`);
    const facts = await surveyNodes(driver, kind, linksOf(kind, kinds, graph));
    const uniqueName = namer();
    const drafted = { name, ...draftProperties(facts, uniqueName) };
    if (facts.links.length === 0 && drafted.properties.every(({ isSecret }) => isSecret)) continue;

    const unnamed = facts.links.map(({ type, direction, target, fewest, most }) => ({
      type,
      direction,
      target: defined(names.get(target), "a relationship's type"),
      isList: most > 1,
      required: fewest > 0,
      edge: edges.get(type),
    }));
    // A relationship's field brings two more, whose names a property may have too.
    const taken = drafted.properties.map((property) => property.name.replace(/(Connection|Aggregate)$/, ""));
    const wishes = relationshipNames(name, unnamed, taken);
    const relationships = unnamed.map((field, index) => ({ ...field, name: uniqueName(wishes[index] ?? "") }));
    const own = constraints.filter(({ label }) => kind.labels.includes(label));
    const identity = await inferIdentity(drafted, own, (key) => isUnique(driver, kind, key));
    nodes.push({ ...drafted, ...identity, labels: kind.labels, relationships });
  }
  return { nodes, edges: [...edges.values()], notes: notesOn(graph) };
}
