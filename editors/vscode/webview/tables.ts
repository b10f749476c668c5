// The view Tables for LL(1): FIRST, FOLLOW and the table round the cursor.
import type { TableRow, Tables } from "../src/protocol";
import { type Child, classes, counted, html, linked, note, verdict } from "./dom";

export const TONES = { yes: "good", no: "bad", undecided: "doubtful" } as const;

export function tablesView(tables: Tables): Child[] {
  const { omitted, omittedTerminals, terminals, rows, remarks } = tables;
  if (rows.length === 0) return [note("There are no rules yet.")];
  const left = [
    omitted > 0 && counted(omitted, "other nonterminal"),
    omittedTerminals > 0 && `the columns of ${counted(omittedTerminals, "other terminal")}`,
  ].filter((part) => part !== false);
  return [
    left.length > 0 && note(`Around the cursor, without ${left.join(" and ")}.`),
    html("h2", {}, "FIRST and FOLLOW"),
    table(["Nullable", "FIRST", "FOLLOW"], rows, (row) => [
      html("td", { class: "plain" }, row.nullable ? "yes" : "no"),
      symbols(row.first),
      symbols(row.follow),
    ]),
    html("h2", {}, "LL(1) table"),
    tableVerdict(tables),
    ...remarks.map((remark) => note(remark)),
    table(
      terminals.map((terminal) => html("code", { class: "terminal" }, terminal)),
      rows,
      (row) => row.cells.map(prediction),
    ),
  ];
}

function tableVerdict(tables: Tables): Child {
  if (tables.verdict && tables.summary) return verdict(TONES[tables.verdict], tables.summary);
  const conflicts = tables.rows.flatMap((row) => row.cells).filter((cell) => cell.length > 1).length;
  return conflicts > 0
    ? verdict("bad", `${counted(conflicts, "cell")} with a conflict in the part shown`)
    : verdict("doubtful", "No conflicts in the part shown");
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
