import type { GraphQLSchema } from "graphql";
import type { Diagnostic } from "../../model/diagnostic.js";
import { originOf } from "../../model/meaning.js";
import { pascalCase } from "../../model/names.js";
import type { RunningSubgraph } from "../running.js";
import type { LocalSubgraph } from "../subgraph.js";
import { findListing } from "../supergraph.js";

/** One of the types that are generated for another subgraph's entity, and so start with this subgraph's name. */
function prefixedType(schema: GraphQLSchema): string | undefined {
  return Object.values(schema.getTypeMap()).find((type) => {
    const origin = originOf(type);
    const owner = typeof origin === "object" && "owner" in origin ? origin.owner : origin;
    return typeof owner === "object" && "foreign" in owner && owner.foreign;
  })?.name;
}

/** A subgraph that is served under another name than it was composed with lacks types that the gateway will ask for. */
export function misnamed(
  subgraph: LocalSubgraph,
  { schema, library }: Pick<RunningSubgraph, "schema" | "library">,
): Diagnostic | undefined {
  const generate = library?.context.model.definitions.generate;
  // A prefix takes the place of the name.
  const example = generate?.prefix ? undefined : prefixedType(schema);
  const listing = example === undefined ? undefined : findListing(subgraph);
  if (!listing || pascalCase(listing.name) === pascalCase(subgraph.name ?? "")) return undefined;
  const { name, position } = listing;
  return {
    severity: "warning",
    message:
      `The supergraph calls this subgraph "${name}", and it is served ${subgraph.name ? `as "${subgraph.name}"` : "with no name"}. ` +
      `So it has types such as ${example}, and will fail the gateway's requests for those that start with ${pascalCase(name)}.`,
    ...position,
    fix: generate?.subgraph
      ? `Change the subgraph of @generate to "${name}".`
      : `Add \`--name ${name}\`, or write \`extend schema @generate(subgraph: "${name}")\` in its type definitions.`,
  };
}
