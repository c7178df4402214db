import type { Resolvers } from "./resolver-types";

export default {
  Tea: { label: ({ name, garden }) => `${name}, from ${garden.name} (${garden.country})` },
} satisfies Resolvers;
