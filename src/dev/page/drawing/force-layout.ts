import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Point, Size } from "./geometry.js";

const TICKS = 200;

interface Forces {
  /** The shape to fill. */
  readonly frame: Size;
  readonly linkLength: number;
  /** The least room between two linked nodes, for a label. */
  readonly gap?: number;
  /** How strongly nodes push each other away. */
  readonly repulsion: number;
  /** How strongly they are pulled to the centre. */
  readonly gravity: number;
  /** Widens the result, so that the circle kept free round each node becomes an ellipse. */
  readonly stretch?: number;
}

/** Places linked nodes near each other. The same input always gives the same picture. */
export function forceLayout(
  nodes: readonly { id: string; radius: number }[],
  links: readonly { from: string; to: string }[],
  { frame, linkLength, gap = -Infinity, repulsion, gravity, stretch = 1 }: Forces,
): Map<string, Point> {
  const bodies: { id: string; radius: number; x?: number; y?: number }[] = nodes.map((node, index) => {
    // Nodes that are listed together start together, on a ring, so that a tree begins with no crossing.
    const [angle, distance] = [(2 * Math.PI * index) / nodes.length, linkLength * Math.sqrt(nodes.length)];
    return { ...node, x: distance * Math.cos(angle), y: distance * Math.sin(angle) };
  });
  type Body = (typeof bodies)[number];
  const springs = links.filter(({ from, to }) => from !== to).map(({ from, to }) => ({ source: from, target: to }));
  // By the time that it asks for a distance, d3 has put the bodies in the place of their ids.
  const radiusOf = (end: unknown): number => (end as Body).radius;
  const aspect = Math.min(Math.max(frame.width / stretch / frame.height, 0.25), 4);
  forceSimulation(bodies)
    .force(
      "links",
      forceLink<Body, (typeof springs)[number]>(springs)
        .id(({ id }) => id)
        .distance(({ source, target }) => Math.max(linkLength, radiusOf(source) + gap + radiusOf(target))),
    )
    .force("repulsion", forceManyBody().strength(-repulsion))
    .stop()
    // They untangle first, while they can pass through each other, and are then drawn into the frame's shape.
    .tick(TICKS)
    .force("x", forceX().strength(gravity / aspect))
    .force("y", forceY().strength(gravity * aspect))
    .force("collision", forceCollide<Body>(({ radius }) => radius).iterations(4))
    .alpha(0.5)
    .tick(TICKS);
  return new Map(bodies.map(({ id, x = 0, y = 0 }) => [id, { x: x * stretch, y }]));
}
