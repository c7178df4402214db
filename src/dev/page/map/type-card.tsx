import type { ReactNode } from "react";
import type { MapField } from "../../protocol.js";
import { asButton } from "../drawing/canvas.js";
import { classes, counted } from "../format.js";
import { ICON_PATHS } from "../icons.js";
import { tint } from "../tint.js";
import { HEADER_HEIGHT, PADDING, ROW_HEIGHT } from "./cards.js";
import type { Choice } from "./choice.js";
import type { PlacedCard } from "./layout.js";

const RADIUS = 8;
const FIELD_ICONS = { value: undefined, relationship: "arrow", computed: "computed", cypher: "computed" } as const;
const compact = new Intl.NumberFormat("en", { notation: "compact" });

interface TypeCardProps {
  readonly card: PlacedCard;
  readonly count?: number;
  readonly subgraphs: readonly string[];
  readonly choice?: Choice;
  readonly required: ReadonlySet<string>;
  readonly isDimmed: boolean;
  readonly onChoose: (choice: Choice) => void;
  readonly onHover: (type: string | undefined) => void;
  readonly onToggleFold: () => void;
}

function Glyph({ name, x }: { name: keyof typeof ICON_PATHS; x: number }): ReactNode {
  return <path className={`glyph glyph-${name}`} d={ICON_PATHS[name]} transform={`translate(${x} -6) scale(0.5)`} />;
}

/** The header's background, whose lower corners are round only where they are the card's too. */
function bandOf({ width, height }: PlacedCard): string {
  const corner = (radius: number, x: number, y: number): string =>
    `a${radius} ${radius} 0 0 1 ${x * radius} ${y * radius}`;
  const lower = height > HEADER_HEIGHT ? 0 : RADIUS;
  return `M0 ${RADIUS}${corner(RADIUS, 1, -1)}H${width - RADIUS}${corner(RADIUS, 1, 1)}
    V${HEADER_HEIGHT - lower}${corner(lower, -1, 1)}H${lower}${corner(lower, -1, -1)}z`;
}

const rowAt = (index: number): string => `translate(0 ${HEADER_HEIGHT + PADDING / 2 + (index + 0.5) * ROW_HEIGHT})`;

function FieldRow({ field, index, ...props }: TypeCardProps & { field: MapField; index: number }): ReactNode {
  const { card, choice, required, subgraphs, onChoose } = props;
  const { type, width } = card;
  const coordinate = `${type.name}.${field.name}`;
  const icon = field.isKey ? "key" : FIELD_ICONS[field.kind];
  const choose = (): void => onChoose({ type: type.name, field: field.name });
  return (
    <g
      className={classes(
        "field",
        required.has(coordinate) && "required",
        choice?.type === type.name && choice.field === field.name && "chosen",
        field.subgraph !== type.subgraph && "contributed",
      )}
      data-field={coordinate}
      style={tint(field.subgraph, subgraphs)}
      transform={rowAt(index)}
      {...(field.kind === "computed" && asButton(`What ${coordinate} requires`, choose))}
    >
      <title>{`${coordinate}: ${field.type}, from ${field.subgraph}`}</title>
      <rect x={4} y={1 - ROW_HEIGHT / 2} width={width - 8} height={ROW_HEIGHT - 2} rx={4} />
      {icon ? <Glyph name={icon} x={PADDING} /> : <circle cx={PADDING + 6} r={2} />}
      <text className="field-name" x={PADDING + 18}>
        {field.name}
      </text>
      {field.hasAccessRules && <Glyph name="lock" x={width - PADDING - 12} />}
      <text className="field-type" x={width - PADDING - (field.hasAccessRules ? 16 : 0)}>
        {field.type}
      </text>
    </g>
  );
}

export function TypeCard(props: TypeCardProps): ReactNode {
  const { card, count, subgraphs, choice, isDimmed, onChoose, onHover, onToggleFold } = props;
  const { type, rows, omitted, x, y, width, height } = card;
  const isChosen = choice?.type === type.name && !choice.field;
  const foldLabel = omitted ? `${omitted} more` : "fewer";
  const keys = type.fields.filter(({ isKey }) => isKey).map(({ name }) => `key ${name}`);
  return (
    <g
      className={classes("card", type.kind, isChosen && "chosen", isDimmed && "dimmed")}
      data-type={type.name}
      style={tint(type.subgraph, subgraphs)}
      transform={`translate(${x - width / 2} ${y - height / 2})`}
      onMouseEnter={() => onHover(type.name)}
      onMouseLeave={() => onHover(undefined)}
    >
      <rect className="card-body" width={width} height={height} rx={RADIUS} />
      <g className="card-header" {...asButton(`Query ${type.name}`, () => onChoose({ type: type.name }))}>
        <title>
          {[
            `${type.name}, in ${type.subgraph}`,
            ...keys,
            ...(count === undefined ? [] : [counted(count, "node")]),
          ].join("\n")}
        </title>
        <path className="card-band" d={bandOf(card)} />
        <g transform={`translate(0 ${HEADER_HEIGHT / 2})`}>
          {type.hasAccessRules && <Glyph name="lock" x={PADDING} />}
          <text className="card-name" x={PADDING + (type.hasAccessRules ? 18 : 2)}>
            {type.name}
          </text>
          <text className="card-count" x={width - PADDING}>
            {type.kind === "object" ? count !== undefined && compact.format(count) : type.kind}
          </text>
        </g>
      </g>
      {rows.map((field, index) => (
        <FieldRow key={field.name} field={field} index={index} {...props} />
      ))}
      {omitted !== undefined && (
        <g
          className="field fold"
          transform={rowAt(rows.length)}
          {...asButton(`${type.name}: ${foldLabel}`, onToggleFold)}
        >
          <rect x={4} y={1 - ROW_HEIGHT / 2} width={width - 8} height={ROW_HEIGHT - 2} rx={4} />
          <text x={PADDING + 18}>{foldLabel}…</text>
        </g>
      )}
      <rect className="card-outline" width={width} height={height} rx={RADIUS} />
    </g>
  );
}
