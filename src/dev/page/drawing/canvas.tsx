import { select } from "d3-selection";
import { zoom, zoomIdentity, type D3ZoomEvent } from "d3-zoom";
import {
  useCallback,
  useLayoutEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactNode,
  type SVGProps,
} from "react";
import { Icon } from "../icons.js";
import { scaleToFit, type Box, type Size } from "./geometry.js";

const MARGIN = 24;
const LARGEST_FIT = 1.2;
const ZOOM_STEP = 1.4;

/** Gives its children the size of the space that it fills, to lay a drawing out for. */
export function Frame({ children }: { children: (size: Size) => ReactNode }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<Size>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      const { width = 0, height = 0 } = entry?.contentRect ?? {};
      if (width > 0 && height > 0) setSize({ width, height });
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return (
    <div ref={element} className="frame">
      {size && children(size)}
    </div>
  );
}

/** The shape of a frame in coarse steps, so that dragging a pane's border does not lay a drawing out at each pixel. */
export const aspectOf = ({ width, height }: Size): number =>
  1.5 ** Math.round(Math.log(width / height) / Math.log(1.5));

/** Makes a shape answer the mouse and the keyboard as a button does. */
export function asButton(label: string, press: () => void): SVGProps<SVGGElement> {
  return {
    role: "button",
    tabIndex: 0,
    "aria-label": label,
    onClick(event) {
      event.stopPropagation();
      press();
    },
    onKeyDown: ({ key }: KeyboardEvent) => (key === "Enter" || key === " ") && press(),
  };
}

interface CanvasProps {
  readonly label: string;
  readonly frame: Size;
  /** Is brought into view whenever it changes. */
  readonly bounds: Box;
  readonly onBackgroundClick: () => void;
  readonly children: ReactNode;
}

/** An SVG drawing that can be panned and zoomed. */
export function Canvas({ label, frame, bounds, onBackgroundClick, children }: CanvasProps): ReactNode {
  const svg = useRef<SVGSVGElement>(null);
  const content = useRef<SVGGElement>(null);
  const [behavior] = useState(() => zoom<SVGSVGElement, unknown>().scaleExtent([0.05, 4]).clickDistance(4));

  useLayoutEffect(() => {
    behavior.on("zoom", ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) =>
      content.current?.setAttribute("transform", transform.toString()),
    );
    if (svg.current) select(svg.current).call(behavior).on("dblclick.zoom", null);
  }, [behavior]);

  const { x, y, width, height } = bounds;
  const fit = useCallback(() => {
    const scale = Math.min(scaleToFit({ width: width + 2 * MARGIN, height: height + 2 * MARGIN }, frame), LARGEST_FIT);
    const transform = zoomIdentity
      .translate(frame.width / 2, frame.height / 2)
      .scale(scale)
      .translate(-x, -y);
    if (svg.current) behavior.transform(select(svg.current), transform);
  }, [behavior, frame, x, y, width, height]);
  useLayoutEffect(fit, [fit]);

  const zoomBy = (factor: number): void => void (svg.current && behavior.scaleBy(select(svg.current), factor));
  return (
    <>
      <svg ref={svg} className="canvas" role="group" aria-label={label} onClick={onBackgroundClick}>
        <g ref={content}>{children}</g>
      </svg>
      <div className="canvas-controls">
        <button aria-label="Zoom in" onClick={() => zoomBy(ZOOM_STEP)}>
          <Icon name="plus" />
        </button>
        <button aria-label="Zoom out" onClick={() => zoomBy(1 / ZOOM_STEP)}>
          <Icon name="minus" />
        </button>
        <button aria-label="Fit to the pane" onClick={fit}>
          <Icon name="fit" />
        </button>
      </div>
    </>
  );
}
