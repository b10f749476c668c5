// The panel beside the editor.
import assert from "node:assert/strict";
import type { Locator } from "playwright-core";
import { withFiles } from "./suite";
import { eventually, type Workbench } from "./workbench";

const CHAIN_LENGTH = 500;

const scenario = withFiles({
  "sums.cfg": "E -> E + E\n   | E * E\n   | ( E )\n   | id\n\n# cfg: accept id + id * id\n",
  "weighted.pcfg": "S -> 'a' [0.2] | A [0.8]\nA -> 'a' [0.5] | 'b' [0.5]\n",
  "markup.cfg": "S -> '<b>x</b>' Rest\nRest -> '&amp;' | '<img/src=x>'\n",
  "marks.cfg": "S -> aSb | A | cD\nA -> aA | Bc | ε\nB -> b | aB\nC -> cS\n",
  "chain.cfg": Array.from({ length: CHAIN_LENGTH }, (_, n) => `N${n} -> 'a' N${n + 1} | 'b'\n`).join(""),
});

async function openPanel(code: Workbench, file: string, view: string) {
  await code.openGrammar(file);
  await code.run("Grammar: Open Panel to the Side");
  await show(code, view);
}

async function show(code: Workbench, view: string) {
  await code.webview.locator('main[aria-busy="false"]').waitFor();
  await code.webview.getByRole("tab", { name: view }).click();
}

function expectTexts(elements: Locator, expected: string[]) {
  return eventually(async () => {
    assert.deepEqual(await elements.allTextContents(), expected);
  });
}

function expectLabels(code: Workbench, kind: string, expected: string[]) {
  return expectTexts(code.webview.locator(`.node${kind} text`), expected);
}

scenario("a typed word gets its tree, two when ambiguous, and follows edits", async (code) => {
  await openPanel(code, "sums.cfg", "Parse");
  const word = code.webview.getByLabel("Word");
  await word.fill("id + id");
  await expectLabels(code, "", ["E", "E", "id", "+", "E", "id"]);
  await word.fill("id + id * id");
  await code.webview.getByText("ambiguous: 2 trees").waitFor();
  const [left, right] = await Promise.all(
    [0, 1].map((n) => code.webview.locator("figure").nth(n).boundingBox()),
  );
  assert.ok(
    left && right && left.y === right.y && left.x + left.width <= right.x,
    "the trees are side by side",
  );
  await code.screenshot("two-trees");

  await word.fill("id - id");
  await code.webview.getByText("Rejected", { exact: true }).waitFor();
  await code.screenshot("rejected");
  await code.goTo(5, 1);
  await code.page.keyboard.insertText("E -> E - E");
  await expectLabels(code, ".terminal", ["id", "-", "id"]);
});

scenario("a weighted word shows its probability, and the likeliest tree first", async (code) => {
  await openPanel(code, "weighted.pcfg", "Parse");
  await code.webview.getByLabel("Word").fill("a");
  await code.webview.getByText("ambiguous: 2 trees, probability 0.6").waitFor();
  await expectTexts(code.webview.locator("figcaption"), [
    "Tree 1, probability 0.4",
    "Tree 2, probability 0.2",
  ]);
});

scenario("a test's lens opens its word, and the search finds a shortest ambiguous one", async (code) => {
  await code.openGrammar("sums.cfg");
  await code.editor.locator(".codelens-decoration a", { hasText: "2 trees" }).click();
  await expectLabels(code, ".terminal", "id + id * id id + id * id".split(" "));
  await show(code, "Ambiguity");
  await code.webview.getByText(/Ambiguous: id . id . id has two trees/).waitFor();
});

scenario("symbols that look like markup stay text", async (code) => {
  await openPanel(code, "markup.cfg", "Parse");
  await code.webview.getByRole("button", { name: "&amp;" }).click();
  await eventually(async () => {
    assert.match(
      (await code.webview.locator(".node.terminal text").allTextContents()).join(),
      /<b>x<\/b>.*&amp;/,
    );
  });
  assert.equal(await code.webview.locator("b, img").count(), 0);
  await code.screenshot("markup");
  await show(code, "Tables");
  await code.webview.getByRole("columnheader", { name: "<img/src=x>" }).waitFor();
  assert.equal(await code.webview.locator("b, img").count(), 0);
});

scenario("the graph marks what is useless, nullable and unit, and a click goes to the rule", async (code) => {
  await openPanel(code, "marks.cfg", "Graph");
  await expectLabels(code, ".nullable", ["S", "A"]);
  await expectLabels(code, ".useless:not(.undefined)", ["C"]);
  await expectLabels(code, ".undefined", ["D"]);
  assert.equal(await code.webview.locator(".edge.unit").count(), 1);
  await code.webview.getByRole("link", { name: /^B/ }).click();
  await code.page.locator('[id="status.editor.selection"]', { hasText: "Ln 3," }).waitFor();
});

scenario("the tables give FIRST, FOLLOW and conflicts, in the theme's colours", async (code) => {
  await openPanel(code, "marks.cfg", "Tables");
  const rowOfB = code.webview.locator("table").first().getByRole("row", { name: /^B/ });
  await expectTexts(rowOfB.locator("code"), ["a", "b", "c"]);
  await code.webview.locator("td.conflict", { hasText: /aA.*Bc/ }).waitFor();
  await code.screenshot("tables");

  const colour = () => rowOfB.evaluate("getComputedStyle(document.body).color");
  const dark = await colour();
  await code.configure({ "workbench.colorTheme": "Default Light Modern" });
  await eventually(async () => {
    assert.notEqual(await colour(), dark);
  });
});

scenario("of a large grammar, the graph shows what is around the cursor", async (code) => {
  await openPanel(code, "chain.cfg", "Graph");
  await expectLabels(code, ".focus", ["N0"]);
  assert.ok((await code.webview.locator(".node").count()) < CHAIN_LENGTH / 4);
  await code.goTo(9, 1);
  await expectLabels(code, ".focus", ["N8"]);
});
