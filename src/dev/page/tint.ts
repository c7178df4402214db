import type { CSSProperties } from "react";

/** GraphiQL's own colours, which follow its theme. Types begin with those that subgraphs come to last. */
const PALETTES = {
  subgraphs: ["info", "primary", "success", "secondary", "warning", "tertiary"],
  types: ["secondary", "warning", "tertiary", "success", "primary", "info"],
};
/** Successive turns by this angle give hues that stay far apart. */
const GOLDEN_ANGLE = 137.5;

export type Palette = keyof typeof PALETTES;

/** Gives an element the colour of `name`, by its place among `names`. Style sheets use it as `hsl(var(--tint))`. */
export function tint(name: string, names: readonly string[], palette: Palette = "subgraphs"): CSSProperties {
  const index = names.indexOf(name);
  const themed = index < 0 ? "neutral" : PALETTES[palette][index];
  const color = themed ? `var(--color-${themed})` : `${(index * GOLDEN_ANGLE) % 360}, 55%, 50%`;
  return { "--tint": color } as CSSProperties;
}
