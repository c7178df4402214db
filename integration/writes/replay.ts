// Rebuilds a graph from the events of its writes. Transactions publish in any order, so events are chained by state.
import { expect } from "vitest";

const ABSENT = "absent";
const text = (state) => state && JSON.stringify(state, Object.keys(state).sort());

/**
 * The state that a node's events leave, or undefined if they delete it. Each event is a step from one state to
 * another, and there must be an order of them all in which each starts where the last ended: an Euler path.
 */
function finalState(events) {
  const steps = events.map(({ properties }) => ({
    from: text(properties.old) ?? ABSENT,
    to: text(properties.new) ?? ABSENT,
  }));
  const history = steps.map(({ from, to }) => `${from} to ${to}`).join("\n");
  const balance = new Map([[ABSENT, 1]]);
  const reached = new Set([ABSENT]);
  for (const { from, to } of steps) {
    balance.set(from, (balance.get(from) ?? 0) - 1).set(to, (balance.get(to) ?? 0) + 1);
  }
  for (const state of reached) for (const { from, to } of steps) if (from === state) reached.add(to);
  const isChain = [...balance].every(([state, count]) => count >= 0 && reached.has(state));
  expect(isChain, `these events of one node form no chain:\n${history}\n`).toBe(true);
  const [last] = [...balance].find(([, count]) => count === 1);
  return last === ABSENT ? undefined : JSON.parse(last);
}

function grouped(events, keyOf) {
  const groups = new Map();
  for (const event of events) groups.set(keyOf(event), [...(groups.get(keyOf(event)) ?? []), event]);
  return groups;
}

/** The nodes in the order of their names, and each relationship as the names of its ends. */
export function replay(events) {
  const ofNodes = grouped(
    events.filter((event) => !event.relationshipName),
    // Neo4j may give the id of a deleted node to a new one.
    ({ id, properties }) => `${(properties.old ?? properties.new).name} ${id}`,
  );
  const nodes = [...ofNodes.values()].flatMap((own) => finalState(own) ?? []);

  const ofRelationships = grouped(
    events.filter((event) => event.relationshipName),
    ({ id, properties: { from, to } }) => `${from.name} ${to.name} ${id}`,
  );
  const relationships = [...ofRelationships].flatMap(([key, own]) => {
    const left = own.reduce((sum, { event }) => sum + (event === "create_relationship" ? 1 : -1), 0);
    expect([0, 1], `the creations less the deletions of ${key}`).toContain(left);
    const { from, to } = own[0].properties;
    return left === 1 ? `${from.name} ${to.name}` : [];
  });
  return { nodes: nodes.sort((a, b) => (a.name < b.name ? -1 : 1)), relationships: relationships.sort() };
}
