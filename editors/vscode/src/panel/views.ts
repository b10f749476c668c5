// What the server is asked for each view of the panel.
import type { Position, Requests } from "../protocol";
import type { Contents, Question, View } from "./messages";

const EXAMPLES = 6;

type Ask = <Method extends keyof Requests>(
  method: Method,
  params: Requests[Method]["params"],
) => Promise<Requests[Method]["result"]>;

interface Source<Content> {
  /** Without it, a move of the cursor asks nothing. */
  followsCursor?(question: Question): boolean;
  fetch(ask: Ask, question: Question, position: Position): Promise<Content>;
}

export const SOURCES: { [V in View]: Source<Contents[V]> } = {
  parse: {
    async fetch(ask, { word }) {
      const [parse, examples] = await Promise.all([
        ask("parse", { word }),
        ask("generate", { limit: EXAMPLES }).then(
          ({ words }) => words,
          () => [],
        ),
      ]);
      return { word, parse, examples };
    },
  },
  ambiguity: { fetch: (ask) => ask("ambiguity", {}) },
  graph: {
    followsCursor: () => true,
    async fetch(ask, { expansion }, position) {
      const graph = await ask("graph", { position, expanded: [] });
      // What was opened round another symbol says nothing of this one.
      if (expansion?.focus !== graph.focus) return { graph, expanded: [] };
      const expanded = expansion.nodes;
      return { graph: await ask("graph", { position, expanded }), expanded };
    },
  },
  railroad: { followsCursor: () => true, fetch: (ask, _, position) => ask("railroad", { position }) },
  tables: {
    followsCursor: ({ table }) => table === "ll1",
    fetch: (ask, { table }, position) =>
      table === "ll1" ? ask("tables", { position }) : ask("table", { kind: table }),
  },
};
