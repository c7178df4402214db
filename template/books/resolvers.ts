// After a change to the schema, `subgraph-kit types books --out books/resolver-types.ts` brings the types up to date.
import type { Resolvers } from "./resolver-types";

export default {
  Book: {
    citation: ({ title, year, authors }) => `${authors.map(({ name }) => name).join(" and ")}, ${title} (${year})`,
  },
} satisfies Resolvers;
