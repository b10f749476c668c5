// Starts the server and asks it questions.
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { promisify } from "node:util";
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  LanguageClient,
  type Middleware,
  State,
} from "vscode-languageclient/node";
import { isServed, SERVED } from "./language";
import type { Requests } from "./protocol";

const SECTION = "cfg-lsp";
const PROGRAM = process.platform === "win32" ? "cfg-lsp.exe" : "cfg-lsp";
const VERSION_TIMEOUT_MS = 30_000;

export class Server {
  readonly log = vscode.window.createOutputChannel("cfg-lsp", { log: true });
  private readonly stateChanged = new vscode.EventEmitter<void>();
  readonly onDidChangeState = this.stateChanged.event;
  /** Unset until a grammar is opened: an INI file activates the extension, but needs no server. */
  private client?: Promise<LanguageClient | undefined>;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly middleware: Middleware,
  ) {
    const startFor = (document: vscode.TextDocument) => {
      if (isServed(document)) this.client ??= this.start();
    };
    vscode.workspace.textDocuments.forEach(startFor);
    context.subscriptions.push(
      this.log,
      this.stateChanged,
      vscode.workspace.onDidOpenTextDocument(startFor),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (this.client && event.affectsConfiguration(`${SECTION}.serverPath`)) this.restart();
        else if (event.affectsConfiguration(SECTION)) void this.sendSettings();
      }),
    );
  }

  /** Rejects with the server's reason when it refuses. */
  async ask<Method extends keyof Requests>(
    method: Method,
    document: vscode.TextDocument,
    params: Requests[Method]["params"],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Method]["result"]> {
    const client = await this.client;
    if (!client || client.state === State.Stopped) throw new Error("The cfg-lsp server is not running.");
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    return client.sendRequest(`cfg-lsp/${method}`, { ...params, textDocument }, token);
  }

  restart(): void {
    this.client = this.stop().then(() => this.start());
  }

  async stop(): Promise<void> {
    try {
      await (await this.client)?.dispose();
    } catch (error) {
      this.log.warn(`The server did not stop in good order: ${messageOf(error)}`);
    }
  }

  private async start(): Promise<LanguageClient | undefined> {
    const command = this.program();
    try {
      // The client's own report of a missing program is several notifications, none of which helps.
      const { stdout } = await promisify(execFile)(command, ["--version"], { timeout: VERSION_TIMEOUT_MS });
      this.log.info(`Starting ${stdout.trim()} from ${command}`);
      const client = new LanguageClient(
        SECTION,
        "cfg-lsp",
        { command, args: ["serve"] },
        {
          documentSelector: SERVED,
          outputChannel: this.log,
          markdown: { supportHtml: true },
          initializationOptions: settings,
          middleware: this.middleware,
        },
      );
      client.onDidChangeState(() => {
        this.stateChanged.fire();
      });
      await client.start();
      return client;
    } catch (error) {
      this.stateChanged.fire();
      void reportFailure(command, error);
      return undefined;
    }
  }

  private async sendSettings(): Promise<void> {
    const client = await this.client;
    if (!client?.isRunning()) return;
    await client.sendNotification(DidChangeConfigurationNotification.type, {
      settings: { [SECTION]: settings() },
    });
  }

  private program(): string {
    const bundled = this.context.asAbsolutePath(`dist/${PROGRAM}`);
    const chosen = vscode.workspace.getConfiguration(SECTION).get("serverPath", "").trim();
    return chosen || (existsSync(bundled) ? bundled : PROGRAM);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function settings(): unknown {
  return vscode.workspace.getConfiguration().get(SECTION);
}

async function reportFailure(command: string, error: unknown): Promise<void> {
  const isMissing = error instanceof Error && "code" in error && error.code === "ENOENT";
  const problem = isMissing ? `${command} was not found.` : `${command} did not start (${messageOf(error)}).`;
  const advice =
    "Set cfg-lsp.serverPath to the cfg-lsp program, or clear it to use the one inside this extension.";
  if (await vscode.window.showErrorMessage(`The grammar server ${problem} ${advice}`, "Open Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", `${SECTION}.serverPath`);
  }
}
