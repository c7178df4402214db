import { isDeepStrictEqual } from "node:util";
import { neighbours } from "./writes-graph.js";
import { FIELDS } from "./writes-model.js";
import { writesIn } from "./writes-mutations.js";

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
  /required exactly once|less than or equal to one|more than one node linked|^Cannot (mutate|.* to Nan)|^Conflicting|^Overflow|cannot be NULL|^Constraint validation|^Division by zero/;
const DELETED = /^Unable to load NODE|has been deleted in this transaction|EntityNotFound/;

const isSound = ({ error }) => !error || REFUSAL.test(error);
const has = (mutation, operation) => writesIn(mutation).some((write) => write.operation === operation);

const IN_BOTH = [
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
    explains: ({ ours, theirs, mutation }) =>
      DELETED.test(theirs.error) && has(mutation, "delete") && (isSound(ours) || DELETED.test(ours.error)),
  },
  {
    name: "the rival emits invalid Cypher",
    explains: ({ ours, theirs }) => /\(line \d+, column \d+|^Cannot access a map/.test(theirs.error) && isSound(ours),
  },
];

const IN_FIVE = [
  {
    name: "we refuse a second node for a to-one field from either side",
    explains: ({ ours, theirs }) =>
      toOneField(ours.error) && theirs.graph && hasSecond(theirs.graph, toOneField(ours.error)),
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

const IN_SEVEN = [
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
export const DIFFERENCES = { 5: [...IN_FIVE, ...IN_BOTH], 7: [...IN_SEVEN, ...IN_BOTH] };
