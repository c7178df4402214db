import { GraphQLError } from "graphql";
import type { OGM } from "neo4j-subgraph-kit";
import type { Resolvers } from "./resolver-types";

export default {
  Order: {
    subtotal: ({ teasConnection }) =>
      teasConnection.edges.reduce((sum, { properties: line }) => sum + line.tins * line.unitPrice, 0),
    total: ({ subtotal, customer }) => Math.round((subtotal * (100 - customer.discountPercent)) / 100),
  },
  Mutation: {
    async cancelOrder(_, { number }, { ogm }) {
      // The OGM may write what the API hides.
      const { orders } = await ogm
        .model("Order")
        .update<{ orders: { status: "CANCELLED" }[] }>({
          where: { number, status: "PLACED" },
          update: { status: "CANCELLED" },
        });
      if (orders.length > 0) return orders[0].status;
      throw new GraphQLError(`There is no open order ${number}.`, { extensions: { code: "BAD_USER_INPUT" } });
    },
  },
} satisfies Resolvers<{ ogm: OGM }>;
