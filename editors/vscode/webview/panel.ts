// The page of the panel: tabs and the word above, the answer below.
import type { Answer, Question, ToPage, View } from "../src/panel/messages";
import { type Child, html, note, send } from "./dom";
import { graphView } from "./graph";
import { tablesView } from "./tables";
import { ambiguityView, parseView } from "./trees";

const TITLES: Record<View, string> = {
  parse: "Parse",
  ambiguity: "Ambiguity",
  graph: "Graph",
  tables: "Tables",
};

let question: Question = { view: "parse", word: "" };
/** Drawing the same answer again would lose the scroll position. */
let drawn = "";

const tabs = (Object.keys(TITLES) as View[]).map((view) => {
  const button = html("button", { role: "tab" }, TITLES[view]);
  button.onclick = () => {
    ask({ view });
  };
  return { view, button };
});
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
const main = html("main", { role: "tabpanel" });
document.body.append(html("nav", { role: "tablist" }, ...tabs.map((tab) => tab.button)), form, main);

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
  if (next.view !== question.view) {
    main.replaceChildren();
    drawn = "";
  }
  question = next;
  for (const { view, button } of tabs) button.ariaSelected = String(view === question.view);
  form.hidden = question.view !== "parse";
  if (input.value !== question.word) input.value = question.word;
  if (!form.hidden && document.hasFocus()) input.focus();
}

function showAnswer(answer: Answer): void {
  const key = JSON.stringify(answer);
  if (key === drawn || ![question.view, "refusal"].includes(answer.kind)) return;
  drawn = key;
  showExamples(answer.kind === "parse" ? answer.examples : []);
  main.replaceChildren(...view(answer).filter((child) => child !== false));
  main.querySelector(".focus")?.scrollIntoView({ block: "nearest", inline: "center" });
}

function showExamples(words: string[]): void {
  const buttons = words.map((word) => {
    const button = html("button", { title: word }, word || "ε");
    button.onclick = () => {
      ask({ word });
    };
    return button;
  });
  examples.replaceChildren(...(buttons.length > 0 ? ["Try", ...buttons] : []));
}

function view(answer: Answer): Child[] {
  switch (answer.kind) {
    case "parse":
      return parseView(answer.word, answer.parse);
    case "ambiguity":
      return ambiguityView(answer.ambiguity);
    case "graph":
      return graphView(answer.graph);
    case "tables":
      return tablesView(answer.tables);
    case "refusal":
      return [note(answer.reason)];
  }
}
