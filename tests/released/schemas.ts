import { readFileSync } from "node:fs";
import { Kind, graphql, parse, print, printSchema, visit } from "graphql";

const authorization = { key: "secret" };
const populatedBy = { callbacks: { slug: () => "slug" } };
const filters = { String: { LT: true, LTE: true, GT: true, GTE: true, MATCHES: true }, ID: { MATCHES: true } };
const optional = { filters, populatedBy, relationshipSorting: true, keysetCursors: true };
const allTrue = (names) => Object.fromEntries(names.split(" ").map((name) => [name, true]));
// Deprecated filters are most of a schema. The cases that are about something else leave them out.
const lean = {
  excludeDeprecatedFields: allTrue(
    "bookmark negationFilters arrayFilters aggregationFilters nestedUpdateOperationsFields " +
      "mutationOperations aggregationFiltersOutsideConnection relationshipFilters attributeFilters",
  ),
};

/** The pinned schemas. `file` is in `type-definitions/`, `subgraph` goes to `getSubgraphSchema`, and the rest to the constructor. */
export const SCHEMAS = {
  "scalars-5": { file: "scalars", features: { subscriptions: true } },
  "scalars-7": { file: "scalars", api: 7, features: { subscriptions: true } },
  "relationships-5": { file: "relationships", features: { subscriptions: true } },
  "relationships-7": { file: "relationships", api: 7 },
  "abstract-types-5": { file: "abstract-types", features: lean },
  "abstract-types-7": { file: "abstract-types", api: 7, features: lean },
  "directives-5": { file: "directives", features: { ...optional, ...lean, authorization } },
  "directives-7": {
    file: "directives",
    api: 7,
    features: {
      ...optional,
      ...lean,
      authorization,
      limitRequired: true,
      filters: { ...filters, String: { ...filters.String, CASE_INSENSITIVE: true } },
    },
  },
  "older-spellings": { file: "older-spellings", config: { enableRegex: true, ...populatedBy }, features: lean },
  "clashing-connection": { file: "clashing-connection", features: lean },
  "owner-subgraph-5": { file: "owner", subgraph: { name: "teas" }, features: { ...lean, subscriptions: true } },
  "owner-subgraph-7": { file: "owner", subgraph: { name: "teas" }, api: 7, features: lean },
  "foreign-subgraph-5": { file: "foreign-entities", subgraph: { name: "tea-reviews" }, features: lean },
  "foreign-subgraph-7": { file: "foreign-entities", subgraph: { name: "tea-reviews" }, api: 7, features: lean },
  "unlinked-subgraph": { file: "unlinked", subgraph: {}, features: lean },
};

/** SDL less its descriptions and deprecations, which no client depends on. */
function bare(sdl) {
  const document = visit(parse(sdl), {
    leave(node) {
      if (node.kind === Kind.DIRECTIVE && node.name.value === "deprecated") return null;
      return node.description && { ...node, description: undefined };
    },
  });
  return `${print(document)}\n`;
}

/** The SDL that a build's `Neo4jGraphQL` generates for one of `SCHEMAS`. A subgraph's is what it publishes. */
export async function printGenerated(Neo4jGraphQL, { file, subgraph = undefined, ...options }) {
  const typeDefs = readFileSync(new URL(`type-definitions/${file}.graphql`, import.meta.url), "utf8");
  const library = new Neo4jGraphQL({ typeDefs, ...options });
  if (!subgraph) return bare(printSchema(await library.getSchema()));
  const { data } = await graphql({ schema: await library.getSubgraphSchema(subgraph), source: "{ _service { sdl } }" });
  return bare(data._service.sdl);
}
