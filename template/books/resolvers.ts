// After a change to the schema, `subgraph-kit types books --out books/resolver-types.ts` brings the types up to date.
import type { Resolvers } from "./resolver-types";

export default {
  Book: {
    citation: ({ title, year, authors }) => {
      const names = authors.map(({ name }) => name).sort();
      return `${names.join(" and ")}, ${title} (${year})`;
    },
  },
} satisfies Resolvers;
