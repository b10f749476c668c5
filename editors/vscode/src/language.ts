// Which documents are grammars.
import * as vscode from "vscode";
import { LINES_READ, looksLikeGrammar } from "./detect";

export const LANGUAGE = "cfg-grammar";

/** What the server reads. Previews and old revisions are only highlighted. */
export const SERVED = ["file", "untitled"].map((scheme) => ({ language: LANGUAGE, scheme }));

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SERVED, document) > 0;
}

export function shortName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf("/") + 1);
}

/** Declaring the extension .cfg would take setup.cfg too, so each file is claimed by its text. */
export function claimGrammars(): vscode.Disposable {
  // A document is claimed once, so that the user can switch back.
  const claimed = new WeakSet<vscode.TextDocument>();
  const consider = (document: vscode.TextDocument) => {
    if (document.languageId === LANGUAGE) claimed.add(document);
    const isCandidate =
      /\.cfg$/i.test(document.uri.path) && ["properties", "ini", "plaintext"].includes(document.languageId);
    if (
      isCandidate &&
      !claimed.has(document) &&
      looksLikeGrammar(document.getText(new vscode.Range(0, 0, LINES_READ, 0)))
    ) {
      claimed.add(document);
      void vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
    }
  };
  vscode.workspace.textDocuments.forEach(consider);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(consider),
    vscode.workspace.onDidChangeTextDocument((event) => {
      consider(event.document);
    }),
  );
}
