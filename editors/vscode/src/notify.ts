// All text on its way to a notification, a menu or a label. VS Code makes a link that runs a command
// of `[x](command:…)` there, and an icon of `$(x)`, and a grammar's names can hold both.
// eslint keeps the rest of the extension from going round this file.
import * as vscode from "vscode";
import { type Middleware, ResponseError } from "vscode-languageclient";

/** The fields that VS Code draws as labels, in the results of these requests. */
const LABELS: Partial<Record<string, string[]>> = {
  "textDocument/codeLens": ["title"],
  "codeLens/resolve": ["title"],
  "textDocument/codeAction": ["title", "reason", "label"],
  "codeAction/resolve": ["label"],
  "textDocument/documentSymbol": ["name", "detail"],
  "workspace/symbol": ["name", "containerName"],
};
/** These go back to the server as they came. */
const OPAQUE = ["data", "arguments", "changes", "documentChanges"];

/** Looks the same, but an invisible space keeps it from being a link or an icon. */
export function inert(text: string): string {
  return text.replace(/([\]$])\(/g, "$1\u200b(");
}

export function notify(
  level: "information" | "warning" | "error",
  text: string,
  ...buttons: string[]
): Thenable<string | undefined> {
  const show = {
    information: vscode.window.showInformationMessage,
    warning: vscode.window.showWarningMessage,
    error: vscode.window.showErrorMessage,
  }[level];
  return show(inert(text), ...buttons);
}

export async function pick<Item extends { label: string; description?: string }>(
  question: string,
  items: Item[],
): Promise<Item | undefined> {
  const shown = items.map((item) => ({
    label: inert(item.label),
    description: inert(item.description ?? ""),
    item,
  }));
  return (await vscode.window.showQuickPick(shown, { placeHolder: question, matchOnDescription: true }))
    ?.item;
}

/** A notification with a button to cancel, until `work` is done. */
export function showProgress(title: string, work: Promise<unknown>, cancel: () => void): void {
  const options = { title: inert(title), location: vscode.ProgressLocation.Notification, cancellable: true };
  void vscode.window.withProgress(options, (_, token) => {
    token.onCancellationRequested(cancel);
    return Promise.allSettled([work]);
  });
}

/** For what the language client and VS Code show by themselves: labels, and the reasons of errors. */
export const inertReplies: Middleware = {
  async sendRequest(type, params, token, next) {
    try {
      const result = await next(type, params, token);
      const fields = LABELS[typeof type === "string" ? type : type.method];
      if (fields) makeInert(result, fields);
      return result;
    } catch (error) {
      if (error instanceof ResponseError) error.message = inert(error.message);
      throw error;
    }
  },
};

function makeInert(value: unknown, fields: string[]): void {
  if (typeof value !== "object" || value === null) return;
  for (const [name, inner] of Object.entries(value)) {
    if (typeof inner === "string" && fields.includes(name)) Object.assign(value, { [name]: inert(inner) });
    else if (!OPAQUE.includes(name)) makeInert(inner, fields);
  }
}
