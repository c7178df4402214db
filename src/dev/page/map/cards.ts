// What each type's card holds, and how large that makes it. Text is measured by its length.
import type { MapEdge, MapField, MapType } from "../../protocol.js";
import type { Size } from "../drawing/geometry.js";
import { fieldOf } from "./choice.js";

export const HEADER_HEIGHT = 34;
export const ROW_HEIGHT = 20;
export const PADDING = 10;
export const LABEL_LINE_HEIGHT = 15;

/** The width of a character, in each of the fonts of `map.css`. */
const CHARACTER = { title: 8.2, overviewTitle: 10.4, row: 7.2, label: 6.6 };
const ROWS_WHEN_FOLDED = 8;

export interface Card extends Size {
  readonly type: MapType;
  readonly rows: readonly MapField[];
  /** How many fields a folded card leaves out. Unset if the card is too short to fold. */
  readonly omitted?: number;
}

/** Room for the name and the number of nodes. */
const headerWidth = ({ name, hasAccessRules }: MapType): number =>
  name.length * CHARACTER.title + (hasAccessRules ? 16 : 0) + 74;

export function headerCard(type: MapType): Card {
  return { type, rows: [], width: headerWidth(type), height: HEADER_HEIGHT };
}

/** Its name is larger, since the overview is seen from further away. */
export function overviewCard(type: MapType): Card {
  const width =
    type.name.length * CHARACTER.overviewTitle + (type.hasAccessRules ? 16 : 0) + (type.kind === "object" ? 58 : 74);
  return { ...headerCard(type), width };
}

/** A long card is folded to its keys, computed fields and relationships, and whatever is `required`. */
export function fullCard(
  type: MapType,
  { required, isUnfolded }: { required: ReadonlySet<string>; isUnfolded: boolean },
): Card {
  const place = (field: MapField): number => (field.isKey ? 0 : field.subgraph === type.subgraph ? 1 : 2);
  const fields = type.fields.toSorted((a, b) => place(a) - place(b));
  const canFold = fields.length > ROWS_WHEN_FOLDED + 1;
  const isNotable = (field: MapField): number => Number(field.isKey) * 2 + Number(field.kind !== "value");
  const notable = fields.toSorted((a, b) => isNotable(b) - isNotable(a)).slice(0, ROWS_WHEN_FOLDED);
  const isShown = (field: MapField): boolean =>
    !canFold || isUnfolded || notable.includes(field) || required.has(`${type.name}.${field.name}`);
  const rows = fields.filter(isShown);
  const rowWidths = rows.map(
    (field) => (field.name.length + field.type.length + (field.hasAccessRules ? 2 : 0)) * CHARACTER.row + 52,
  );
  const lines = rows.length + Number(canFold);
  return {
    type,
    rows,
    omitted: canFold ? fields.length - rows.length : undefined,
    width: Math.max(headerWidth(type), ...rowWidths),
    height: HEADER_HEIGHT + (lines > 0 ? lines * ROW_HEIGHT + PADDING : 0),
  };
}

/** A line's label has the relationship's type, and its properties beneath. */
export function labelSize({ label, properties }: MapEdge): Size {
  if (!label) return { width: 0, height: 0 };
  const lines = [label, ...properties.map(fieldOf)];
  return {
    width: Math.max(...lines.map(({ length }) => length)) * CHARACTER.label + 14,
    height: lines.length * LABEL_LINE_HEIGHT + 6,
  };
}
