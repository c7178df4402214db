import { useMemo, useState, type ReactNode } from "react";
import type { MapEdge, SchemaMap } from "../../protocol.js";
import { Arrow } from "../drawing/arrow.js";
import { Canvas, aspectOf } from "../drawing/canvas.js";
import type { Size } from "../drawing/geometry.js";
import { classes } from "../format.js";
import { countsStore } from "../project.js";
import { useStore } from "../store.js";
import { LABEL_LINE_HEIGHT, fullCard, headerCard, overviewCard } from "./cards.js";
import { fieldOf, neighborhoodOf, requiredBy, typeOf, type Choice } from "./choice.js";
import { detailedLayout, overviewLayout, type Layout, type PlacedEdge } from "./layout.js";
import { TypeCard } from "./type-card.js";

/** With more types than this, the map shows their names, and the fields only round the one that is chosen. */
const MOST_DETAILED_TYPES = 12;
/** Neighbours show their fields too while they are this few. */
const MOST_DETAILED_NEIGHBORS = 5;

export const isLarge = (map: SchemaMap): boolean => map.types.length > MOST_DETAILED_TYPES;

function layOut(map: SchemaMap, choice: Choice | undefined, unfolded: ReadonlySet<string>, frame: Size): Layout {
  if (isLarge(map) && !choice) return overviewLayout(map.types.map(overviewCard), map.edges, frame);
  const required = requiredBy(map, choice);
  const focus = isLarge(map) ? choice?.type : undefined;
  const near = focus ? neighborhoodOf(map, focus) : undefined;
  const involved = new Set([focus, ...[...required].map(typeOf)]);
  const cards = map.types
    .filter(({ name }) => !near || near.has(name) || involved.has(name))
    .map((type) =>
      !near || near.size <= MOST_DETAILED_NEIGHBORS + 1 || involved.has(type.name)
        ? fullCard(type, { required, isUnfolded: unfolded.has(type.name) })
        : headerCard(type),
    );
  const drawn = new Set(cards.map(({ type }) => type.name));
  const isDrawn = ({ from, to, fields }: MapEdge): boolean =>
    drawn.has(from) &&
    drawn.has(to) &&
    (!focus || from === focus || to === focus || fields.some((field) => required.has(field)));
  return detailedLayout(cards, map.edges.filter(isDrawn), frame);
}

function Edge({
  edge,
  points,
  label,
  required,
  emphasis,
}: PlacedEdge & { required: ReadonlySet<string>; emphasis?: string }): ReactNode {
  const lineAt = (index: number): number => (index - edge.properties.length / 2) * LABEL_LINE_HEIGHT;
  return (
    <g className={classes("edge", edge.kind, emphasis)} data-edge={`${edge.from} ${edge.label} ${edge.to}`}>
      <Arrow points={points} />
      {label && (
        <g className="edge-label" transform={`translate(${label.x} ${label.y})`}>
          <rect x={-label.width / 2} y={-label.height / 2} width={label.width} height={label.height} rx={6} />
          <text y={lineAt(0)}>{edge.label}</text>
          {edge.properties.map((property, index) => (
            <text
              key={property}
              y={lineAt(index + 1)}
              data-field={property}
              className={classes("property", required.has(property) && "required")}
            >
              {fieldOf(property)}
            </text>
          ))}
        </g>
      )}
    </g>
  );
}

interface MapDrawingProps {
  readonly map: SchemaMap;
  readonly frame: Size;
  readonly choice?: Choice;
  /** The types that a search has found, while there is one. */
  readonly found?: ReadonlySet<string>;
  readonly onChoose: (choice: Choice | undefined) => void;
}

export function MapDrawing({ map, frame, choice, found, onChoose }: MapDrawingProps): ReactNode {
  const counts = useStore(countsStore);
  const [unfolded, setUnfolded] = useState<ReadonlySet<string>>(new Set());
  const [hovered, setHovered] = useState<string>();
  const aspect = aspectOf(frame);
  const layout = useMemo(
    () => layOut(map, choice, unfolded, { width: aspect, height: 1 }),
    [map, choice, unfolded, aspect],
  );
  const required = useMemo(() => requiredBy(map, choice), [map, choice]);

  const isOverview = isLarge(map) && !choice;
  const pointedAt = isOverview ? hovered : undefined;
  const involved = choice?.field ? new Set([choice.type, ...[...required].map(typeOf)]) : undefined;
  const inFocus = found ?? involved ?? (pointedAt ? neighborhoodOf(map, pointedAt) : undefined);
  const emphasisOf = ({ from, to, fields }: MapEdge): string | undefined => {
    if (fields.some((field) => required.has(field)) || from === pointedAt || to === pointedAt) return "lit";
    return inFocus && "dimmed";
  };
  const toggleFold = (name: string): void =>
    setUnfolded(new Set(unfolded.has(name) ? [...unfolded].filter((each) => each !== name) : [...unfolded, name]));

  return (
    <Canvas
      label="Types and relationships"
      frame={frame}
      bounds={layout.bounds}
      onBackgroundClick={() => onChoose(undefined)}
    >
      <g className={classes(isOverview && "overview", involved && "showing-requirement")}>
        {layout.edges.map((placed, index) => (
          <Edge key={index} {...placed} required={required} emphasis={emphasisOf(placed.edge)} />
        ))}
        {layout.cards.map((card) => (
          <TypeCard
            key={card.type.name}
            card={card}
            count={counts?.get(card.type.name)}
            subgraphs={map.subgraphs}
            choice={choice}
            required={required}
            isDimmed={inFocus !== undefined && !inFocus.has(card.type.name)}
            onChoose={onChoose}
            onHover={setHovered}
            onToggleFold={() => toggleFold(card.type.name)}
          />
        ))}
      </g>
    </Canvas>
  );
}
