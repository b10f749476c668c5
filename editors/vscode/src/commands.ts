// What the command palette offers.
import * as vscode from "vscode";
import type { Location, Position } from "vscode-languageclient";
import manifest from "../package.json";
import { ReadOnlyDocuments } from "./documents";
import { ABNF, isServed, LANGUAGE, shortName } from "./language";
import { notify, pick, showProgress } from "./notify";
import type { Panel } from "./panel/panel";
import { Preview, toRange } from "./preview";
import type { Requests, Rewrite } from "./protocol";
import { messageOf, type Server } from "./server";

const WORDS_GENERATED = 100;
const PATIENCE_MS = 500;

const EXPORTS = [
  { label: "nltk", description: "A grammar for NLTK", language: LANGUAGE },
  { label: "abnf", description: "ABNF, as in an RFC", language: ABNF },
  { label: "gbnf", description: "GBNF, for llama.cpp", language: LANGUAGE },
  { label: "bison", description: "A Bison or yacc file", language: "plaintext" },
  { label: "jflap", description: "A JFLAP grammar", language: "xml" },
  { label: "pda", description: "A JFLAP pushdown automaton", language: "xml" },
  { label: "latex", description: "The rules, typeset", language: "latex" },
  { label: "dot", description: "The dependency graph, for Graphviz", language: "plaintext" },
  { label: "railroad", description: "Railroad diagrams, as one SVG", language: "xml" },
  { label: "json", description: "The grammar as it was read", language: "json" },
  { label: "compact", description: "S -> aSb | ε", language: LANGUAGE },
  { label: "spaced", description: "E -> E + T | id", language: LANGUAGE },
  { label: "quoted", description: "NP -> Det N | 'I'", language: LANGUAGE },
  { label: "bnf", description: "<sum> ::= <sum> + <term>", language: LANGUAGE },
];

type Grammar = vscode.TextDocument;

export function registerCommands(server: Server, panel: Panel): vscode.Disposable {
  const preview = new Preview();
  const results = new ReadOnlyDocuments("cfg-lsp-result");

  const grammarCommands: Record<string, (grammar: Grammar) => unknown> = {
    rewrite: (grammar) => withForm(grammar, (form) => rewrite(grammar, form)),
    steps: (grammar) => withForm(grammar, (form) => showSteps(grammar, form)),
    explain: async (grammar) =>
      showMarkdown(`About ${shortName(grammar.uri)}`, await ask("explain", grammar, {})),
    generate: async (grammar) =>
      showText(
        `Words of ${shortName(grammar.uri)}`,
        await ask("generate", grammar, { limit: WORDS_GENERATED }),
      ),
    compareWithFile,
    compareWithSaved,
    export: exportGrammar,
    openPanel: (grammar) => {
      panel.show(grammar);
    },
    parse: (grammar) => {
      panel.show(grammar, { view: "parse" });
    },
    ambiguity: (grammar) => {
      panel.show(grammar, { view: "ambiguity" });
    },
  };
  for (const { command } of manifest.contributes.commands) {
    const form = /^cfg-lsp\.rewrite\.(.+)/.exec(command)?.[1];
    if (form) grammarCommands[`rewrite.${form}`] = (grammar) => rewrite(grammar, form);
  }

  return vscode.Disposable.from(
    preview,
    results,
    ...Object.entries(grammarCommands).map(([name, run]) => register(name, () => run(activeGrammar()))),
    register("applyPreview", () => preview.apply()),
    register("discardPreview", () => preview.discard()),
    register("restart", () => {
      server.restart();
    }),
    register("showLog", () => {
      server.log.show();
    }),
    vscode.commands.registerCommand("cfg-lsp.showReferences", showReferences),
  );

  function ask<Method extends keyof Requests>(
    method: Method,
    grammar: Grammar,
    params: Requests[Method]["params"],
  ) {
    return withPatience(`cfg-lsp: ${method}`, (token) => server.ask(method, grammar, params, token));
  }

  async function withForm(grammar: Grammar, run: (form: string) => Promise<void>) {
    const choices = (await ask("rewrites", grammar, {})).map(({ form, title }) => ({
      label: title,
      description: form,
    }));
    const choice = await pick("Which rewrite?", choices);
    if (choice) await run(choice.description);
  }

  async function rewrite(grammar: Grammar, form: string) {
    let result: Rewrite;
    try {
      result = await ask("rewrite", grammar, { form });
    } catch (error) {
      if (!/\bweights\b/.test(messageOf(error))) throw error;
      if (!(await notify("warning", messageOf(error), "Drop the Weights"))) return;
      result = await ask("rewrite", grammar, { form, dropWeights: true });
    }
    if (result.edits.length === 0) {
      void notify("information", "Nothing to change: the grammar is already in that form.");
      return;
    }
    await preview.show(grammar, result);
    const choice = await notify("information", `${result.title}?`, "Apply", "Discard");
    if (choice && preview.isShowing(result)) await (choice === "Apply" ? preview.apply() : preview.discard());
  }

  async function showSteps(grammar: Grammar, form: string) {
    const methods = [
      { label: "As cfg-lsp does it", description: "keeps the result small", params: { form } },
      {
        label: "As textbooks do it",
        description: "ε, units and useless symbols first",
        params: { form, method: "textbook" as const },
      },
    ];
    const method = ["cnf", "gnf"].includes(form) ? await pick("In which order?", methods) : methods[0];
    if (method) await showMarkdown(`Steps of ${form}`, await ask("steps", grammar, method.params));
  }

  async function compareWithFile(grammar: Grammar) {
    const folder = grammar.isUntitled ? undefined : vscode.Uri.joinPath(grammar.uri, "..");
    const [other] =
      (await vscode.window.showOpenDialog({
        title: "Compare Language with",
        openLabel: "Compare",
        defaultUri: folder,
      })) ?? [];
    if (!other) return;
    const text = (await vscode.workspace.openTextDocument(other)).getText();
    await compare(grammar, other, shortName(other), text);
  }

  async function compareWithSaved(grammar: Grammar) {
    if (grammar.isUntitled) throw new Error("This grammar has not been saved yet.");
    const bytes = await vscode.workspace.fs.readFile(grammar.uri);
    await compare(
      grammar,
      grammar.uri,
      "the saved version",
      await vscode.workspace.decode(bytes, { encoding: grammar.encoding }),
    );
  }

  async function compare(grammar: Grammar, other: vscode.Uri, otherName: string, otherText: string) {
    await showText(
      `Comparison of ${shortName(grammar.uri)}`,
      await ask("compare", grammar, { otherName, otherText, otherUri: other.toString() }),
    );
  }

  async function exportGrammar(grammar: Grammar) {
    const format = await pick("Export as", EXPORTS);
    if (!format) return;
    const { text, remarks } = await ask("export", grammar, { to: format.label });
    const document = await vscode.workspace.openTextDocument({ content: text, language: format.language });
    await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
    if (remarks.length > 0) void notify("warning", remarks.join(" • "));
  }

  async function showMarkdown(title: string, { markdown }: { markdown: string }) {
    await vscode.commands.executeCommand("markdown.showPreviewToSide", results.put(`${title}.md`, markdown));
  }

  async function showText(title: string, { text }: { text: string }) {
    const uri = results.put(`${title}.txt`, text);
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }
}

/** Shows a refusal as its reason alone, without the editor's "command failed". */
function register(name: string, run: () => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(`cfg-lsp.${name}`, async () => {
    try {
      await run();
    } catch (error) {
      if (!(error instanceof vscode.CancellationError)) void notify("error", messageOf(error));
    }
  });
}

function activeGrammar(): Grammar {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const editor = editors.find((editor) => editor && isServed(editor.document));
  if (!editor) throw new Error("Open a grammar first.");
  return editor.document;
}

/** Shows progress, and a way to cancel, only for an answer that is slow to come. */
async function withPatience<T>(
  title: string,
  task: (token: vscode.CancellationToken) => Promise<T>,
): Promise<T> {
  const cancellation = new vscode.CancellationTokenSource();
  const answer = task(cancellation.token);
  const timer = setTimeout(() => {
    showProgress(title, answer, () => {
      cancellation.cancel();
    });
  }, PATIENCE_MS);
  try {
    return await answer;
  } catch (error) {
    throw cancellation.token.isCancellationRequested ? new vscode.CancellationError() : error;
  } finally {
    clearTimeout(timer);
    cancellation.dispose();
  }
}

function showReferences(uri: string, position: Position, locations: Location[]) {
  return vscode.commands.executeCommand(
    "editor.action.showReferences",
    vscode.Uri.parse(uri),
    new vscode.Position(position.line, position.character),
    locations.map((location) => new vscode.Location(vscode.Uri.parse(location.uri), toRange(location.range))),
  );
}
