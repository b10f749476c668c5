// What the extension and the panel's page tell each other.
import type { Ambiguity, Graph, LrKind, LrTable, Parse, Railroad, Range, Tables } from "../protocol";

/** What each view shows. A new one needs an entry here, in views.ts, and in the page's `VIEWS`. */
export interface Contents {
  parse: { word: string; parse: Parse; examples: string[] };
  ambiguity: Ambiguity;
  graph: { graph: Graph; expanded: string[] };
  railroad: Railroad;
  tables: Tables | LrTable;
}

export type View = keyof Contents;

export interface Question {
  view: View;
  word: string;
  /** The table that Tables shows. FIRST and FOLLOW come with that of LL(1). */
  table: "ll1" | LrKind;
  /** The nodes of the graph that were clicked, and the focus that it had then. */
  expansion?: { focus: string | null; nodes: string[] };
}

export interface Shown<V extends View = View> {
  view: V;
  content: Contents[V];
}

export type Answer = Shown | { refusal: string };

export type ToPage =
  { type: "question"; question: Question } | { type: "working" } | { type: "answer"; answer: Answer };

export type FromPage =
  | { type: "ready" }
  | { type: "question"; question: Question }
  | { type: "reveal"; range: Range }
  | { type: "save"; name: string; svg: string };
