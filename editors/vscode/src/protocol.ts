// The requests that cfg-lsp adds to the LSP, without their prefix `cfg-lsp/` and their `textDocument`.

export interface Requests {
  rewrites: { params: object; result: { form: string; title: string }[] };
  rewrite: { params: { form: string; dropWeights?: boolean }; result: Rewrite };
  steps: { params: { form: string; method?: "textbook" }; result: { markdown: string } };
  summary: { params: object; result: Summary };
  explain: { params: object; result: { markdown: string } };
  export: { params: { to: string }; result: { text: string; remarks: string[] } };
  parse: { params: { word: string }; result: Parse };
  generate: { params: { limit: number }; result: { words: string[]; text: string } };
  ambiguity: { params: { proof?: boolean }; result: Ambiguity };
  compare: {
    params: { otherText: string; otherName: string; otherUri?: string; proof?: boolean };
    result: Comparison;
  };
  /** Each mention of a node in `expanded` shows more of its edges. Without it: the 40 nearest nodes. */
  graph: { params: { position: Position; expanded?: string[] }; result: Graph };
  /** The rule at the position, or before it. */
  railroad: { params: { position: Position }; result: Railroad };
  tables: { params: { position: Position }; result: Tables };
}

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Rewrite {
  title: string;
  version: number;
  edits: { range: Range; newText: string }[];
  text: string;
}

export interface Summary {
  isGrammar: boolean;
  notation: string;
  start: string | null;
  nonterminals: number;
  terminals: number;
  productions: number;
}

/** What a word or a tree has in a grammar with weights. */
export interface Weighed {
  /** 0 if it is too small for a number, and null if it is infinite. */
  probability?: number | null;
  /** To be shown: `probability 2.5e-400`, `weight 12` or `infinite weight`. */
  probabilityText?: string;
}

export interface Parse extends Weighed {
  accepted: boolean;
  /** An integer of any size, or `infinite`. */
  count: string;
  trees: Tree[];
  failure?: string | null;
  text: string;
}

export interface Ambiguity {
  verdict: "ambiguous" | "unambiguous" | "undecided";
  word?: string | null;
  trees: Tree[];
  text: string;
  /** The steps, if they were asked for and something is proved. */
  proof?: string;
}

export interface Comparison {
  verdict: "equal" | "different" | "undecided";
  text: string;
  proof?: string;
}

/** Flat, in preorder. */
export interface Tree extends Weighed {
  nodes: TreeNode[];
  truncated: boolean;
}

export interface TreeNode {
  label: string;
  kind: "nonterminal" | "terminal" | "epsilon";
  parent: number | null;
  range?: Range | null;
}

export interface Graph {
  focus: string | null;
  omitted: number;
  nodes: GraphNode[];
  edges: { from: number; to: number; unit: boolean; useless: boolean }[];
}

export interface GraphNode {
  name: string;
  range?: Range | null;
  start: boolean;
  useless: boolean;
  nullable: boolean;
  undefined: boolean;
  /** How many of its edges are left out, if the request had `expanded`. */
  hiddenEdges: number;
}

/** In pixels from the top left corner, for a monospace font of 13. */
export interface Railroad {
  name: string;
  width: number;
  height: number;
  /** SVG path data. */
  rails: string[];
  /** Each encloses a count or a difference, with its caption. */
  frames: Area[];
  labels: RailroadLabel[];
  /** A syntax error in another rule. */
  error: string | null;
}

export interface RailroadLabel {
  /** A caption has no box. */
  kind: "nonterminal" | "undefined" | "terminal" | "class" | "caption";
  text: string;
  area: Area;
  /** Of a nonterminal: the head of its first rule. */
  range: Range | null;
}

export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Tables {
  omitted: number;
  /** The end of input comes last. */
  terminals: string[];
  rows: TableRow[];
}

export interface TableRow {
  name: string;
  range?: Range | null;
  nullable: boolean;
  first: string[];
  follow: string[];
  /** For each terminal, the alternatives that it predicts. */
  cells: string[][];
}
