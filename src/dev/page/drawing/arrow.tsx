import type { ReactNode } from "react";
import { curveThrough, type Point } from "./geometry.js";

/** A line with a head at its last point. The head is a shape and not a marker, so that it takes the line's colour. */
export function Arrow({ points }: { points: readonly Point[] }): ReactNode {
  const [before, tip] = points.slice(-2);
  if (!before || !tip) return null;
  const angle = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  return (
    <>
      <path className="arrow-line" d={curveThrough(points)} />
      <path className="arrow-head" d="M0 0L-8 3.5V-3.5z" transform={`translate(${tip.x} ${tip.y}) rotate(${angle})`} />
    </>
  );
}
