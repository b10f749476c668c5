// The view Tables for LL(1): FIRST, FOLLOW and the table round the cursor.
import type { TableRow, Tables } from "../src/protocol";
import { type Child, classes, counted, html, linked, note, verdict } from "./dom";

export function tablesView({ omitted, omittedTerminals, terminals, rows }: Tables): Child[] {
  if (rows.length === 0) return [note("There are no rules yet.")];
  const conflicts = rows.flatMap((row) => row.cells).filter((cell) => cell.length > 1).length;
  const left = [
    omitted > 0 && counted(omitted, "other nonterminal"),
    omittedTerminals > 0 && `the columns of ${counted(omittedTerminals, "other terminal")}`,
  ].filter((part) => part !== false);
  const isPart = left.length > 0;
  const scope = isPart ? " in the part shown" : "";
  return [
    isPart && note(`Around the cursor, without ${left.join(" and ")}.`),
    html("h2", {}, "FIRST and FOLLOW"),
    table(["Nullable", "FIRST", "FOLLOW"], rows, (row) => [
      html("td", { class: "plain" }, row.nullable ? "yes" : "no"),
      symbols(row.first),
      symbols(row.follow),
    ]),
    html("h2", {}, "LL(1) table"),
    conflicts > 0
      ? verdict("bad", `${counted(conflicts, "cell")} with a conflict${scope}`)
      : verdict(isPart ? "doubtful" : "good", `No conflicts${scope}`),
    table(
      terminals.map((terminal) => html("code", { class: "terminal" }, terminal)),
      rows,
      (row) => row.cells.map(prediction),
    ),
  ];
}

function table(columns: Child[], rows: TableRow[], cells: (row: TableRow) => HTMLElement[]): HTMLElement {
  const heading = html(
    "tr",
    {},
    html("td"),
    ...columns.map((column) => html("th", { scope: "col" }, column)),
  );
  const body = rows.map((row) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, linked(html("span", {}, row.name), row.range)),
      ...cells(row),
    ),
  );
  return html(
    "div",
    { class: "scroller" },
    html("table", {}, html("thead", {}, heading), html("tbody", {}, ...body)),
  );
}

function symbols(set: string[]): HTMLElement {
  return html(
    "td",
    { class: "set" },
    ...set.flatMap((symbol) => [html("code", { class: "terminal" }, symbol), " "]),
    set.length === 0 && "∅",
  );
}

function prediction(alternatives: string[]): HTMLElement {
  return html(
    "td",
    { class: classes({ conflict: alternatives.length > 1 }) },
    ...alternatives.map((text) => html("div", {}, text)),
  );
}
