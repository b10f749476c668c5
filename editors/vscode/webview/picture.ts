// What trees and graphs share: labelled boxes, in a picture.
import { svg } from "./dom";

export const BOX_HEIGHT = 24;
const BOX_PADDING = 8;
const LONGEST_LABEL = 36;

/** As in pictures.css. */
const FONT_SIZE = 13;

const ruler = document.createElement("canvas").getContext("2d");

export interface Point {
  x: number;
  y: number;
}

export interface Picture {
  /** For a screen reader. */
  title: string;
  /** Ends the name of the file that it is saved in. */
  name: string;
  bounds: Point & { width: number; height: number };
  parts: SVGElement[];
  /** What stays in sight if not all of it can. */
  interest: Point;
}

export interface Label {
  full: string;
  shown: string;
  width: number;
}

/** Returns a function that fits texts to boxes, in the editor's font as it is now. */
export function labeller(): (text: string) => Label {
  const family = getComputedStyle(document.body).getPropertyValue("--vscode-editor-font-family");
  if (ruler) ruler.font = `${FONT_SIZE}px ${family || "monospace"}`;
  return (text) => {
    // These have no shape, and XML cannot hold them.
    const full = text.replace(
      /[\p{Cc}\ufffe\uffff]/gu,
      (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    const characters = Array.from(full);
    const half = LONGEST_LABEL / 2;
    const shown =
      characters.length > LONGEST_LABEL
        ? [...characters.slice(0, half), "…", ...characters.slice(-half)].join("")
        : full;
    return { full, shown, width: Math.max(widthOf(shown) + 2 * BOX_PADDING, BOX_HEIGHT) };
  };
}

/** In the font that the last labeller found. */
export function widthOf(text: string): number {
  return ruler?.measureText(text).width ?? text.length * FONT_SIZE;
}

export function box(label: Label, centre: Point, kind: string, remark = ""): SVGGElement {
  return svg(
    "g",
    { class: `node ${kind}`, transform: `translate(${centre.x} ${centre.y})` },
    svg("title", {}, remark ? `${label.full}: ${remark}` : label.full),
    svg("rect", { x: -label.width / 2, y: -BOX_HEIGHT / 2, width: label.width, height: BOX_HEIGHT, rx: 5 }),
    svg("text", {}, label.shown),
  );
}
