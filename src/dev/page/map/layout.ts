import { Graph, layout as runDagre } from "@dagrejs/dagre";
import type { MapEdge } from "../../protocol.js";
import { forceLayout } from "../drawing/force-layout.js";
import { borderOf, boundsOf, scaleToFit, type Box, type Point, type Size } from "../drawing/geometry.js";
import { labelSize, type Card } from "./cards.js";
import { routeLines } from "./routing.js";

export type PlacedCard = Card & Box;

export interface PlacedEdge {
  readonly edge: MapEdge;
  readonly points: readonly Point[];
  readonly label?: Box;
}

export interface Layout {
  readonly cards: readonly PlacedCard[];
  readonly edges: readonly PlacedEdge[];
  readonly bounds: Box;
}

const LOOP_REACH = 26;
/** The overview's cards are this much wider than high, with the space round them. */
const STRETCH = 2.6;

/** A relationship from a type to itself: a loop beside the card, for which room has been left. */
function loop(edge: MapEdge, card: Box, index: number): PlacedEdge {
  const size = labelSize(edge);
  const right = card.x + card.width / 2;
  const y = card.y - card.height / 2 + 17 + index * 44;
  const points = [
    { x: right, y: y - 10 },
    { x: right + LOOP_REACH, y: y - 14 },
    { x: right + LOOP_REACH, y: y + 14 },
    { x: right, y: y + 10 },
  ];
  return { edge, points, label: { ...size, x: right + LOOP_REACH + 2 + size.width / 2, y } };
}

function layered(cards: readonly Card[], edges: readonly MapEdge[], rankdir: "LR" | "TB"): Layout {
  const loopsOf = ({ type }: Card): MapEdge[] => edges.filter(({ from, to }) => from === to && from === type.name);
  const loopRoom = (card: Card): number =>
    Math.max(0, ...loopsOf(card).map((edge) => labelSize(edge).width + LOOP_REACH));
  const between = edges.filter(({ from, to }) => from !== to);

  const graph = new Graph({ multigraph: true }).setGraph({ rankdir, nodesep: 22, edgesep: 14, ranksep: 60 });
  // Dagre keeps its nodes in plain objects, where a type named `constructor` would be taken for something else.
  const idOf = (name: string): string => `type ${name}`;
  for (const card of cards)
    graph.setNode(idOf(card.type.name), { width: card.width + loopRoom(card), height: card.height });
  between.forEach((edge, index) =>
    graph.setEdge(idOf(edge.from), idOf(edge.to), { ...labelSize(edge), labelpos: "c" }, String(index)),
  );
  runDagre(graph);

  const slotOf = (name: string): Box => graph.node(idOf(name)) as Box;
  const placed = new Map(
    cards.map((card) => {
      const { x, y } = slotOf(card.type.name);
      return [card.type.name, { ...card, x: x - loopRoom(card) / 2, y }];
    }),
  );
  const drafts = between.map((edge, index) => {
    const { points, x, y } = graph.edge(idOf(edge.from), idOf(edge.to), String(index)) as Point & { points: Point[] };
    const [from, to] = [placed.get(edge.from) as Box, placed.get(edge.to) as Box];
    return { edge, from, to, bends: points.slice(1, -1), label: edge.label ? { ...labelSize(edge), x, y } : undefined };
  });
  const routes = routeLines(drafts, [...placed.keys()].map(slotOf), rankdir);
  const lines = drafts.map(({ edge, label }, index): PlacedEdge => ({ edge, label, points: routes[index] ?? [] }));
  const loops = [...placed.values()].flatMap((card) => loopsOf(card).map((edge, index) => loop(edge, card, index)));
  const all = [...lines, ...loops];
  const bounds = boundsOf([...placed.values(), ...all.flatMap(({ label }) => label ?? [])]);
  return { cards: [...placed.values()], edges: all, bounds };
}

/** Cards in ranks, across or down: whichever can be drawn larger in the frame. */
export function detailedLayout(cards: readonly Card[], edges: readonly MapEdge[], frame: Size): Layout {
  const [across, down] = [layered(cards, edges, "LR"), layered(cards, edges, "TB")];
  return scaleToFit(across.bounds, frame) >= scaleToFit(down.bounds, frame) ? across : down;
}

/** Many small cards, packed to fill the frame. Ranks would spread them too thin to read. */
export function overviewLayout(cards: readonly Card[], edges: readonly MapEdge[], frame: Size): Layout {
  const nodes = cards.map(({ type, width, height }) => ({
    id: type.name,
    radius: Math.hypot(width / STRETCH, height) / 2 + 1,
  }));
  const points = forceLayout(nodes, edges, { frame, linkLength: 60, repulsion: 160, gravity: 0.16, stretch: STRETCH });
  const placed = new Map(cards.map((card) => [card.type.name, { ...card, x: 0, y: 0, ...points.get(card.type.name) }]));
  const lines = edges.flatMap((edge) => {
    const [from, to] = [placed.get(edge.from), placed.get(edge.to)];
    return from && to && from !== to ? { edge, points: [borderOf(from, to), borderOf(to, from)] } : [];
  });
  return { cards: [...placed.values()], edges: lines, bounds: boundsOf([...placed.values()]) };
}
