import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { dataFrom, post } from "../../tests/support/cli.js";

export const TOUR = readFileSync(new URL("../../supergraph/tour.graphql", import.meta.url), "utf8");

/**
 * The example's end-to-end tests, for any gateway that serves it. They leave its data as they found it. A gateway that
 * cannot plan a `@requires` field within a mutation's response is asked for another there.
 */
export function testExample(gateway, { requiresInPayloads = true } = {}) {
  test("the tour joins three subgraphs", async () => {
    expect(await dataFrom(gateway(), TOUR)).toEqual({
      orders: [
        {
          number: 1004,
          total: 7740,
          customer: { name: "The Copper Kettle", tier: "GOLD" },
          teas: [
            { label: "Amber Oolong, from Cloud Terrace (Taiwan)" },
            { label: "Silver Tips, from Monsoon Ridge (India)" },
          ],
        },
        {
          number: 1005,
          total: 4940,
          customer: { name: "Harbour Books & Café", tier: "SILVER" },
          teas: [{ label: "Winter Frost, from Cloud Terrace (Taiwan)" }],
        },
      ],
    });
  });

  test("a tea of the catalog has its orders, at the prices that were paid", async () => {
    const query = `{ teas(where: { garden: { country: "India" }, style: BLACK }) {
      price orders(options: { sort: [{ number: ASC }] }) { subtotal total } } }`;
    const orders = [
      { subtotal: 9300, total: 8370 },
      { subtotal: 13800, total: 13800 },
    ];
    expect(await dataFrom(gateway(), query)).toEqual({ teas: [{ price: 1000, orders }] });
  });

  test("the declared subgraph adds to the catalog's teas, and leaves its filters whole", async () => {
    const query = `{ bestSellers(first: 2) { name tinsSold } teas(where: { style: WHITE }) { tinsSold } }`;
    expect(await dataFrom(gateway(), query)).toEqual({
      bestSellers: [
        { name: "Ridge Breakfast", tinsSold: 18 },
        { name: "Spring Sencha", tinsSold: 3 },
      ],
      teas: [{ tinsSold: 0 }],
    });
  });

  test("a customer's referrals reach past those they brought in themselves", async () => {
    const query = `{ customers(where: { id: "copper-kettle" }) {
      referralsConnection(sort: [{ hops: ASC }]) { edges { hops node { id } } } } }`;
    const { customers } = await dataFrom(gateway(), query);
    expect(customers[0].referralsConnection.edges).toEqual([
      { hops: 1, node: { id: "harbour-books" } },
      { hops: 2, node: { id: "platform-two" } },
    ]);
  });

  test("a line of no tins is refused, however deep in the order it is", async () => {
    const { errors } = await post(
      gateway(),
      `mutation { updateOrders(where: { number: 1004 }, update: { teas: [{ connect: [{ where: { node: {} }, edge: { tins: 0, unitPrice: 900 } }] }] }) { info { nodesCreated } } }`,
    );
    expect(errors[0].message).toContain("A line needs at least one tin.");
  });

  test("an order is placed once, and cancelled once", async () => {
    const [total, cents] = requiresInPayloads ? ["total", 1620] : ["subtotal", 1800];
    const place = `mutation { createOrders(input: [{ number: 9001, placedOn: "2025-05-01",
      customer: { connect: { where: { node: { id: "copper-kettle" } } } }
      teas: { connect: [{ where: { node: { sku: "roasted-twig" } }, edge: { tins: 2, unitPrice: 900 } }] }
    }]) { orders { status ${total} teas { name } } } }`;
    try {
      expect(await dataFrom(gateway(), place)).toEqual({
        createOrders: { orders: [{ status: "PLACED", [total]: cents, teas: [{ name: "Roasted Twig" }] }] },
      });
      expect((await post(gateway(), place)).errors[0].extensions.code).toBe("CONSTRAINT_VIOLATION");
      const cancel = "mutation { cancelOrder(number: 9001) }";
      expect(await dataFrom(gateway(), cancel)).toEqual({ cancelOrder: "CANCELLED" });
      expect((await post(gateway(), cancel)).errors[0].message).toBe("There is no open order 9001.");
    } finally {
      await dataFrom(gateway(), "mutation { deleteOrders(where: { number: 9001 }) { nodesDeleted } }");
    }
  });
}
