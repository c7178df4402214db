import { useMemo, useState, type ReactNode } from "react";
import { captionField } from "../caption.js";
import { Arrow } from "../drawing/arrow.js";
import { Canvas, asButton, aspectOf } from "../drawing/canvas.js";
import { forceLayout } from "../drawing/force-layout.js";
import { borderOf, boundsOf, midpoint, type Box, type Point, type Size } from "../drawing/geometry.js";
import { classes, textOf, truncate } from "../format.js";
import { tint } from "../tint.js";
import type { ResultGraph, ResultNode } from "./result-graph.js";

const HEIGHT = 28;
const LONGEST_CAPTION = 22;
/** With more edges than this, only those of the chosen node have labels. */
const MOST_LABELS = 24;
const FORCES = { linkLength: 84, gap: 42, repulsion: 380, gravity: 0.12, stretch: 1.7 };
/** Without labels, nodes can stand closer. */
const CLOSE_FORCES = { linkLength: 52, repulsion: 170, gravity: 0.12, stretch: 2.2 };

type PlacedNode = Box & { readonly node: ResultNode; readonly caption: string };

function captionOf({ type, values }: ResultNode): string {
  const names = [...values.keys()].filter((name) => values.get(name) !== null);
  const name =
    captionField(type.name, names) ?? type.identities.flat().find((each) => names.includes(each)) ?? names[0];
  return name === undefined ? type.name : truncate(textOf(values.get(name)), LONGEST_CAPTION);
}

function widthOf(caption: string, context: CanvasRenderingContext2D | null): number {
  return Math.max(44, (context?.measureText(caption).width ?? caption.length * 7) + 24);
}

function place({ nodes, edges }: ResultGraph, frame: Size): Map<string, PlacedNode> {
  // Captions are in any script, so they are measured. The font is that of `result.css`.
  const context = document.createElement("canvas").getContext("2d");
  if (context) context.font = "13px Roboto, sans-serif";
  const forces = edges.length > MOST_LABELS ? CLOSE_FORCES : FORCES;
  const sized = nodes.map((node) => {
    const caption = captionOf(node);
    const width = widthOf(caption, context);
    return {
      id: node.id,
      node,
      caption,
      width,
      height: HEIGHT,
      radius: Math.hypot(width / forces.stretch, HEIGHT) / 2 + 3,
    };
  });
  const points = forceLayout(sized, edges, { frame, ...forces });
  return new Map(sized.map((each) => [each.id, { ...each, x: 0, y: 0, ...points.get(each.id) }]));
}

/** `bend` keeps apart the edges that join the same two nodes. */
function routeOf(from: Box, to: Box, bend: number): { points: Point[]; middle: Point; angle: number } {
  if (from === to) {
    const [top, reach] = [from.y - HEIGHT / 2, 26 + bend * 14];
    const at = (dx: number, dy: number): Point => ({ x: from.x + dx, y: top - dy });
    return { points: [at(-10, 0), at(-20, reach), at(20, reach), at(10, 0)], middle: at(0, reach), angle: 0 };
  }
  const radians = Math.atan2(to.y - from.y, to.x - from.x);
  const { x, y } = midpoint(borderOf(from, to), borderOf(to, from));
  const middle = { x: x + Math.sin(radians) * bend * 24, y: y - Math.cos(radians) * bend * 24 };
  // A label is never upside down.
  const angle = (((radians * 180) / Math.PI + 450) % 180) - 90;
  return { points: [borderOf(from, middle), middle, borderOf(to, middle)], middle, angle };
}

function NodeDetails({
  node: { type, values },
  typeNames,
}: {
  node: ResultNode;
  typeNames: readonly string[];
}): ReactNode {
  return (
    <aside className="node-details" style={tint(type.name, typeNames, "types")}>
      <strong>{type.name}</strong>
      <dl>
        {[...values].map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{textOf(value)}</dd>
          </div>
        ))}
      </dl>
    </aside>
  );
}

interface GraphDrawingProps {
  readonly graph: ResultGraph;
  readonly typeNames: readonly string[];
  readonly frame: Size;
}

export function GraphDrawing({ graph, typeNames, frame }: GraphDrawingProps): ReactNode {
  const [chosenId, setChosenId] = useState<string>();
  const aspect = aspectOf(frame);
  const placed = useMemo(() => place(graph, { width: aspect, height: 1 }), [graph, aspect]);
  const chosen = placed.get(chosenId ?? "")?.node;

  const pairs = new Set(graph.edges.map(({ from, to }) => `${from} ${to}`));
  const drawnPairs = new Map<string, number>();
  const edges = graph.edges.map(({ from, to, label }, index) => {
    const [start, end] = [placed.get(from), placed.get(to)];
    if (!start || !end) return null;
    const twins = drawnPairs.get(`${from} ${to}`) ?? 0;
    drawnPairs.set(`${from} ${to}`, twins + 1);
    const { points, middle, angle } = routeOf(start, end, twins + (pairs.has(`${to} ${from}`) ? 0.5 : 0));
    const isLit = from === chosenId || to === chosenId;
    return (
      <g key={index} className={classes("edge result-edge", isLit && "lit")}>
        <Arrow points={points} />
        {(isLit || graph.edges.length <= MOST_LABELS) && (
          <text transform={`translate(${middle.x} ${middle.y}) rotate(${angle})`} y={-7}>
            {label}
          </text>
        )}
      </g>
    );
  });
  return (
    <>
      <Canvas
        label="Nodes and relationships"
        frame={frame}
        bounds={boundsOf([...placed.values()])}
        onBackgroundClick={() => setChosenId(undefined)}
      >
        {edges}
        {[...placed.values()].map(({ node, caption, x, y, width, height }) => (
          <g
            key={node.id}
            className={classes("result-node", node === chosen && "chosen")}
            style={tint(node.type.name, typeNames, "types")}
            transform={`translate(${x} ${y})`}
            {...asButton(`${node.type.name} ${caption}`, () => setChosenId(node.id))}
          >
            <rect x={-width / 2} y={-height / 2} width={width} height={height} rx={height / 2} />
            <text>{caption}</text>
          </g>
        ))}
      </Canvas>
      {chosen && <NodeDetails node={chosen} typeNames={typeNames} />}
    </>
  );
}
