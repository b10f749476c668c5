// Which documents are grammars.
import * as vscode from "vscode";
import { LINES_READ, looksLikeAbnf, looksLikeGrammar } from "./detect";

export const LANGUAGE = "cfg-grammar";
/** A language of its own only because its comments start with `;`. */
export const ABNF = "cfg-abnf";
const LANGUAGES = [LANGUAGE, ABNF];

/** What the server reads. Previews and old revisions are only highlighted. */
export const SERVED = LANGUAGES.flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SERVED, document) > 0;
}

export function shortName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf("/") + 1);
}

/** Declaring the extension .cfg would take setup.cfg too, so each file is claimed by its text. */
export function claimGrammars(): vscode.Disposable {
  // A document is claimed once, so that the user can switch back. One that turns out to be ABNF moves there.
  const claimed = new WeakSet<vscode.TextDocument>();
  const consider = (document: vscode.TextDocument) => {
    if (claimed.has(document)) return;
    const { languageId, uri } = document;
    const top = () => document.getText(new vscode.Range(0, 0, LINES_READ, 0));
    const isCandidate = /\.cfg$/i.test(uri.path) && ["properties", "ini", "plaintext"].includes(languageId);
    if (!LANGUAGES.includes(languageId) && !(isCandidate && looksLikeGrammar(top()))) return;
    claimed.add(document);
    const language = languageId === ABNF || looksLikeAbnf(top()) ? ABNF : LANGUAGE;
    if (language !== languageId) void vscode.languages.setTextDocumentLanguage(document, language);
  };
  vscode.workspace.textDocuments.forEach(consider);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(consider),
    vscode.workspace.onDidChangeTextDocument((event) => {
      consider(event.document);
    }),
  );
}
