import * as vscode from "vscode";
import { isServed, shortName } from "../language";
import { latestOnly } from "../latest";
import { notify } from "../notify";
import { toRange } from "../preview";
import { messageOf, type Server } from "../server";
import type { Answer, FromPage, Question, ToPage } from "./messages";
import { SOURCES } from "./views";

/** The panel beside the editor. It follows the active grammar, and asks again whenever that changes. */
export class Panel implements vscode.Disposable {
  private window: vscode.WebviewPanel | undefined;
  private grammar: vscode.TextDocument | undefined;
  private cursor = new vscode.Position(0, 0);
  private question: Question = { view: "parse", word: "", table: "ll1" };
  private readonly refresh = latestOnly((token) => this.update(token));
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
  ) {
    this.listeners = vscode.Disposable.from(
      server.onDidChangeState(this.refresh.request),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document === this.grammar) this.refresh.request();
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document === this.grammar) this.refresh.request();
      }),
      // A file becomes a grammar only after its editor has become active.
      vscode.workspace.onDidOpenTextDocument(() => {
        this.followActiveEditor();
      }),
      vscode.window.onDidChangeActiveTextEditor(() => {
        this.followActiveEditor();
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor.document !== this.grammar) return;
        this.cursor = textEditor.selection.active;
        if (SOURCES[this.question.view].followsCursor?.(this.question)) this.refresh.request();
      }),
    );
  }

  show(grammar: vscode.TextDocument, question: Partial<Question> = {}): void {
    this.question = { ...this.question, ...question };
    if (this.window) this.window.reveal();
    else this.window = this.createWindow();
    this.post({ type: "question", question: this.question });
    this.follow(grammar);
  }

  dispose(): void {
    this.window?.dispose();
    this.refresh.dispose();
    this.listeners.dispose();
  }

  private createWindow(): vscode.WebviewPanel {
    const files = vscode.Uri.joinPath(this.extension, "dist");
    const window = vscode.window.createWebviewPanel("cfg-lsp.panel", "Grammar", vscode.ViewColumn.Beside, {
      enableScripts: true,
      localResourceRoots: [files],
    });
    window.webview.html = page(window.webview, files);
    window.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    window.onDidDispose(() => {
      this.window = undefined;
      this.refresh.dispose();
    });
    return window;
  }

  private followActiveEditor(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (document && document !== this.grammar && isServed(document)) this.follow(document);
  }

  private follow(grammar: vscode.TextDocument): void {
    this.grammar = grammar;
    this.cursor = this.editor()?.selection.active ?? new vscode.Position(0, 0);
    if (this.window) this.window.title = `Grammar: ${shortName(grammar.uri)}`;
    this.refresh.request();
  }

  private editor(): vscode.TextEditor | undefined {
    return vscode.window.visibleTextEditors.find((editor) => editor.document === this.grammar);
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.type) {
      // The page is loaded anew each time that it comes back into sight.
      case "ready":
        this.post({ type: "question", question: this.question });
        this.refresh.request();
        break;
      case "question":
        this.question = message.question;
        this.refresh.request();
        break;
      case "save":
        await this.save(message.name, message.svg).catch((error: unknown) =>
          notify("error", `The picture was not saved: ${messageOf(error)}`),
        );
        break;
      case "reveal":
        if (!this.grammar) break;
        await vscode.window.showTextDocument(this.grammar, {
          viewColumn: this.editor()?.viewColumn ?? vscode.ViewColumn.One,
          selection: toRange(message.range),
        });
    }
  }

  private async save(name: string, svg: string): Promise<void> {
    if (!this.grammar) return;
    const { uri, isUntitled } = this.grammar;
    const folder = isUntitled ? vscode.workspace.workspaceFolders?.[0]?.uri : vscode.Uri.joinPath(uri, "..");
    const stem = shortName(uri).replace(/\.\w+$/, "");
    const file = await vscode.window.showSaveDialog({
      defaultUri: folder && vscode.Uri.joinPath(folder, `${stem}-${name}.svg`),
      filters: { SVG: ["svg"] },
    });
    if (file) await vscode.workspace.fs.writeFile(file, new TextEncoder().encode(svg));
  }

  private async update(token: vscode.CancellationToken): Promise<void> {
    if (!this.window?.visible) return;
    this.post({ type: "working" });
    const answer = await this.answer(token).catch((error: unknown): Answer => ({
      refusal: messageOf(error),
    }));
    if (!token.isCancellationRequested) this.post({ type: "answer", answer });
  }

  private async answer(token: vscode.CancellationToken): Promise<Answer> {
    const { server, grammar } = this;
    if (!grammar || grammar.isClosed || !isServed(grammar))
      return { refusal: "Open a grammar to see it here." };
    const { view } = this.question;
    const content = await SOURCES[view].fetch(
      (method, params) => server.ask(method, grammar, params, token),
      this.question,
      { line: this.cursor.line, character: this.cursor.character },
    );
    return { view, content };
  }

  private post(message: ToPage): void {
    void this.window?.webview.postMessage(message);
  }
}

/** Nothing of the user's is in the page: the script adds it, as text. */
function page(webview: vscode.Webview, files: vscode.Uri): string {
  const address = (file: string) => webview.asWebviewUri(vscode.Uri.joinPath(files, file)).toString();
  const nonce = crypto.randomUUID();
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
    <link rel="stylesheet" href="${address("panel.css")}">
  </head>
  <body><script nonce="${nonce}" src="${address("panel.js")}"></script></body>
</html>`;
}
