import { isDeepStrictEqual } from "node:util";
import { neighbours, shuffled } from "./graph.js";
import { EDGES, FIELDS, NODES, TYPES } from "./model.js";
import { writesIn } from "./mutations.js";

export const comparable = (outcome) => ({ ...outcome, graph: undefined });
export const areAlike = (a, b) => isDeepStrictEqual(comparable(a), comparable(b));

/** The to-one field that a refusal is about. */
const toOneField = (error) =>
  /^(\w+\.\w+) (?:must be less than or equal to one|required exactly once)$/.exec(error)?.[1];
const isRequired = (coordinate) =>
  FIELDS.some(({ owner, name, required }) => required && `${owner}.${name}` === coordinate);
const hasSecond = (graph, field) => neighbours(graph, field).some((ends) => ends.length > 1);
const isInOrder = (graph, field) =>
  neighbours(graph, field).every(({ length }) => length === 1 || (length === 0 && !isRequired(field)));
const hasParallel = ({ links }) =>
  new Set(links.map(({ from, type, to }) => [from, type, to].join())).size < links.length;

const REFUSAL =
  /required exactly once|less than or equal to one|more than one node linked|^Cannot (mutate|.* to Nan)|^Conflicting|^Overflow|cannot be NULL|^Constraint validation|^Division by zero|was deleted while/;
const DELETED = /^Unable to load NODE|has been deleted in this transaction/;

const isSound = ({ error }) => !error || REFUSAL.test(error);
const overflows = ({ lines }) =>
  [...lines.join().matchAll(/count=(-?\d+)i/g)].some(([, count]) => Number(count) !== (count | 0));
const has = (mutation, operation) => writesIn(mutation).some((write) => write.operation === operation);

/** The graph with an empty list wherever one is missing. */
function withLists({ nodes, links }) {
  const filled = (each, names) => ({
    ...each,
    properties: { ...(names?.includes("tags") && { tags: [] }), ...each.properties },
  });
  return {
    nodes: nodes.map((node) => filled(node, NODES[node.label].properties)),
    links: links.map((link) => filled(link, EDGES[FIELDS.find(({ type }) => type === link.type).edge])),
  };
}

/** The mutation in which each nested create gives its node an empty list, unless it gives it another. */
function withNewLists(mutation) {
  const copy = structuredClone(mutation);
  for (const { operation, node } of writesIn(copy)) {
    if (operation !== "create" || !NODES[node.type].properties.includes("tags")) continue;
    const given = node.values.find(({ property }) => property === "tags");
    if (given) given.value ??= [];
    else node.values.push({ property: "tags", value: [] });
  }
  return copy;
}

/** The mutation in which each filter on the properties `Tie` has the value of the one on `Note` beside it. */
function withOneValue(mutation) {
  const copy = structuredClone(mutation);
  for (const { where } of writesIn(copy)) {
    const { Tie, Note } = where?.edge?.byType ?? {};
    if (Tie && Note && Tie.value !== null && Note.value !== null) Tie.value = Note.value;
  }
  return copy;
}

/** The mutation in which each chain of three connects ends at its first. */
function withoutLongChains(mutation) {
  const copy = structuredClone(mutation);
  for (const write of writesIn(copy))
    if (write.operation === "connect" && write.further.some(({ further }) => further.length > 0)) write.further = [];
  return copy;
}

/** The mutation in which a create within an update along a union gives its relationship no properties. */
function withoutEdgesBeneathUnions(mutation) {
  const copy = structuredClone(mutation);
  for (const { operation, owner, field, node } of writesIn(copy)) {
    if (operation !== "update" || TYPES[TYPES[owner].relationships[field].target].kind !== "union") continue;
    for (const write of node?.writes ?? []) if (write.operation === "create") write.edge = undefined;
  }
  return copy;
}

const IN_ALL = [
  {
    name: "the rival refuses a push or pop for a null list that the where leaves out",
    async explains(run, api) {
      const filled = { graph: withLists(run.graph), mutation: withNewLists(run.mutation) };
      const isFilled = isDeepStrictEqual(filled, { graph: run.graph, mutation: run.mutation });
      if (!/cannot be NULL/.test(run.theirs.error) || !run.ours.graph || isFilled) return false;
      // With the lists there, the two may still differ for another of these reasons.
      const [runOurs, runTheirs] = [run.runOurs, run.runTheirs].map(
        (each) => (changes) => each({ ...filled, ...changes }),
      );
      const [ours, theirs] = [await runOurs(), await runTheirs()];
      return areAlike(ours, theirs) || explain(api, { ...filled, ours, theirs, runOurs, runTheirs });
    },
  },
  {
    name: "the rival silently drops a push or pop on a relationship's null list",
    explains: ({ ours, theirs, mutation }) =>
      /cannot be NULL/.test(ours.error) &&
      theirs.graph &&
      writesIn(mutation).some(({ edge }) => /"(push|pop)"/.test(JSON.stringify(edge))),
  },
  {
    name: "both refuse, for different faults of one mutation",
    explains: ({ ours, theirs }) => REFUSAL.test(ours.error) && REFUSAL.test(theirs.error),
  },
  {
    name: "the rival crashes on a node that the mutation has deleted",
    explains: ({ ours, theirs, mutation }) => DELETED.test(theirs.error) && has(mutation, "delete") && isSound(ours),
  },
  {
    name: "the rival emits invalid Cypher",
    explains: ({ ours, theirs }) => /\(line \d+, column \d+|^Cannot access a map/.test(theirs.error) && isSound(ours),
  },
  {
    // Where one node's write is seen by the next one's filter, the result depends on which Neo4j finds first.
    // Four nodes have 24 orders, and only one of them may give the other side's result.
    name: "same in another order of the nodes",
    async explains({ ours, theirs, graph, runOurs, runTheirs }) {
      for (let tries = 0; tries < 120 && (ours.graph || theirs.graph); tries++) {
        const other = { graph: shuffled(graph, tries) };
        if (areAlike(await runOurs(other), theirs) || areAlike(ours, await runTheirs(other))) return true;
      }
      return false;
    },
  },
];

/** 6.6 writes as 5.12 does, so it has these too. */
const IN_FIVE = [
  {
    name: "5.12 goes on along a chain of connects whose first has found no node",
    explains: async ({ ours, mutation, runOurs, runTheirs }) => {
      const short = { mutation: withoutLongChains(mutation) };
      return (
        !isDeepStrictEqual(short.mutation, mutation) &&
        areAlike(ours, await runOurs(short)) &&
        areAlike(ours, await runTheirs(short))
      );
    },
  },
  {
    name: "5.12 lets an operator stand beside a null or a zero for the same field",
    explains: ({ ours, mutation }) =>
      /^Cannot mutate the same field/.test(ours.error) &&
      [mutation, ...writesIn(mutation)]
        .flatMap(({ node, edge }) => [node?.values, edge, ...Object.values(edge?.byType ?? {})].filter(Array.isArray))
        .some((changes) => changes.length > 1 && changes.some(({ operator, value }) => operator === "set" && !value)),
  },
  {
    name: "5.12 gives one implementation's filter on an edge the value of another's",
    explains: async ({ theirs, mutation, runOurs }) =>
      !isDeepStrictEqual(withOneValue(mutation), mutation) &&
      areAlike(await runOurs({ mutation: withOneValue(mutation) }), theirs),
  },
  {
    name: "5.12 repeats an interface's delete for each implementation, and so deletes what it has just connected",
    explains: ({ ours, theirs, mutation }) =>
      theirs.result?.info?.nodesDeleted > ours.result?.info?.nodesDeleted &&
      writesIn(mutation).some(
        ({ operation, field, target }, _index, all) =>
          operation === "delete" &&
          TYPES[target].kind === "interface" &&
          all.some((other) => other.field === field && /^(connect|create)$/.test(other.operation)),
      ),
  },
  {
    name: "we refuse a second node for a to-one field from either side",
    explains: ({ ours, theirs }) =>
      toOneField(ours.error) && theirs.graph && hasSecond(theirs.graph, toOneField(ours.error)),
  },
  {
    name: "5.12 lets an update's top-level create make a node without its required relationship",
    explains: ({ ours, theirs, mutation }) =>
      toOneField(ours.error) &&
      theirs.graph &&
      !isInOrder(theirs.graph, toOneField(ours.error)) &&
      mutation.writes?.some(({ operation }) => operation === "create"),
  },
  {
    name: "5.12 refuses a to-one field that ends in order, having counted midway or on no node",
    explains: ({ ours, theirs }) =>
      toOneField(theirs.error) && ours.graph && isInOrder(ours.graph, toOneField(theirs.error)),
  },
  {
    name: "5.12 refuses overwrite: false for duplicates that the connect did not make",
    explains: ({ ours, theirs, graph }) => /for a specific/.test(theirs.error) && ours.graph && hasParallel(graph),
  },
  {
    name: "5.12 refuses a to-one interface field because of its own pass over another implementation",
    explains: ({ ours, theirs }) =>
      /"Person.favourite" cannot have more/.test(theirs.error) &&
      ours.graph &&
      isInOrder(ours.graph, "Person.favourite"),
  },
  {
    name: "5.12 returns updated nodes that look alike as one",
    explains: ({ ours, theirs, mutation }) => {
      const once = ({ result, colours }) => [{ ...result, nodes: [...new Set(result.nodes)] }, colours];
      return (
        mutation.operation === "update" && ours.graph && theirs.graph && isDeepStrictEqual(once(ours), once(theirs))
      );
    },
  },
  {
    name: "5.12 ignores @alias on a relationship that connectOrCreate makes",
    explains: ({ theirs }) => theirs.lines?.some((line) => / nick=/.test(line)),
  },
];

const IN_SIX = [
  {
    name: "6.6 crashes on the edge of a connect along an interface, if another relationship has its properties type",
    explains: ({ ours, theirs }) => /^Transpile error: field (Tie|Note) not found/.test(theirs.error) && isSound(ours),
  },
];

const IN_SEVEN = [
  {
    name: "7.6 updates node by node, so one's own change can undo a nested one that came to it from another",
    explains: ({ ours, theirs, mutation }) =>
      ours.graph &&
      isDeepStrictEqual(ours.result, theirs.result) &&
      writesIn(mutation).some(
        ({ operation, target, node }) =>
          operation === "update" &&
          target === mutation.type &&
          node?.values.some(({ property }) => mutation.node.values.some((own) => own.property === property)),
      ),
  },
  {
    name: "7.6 drops the edge of a create within an update along a union",
    explains: async ({ theirs, mutation, runOurs }) => {
      const bare = withoutEdgesBeneathUnions(mutation);
      return !isDeepStrictEqual(bare, mutation) && areAlike(await runOurs({ mutation: bare }), theirs);
    },
  },
  {
    name: "7.6 looks for an overflow after it has added, and so adds twice",
    explains: ({ ours, theirs }) => /^Overflow/.test(theirs.error) && ours.graph && !overflows(ours),
  },
  {
    name: "7.6 stores an Int below the least",
    explains: ({ ours, theirs }) => /^Overflow/.test(ours.error) && theirs.graph && overflows(theirs),
  },
  {
    name: "7.6 runs only a field's last item in a chained connect or disconnect, and on every member of a union",
    explains: ({ ours, mutation }) =>
      isSound(ours) &&
      writesIn(mutation).some(({ operation, further = [] }) => {
        const fields = further.map(({ field }) => field);
        return operation !== "delete" && (new Set(fields).size < fields.length || fields.includes("owns"));
      }),
  },
];

/** Where we mean to differ. A rule is asked only when two outcomes differ, and says whether that is why. */
const DIFFERENCES = { 5: [...IN_FIVE, ...IN_ALL], 6: [...IN_SIX, ...IN_FIVE, ...IN_ALL], 7: [...IN_SEVEN, ...IN_ALL] };

/** The name of the rule that explains why the outcomes of one run differ, if one does. */
export async function explain(api, run) {
  for (const { name, explains } of DIFFERENCES[api]) if (await explains(run, api)) return name;
  return undefined;
}
