// The requests that cfg-lsp adds to the LSP, without their prefix `cfg-lsp/` and their `textDocument`.

export interface Requests {
  rewrites: { params: object; result: { form: string; title: string }[] };
  rewrite: { params: { form: string; dropWeights?: boolean }; result: Rewrite };
  steps: { params: { form: string; method?: "textbook" }; result: { markdown: string } };
  summary: { params: object; result: Summary };
  explain: { params: object; result: { markdown: string } };
  export: { params: { to: string }; result: { text: string; remarks: string[] } };
  /** With `trace`, the result's `text` is the run of that parser. */
  parse: { params: { word: string; trace?: "ll1" | "slr1" | "lalr1" | "lr1" | "cyk" }; result: Parse };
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
  /** FIRST, FOLLOW and the LL(1) table round the position. */
  tables: { params: { position: Position }; result: Tables };
  /**
   * A whole table, as `cfg-lsp table --format json` prints it. That command's other kinds can be asked for too.
   * With a `format`, the result is `{ text }`.
   */
  table: { params: { kind: LrKind }; result: LrTable };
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
  /** The guesses that the reading rests on. */
  caveats: string[];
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

/** Whether the grammar is in the class of a table. */
export type Verdict = "yes" | "no" | "undecided";

export interface Tables {
  /** How many nonterminals have no row, and how many terminals no column. */
  omitted: number;
  omittedTerminals: number;
  /** Both are null unless this is the whole table, of a file without a syntax error. */
  verdict: Verdict | null;
  summary: string | null;
  remarks: string[];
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

export type LrKind = "lr0" | "slr1" | "lalr1" | "lr1";

export interface LrTable {
  kind: LrKind;
  verdict: Verdict;
  summary: string;
  remarks: string[];
  conflicts: LrConflict[];
  /** The end of input comes last. */
  terminals: string[];
  nonterminals: string[];
  /** Each one's number is its index, as with the states. */
  productions: { number: number; text: string }[];
  states: LrState[];
}

export interface LrConflict {
  text: string;
  state: number;
}

export interface LrState {
  number: number;
  items: LrItem[];
  /** By terminal: `s4`, `r2` or `acc`. More than one is a conflict. */
  actions: Record<string, string[]>;
  /** By nonterminal. */
  gotos: Record<string, number>;
}

export interface LrItem {
  text: string;
  kernel: boolean;
  lookaheads: string[];
}
