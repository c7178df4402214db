const DISCOUNTS = { NONE: 0, SILVER: 5, GOLD: 10 };

/** Stands in for a loyalty programme's own store. */
const members = new Map<string, keyof typeof DISCOUNTS>([
  ["copper-kettle", "GOLD"],
  ["harbour-books", "SILVER"],
]);

export default {
  Customer: {
    __resolveReference({ id }: { id: string }) {
      const tier = members.get(id) ?? "NONE";
      return { id, tier, discountPercent: DISCOUNTS[tier] };
    },
  },
};
