// The view Graph: which nonterminal uses which.
import {
  type EdgeLabel,
  Graph as Layout,
  type GraphLabel,
  layout,
  type NodeLabel,
  type Point,
} from "@dagrejs/dagre";
import type { Graph } from "../src/protocol";
import { button, type Child, classes, counted, html, linked, note, pressable, send, svg } from "./dom";
import { figure } from "./figure";
import { box, BOX_HEIGHT, labeller, type Picture, widthOf } from "./picture";

const LOOP_SIZE = 18;
const MARKS = ["start", "nullable", "useless", "undefined"] as const;

/** Asks for the graph again, with these nodes expanded. */
type Expand = (names: string[]) => void;

export function graphView(graph: Graph, expanded: string[], expand: Expand): Child[] {
  if (graph.nodes.length === 0) return [note("There are no rules yet.")];
  if (graph.omitted === 0 && expanded.length === 0 && graph.nodes.every((node) => node.hiddenEdges === 0)) {
    return [legend(), figure(drawGraph(graph))];
  }
  const collapse = button({ class: "inline" }, "Collapse", () => {
    expand([]);
  });
  const total = counted(graph.omitted + graph.nodes.length, "nonterminal");
  return [
    legend(),
    note("Click a node for more of its neighbours; Ctrl-click or ⌘-click it to go to its rule."),
    figure(
      drawGraph(graph, { expanded, expand }),
      `Around ${graph.focus ?? "the start symbol"}: ${graph.nodes.length} of ${total}`,
      expanded.length > 0 && collapse,
    ),
  ];
}

function legend(): HTMLElement {
  const marks = MARKS.map((mark) => html("li", { class: `key ${mark}` }, mark));
  return html(
    "ul",
    { class: "legend" },
    ...marks,
    html("li", { class: "key-line" }, "uses"),
    html("li", { class: "key-line unit" }, "unit production"),
  );
}

/** `part` is given if this is not the whole graph. */
function drawGraph(graph: Graph, part?: { expanded: string[]; expand: Expand }): Picture {
  const labelOf = labeller();
  const nodes = graph.nodes.map((node, index) => {
    const label = labelOf(node.name);
    const more = node.hiddenEdges > 0 ? ` +${node.hiddenEdges}` : "";
    const width = label.width + widthOf(more);
    return { ...node, id: String(index), more, label: { ...label, width } };
  });
  const plan = new Layout<GraphLabel, NodeLabel, EdgeLabel>();
  // Long names stack better than they line up, and so do the many neighbours of one symbol.
  const isWide = !!part || (nodes.length > 12 && nodes.some((node) => node.label.width > 3 * BOX_HEIGHT));
  plan.setGraph({
    rankdir: isWide ? "LR" : "TB",
    nodesep: isWide ? 12 : 32,
    edgesep: 10,
    ranksep: 48,
    marginx: LOOP_SIZE,
    marginy: LOOP_SIZE / 2,
  });
  // The layout puts the last first.
  for (const { id, label } of [...nodes].reverse())
    plan.setNode(id, { width: label.width, height: BOX_HEIGHT });
  // Recursion is common, and a small loop says it better than a routed edge.
  for (const { from, to } of [...graph.edges].reverse())
    if (from !== to) plan.setEdge(String(from), String(to), {});
  layout(plan);

  const edges = graph.edges.map(({ from, to, unit, useless }) => {
    const d =
      from === to ? loop(plan.node(String(from))) : curve(plan.edge(String(from), String(to)).points ?? []);
    return svg("path", { class: classes({ edge: true, unit, useless }), d, "marker-end": "url(#arrow)" });
  });
  const boxes = nodes.map((node) => {
    const { x = 0, y = 0 } = plan.node(node.id);
    const marks = MARKS.filter((mark) => node[mark]);
    const kind = ["nonterminal", ...marks, classes({ focus: !!part && node.name === graph.focus })].join(" ");
    const remarks = node.more ? [...marks, counted(node.hiddenEdges, "more edge")] : marks;
    const drawn = box(node.label, { x, y }, kind, remarks.join(", "));
    if (node.more) drawn.querySelector("text")?.append(svg("tspan", {}, node.more));
    if (!part) return linked(drawn, node.range);
    return pressable(drawn, "button", ({ ctrlKey, metaKey }) => {
      if ((ctrlKey || metaKey) && node.range) send({ type: "reveal", range: node.range });
      else if (node.more) part.expand([...part.expanded, node.name]);
    });
  });
  const { width = 0, height = 0 } = plan.graph();
  const centre = nodes.find((node) => node.name === (part?.expanded.at(-1) ?? graph.focus));
  const { x = 0, y = 0 } = plan.node(centre?.id ?? "0");
  return {
    title: "Dependency graph",
    name: "graph",
    bounds: { x: 0, y: 0, width, height },
    parts: [arrowhead(), ...edges, ...boxes],
    interest: { x, y },
  };
}

/** From the first point to the last, rounding the corners between. */
function curve(points: Point[]): string {
  const steps = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0) return `M ${x} ${y}`;
    return next ? `Q ${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}` : `L ${x} ${y}`;
  });
  return steps.join(" ");
}

/** Round the top right corner, where few edges leave. */
function loop({ x = 0, y = 0, width }: NodeLabel): string {
  return `M ${x + width / 2 - 8} ${y - BOX_HEIGHT / 2} c 6 -16 ${LOOP_SIZE + 16} 2 8 6`;
}

function arrowhead(): SVGElement {
  const shape = { id: "arrow", viewBox: "0 0 8 8", refX: 8, refY: 4, orient: "auto" };
  const size = { markerUnits: "userSpaceOnUse", markerWidth: 8, markerHeight: 8 };
  return svg("marker", { ...shape, ...size }, svg("path", { d: "M 0 0.5 L 8 4 L 0 7.5 z" }));
}
