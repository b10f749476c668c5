import * as vscode from "vscode";
import { ReadOnlyDocuments } from "./documents";
import { shortName } from "./language";
import type { Range, Rewrite } from "./protocol";

const SCHEME = "cfg-lsp-preview";

/** Shows one rewrite at a time as a diff, and applies it when asked to. */
export class Preview implements vscode.Disposable {
  private readonly documents = new ReadOnlyDocuments(SCHEME);
  private pending: { document: vscode.TextDocument; rewrite: Rewrite } | undefined;

  async show(document: vscode.TextDocument, rewrite: Rewrite): Promise<void> {
    await this.discard();
    const name = shortName(document.uri);
    const proposal = this.documents.put(name, rewrite.text);
    await vscode.languages.setTextDocumentLanguage(
      await vscode.workspace.openTextDocument(proposal),
      document.languageId,
    );
    await vscode.commands.executeCommand("vscode.diff", document.uri, proposal, `${name}: ${rewrite.title}`, {
      preview: false,
    });
    this.pending = { document, rewrite };
  }

  async apply(): Promise<void> {
    const pending = this.pending;
    await this.discard();
    if (!pending) return;
    const { document, rewrite } = pending;
    if (document.isClosed || document.version !== rewrite.version) {
      throw new Error("The grammar has changed since the preview, so the rewrite was not applied.");
    }
    const edit = new vscode.WorkspaceEdit();
    for (const { range, newText } of rewrite.edits) edit.replace(document.uri, toRange(range), newText);
    if (!(await vscode.workspace.applyEdit(edit))) throw new Error("The editor did not accept the rewrite.");
  }

  async discard(): Promise<void> {
    this.pending = undefined;
    const previews = vscode.window.tabGroups.all
      .flatMap((group) => group.tabs)
      .filter(({ input }) => input instanceof vscode.TabInputTextDiff && input.modified.scheme === SCHEME);
    await vscode.window.tabGroups.close(previews);
  }

  /** Whether `rewrite` still waits for a decision. */
  isShowing(rewrite: Rewrite): boolean {
    return this.pending?.rewrite === rewrite;
  }

  dispose(): void {
    this.documents.dispose();
  }
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
