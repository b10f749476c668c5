// Draws one parse tree.
import { hierarchy, tree as tidyTree } from "d3-hierarchy";
import { classes, linked, svg } from "./dom";
import type { Branch } from "./parting";
import { box, BOX_HEIGHT, labeller, type Picture } from "./picture";

const LEVEL_HEIGHT = 46;
const SIBLING_GAP = 8;
const COUSIN_GAP = 14;

interface Options {
  marked?: Branch | undefined;
  /** Whether a subtree is drawn as a triangle over its text. */
  isFolded?: (branch: Branch) => boolean;
}

/** A node as it is drawn. The text under a triangle has the branch of the node above it. */
interface Drawn {
  branch: Branch;
  isText: boolean;
}

export function drawTree(root: Branch, { marked, isFolded }: Options): Picture & { hasFolds: boolean } {
  const below = ({ branch, isText }: Drawn): Drawn[] => {
    if (isText) return [];
    if (branch !== root && isFolded?.(branch)) return [{ branch, isText: true }];
    return branch.children.map((child) => ({ branch: child, isText: false }));
  };
  const labelOf = labeller();
  const labelled = (drawn: Drawn) => ({
    ...drawn,
    label: labelOf(drawn.isText ? drawn.branch.words.join(" ") || "ε" : drawn.branch.node.label),
  });
  const nodes = hierarchy(labelled({ branch: root, isText: false }), (drawn) => below(drawn).map(labelled));
  // With nodes one unit wide, the separation is in pixels.
  const placed = tidyTree<typeof nodes.data>()
    .nodeSize([1, LEVEL_HEIGHT])
    .separation(
      (a, b) =>
        (a.data.label.width + b.data.label.width) / 2 + (a.parent === b.parent ? SIBLING_GAP : COUSIN_GAP),
    )(nodes);

  const edges = placed.links().map(({ source, target }) => {
    const [top, bottom] = [source.y + BOX_HEIGHT / 2, target.y - BOX_HEIGHT / 2];
    const half = target.data.isText ? target.data.label.width / 2 - 4 : 0;
    return svg("path", {
      class: classes({ edge: true, parting: source.data.branch === marked }),
      d: `M ${source.x} ${top} L ${target.x - half} ${bottom}${half ? ` h ${2 * half} z` : ""}`,
    });
  });
  const points: (typeof placed)[] = [];
  placed.eachBefore((point) => points.push(point));
  const boxes = points.map((point) => {
    const { branch, isText, label } = point.data;
    const kind = classes({
      [isText ? "terminal folded" : branch.node.kind]: true,
      parting: branch === marked,
    });
    return linked(box(label, point, kind, branch === marked ? "the trees part here" : ""), branch.node.range);
  });
  const left = Math.min(...points.map((point) => point.x - point.data.label.width / 2));
  const right = Math.max(...points.map((point) => point.x + point.data.label.width / 2));
  return {
    title: "Parse tree",
    name: "tree",
    bounds: {
      x: left,
      y: -BOX_HEIGHT / 2,
      width: right - left,
      height: placed.height * LEVEL_HEIGHT + BOX_HEIGHT,
    },
    parts: [...edges, ...boxes],
    interest: points.find((point) => point.data.branch === marked) ?? placed,
    hasFolds: points.some((point) => point.data.isText),
  };
}
