// The view Tables for an LR kind: the productions, ACTION and GOTO, and the item sets.
import type { LrConflict, LrItem, LrState, LrTable } from "../src/protocol";
import { button, type Child, classes, counted, html, note, pressable, verdict } from "./dom";
import { TONES } from "./tables";

/** Only one page of states is drawn: it has about this many cells, within the two bounds. */
const CELLS_A_PAGE = 8000;
const FEWEST_STATES = 5;
const MOST_STATES = 100;
const MOST_CONFLICTS_LISTED = 200;
/** A longer list of productions, or closure of an item set, starts folded. */
const LONGEST_UNFOLDED = 16;

/** An edit draws the table anew, and must not take the user back to its first page. */
let place = { kind: "", state: 0 };

/** Makes an element lead to a state's item set, or to its row of the table. */
type Link = <E extends HTMLElement>(element: E, state: number, part?: "set" | "row") => E;

export function lrView(table: LrTable): Child[] {
  const { kind, summary, remarks, conflicts, productions, states } = table;
  const columns = table.terminals.length + table.nonterminals.length;
  const pageSize = Math.min(Math.max(Math.floor(CELLS_A_PAGE / columns), FEWEST_STATES), MOST_STATES);
  const startOfPage = (state: number) => state - (state % pageSize);
  const page = html("div");

  const turnTo = (state: number) => {
    place = { kind, state: startOfPage(state) };
    const shown = states.slice(place.state, place.state + pageSize);
    page.replaceChildren(
      html("h2", {}, "ACTION and GOTO"),
      ...(states.length > pageSize ? [pager(states.length, pageSize, turnTo)] : []),
      grid(table, shown, link),
      html("h2", {}, "Item sets"),
      html("div", { class: "item-sets" }, ...shown.map((it) => itemSet(it, conflicts, link))),
    );
  };
  const link: Link = (element, state, part = "set") =>
    pressable(element, "link", () => {
      if (startOfPage(state) !== place.state) turnTo(state);
      for (const earlier of page.querySelectorAll(".current")) earlier.classList.remove("current");
      const [row, set] = ["row", "set"].map((name) => document.getElementById(`${name}-${state}`));
      row?.classList.add("current");
      set?.classList.add("current");
      const target = part === "row" ? row : set;
      if (!target) return;
      target.querySelector<HTMLElement>('[role="link"]')?.focus({ preventScroll: true });
      bringIntoSight(target.querySelector("td.conflict") ?? target.querySelector("th") ?? target);
    });
  turnTo(place.kind === kind && place.state < states.length ? place.state : 0);

  return [
    verdict(TONES[table.verdict], summary),
    ...remarks.map((remark) => note(remark)),
    ...conflictList(conflicts, link),
    folded(counted(productions.length, "production"), productions.length <= LONGEST_UNFOLDED, () => {
      const width = String(productions.length - 1).length;
      const lines = productions.map(({ number, text }) => `${String(number).padStart(width)}  ${text}`);
      return html("pre", { class: "productions" }, lines.join("\n"));
    }),
    page,
  ];
}

/** A cell comes to the middle, and an item set to the top. `scrollIntoView` would also shift the panel's frame. */
function bringIntoSight(target: Element): void {
  const table = target.closest(".lr");
  const share = table ? 0.5 : 0.02;
  for (const scroller of [table, target.closest("main")]) {
    if (!scroller) continue;
    const [inner, outer] = [target.getBoundingClientRect(), scroller.getBoundingClientRect()];
    const across = scroller === table ? inner.left - outer.left - outer.width / 2 : 0;
    scroller.scrollBy(across, inner.top - outer.top - share * outer.height);
  }
}

function conflictList(conflicts: LrConflict[], link: Link): Child[] {
  if (conflicts.length === 0) return [];
  const listed = conflicts.slice(0, MOST_CONFLICTS_LISTED);
  const rest = conflicts.length - listed.length;
  const entry = ({ text, state }: LrConflict) => html("li", {}, link(html("span", {}, text), state));
  return [
    html("h2", {}, "Conflicts"),
    html("ul", { class: "conflicts" }, ...listed.map(entry)),
    rest > 0 && note(`${counted(rest, "more conflict")} can be found in the item sets.`),
  ];
}

function pager(total: number, pageSize: number, turnTo: (state: number) => void): HTMLElement {
  const turn = (state: number, label: string) => {
    turnTo(state);
    // The control that had the focus has been drawn anew.
    document.querySelector<HTMLElement>(`.pager [aria-label="${label}"]`)?.focus();
  };
  const menu = html("select", { "aria-label": "States shown" });
  for (let first = 0; first < total; first += pageSize)
    menu.append(html("option", { value: first }, `${first} to ${Math.min(first + pageSize, total) - 1}`));
  menu.value = String(place.state);
  menu.onchange = () => {
    turn(Number(menu.value), "States shown");
  };
  const step = (label: string, text: string, state: number) => {
    const element = button({ "aria-label": label, title: label }, text, () => {
      turn(state, label);
    });
    element.disabled = state < 0 || state >= total;
    return element;
  };
  return html(
    "p",
    { class: "note pager" },
    "States ",
    menu,
    step("Earlier states", "‹", place.state - pageSize),
    step("Later states", "›", place.state + pageSize),
  );
}

function grid({ terminals, nonterminals, productions }: LrTable, states: LrState[], link: Link): HTMLElement {
  const action = (entry: string): Child => {
    const number = Number(entry.slice(1));
    if (entry.startsWith("s")) return link(html("span", {}, entry), number);
    return entry.startsWith("r") ? html("span", { title: productions[number]?.text ?? "" }, entry) : entry;
  };
  const row = (state: LrState) => {
    // A symbol may be called `constructor`, which every object has.
    const [actions, gotos] = [new Map(Object.entries(state.actions)), new Map(Object.entries(state.gotos))];
    const actionCell = (terminal: string) => {
      const entries = actions.get(terminal) ?? [];
      const parts = entries.flatMap((entry, index) => [index > 0 && "/", action(entry)]);
      return html("td", entries.length > 1 ? { class: "conflict" } : {}, ...parts);
    };
    const gotoCell = (nonterminal: string) => {
      const target = gotos.get(nonterminal);
      const content = target !== undefined && link(html("span", {}, String(target)), target);
      return html("td", { class: "goto" }, content);
    };
    const name = html("th", { scope: "row" }, link(html("span", {}, String(state.number)), state.number));
    const element = html("tr", { id: `row-${state.number}` }, name);
    for (const terminal of terminals) element.append(actionCell(terminal));
    for (const nonterminal of nonterminals) element.append(gotoCell(nonterminal));
    return element;
  };
  const heading = html("tr", {}, html("th", { scope: "col" }, "State"));
  for (const name of terminals)
    heading.append(html("th", { scope: "col" }, html("code", { class: "terminal" }, name)));
  for (const name of nonterminals)
    heading.append(html("th", { scope: "col", class: "goto" }, html("code", {}, name)));
  return html(
    "div",
    { class: "scroller lr" },
    html("table", {}, html("thead", {}, heading), html("tbody", {}, ...states.map(row))),
  );
}

function itemSet(state: LrState, conflicts: LrConflict[], link: Link): HTMLElement {
  const own = conflicts.filter((conflict) => conflict.state === state.number);
  const kernel = state.items.filter((item) => item.kernel);
  const closure = state.items.filter((item) => !item.kernel);
  const rest = () => html("div", {}, itemList(closure, "closure"), transitions(state, link));
  const count = closure.length;
  return html(
    "section",
    { id: `set-${state.number}`, class: classes({ "item-set": true, "has-conflict": own.length > 0 }) },
    html(
      "h3",
      {},
      link(html("span", { title: "Go to its row" }, `State ${state.number}`), state.number, "row"),
    ),
    ...own.map(({ text }) => html("p", { class: "verdict bad" }, text)),
    itemList(kernel, "kernel"),
    count > LONGEST_UNFOLDED ? folded(`${counted(count, "item")} of the closure`, false, rest) : rest(),
  );
}

function itemList(items: LrItem[], kind: "kernel" | "closure"): HTMLElement {
  const list = html("ul", { class: kind });
  for (const { text, lookaheads } of items) {
    const after = lookaheads.length > 0 && html("span", { class: "terminal" }, `{ ${lookaheads.join(" ")} }`);
    list.append(html("li", {}, html("span", {}, text), after && " ", after));
  }
  return list;
}

/** The edges of the automaton that leave the state. */
function transitions({ actions, gotos }: LrState, link: Link): HTMLElement {
  const shifts = Object.entries(actions).flatMap(([terminal, entries]) =>
    entries.filter((it) => it.startsWith("s")).map((it) => [terminal, Number(it.slice(1))] as const),
  );
  const list = html("div", { class: "transitions" });
  for (const [symbol, target] of [...Object.entries(gotos), ...shifts].sort((a, b) => a[1] - b[1]))
    list.append(link(html("span", {}, "on ", html("code", {}, symbol), ` to ${target}`), target));
  return list;
}

/** What is folded is not built until it is opened. */
function folded(summary: string, isOpen: boolean, content: () => HTMLElement): HTMLElement {
  const details = html("details", {}, html("summary", {}, summary), isOpen && content());
  details.open = isOpen;
  details.ontoggle = () => {
    if (details.childElementCount === 1) details.append(content());
  };
  return details;
}
