// What the extension and the panel's page tell each other.
import type { Ambiguity, Graph, Parse, Range, Tables } from "../protocol";

export type View = "parse" | "ambiguity" | "graph" | "tables";

export interface Question {
  view: View;
  word: string;
}

export type Answer =
  | { kind: "parse"; word: string; parse: Parse; examples: string[] }
  | { kind: "ambiguity"; ambiguity: Ambiguity }
  | { kind: "graph"; graph: Graph }
  | { kind: "tables"; tables: Tables }
  | { kind: "refusal"; reason: string };

export type ToPage =
  { type: "question"; question: Question } | { type: "working" } | { type: "answer"; answer: Answer };

export type FromPage =
  { type: "ready" } | { type: "question"; question: Question } | { type: "reveal"; range: Range };
