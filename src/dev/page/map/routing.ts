// Leads the lines of a ranked layout from card to card. Dagre aims them at the centres, across whatever lies between.
import type { Box, Point } from "../drawing/geometry.js";

/** The straight part at a line's end, and half of that through a label. */
const STUB = 12;
const PORT_SPACING = 48;

export interface Line {
  readonly from: Box;
  readonly to: Box;
  /** One for each rank that it crosses. */
  readonly bends: readonly Point[];
}

/**
 * Each line leaves and enters by the side that faces the next rank, and moves sideways only between ranks.
 *
 * @param slots The room that each card was given, centred on its rank.
 */
export function routeLines(lines: readonly Line[], slots: readonly Box[], direction: "LR" | "TB"): Point[][] {
  const [along, across, depth, breadth] =
    direction === "LR" ? (["x", "y", "width", "height"] as const) : (["y", "x", "height", "width"] as const);
  const point = (main: number, cross: number): Point =>
    direction === "LR" ? { x: main, y: cross } : { x: cross, y: main };

  /** Where the rank at this position begins and ends. */
  const rankAt = (main: number): { centre: number; reach: number } => {
    const within = slots.filter((slot) => Math.abs(slot[along] - main) <= slot[depth] / 2);
    return { centre: within[0]?.[along] ?? main, reach: Math.max(0, ...within.map((slot) => slot[depth] / 2)) + STUB };
  };

  const ends = lines.map(({ from, to, bends }) =>
    [
      { card: from, toward: bends[0] ?? to },
      { card: to, toward: bends.at(-1) ?? from },
    ].map(({ card, toward }) => ({ card, side: Math.sign(toward[along] - card[along]), order: toward[across] })),
  );
  const stubOf = (end: (typeof ends)[number][number]): Point[] => {
    const { card, side } = end;
    const ports = ends
      .flat()
      .filter((other) => other.card === card && other.side === side)
      .sort((a, b) => a.order - b.order);
    const spacing = Math.min(PORT_SPACING, card[breadth] / (ports.length + 1));
    const cross = card[across] + (ports.indexOf(end) - (ports.length - 1) / 2) * spacing;
    const { centre, reach } = rankAt(card[along]);
    return [point(card[along] + (side * card[depth]) / 2, cross), point(centre + side * reach, cross)];
  };

  return lines.map(({ from, to, bends }, index) => {
    const [start = [], finish = []] = ends[index]?.map(stubOf) ?? [];
    const heading = Math.sign(to[along] - from[along]);
    const crossings = bends.flatMap((bend) => {
      const reach = heading * rankAt(bend[along]).reach;
      return [point(bend[along] - reach, bend[across]), point(bend[along] + reach, bend[across])];
    });
    return [...start, ...crossings, ...finish.reverse()];
  });
}
