import * as vscode from "vscode";
import { isServed } from "./language";
import { latestOnly } from "./latest";
import { inert } from "./notify";
import type { Summary } from "./protocol";
import { messageOf, type Server } from "./server";

type Look = Pick<vscode.StatusBarItem, "text" | "tooltip" | "command">;

/** A status-bar item that names the notation in which the active grammar was read. */
export function showNotation(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("notation", vscode.StatusBarAlignment.Right, 100);
  item.name = "Grammar Notation";
  const update = latestOnly(async (token) => {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isServed(document)) {
      item.hide();
      return;
    }
    const look = await server.ask("summary", document, {}, token).then(summaryLook, failureLook);
    if (!token.isCancellationRequested) Object.assign(item, look).show();
  });
  update.request();
  return vscode.Disposable.from(
    item,
    update,
    server.onDidChangeState(update.request),
    vscode.window.onDidChangeActiveTextEditor(update.request),
    // A change of language is announced as an opening.
    vscode.workspace.onDidOpenTextDocument(update.request),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (isServed(document)) update.request();
    }),
  );
}

function summaryLook(summary: Summary): Look {
  if (!summary.isGrammar) {
    return {
      text: "Not a grammar",
      tooltip: "Choose another language",
      command: "workbench.action.editor.changeLanguageMode",
    };
  }
  const tooltip = [
    `Start symbol: ${summary.start ?? "none"}`,
    `Nonterminals: ${summary.nonterminals}`,
    `Terminals: ${summary.terminals}`,
    `Productions: ${summary.productions}`,
    "A line such as “# cfg: notation=spaced” overrides the notation.",
  ].join("\n");
  return { text: `Notation: ${summary.notation}`, tooltip: inert(tooltip), command: "cfg-lsp.explain" };
}

function failureLook(error: unknown): Look {
  return {
    text: "$(warning) cfg-lsp",
    tooltip: `${messageOf(error)}\nClick to restart it.`,
    command: "cfg-lsp.restart",
  };
}
