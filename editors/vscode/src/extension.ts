import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { claimGrammars } from "./language";
import { Panel } from "./panel/panel";
import { Server } from "./server";
import { showNotation } from "./status";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  // The server answers its own commands with a document that any editor can open. Here there is better.
  const server = new Server(context, {
    async executeCommand(command, args, next): Promise<unknown> {
      if (command !== "cfg-lsp.showParse") return next(command, args) as unknown;
      const [{ uri, word }] = args as [{ uri: string; word: string }];
      panel.show(await vscode.workspace.openTextDocument(vscode.Uri.parse(uri)), { view: "parse", word });
      return null;
    },
    window: {
      async showDocument(params, token, next) {
        if (!params.uri.endsWith(".md")) return next(params, token);
        await vscode.commands.executeCommand("markdown.showPreviewToSide", vscode.Uri.parse(params.uri));
        return { success: true };
      },
    },
  });
  const panel = new Panel(context.extensionUri, server);
  context.subscriptions.push(panel, claimGrammars(), registerCommands(server, panel), showNotation(server));
  running = server;
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
