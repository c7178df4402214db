import { createHash } from "node:crypto";
import fc from "fast-check";
import { isInt } from "neo4j-driver";
import { FIELDS, NODES, membersOf } from "./model.js";

const each = (names, print) => [...new Set(names)].map(print).join("\n");

const STORE = `
  UNWIND $nodes AS node
  CALL (node) { ${Object.keys(NODES)
    .map((label) => `WITH * WHERE node.label = '${label}' CREATE (n:${label}) SET n = node.properties RETURN n`)
    .join(" UNION ALL ")} }
  WITH collect(n) AS nodes UNWIND $links AS link WITH link, nodes[toInteger(link.from)] AS a, nodes[toInteger(link.to)] AS b
  ${each(
    FIELDS.map(({ type }) => type),
    (type) =>
      `FOREACH (_ IN CASE link.type WHEN '${type}' THEN [1] END | CREATE (a)-[r:${type}]->(b) SET r = link.properties)`,
  )}`;

const LOAD = `RETURN COLLECT { MATCH (n) RETURN [elementId(n), labels(n)[0], properties(n)] },
  COLLECT { MATCH (a)-[r]->(b) RETURN [elementId(a), type(r), elementId(b), properties(r)] }`;

export const store = (transaction, graph) => transaction.run(STORE, graph);

/** The same graph, to be stored in another order. */
export function shuffled({ nodes, links }, seed) {
  const shuffle = (items) =>
    fc.sample(fc.shuffledSubarray(items, { minLength: items.length }), { seed, numRuns: 1 })[0];
  const order = shuffle(nodes);
  const place = (index) => order.indexOf(nodes[index]);
  return {
    nodes: order,
    links: shuffle(links).map((link) => ({ ...link, from: place(link.from), to: place(link.to) })),
  };
}

/** Integers and floats are told apart. Of a clock or a UUID only the presence counts. */
function describe(properties) {
  const show = (key, value) => {
    if (["id", "made", "touched"].includes(key)) return "generated";
    if (isInt(value)) return `${value}i`;
    return typeof value === "object" && !Array.isArray(value) ? String(value) : JSON.stringify(value);
  };
  return Object.keys(properties)
    .sort()
    .map((key) => `${key}=${show(key, properties[key])}`)
    .join(" ");
}

export async function load(transaction) {
  const [nodes, links] = (await transaction.run(LOAD)).records[0].values();
  return {
    nodes: new Map(nodes.map(([id, label, properties]) => [id, { label, text: `${label} ${describe(properties)}` }])),
    links: links.map(([from, type, to, properties]) => ({ from, type, to, text: `${type} ${describe(properties)}` })),
  };
}

/** The graph as lines that do not depend on ids. Nodes that look alike are told apart by what surrounds them. */
export function canonical({ nodes, links }) {
  let colours = new Map([...nodes].map(([id, { text }]) => [id, text]));
  for (let round = 0; round < 2; round++) {
    const around = new Map([...colours].map(([id, colour]) => [id, [colour]]));
    for (const { from, to, text } of links) {
      around.get(from).push(`>${text}${colours.get(to)}`);
      around.get(to).push(`<${text}${colours.get(from)}`);
    }
    colours = new Map(
      [...around].map(([id, parts]) => [id, createHash("md5").update(parts.sort().join()).digest("hex")]),
    );
  }
  const lines = links.map(({ from, to, text }) => `(${nodes.get(from).text})-[${text}]->(${nodes.get(to).text})`);
  return {
    lines: [...[...nodes.values()].map(({ text }) => text), ...lines].sort(),
    colours: [...colours.values()].sort(),
  };
}

/** For each node that has the field, the ids at its far end. */
export function neighbours({ nodes, links }, coordinate) {
  const { owner, type, direction, target } = FIELDS.find((field) => `${field.owner}.${field.name}` === coordinate);
  const [here, there] = direction === "OUT" ? ["from", "to"] : ["to", "from"];
  const along = links.filter((link) => link.type === type && membersOf(target).includes(nodes.get(link[there]).label));
  return [...nodes]
    .filter(([, { label }]) => label === owner)
    .map(([id]) => along.filter((link) => link[here] === id).map((link) => link[there]));
}
