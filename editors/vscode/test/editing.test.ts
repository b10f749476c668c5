// The server's features and the extension's settings, through VS Code's own keys.
import assert from "node:assert/strict";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { withFiles } from "./suite";
import { eventually } from "./workbench";

const COMMENTED = "# aⁿbⁿ\nS -> aSb | ab\n";
const LINK = "<x [Details](command:workbench.action.files.newUntitledFile) y>";

const scenario = withFiles({
  "setup.cfg": "[metadata]\nname = demo\n",
  "empty.cfg": "",
  "list.abnf":
    '; A list of words\nlist = word *("," word) ; one or more\nword = 1*%x61-7A / "-"\nspare = "?"\n',
  "list.gbnf": 'root ::= "a" ("," "a")*\n',
  "unreachable.cfg": "S -> aSb | ab\nC -> c\n",
  "exercise.cfg":
    "Exercise 3\n==========\nG = ({A, S}, {a, b, c}, P, S)\n1. A -> cA | c\n2. S -> aSb | aAb\n",
  "nullable.cfg": "S -> ABCd\nA -> BC\nB -> bB | ε\nC -> cC | ε\n",
  "anbn.cfg": COMMENTED,
  "optional.cfg": "S -> aS | A\nA -> b | ε\n",
  "lecture.cfg": "S -> aSb | A | CD\nA -> cA | ε\nC -> cC\nD -> d\n",
  "explosive.cfg": `S -> ${"A".repeat(22)}\nA -> a | b\n`,
  "markup.bnf": `<a$(trash)b> ::= "a" ${LINK}\n${LINK} ::= "b"\n`,
  "nouns.cfg": "S -> '😀' Noun | Noun Noun\nNoun -> 'é'\n",
  "guessed.cfg": 'list ::= item list | $\nitem ::= "[a-z]+" | "x"\n',
  "untidy.cfg": "S ->   Noun   Noun\nNoun->'a'|'b'\n",
});

scenario("a warning shows, hover says why, and its quick fix removes it", async (code) => {
  await code.openGrammar("unreachable.cfg");
  const warning = code.editor.locator(".squiggly-warning").first();
  await warning.waitFor();
  await code.goTo(2, 1);
  await code.pressUntil(
    ["Control+K", "Control+I"],
    code.page.locator(".monaco-hover", { hasText: "unreachable" }),
  );
  await code.screenshot("warning");
  await code.page.keyboard.press("Escape");
  await code.codeAction(/Remove.*C/);
  await code.expectText("S -> aSb | ab\n");
  await warning.waitFor({ state: "detached" });
});

scenario("the likeliest readings are shown first, and only the ticked ones are made", async (code) => {
  await code.openGrammar("guessed.cfg");
  await code.editor.locator(".squiggly-warning").first().waitFor();
  await code.goTo(2, 11);
  await code.codeAction(/Take the likeliest/);
  const preview = code.page.locator(".bulk-edit-panel");
  const guess = preview.locator(".monaco-list-row", { hasText: "[a-z]+" });
  await guess.locator("input").check();
  await code.screenshot("guesses");
  await preview.getByRole("button", { name: "Apply" }).click();
  await code.expectText('list ::= item list | $\nitem ::= /[a-z]+/ | "x"\n');
});

scenario("a title and a header get one warning, whose fix keeps the start symbol", async (code) => {
  await code.openGrammar("exercise.cfg");
  const warnings = code.editor.locator(".squiggly-warning");
  await warnings.first().waitFor();
  assert.equal(await warnings.count(), 1);
  await code.goTo(1, 1);
  await code.pressUntil(
    ["Control+K", "Control+I"],
    code.page.locator(".monaco-hover", { hasText: "kept like comments" }),
  );
  await code.screenshot("exercise");
  await code.page.keyboard.press("Escape");
  await code.codeAction(/comments/);
  await code.expectText(/^# cfg: start=S\n# Exercise 3/);
  await warnings.first().waitFor({ state: "detached" });
});

scenario("the menu is short, and its last entry leads to the other rewrites", async (code) => {
  await code.openGrammar("lecture.cfg");
  await code.goTo(1, 1);
  await code.pressUntil(["Control+."], code.codeActions.filter({ hasText: "intended in this file" }));
  assert.ok((await code.codeActions.count()) <= 12);
  await code.screenshot("menu");
  await code.page.keyboard.press("Escape");
  await code.codeAction(/More/);
  await code.page.locator(".quick-input-widget", { hasText: "Remove useless symbols" }).waitFor();
  await code.screenshot("more");
  await code.pick("Remove useless symbols (3 of 7 productions)");
  await code.expectText("S -> aSb | A\nA -> cA | ε\n");
});

scenario("an action writes the project file, and changes to that file are followed", async (code) => {
  await code.openGrammar("optional.cfg");
  const warning = code.editor.locator(".squiggly-warning").first();
  await warning.waitFor();
  await code.goTo(2, 1);
  await code.codeAction(/intended in this project/);
  await warning.waitFor({ state: "detached" });
  assert.match(readFileSync(code.path("cfg-lsp.toml"), "utf8"), /^nullable = "off"$/m);
  writeFileSync(code.path("cfg-lsp.toml"), '[severity]\nnulable = "off"\n');
  await code.notification("cfg-lsp.toml:2:1: `nulable` is no diagnostic code").waitFor();
  await warning.waitFor();
  writeFileSync(code.path("cfg-lsp.toml"), "");
});

scenario("a refused action says why, and is no failed request", async (code) => {
  await code.openGrammar("explosive.cfg");
  await code.goTo(2, 1);
  await code.codeAction(/Inline `A` everywhere/);
  await code.notification("Nothing was changed: it would take").waitFor();
  assert.equal(await code.notification(/./).count(), 1);
});

scenario("a name becomes neither a link nor an icon", async (code) => {
  await code.openGrammar("markup.bnf");
  const lens = code.editor.locator(".codelens-decoration").first();
  assert.match(await lens.innerText(), /a\$.?\(trash\)b/);
  assert.equal(await lens.locator(".codicon").count(), 0);

  await code.goTo(2, 2);
  const name = code.page.locator(".rename-box input:focus");
  await code.pressUntil(["F2"], name);
  await name.fill("x [Details](command:workbench.action.files.newUntitledFile) <y");
  await name.press("Enter");
  await code.notification("Details").first().waitFor();
  assert.equal(await code.page.locator(".notification-list-item-message a").count(), 0);

  await code.run("Grammar: Export…");
  await code.pick("nltk");
  await code.notification(/renamed.*Details/).waitFor();
  assert.equal(await code.page.locator(".notification-list-item-message a").count(), 0);
});

scenario("hover shows derivations", async (code) => {
  await code.openGrammar("nullable.cfg");
  await code.goTo(2, 1);
  await code.pressUntil(
    ["Control+K", "Control+I"],
    code.page.locator(".monaco-hover", { hasText: /⇒\s*ABCd.*FOLLOW/s }),
  );
});

scenario("conversion to CNF is undone in one step", async (code) => {
  await code.openGrammar("anbn.cfg");
  await code.goTo(2, 1);
  await code.codeAction(/Convert to Chomsky/);
  await code.expectText(/^# aⁿbⁿ\n(?!.*aSb).*-> a\n/s);
  await code.page.keyboard.press("Control+Z");
  await code.expectText(COMMENTED);
});

scenario("rename reaches every use, past a surrogate pair", async (code) => {
  await code.openGrammar("nouns.cfg");
  await code.goTo(2, 1);
  const name = code.page.locator(".rename-box input:focus");
  await code.pressUntil(["F2"], name);
  await name.fill("N");
  await name.press("Enter");
  await code.expectText("S -> '😀' N | N N\nN -> 'é'\n");
});

scenario("formatting aligns the arrows", async (code) => {
  await code.openGrammar("untidy.cfg");
  await code.run("Format Document");
  await code.expectText("S    -> Noun Noun\nNoun -> 'a' | 'b'\n");
});

scenario("setup.cfg stays INI, and the status bar names only a grammar's notation", async (code) => {
  await code.openGrammar("anbn.cfg");
  const notation = code.page.locator(".statusbar-item", { hasText: "Notation: compact" });
  await notation.waitFor();
  await code.open("setup.cfg");
  // The extension hides the item after it has seen the file.
  await notation.waitFor({ state: "hidden" });
  assert.equal((await code.languageMode.innerText()).trim(), "Properties");
});

scenario("a comment starts with a semicolon in ABNF, and with a hash elsewhere", async (code) => {
  await code.openGrammar("list.abnf");
  await code.screenshot("abnf");
  await code.goTo(4, 1);
  await code.run("Toggle Line Comment");
  await code.expectText(/^; spare/m);
  await code.openGrammar("list.gbnf");
  await code.run("Toggle Line Comment");
  await code.expectText(/^# root/);
});

scenario("an empty file is claimed once, when it looks like a grammar", async (code) => {
  await code.open("empty.cfg");
  await code.languageMode.getByText("Properties").waitFor();
  await code.page.keyboard.insertText("S -> aSb | A");
  await code.editor.locator(".squiggly-warning").first().waitFor();
  const notation = code.page.locator(".statusbar-item", { hasText: "Notation:" });
  await notation.waitFor();

  await code.run("Change Language Mode");
  await code.pick("Properties");
  await code.goTo(1, 1);
  await code.page.keyboard.insertText("A -> a\n");
  await notation.waitFor({ state: "hidden" });
  assert.equal((await code.languageMode.innerText()).trim(), "Properties");
});

scenario("changed settings reach the server, and the references lens opens a peek", async (code) => {
  await code.openGrammar("unreachable.cfg");
  await code.editor.locator(".squiggly-warning").first().waitFor();
  await code.configure({ "cfg-lsp.severity": { unreachable: "error" }, "cfg-lsp.codeLens.references": true });
  await code.editor.locator(".squiggly-error").first().waitFor();
  await eventually(async () => {
    await code.editor.locator(".codelens-decoration a", { hasText: /^1 (use|reference)/ }).click();
    await code.editor.locator(".reference-zone-widget").waitFor({ timeout: 5_000 });
  });
  await code.configure({});
});

scenario("a missing server is reported, and one in the workspace is found", async (code) => {
  await code.openGrammar("unreachable.cfg");
  await code.configure({ "cfg-lsp.serverPath": "no-such-cfg-lsp" });
  await code.notification(/no-such-cfg-lsp was not found.*serverPath/).waitFor();
  const warning = code.editor.locator(".squiggly-warning").first();
  await warning.waitFor({ state: "detached" });
  await code.screenshot("missing-server");
  symlinkSync(code.bundledServer, code.path("server"));
  await code.configure({ "cfg-lsp.serverPath": "./server" });
  await warning.waitFor();
  await code.configure({});
});
