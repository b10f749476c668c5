// Starts the server and asks it questions.
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  LanguageClient,
  MessageType,
  type Middleware,
  ShowMessageNotification,
  ShowMessageRequest,
  State,
} from "vscode-languageclient/node";
import { isServed, SERVED } from "./language";
import { inertReplies, notify, pick } from "./notify";
import type { Requests } from "./protocol";

const SECTION = "cfg-lsp";
const PROGRAM = process.platform === "win32" ? "cfg-lsp.exe" : "cfg-lsp";
const VERSION_TIMEOUT_MS = 30_000;
const LEVELS: Partial<Record<MessageType, "error" | "warning">> = {
  [MessageType.Error]: "error",
  [MessageType.Warning]: "warning",
};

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
      vscode.workspace.onDidGrantWorkspaceTrust(() => {
        if (this.client) this.restart();
      }),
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
          middleware: { ...this.middleware, ...inertReplies },
        },
      );
      client.onDidChangeState(() => {
        this.stateChanged.fire();
      });
      client.onNotification(ShowMessageNotification.type, ({ type, message }) => {
        void notify(LEVELS[type] ?? "information", message);
      });
      // The server asks only to choose among actions, which are too many for a notification's buttons.
      client.onRequest(ShowMessageRequest.type, async ({ message, actions = [] }) => {
        const items = actions.map((action) => ({ label: action.title, action }));
        return (await pick(message, items))?.action ?? null;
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
    return locate(chosen) ?? (existsSync(bundled) ? bundled : PROGRAM);
  }
}

/** A bare name is looked for on PATH. A relative path starts at a folder of the workspace, if that is trusted. */
function locate(setting: string): string | undefined {
  const program = setting.replace(/^\$\{workspaceFolder\}/, ".").replace(/^~(?=[/\\])/, homedir);
  if (path.isAbsolute(program) || program === path.basename(program)) return program || undefined;
  if (!vscode.workspace.isTrusted) return undefined;
  const inFolders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) =>
    path.join(uri.fsPath, program),
  );
  return inFolders.find((file) => existsSync(file) || existsSync(`${file}.exe`)) ?? inFolders[0] ?? program;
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
  if (await notify("error", `The grammar server ${problem} ${advice}`, "Open Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", `${SECTION}.serverPath`);
  }
}
