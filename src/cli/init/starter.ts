// The two things that `init` can start a project from: the example of books, and an existing database.
import { join } from "node:path";
import { firstQuery } from "../../inspect/infer/first-query.js";
import { inferDraft } from "../../inspect/infer/infer.js";
import { printDraft } from "../../inspect/infer/print.js";
import { withDatabase } from "../../project/connection.js";
import { readText } from "../../project/text.js";
import { PACKAGE_FOLDER } from "../manifest.js";

export interface Starter {
  /** The subgraph's name, and its folder's. */
  readonly name: string;
  readonly typeDefs: string;
  readonly resolvers: string;
  /** A first query, in each spelling that a version of the API may want, the newest first. */
  readonly tours: readonly string[];
  /** Data for a database of the project's own. Without it, the project uses one that exists. */
  readonly seed?: string;
}

export const TEMPLATE_NAME = "books";

export const template = (...path: string[]): string => readText(join(PACKAGE_FOLDER, "template", ...path));

export function exampleStarter(): Starter {
  return {
    name: TEMPLATE_NAME,
    typeDefs: template(TEMPLATE_NAME, "schema.graphql"),
    resolvers: template(TEMPLATE_NAME, "resolvers.ts"),
    tours: [template("tour-7.graphql"), template("tour.graphql")],
    seed: template("seed.cypher"),
  };
}

const NO_RESOLVERS = `import type { Resolvers } from "./resolver-types";

// The code of fields with @customResolver goes here.
export default {} satisfies Resolvers;
`;

export async function databaseStarter(options: { readonly readOnly?: boolean }): Promise<Starter> {
  const draft = await withDatabase((driver) => inferDraft(driver, console.log));
  if (draft.nodes.length === 0)
    throw new Error(
      "The database has no labelled node with a property or a relationship. Check NEO4J_DATABASE, or leave out --from-database.",
    );
  return {
    name: "graph",
    typeDefs: printDraft(draft, options),
    resolvers: NO_RESOLVERS,
    tours: [
      firstQuery(draft, (count) => `limit: ${count}`),
      firstQuery(draft, (count) => `options: { limit: ${count} }`),
    ],
  };
}
