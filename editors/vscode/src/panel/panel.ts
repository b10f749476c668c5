import * as vscode from "vscode";
import { isServed, shortName } from "../language";
import { latestOnly } from "../latest";
import { toRange } from "../preview";
import { messageOf, type Server } from "../server";
import type { Answer, FromPage, Question, ToPage } from "./messages";

const EXAMPLES = 6;

/** The panel beside the editor. It follows the active grammar, and asks again whenever that changes. */
export class Panel implements vscode.Disposable {
  private window: vscode.WebviewPanel | undefined;
  private grammar: vscode.TextDocument | undefined;
  private cursor = new vscode.Position(0, 0);
  private question: Question = { view: "parse", word: "" };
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
        if (["graph", "tables"].includes(this.question.view)) this.refresh.request();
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
      case "reveal":
        if (!this.grammar) break;
        await vscode.window.showTextDocument(this.grammar, {
          viewColumn: this.editor()?.viewColumn ?? vscode.ViewColumn.One,
          selection: toRange(message.range),
        });
    }
  }

  private async update(token: vscode.CancellationToken): Promise<void> {
    if (!this.window?.visible) return;
    this.post({ type: "working" });
    const answer = await this.answer(token).catch((error: unknown): Answer => ({
      kind: "refusal",
      reason: messageOf(error),
    }));
    if (!token.isCancellationRequested) this.post({ type: "answer", answer });
  }

  private async answer(token: vscode.CancellationToken): Promise<Answer> {
    const { server, grammar } = this;
    if (!grammar || grammar.isClosed || !isServed(grammar))
      return { kind: "refusal", reason: "Open a grammar to see it here." };
    const { view, word } = this.question;
    const position = { line: this.cursor.line, character: this.cursor.character };
    switch (view) {
      case "parse": {
        const [parse, examples] = await Promise.all([
          server.ask("parse", grammar, { word }, token),
          server.ask("generate", grammar, { limit: EXAMPLES }, token).then(
            ({ words }) => words,
            () => [],
          ),
        ]);
        return { kind: view, word, parse, examples };
      }
      case "ambiguity":
        return { kind: view, ambiguity: await server.ask(view, grammar, {}, token) };
      case "graph":
        return { kind: view, graph: await server.ask(view, grammar, { position }, token) };
      case "tables":
        return { kind: view, tables: await server.ask(view, grammar, { position }, token) };
    }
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
