// Where two trees of one word part.
import type { Tree, TreeNode } from "../src/protocol";

export interface Branch {
  node: TreeNode;
  children: Branch[];
  /** The text of the terminals below it. */
  words: string[];
  /** Its nodes, itself included. */
  size: number;
  /** Equal for equal subtrees, in either tree. */
  shape: number;
}

export interface Parting {
  /** What both trees share above it, from the root down. */
  path: Branch[];
  /** The same symbol over the same text, derived in two ways. */
  branches: [Branch, Branch];
}

/** The roots of the trees. */
export function nest(trees: Tree[]): Branch[] {
  const shapes = new Map<string, number>();
  return trees.flatMap((tree) => {
    const branches = tree.nodes.map((node): Branch => ({ node, children: [], words: [], size: 1, shape: 0 }));
    for (const branch of branches) branches[branch.node.parent ?? -1]?.children.push(branch);
    // The nodes are in preorder, so backwards each comes after its children.
    for (const branch of [...branches].reverse()) {
      const { node, children } = branch;
      // A class is labelled `[0-9] → 4`.
      const own = node.kind === "terminal" ? node.label.split(" → ").slice(-1) : [];
      branch.words = own.concat(children.flatMap((child) => child.words));
      branch.size += children.reduce((sum, child) => sum + child.size, 0);
      const key = JSON.stringify([node.label, rule(branch), children.map((child) => child.shape)]);
      branch.shape = shapes.get(key) ?? shapes.size;
      shapes.set(key, branch.shape);
    }
    return branches.slice(0, 1);
  });
}

/** The first place at which the trees apply different alternatives, or divide the text differently. */
export function parting(one: Branch, other: Branch): Parting | undefined {
  if (one.shape === other.shape) return undefined;
  const path: Branch[] = [];
  while (step(one) === step(other)) {
    const others = other.children;
    const index = one.children.findIndex((child, at) => child.shape !== others[at]?.shape);
    const [left, right] = [one.children[index], others[index]];
    if (!left || !right) break;
    path.push(one);
    [one, other] = [left, right];
  }
  return { path, branches: [one, other] };
}

/** The shapes of all subtrees. */
export function shapesIn(root: Branch): Set<number> {
  const all = [root];
  for (const branch of all) all.push(...branch.children);
  return new Set(all.map((branch) => branch.shape));
}

/** A leaf's range only says where it stands. */
function rule({ node }: Branch): unknown {
  return node.kind === "nonterminal" ? node.range : null;
}

function step(branch: Branch): string {
  const parts = branch.children.map(({ node, words }) => [node.label, words.join("")]);
  return JSON.stringify([rule(branch), parts]);
}
