import type { ReactNode } from "react";
import { tint, type Palette } from "../tint.js";

/** Says which name each colour stands for. */
export function Legend({ names, of }: { names: readonly string[]; of: Palette }): ReactNode {
  return (
    <ul className="legend" aria-label={`Colours of the ${of}`}>
      {names.map((name) => (
        <li key={name} style={tint(name, names, of)}>
          {name}
        </li>
      ))}
    </ul>
  );
}
