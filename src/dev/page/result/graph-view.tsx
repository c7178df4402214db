import { useSchemaContext } from "@graphiql/react";
import { useMemo, type ReactNode } from "react";
import { Frame } from "../drawing/canvas.js";
import { Legend } from "../drawing/legend.js";
import type { Run } from "../fetcher.js";
import { counted } from "../format.js";
import { mapStore } from "../project.js";
import { useStore } from "../store.js";
import { GraphDrawing } from "./graph-drawing.js";
import { resultGraph } from "./result-graph.js";

const MOST_NODES = 300;

export function GraphView({ run: { document, operationName, result } }: { run: Run }): ReactNode {
  const { schema } = useSchemaContext({ nonNull: true });
  const { map } = useStore(mapStore);
  const graph = useMemo(() => {
    const whole =
      schema && map ? resultGraph({ document, operationName, result }, schema, map) : { nodes: [], edges: [] };
    const nodes = whole.nodes.slice(0, MOST_NODES);
    const ids = new Set(nodes.map(({ id }) => id));
    const edges = whole.edges.filter(({ from, to }) => ids.has(from) && ids.has(to));
    return { nodes, edges, typeNames: [...new Set(nodes.map(({ type }) => type.name))], total: whole.nodes.length };
  }, [document, operationName, result, schema, map]);
  const { nodes, edges, typeNames, total } = graph;
  if (total === 0) return <p className="hint">The result has no nodes.</p>;

  const missingKeys = new Set(
    nodes.flatMap(({ type, isIdentified }) =>
      isIdentified ? [] : (type.identities[0] ?? []).map((name) => `${type.name}.${name}`),
    ),
  );
  return (
    <>
      <Legend of="types" names={typeNames} />
      <Frame>{(frame) => <GraphDrawing graph={graph} typeNames={typeNames} frame={frame} />}</Frame>
      <p className="hint graph-caption">
        {total > nodes.length && `The first ${nodes.length} of `}
        {counted(total, "node")}, {counted(edges.length, "relationship")}.
        {missingKeys.size > 0 && ` Select ${[...missingKeys].join(", ")} to draw each node only once.`}
      </p>
    </>
  );
}
