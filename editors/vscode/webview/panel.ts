// The page of the panel: tabs, and the word or the kind of table, above; the answer below.
import type { Answer, Contents, Question, Shown, ToPage, View } from "../src/panel/messages";
import { button, type Child, html, note, send } from "./dom";
import { graphView } from "./graph";
import { lrView } from "./lr";
import { railroadView } from "./railroad";
import { tablesView } from "./tables";
import { ambiguityView, parseView } from "./trees";

/** In the order of the tabs. */
const VIEWS: { [V in View]: { title: string; draw(content: Contents[V]): Child[] } } = {
  parse: {
    title: "Parse",
    draw({ word, parse, examples }) {
      showExamples(examples);
      return parseView(word, parse);
    },
  },
  ambiguity: { title: "Ambiguity", draw: ambiguityView },
  graph: {
    title: "Graph",
    draw: ({ graph, expanded }) =>
      graphView(graph, expanded, (nodes) => {
        ask({ expansion: { focus: graph.focus, nodes } });
      }),
  },
  railroad: { title: "Railroad", draw: railroadView },
  tables: { title: "Tables", draw: (table) => ("states" in table ? lrView(table) : tablesView(table)) },
};

const TABLES: Record<Question["table"], string> = {
  ll1: "LL(1)",
  lr0: "LR(0)",
  slr1: "SLR(1)",
  lalr1: "LALR(1)",
  lr1: "LR(1)",
};

let question: Question = { view: "parse", word: "", table: "ll1" };
/** Drawing the same answer again would lose where the user has scrolled and zoomed to. */
let drawn = "";

const tabs = (Object.keys(VIEWS) as View[]).map((view) => ({
  view,
  button: button({ role: "tab" }, VIEWS[view].title, () => {
    ask({ view });
  }),
}));
const input = html("input", {
  "aria-label": "Word",
  placeholder: "A word, with spaces between its terminals",
  spellcheck: "false",
});
input.oninput = () => {
  ask({ word: input.value });
};
const examples = html("div", { class: "examples" });
const form = html("div", { class: "word" }, input, examples);
const tables = (Object.keys(TABLES) as Question["table"][]).map((table) => ({
  table,
  button: button({}, TABLES[table], () => {
    ask({ table });
  }),
}));
const kinds = html(
  "div",
  { class: "kinds", role: "group", "aria-label": "Kind of table" },
  ...tables.map((kind) => kind.button),
);
const main = html("main", { role: "tabpanel" });
document.body.append(html("nav", { role: "tablist" }, ...tabs.map((tab) => tab.button)), form, kinds, main);

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  main.ariaBusy = String(data.type !== "answer");
  if (data.type === "question") showQuestion(data.question);
  else if (data.type === "answer") showAnswer(data.answer);
});
send({ type: "ready" });

function ask(change: Partial<Question>): void {
  showQuestion({ ...question, ...change });
  send({ type: "question", question });
}

function showQuestion(next: Question): void {
  if (next.view !== question.view || next.table !== question.table) {
    main.replaceChildren();
    drawn = "";
  }
  question = next;
  for (const { view, button } of tabs) button.ariaSelected = String(view === question.view);
  for (const { table, button } of tables) button.ariaPressed = String(table === question.table);
  kinds.hidden = question.view !== "tables";
  form.hidden = question.view !== "parse";
  if (input.value !== question.word) input.value = question.word;
  if (!form.hidden && document.hasFocus()) input.focus();
}

function showAnswer(answer: Answer): void {
  const key = JSON.stringify(answer);
  if (key === drawn || ("view" in answer && answer.view !== question.view)) return;
  drawn = key;
  showExamples([]);
  const parts = "view" in answer ? draw(answer) : [note(answer.refusal)];
  main.replaceChildren(...parts.filter((child) => child !== false));
}

function draw<V extends View>({ view, content }: Shown<V>): Child[] {
  return VIEWS[view].draw(content);
}

function showExamples(words: string[]): void {
  const buttons = words.map((word) =>
    button({ title: word }, word || "ε", () => {
      ask({ word });
    }),
  );
  examples.replaceChildren(...(buttons.length > 0 ? ["Try", ...buttons] : []));
}
