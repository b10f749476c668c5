// What trees and graphs share: a labelled box, and the canvas around them.
import { svg } from "./dom";

export const BOX_HEIGHT = 24;
const BOX_PADDING = 8;
const LONGEST_LABEL = 36;
const MARGIN = 6;
/** A wide picture shrinks this far to fit, then scrolls. */
const SMALLEST_SCALE = 0.75;
/** As in panel.css. */
const FONT_SIZE = 13;

const ruler = document.createElement("canvas").getContext("2d");

export interface Label {
  full: string;
  shown: string;
  width: number;
}

/** Returns a function that fits texts to boxes, in the editor's font as it is now. */
export function labeller(): (text: string) => Label {
  const family = getComputedStyle(document.body).getPropertyValue("--vscode-editor-font-family");
  if (ruler) ruler.font = `${FONT_SIZE}px ${family || "monospace"}`;
  return (full) => {
    const characters = Array.from(full);
    const half = LONGEST_LABEL / 2;
    const shown =
      characters.length > LONGEST_LABEL
        ? [...characters.slice(0, half), "…", ...characters.slice(-half)].join("")
        : full;
    const width = ruler?.measureText(shown).width ?? shown.length * FONT_SIZE;
    return { full, shown, width: Math.max(width + 2 * BOX_PADDING, BOX_HEIGHT) };
  };
}

export function box(label: Label, centre: { x: number; y: number }, kind: string, remark = ""): SVGGElement {
  return svg(
    "g",
    { class: `node ${kind}`, transform: `translate(${centre.x} ${centre.y})` },
    svg("title", {}, remark ? `${label.full}: ${remark}` : label.full),
    svg("rect", { x: -label.width / 2, y: -BOX_HEIGHT / 2, width: label.width, height: BOX_HEIGHT, rx: 5 }),
    svg("text", {}, label.shown),
  );
}

export function canvas(
  name: string,
  bounds: { left: number; top: number; right: number; bottom: number },
  parts: SVGElement[],
): SVGSVGElement {
  const width = bounds.right - bounds.left + 2 * MARGIN;
  const height = bounds.bottom - bounds.top + 2 * MARGIN;
  const viewBox = `${bounds.left - MARGIN} ${bounds.top - MARGIN} ${width} ${height}`;
  const picture = svg("svg", { role: "group", "aria-label": name, viewBox, width }, ...parts);
  picture.style.minWidth = `${width * SMALLEST_SCALE}px`;
  return picture;
}
