import type { ReactNode } from "react";

const circle = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

/** Outlines on a grid of 24. */
export const ICON_PATHS = {
  map: `${circle(5, 6, 3)}${circle(19, 8, 3)}${circle(10, 19, 3)}M8 6.4l8 1.2M6.1 8.8l2.8 7.4M17.1 10.3l-5.2 6.4`,
  caller: `${circle(12, 7.5, 4.5)}M3.5 22a8.5 7.5 0 0 1 17 0`,
  problem: "M12 2.5L1.5 21h21zM12 9.5v5.5M12 17.5v.5",
  key: `${circle(7, 12, 4.5)}M11.5 12H22v4.5M17.5 12v3.5`,
  lock: "M5 11h14v10H5zM8 11V7a4 4 0 0 1 8 0v4",
  arrow: "M4 12h16M14 6l6 6-6 6",
  computed: "M18 4c-4-1-5 1-5.5 4l-1 8c-.5 3-1.5 5-5.5 4M7.5 10h10",
  plus: "M5 12h14M12 5v14",
  minus: "M5 12h14",
  fit: `M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5${circle(12, 12, 2)}`,
  widen: "M14 4h6v6M20 4l-6.5 6.5M10 20H4v-6M4 20l6.5-6.5",
  narrow: "M20 10h-6V4M14 10l6.5-6.5M4 14h6v6M10 14l-6.5 6.5",
};

export function Icon({ name }: { name: keyof typeof ICON_PATHS }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={ICON_PATHS[name]} />
    </svg>
  );
}
