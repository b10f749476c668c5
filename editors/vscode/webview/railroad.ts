// The view Railroad: the rule at the cursor, as the server has laid it out.
import type { Railroad, RailroadLabel } from "../src/protocol";
import { type Child, html, linked, note, svg } from "./dom";
import { figure } from "./figure";
import { box, labeller, widthOf } from "./picture";

const REMARKS: Partial<Record<RailroadLabel["kind"], string>> = {
  undefined: "it has no rule",
  class: "a class or a description, not this text itself",
};

export function railroadView(diagram: Railroad): Child[] {
  const { name, width, height, rails, frames, labels, error, caveats } = diagram;
  const title = labeller()(name).full;
  const parts = [
    ...frames.map((area) => svg("rect", { class: "bounds", ...area })),
    ...rails.map((d) => svg("path", { class: "rail", d })),
    ...labels.map(drawLabel),
  ];
  const picture = {
    title: `Railroad diagram of ${title}`,
    name: name.replace(/[^\p{L}\p{N}_-]+/gu, "_").slice(0, 60),
    bounds: { x: 0, y: 0, width, height },
    parts: [svg("g", { class: "railroad" }, ...parts)],
    interest: { x: 0, y: 0 },
  };
  return [
    note(error ? `Elsewhere, ${error}` : "The rule at the cursor. Click a nonterminal to go to its rule."),
    ...caveats.map((caveat) => note(caveat)),
    figure(picture, html("code", {}, title)),
  ];
}

function drawLabel({ kind, text, area, range }: RailroadLabel): SVGElement {
  const centre = { x: area.x + area.width / 2, y: area.y + area.height / 2 };
  const marks = kind === "undefined" ? "nonterminal undefined" : kind === "class" ? "terminal class" : kind;
  const drawn = box({ full: text, shown: text, width: area.width }, centre, marks, REMARKS[kind]);
  // The server has made room for a monospace font, and the editor's may be wider.
  const room = area.width - 4;
  if (widthOf(text) > room) {
    const element = drawn.querySelector("text");
    element?.setAttribute("textLength", String(room));
    element?.setAttribute("lengthAdjust", "spacingAndGlyphs");
  }
  return linked(drawn, range);
}
