// A picture in a frame, to drag, zoom and save.
import { select } from "d3-selection";
import { zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import { button, type Child, html, send, svg } from "./dom";
import type { Picture } from "./picture";
import { standalone } from "./standalone";

const MARGIN = 10;
/** A picture shrinks this far to fit. Beyond that its labels cannot be read, so only a part is shown. */
const SMALLEST_LEGIBLE_SCALE = 0.55;
const SCALES: [number, number] = [0.01, 4];
const ZOOM_STEP = 1.4;
const PAN_STEP = 40;
const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

interface Size {
  width: number;
  height: number;
}

/** The scale at which all of the picture is in a frame of this size. It is never enlarged. */
export function scaleToFit({ bounds }: Picture, frame: Size): number {
  const room = (side: keyof Size) => (frame[side] - 2 * MARGIN) / bounds[side];
  return Math.max(Math.min(room("width"), room("height"), 1), SCALES[0]);
}

export function figure(picture: Picture, ...caption: Child[]): HTMLElement {
  const content = svg("g", {}, ...picture.parts);
  const frame = svg("svg", { role: "group", "aria-label": picture.title, tabindex: 0 }, content);
  const target = select(frame);
  let isMoved = false;
  const camera = zoom<SVGSVGElement, unknown>()
    .scaleExtent(SCALES)
    .extent(() => [
      [0, 0],
      [frame.clientWidth, frame.clientHeight],
    ])
    .clickDistance(3)
    .on("zoom", () => {
      isMoved = true;
      content.setAttribute("transform", zoomTransform(frame).toString());
    });
  // A node takes each click of a double one.
  target.call(camera).on("dblclick.zoom", null);

  const fit = (smallestScale: number) => {
    const { bounds, interest } = picture;
    const size = frame.getBoundingClientRect();
    const scale = Math.max(scaleToFit(picture, size), smallestScale);
    const shift = (axis: "x" | "y", side: keyof Size) => {
      const spare = size[side] - 2 * MARGIN - bounds[side] * scale;
      const centred = size[side] / 2 - MARGIN - (interest[axis] - bounds[axis]) * scale;
      const start = spare < 0 ? Math.max(spare, Math.min(centred, 0)) : axis === "x" ? spare / 2 : 0;
      return MARGIN + start - bounds[axis] * scale;
    };
    camera.transform(target, zoomIdentity.translate(shift("x", "width"), shift("y", "height")).scale(scale));
  };
  new ResizeObserver(() => {
    if (isMoved || !frame.isConnected) return;
    fit(SMALLEST_LEGIBLE_SCALE);
    isMoved = false;
  }).observe(frame);

  const pan = (x: number, y: number) => {
    const { k } = zoomTransform(frame);
    camera.translateBy(target, x / k, y / k);
  };
  frame.onkeydown = (event) => {
    const direction = ARROWS[event.key];
    if (!direction) return;
    event.preventDefault();
    pan(direction[0] * PAN_STEP, direction[1] * PAN_STEP);
  };
  // The Tab key also reaches nodes that are out of sight.
  content.addEventListener("keyup", ({ key, target: node }) => {
    if (key !== "Tab" || !(node instanceof Element)) return;
    const [inner, outer] = [node.getBoundingClientRect(), frame.getBoundingClientRect()];
    const beyond = (low: "left" | "top", high: "right" | "bottom") =>
      Math.max(outer[low] - inner[low], 0) + Math.min(outer[high] - inner[high], 0);
    pan(beyond("left", "right"), beyond("top", "bottom"));
  });

  const tool = (label: string, text: string, run: () => void) =>
    button({ "aria-label": label, title: label }, text, run);
  const tools = html(
    "span",
    { class: "tools" },
    tool("Zoom out", "−", () => {
      camera.scaleBy(target, 1 / ZOOM_STEP);
    }),
    tool("Zoom in", "+", () => {
      camera.scaleBy(target, ZOOM_STEP);
    }),
    tool("Fit in the frame", "Fit", () => {
      fit(0);
    }),
    tool("Save as SVG", "SVG", () => {
      send({ type: "save", name: picture.name, svg: standalone(picture, content) });
    }),
  );
  return html(
    "figure",
    {},
    html("figcaption", {}, html("span", {}, ...caption), tools),
    html("div", { class: "frame" }, frame),
  );
}
