// How many neighbours a vector search asks of its index, which takes no filter and gives a fixed number.
import { int } from "neo4j-driver";
import type { StatementContext } from "../../context/statement.js";
import { badInput } from "../../errors.js";
import { limitExceeded } from "../../limits/check-limit.js";
import type { VectorIndex } from "../../model/model.js";
import { isPlaceholder } from "../../model/placeholder.js";
import type { Binding, Page, VectorFeed } from "../data/read.js";
import type { Arguments } from "../inputs/input.js";

/** The length of a page that has no `first`, and the fewest neighbours that a search finds, as in 5.12. */
export const USUAL_NEIGHBOURS = 4;
/** Neo4j sets memory aside for every neighbour that is asked for, however few the index has. */
const MAX_NEIGHBOURS = 100_000;
/** Where some may be left out, the index is asked for so many at least, and so many for each one that is wanted. */
const CANDIDATES = { atLeast: 1000, forEach: 10 };

function queryOf(
  statement: StatementContext,
  { provider, maxPhraseLength = Infinity }: VectorIndex,
  args: Arguments,
): VectorFeed["query"] {
  if (!provider) {
    const vector = args.get("vector");
    if (!vector) throw badInput("vector", "a search needs one.");
    statement.uncheckedInputs.push({ kind: "vector", place: vector.place, value: vector.value });
    return vector.value as number[];
  }
  const phrase = args.values.phrase as string;
  if ([...phrase].length > maxPhraseLength)
    throw badInput("phrase", `it is longer than ${maxPhraseLength} characters.`);
  // The driver sends every number as a float, which a provider refuses for a setting such as `dimensions`.
  const settings = Object.entries(statement.settings.features.vector?.[provider] ?? {}).map(
    ([name, value]) => [name, typeof value === "number" && Number.isSafeInteger(value) ? int(value) : value] as const,
  );
  return { phrase, provider, settings: Object.fromEntries(settings) };
}

/** Finds the neighbours up to the end of the page. The index is asked for one more, to tell whether there is a next. */
export function vectorFeed(
  statement: StatementContext,
  index: VectorIndex,
  args: Arguments,
  { offset = 0, limit }: Page & { limit: number },
): VectorFeed {
  if (offset >= MAX_NEIGHBOURS)
    throw limitExceeded("values", `A vector search reaches no further than ${MAX_NEIGHBOURS} neighbours.`);
  const nearest = Math.min(Math.max(USUAL_NEIGHBOURS, offset + limit), MAX_NEIGHBOURS);
  return {
    kind: "vector",
    index: index.name,
    query: queryOf(statement, index, args),
    candidates: Math.min(nearest + 1, MAX_NEIGHBOURS),
    nearest,
    // Each page searches further than the one before. Sorted among the earlier pages' nodes, its own would repeat some.
    ...(offset > 0 && args.get("sort") && { foundBefore: Math.max(USUAL_NEIGHBOURS, offset) }),
  };
}

/** An index is on one label, so any further label of a type leaves nodes out, as a `where` or a `filter` rule does. */
function leavesNodesOut({ type: { labels }, gates }: Binding): boolean {
  return labels.length > 1 || labels.some(isPlaceholder) || gates.some(({ kind }) => kind === "keep");
}

/** The search, with enough candidates to make up for those that its bindings leave out. */
export function withEnoughCandidates(feed: VectorFeed, bindings: readonly Binding[]): VectorFeed {
  if (!bindings.some(leavesNodesOut)) return feed;
  const wanted = Math.max(CANDIDATES.atLeast, CANDIDATES.forEach * feed.nearest);
  return { ...feed, candidates: Math.min(wanted, MAX_NEIGHBOURS) };
}
