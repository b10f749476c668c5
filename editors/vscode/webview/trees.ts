// The views Parse and Ambiguity.
import { stratify, tree as tidyTree } from "d3-hierarchy";
import type { Ambiguity, Parse, Tree } from "../src/protocol";
import { type Child, html, linked, note, svg, verdict } from "./dom";
import { box, BOX_HEIGHT, canvas, labeller } from "./picture";

const LEVEL_HEIGHT = 46;
const SIBLING_GAP = 8;
const COUSIN_GAP = 14;

export function parseView(word: string, parse: Parse): Child[] {
  // Where words are text, a space is a character like any other.
  const isEmpty = word === "";
  if (!parse.accepted) {
    if (isEmpty) return [note("Type a word to see its tree. The empty word is not in the language.")];
    return [verdict("bad", "Rejected"), html("pre", { class: "reason" }, parse.failure ?? parse.text)];
  }
  const subject = isEmpty ? "The empty word is accepted" : "Accepted";
  const count = parse.count === "infinite" ? "infinitely many" : parse.count;
  const weight = parse.probabilityText ? `, ${parse.probabilityText}` : "";
  return [
    parse.count === "1"
      ? verdict("good", `${subject}, with one tree${weight}`)
      : verdict("doubtful", `${subject}, but ambiguous: ${count} trees${weight}`),
    forest(parse.trees),
    asText(parse.text),
  ];
}

export function ambiguityView({ word, trees, text }: Ambiguity): Child[] {
  if (trees.length === 0) return [html("p", { role: "status" }, text)];
  return [
    verdict("doubtful", "Ambiguous: ", html("code", {}, word || "ε"), " has two trees"),
    forest(trees),
    asText(text),
  ];
}

function asText(text: string): HTMLElement {
  return html("details", {}, html("summary", {}, "Derivations, as text"), html("pre", {}, text));
}

function forest(trees: Tree[]): HTMLElement {
  const figures = trees.map((tree, index) =>
    html(
      "figure",
      {},
      trees.length > 1 && html("figcaption", {}, caption(tree, index)),
      drawTree(tree),
      tree.truncated && note("The tree is too large to draw whole."),
    ),
  );
  return html("div", { class: "forest" }, ...figures);
}

function caption({ probabilityText }: Tree, index: number): string {
  return `Tree ${index + 1}${probabilityText ? `, ${probabilityText}` : ""}`;
}

function drawTree(tree: Tree): SVGSVGElement {
  const labelOf = labeller();
  const nodes = tree.nodes.map((node, index) => ({ ...node, index, label: labelOf(node.label) }));
  type Node = (typeof nodes)[number];
  const root = stratify<Node>()
    .id((node) => String(node.index))
    .parentId((node) => node.parent?.toString())(nodes);
  // With nodes one unit wide, the separation is in pixels.
  const placed = tidyTree<Node>()
    .nodeSize([1, LEVEL_HEIGHT])
    .separation(
      (a, b) =>
        (a.data.label.width + b.data.label.width) / 2 + (a.parent === b.parent ? SIBLING_GAP : COUSIN_GAP),
    )(root);

  const branches = placed.links().map(({ source, target }) =>
    svg("line", {
      class: "edge",
      x1: source.x,
      y1: source.y + BOX_HEIGHT / 2,
      x2: target.x,
      y2: target.y - BOX_HEIGHT / 2,
    }),
  );
  const points = placed.descendants().sort((a, b) => a.data.index - b.data.index);
  const boxes = points.map((point) =>
    linked(box(point.data.label, point, point.data.kind), point.data.range),
  );
  const bounds = {
    left: Math.min(...points.map((point) => point.x - point.data.label.width / 2)),
    right: Math.max(...points.map((point) => point.x + point.data.label.width / 2)),
    top: -BOX_HEIGHT / 2,
    bottom: placed.height * LEVEL_HEIGHT + BOX_HEIGHT / 2,
  };
  return canvas("Parse tree", bounds, [...branches, ...boxes]);
}
