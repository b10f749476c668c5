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
import { type Child, classes, counted, html, linked, note, svg } from "./dom";
import { box, BOX_HEIGHT, canvas, labeller } from "./picture";

const LOOP_SIZE = 18;
const MARKS = ["start", "nullable", "useless", "undefined"] as const;

export function graphView(graph: Graph): Child[] {
  if (graph.nodes.length === 0) return [note("There are no rules yet.")];
  return [
    legend(),
    graph.omitted > 0 &&
      note(
        `Around ${graph.focus ?? "the start symbol"}, without ${counted(graph.omitted, "other nonterminal")}. Click a node, or move the cursor, to look elsewhere.`,
      ),
    html("figure", {}, drawGraph(graph)),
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

function drawGraph(graph: Graph): SVGSVGElement {
  const labelOf = labeller();
  const nodes = graph.nodes.map((node, index) => ({ ...node, id: String(index), label: labelOf(node.name) }));
  const plan = new Layout<GraphLabel, NodeLabel, EdgeLabel>();
  // Long names stack better than they line up.
  const isWide = nodes.length > 12 && nodes.some((node) => node.label.width > 3 * BOX_HEIGHT);
  plan.setGraph({
    rankdir: isWide ? "LR" : "TB",
    nodesep: isWide ? 12 : 32,
    edgesep: 10,
    ranksep: 48,
    marginx: LOOP_SIZE,
  });
  for (const { id, label } of nodes) plan.setNode(id, { width: label.width, height: BOX_HEIGHT });
  // Recursion is common, and a small loop says it better than a routed edge.
  for (const { from, to } of graph.edges) if (from !== to) plan.setEdge(String(from), String(to), {});
  layout(plan);

  const edges = graph.edges.map(({ from, to, unit, useless }) => {
    const d =
      from === to ? loop(plan.node(String(from))) : curve(plan.edge(String(from), String(to)).points ?? []);
    return svg("path", { class: classes({ edge: true, unit, useless }), d, "marker-end": "url(#arrow)" });
  });
  const boxes = nodes.map((node) => {
    const { x = 0, y = 0 } = plan.node(node.id);
    const marks = MARKS.filter((mark) => node[mark]);
    const kind = [
      "nonterminal",
      ...marks,
      classes({ focus: graph.omitted > 0 && node.name === graph.focus }),
    ].join(" ");
    return linked(box(node.label, { x, y }, kind, marks.join(", ")), node.range);
  });
  const { width = 0, height = 0 } = plan.graph();
  return canvas("Dependency graph", { left: 0, top: 0, right: width, bottom: height }, [
    arrowhead(),
    ...edges,
    ...boxes,
  ]);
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

function loop({ x = 0, y = 0, width }: NodeLabel): string {
  return `M ${x + width / 2} ${y - 5} c ${LOOP_SIZE + 4} -12 ${LOOP_SIZE + 4} 22 0 10`;
}

function arrowhead(): SVGElement {
  const shape = { id: "arrow", viewBox: "0 0 8 8", refX: 8, refY: 4, orient: "auto" };
  const size = { markerUnits: "userSpaceOnUse", markerWidth: 8, markerHeight: 8 };
  return svg("marker", { ...shape, ...size }, svg("path", { d: "M 0 0.5 L 8 4 L 0 7.5 z" }));
}
