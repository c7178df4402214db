import { expect, test } from "vitest";
import { fullCard } from "../../src/dev/page/map/cards.js";
import { detailedLayout } from "../../src/dev/page/map/layout.js";

const FIELD_COUNTS = { Courier: 2, Clerk: 9, Buyer: 9, Sale: 3, Maker: 9, Item: 6, constructor: 1 };
const LINES =
  "Courier-Sale Clerk-Sale Buyer-Sale Clerk-Clerk Sale-Item Maker-Item Item-Buyer Courier-constructor Item-constructor";

const cards = Object.entries(FIELD_COUNTS).map(([name, length]) => {
  const fields = Array.from({ length }, (_, n) => ({
    name: `field${"s".repeat(2 * n)}`,
    type: "String",
    kind: "value",
  }));
  return fullCard({ name, kind: "object", fields }, { required: new Set(), isUnfolded: false });
});
const edges = LINES.split(" ").map((line) => {
  const [from, to] = line.split("-");
  return { kind: "relationship", from, to, label: "RELATES_TO", fields: [], properties: [] };
});

test.each([0.2, 5])("no line passes behind a card, where it would seem to end (frame %d to 1)", (width) => {
  const layout = detailedLayout(cards, edges, { width, height: 1 });
  const isWithin = (card, x, y) =>
    Math.abs(x - card.x) < card.width / 2 - 1 && Math.abs(y - card.y) < card.height / 2 - 1;
  const crosses = (card, from, to) =>
    Array.from({ length: 50 }, (_, step) => step / 50).some((share) =>
      isWithin(card, from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share),
    );
  expect(layout.edges).toHaveLength(edges.length);
  for (const { edge, points } of layout.edges) {
    const crossed = layout.cards.filter((card) =>
      points.slice(1).some((to, index) => crosses(card, points[index], to)),
    );
    expect(
      crossed.map(({ type }) => type.name),
      `${edge.from} to ${edge.to}`,
    ).toEqual([]);
  }
});
