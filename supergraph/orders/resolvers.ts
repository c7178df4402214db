export default {
  Order: {
    subtotal: ({ teasConnection }) =>
      teasConnection.edges.reduce((sum, { properties: line }) => sum + line.tins * line.unitPrice, 0),
    total: ({ subtotal, customer }) => Math.round((subtotal * (100 - customer.discountPercent)) / 100),
  },
};
