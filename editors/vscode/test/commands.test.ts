// The command palette.
import assert from "node:assert/strict";
import manifest from "../package.json";
import { withFiles } from "./suite";
import { eventually, type Workbench } from "./workbench";

const UNITS = "S -> aSb | A\nA -> c\n";

const scenario = withFiles({
  "units.cfg": UNITS,
  "anbn.cfg": "S -> aSb | c\n",
  "endless.cfg": "S -> Sa | Sb\n",
  "weighted.pcfg": "S -> A [0.5] | 'b'\nA -> 'a' [1.0]\n",
  "other.cfg": "S -> 'c' | 'a' 'c' 'b'\n",
});

async function previewSimplify(code: Workbench) {
  await code.run("Grammar: Simplify");
  await code.expectText(
    /^S -> aSb \| c\n/,
    code.editor.locator(".editor.modified > .monaco-editor > .overflow-guard"),
  );
}

function button(code: Workbench, name: string) {
  return code.page.getByRole("button", { name, exact: true });
}

scenario("a rewrite is previewed, then discarded or applied", async (code) => {
  await code.openGrammar("units.cfg");
  await previewSimplify(code);
  await code.screenshot("preview");
  await button(code, "Discard").click();
  await code.editor.locator(".monaco-diff-editor").waitFor({ state: "detached" });
  await code.expectText(UNITS);

  await previewSimplify(code);
  await button(code, "Apply Rewrite").click();
  await code.editor.locator(".monaco-diff-editor").waitFor({ state: "detached" });
  await code.expectText("S -> aSb | c\n");
  await code.run("Grammar: Simplify");
  await code.notification("already in that form").waitFor();
});

scenario("a preview is not applied to a newer text", async (code) => {
  await code.openGrammar("units.cfg");
  await previewSimplify(code);
  await code.open("units.cfg");
  await code.goTo(1, 1);
  await code.page.keyboard.insertText("# new\n");
  await code.page.getByRole("tab", { name: /Simplify/ }).click();
  await button(code, "Apply Rewrite").click();
  await code.notification("has changed since").waitFor();
  await code.expectText(`# new\n${UNITS}`);
});

scenario("a refusal says why, and weights are dropped only on request", async (code) => {
  await code.openGrammar("endless.cfg");
  await code.run("Grammar: Convert to Chomsky Normal Form (CNF)");
  await code.notification("empty").waitFor();

  await code.openGrammar("weighted.pcfg");
  await code.run("Grammar: Simplify");
  await button(code, "Drop the Weights").click();
  await button(code, "Apply").click();
  await code.editor.locator(".monaco-diff-editor").waitFor({ state: "detached" });
  await code.expectText(/^S -> ('a' \| 'b'|'b' \| 'a')\n$/);
});

scenario("the palette has a command for each of the server's rewrites", async (code) => {
  await code.openGrammar("units.cfg");
  await code.run("Grammar: Rewrite…");
  const declared = manifest.contributes.commands.flatMap(
    ({ command }) => /\.rewrite\.(.+)/.exec(command)?.[1] ?? [],
  );
  await eventually(async () => {
    const offered = await code.page.locator(".quick-input-list .label-description").allInnerTexts();
    assert.deepEqual(offered.sort(), declared.sort());
  });
  await code.page.keyboard.press("Escape");
});

scenario("steps and explanations open as rendered Markdown", async (code) => {
  await code.openGrammar("units.cfg");
  await code.run("Grammar: Show the Steps of a Rewrite…");
  await code.pick("cnf");
  await code.pick("As textbooks do it");
  await code.webview.getByRole("heading", { name: /unit/i }).first().waitFor();
  await code.screenshot("steps");
  await code.reset();

  await code.openGrammar("units.cfg");
  await code.run("Grammar: Explain");
  await code.webview.getByText("infinite").first().waitFor();
});

scenario("the summary lens opens the summary", async (code) => {
  await code.openGrammar("anbn.cfg");
  await code.editor.locator(".codelens-decoration a").first().click();
  await code.webview.getByText("infinite").first().waitFor();
});

scenario("words are generated, and the grammar is exported", async (code) => {
  await code.openGrammar("anbn.cfg");
  await code.run("Grammar: Generate Words");
  await code.expectText(/^c\na ?c ?b\n/, code.sideEditor);
  await code.run("Grammar: Export…");
  await code.pick("nltk");
  await code.expectText(/S -> ['"]a['"] S ['"]b['"]/, code.sideEditor);
});

scenario("the language is compared with the saved version and with another file", async (code) => {
  await code.openGrammar("anbn.cfg");
  await code.goTo(2, 1);
  await code.page.keyboard.insertText("S -> zz");
  await code.run("Grammar: Compare Language with Saved Version");
  await code.expectText(/(?=.*z ?z)(?=.*the saved version)/s, code.sideEditor);

  await code.run("Grammar: Compare Language with File…");
  await code.page.locator(".quick-input-list").getByText("other.cfg").click();
  await code.expectText(/(?=.*z ?z)(?=.*other\.cfg)/s, code.sideEditor);
});
