// The panel beside the editor.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import type { Locator } from "playwright-core";
import { withFiles } from "./suite";
import { eventually, type Workbench } from "./workbench";

const SPOKES = Array.from({ length: 60 }, (_, n) => `Spoke${n}`);
const STATEMENTS = `program -> stmts
stmts -> stmt stmts | ε
stmt -> if expr then stmt | if expr then stmt else stmt | assign | block
assign -> id = expr ;
block -> begin stmts end
expr -> expr + term | term
term -> term * factor | factor
factor -> id | ( expr )
`;
const DANGLING = "id = id ; if id + id then if id then id = id * id ; else begin end";

const CORPUS = process.env.CFG_CORPUS;

const scenario = withFiles({
  ...(CORPUS && {
    "atis.cfg": readFileSync(`${CORPUS}/nltk/atis.cfg`, "latin1"),
    "uri.abnf": readFileSync(`${CORPUS}/standards/abnf/uri.abnf`, "utf8"),
  }),
  "sums.cfg": "E -> E + E\n   | E * E\n   | ( E )\n   | id\n\n# cfg: accept id + id * id\n",
  "weighted.pcfg": "S -> 'a' [0.2] | A [0.8]\nA -> 'a' [0.5] | 'b' [0.5]\n",
  "markup.cfg": "S -> '<b>x</b>' Rest\nRest -> '&amp;' | '<img/src=x>'\n",
  "marks.cfg": "S -> aSb | A | cD\nA -> aA | Bc | ε\nB -> b | aB\nC -> cS\n",
  "lists.ebnf": `list ::= '[' ( item ( ',' item )* )? ']'
item ::= list | name | [0-9]{1,3} | '<b>x</b>' | '日本語' | missing
name ::= ( letter+ - ( 'if' | 'else' ) ) [ "'" ]
letter ::= [a-z]
`,
  "terms.cfg": "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n",
  "objects.cfg": "S -> x S | constructor | __proto__ | <b>x</b>\n",
  // Only a terminal that gets no column has a conflict.
  "lexicon.cfg": `S -> ${SPOKES.map((_, n) => `'a${n}' | 'b${n}'`).join(" | ")} | 'b59' S\n`,
  "levels.cfg": [
    ...SPOKES.map((_, n) => `E${n} -> E${n} 'op${n}' E${n + 1} | E${n + 1}\n`),
    `E60 -> '(' E0 ')' | 'id' | 'if' E60 | 'if' E60 'else' E60\n`,
  ].join(""),
  "statements.cfg": STATEMENTS,
  "wheel.cfg": [
    `Hub -> ${SPOKES.map((spoke) => `'a' ${spoke}`).join(" | ")}\n`,
    ...SPOKES.map((spoke, n) => `${spoke} -> 'a' Spoke${(n + 30) % SPOKES.length} Spoke${n} | 'b'\n`),
  ].join(""),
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

function chooseTable(code: Workbench, kind: string) {
  return code.webview.getByRole("button", { name: kind, exact: true }).click();
}

function expectTexts(elements: Locator, expected: string[]) {
  return eventually(async () => {
    assert.deepEqual(await elements.allTextContents(), expected);
  });
}

function expectLabels(code: Workbench, kind: string, expected: string[]) {
  return expectTexts(code.webview.locator(`.node${kind} text`), expected);
}

/** That many pictures are on the page, with every node inside its frame, and no frame needs scrolling to. */
function expectAllInSight(code: Workbench, count: number) {
  return eventually(async () => {
    const frames = await code.webview.locator(".frame").all();
    assert.equal(frames.length, count);
    for (const frame of frames) {
      await expectInside(frame, code.webview.locator("main"));
      await expectInside(frame.locator("svg > g"), frame);
    }
  });
}

async function expectInside(inner: Locator, outer: Locator) {
  const [part, whole] = await Promise.all([inner.boundingBox(), outer.boundingBox()]);
  assert.ok(part && whole && part.x >= whole.x && part.y >= whole.y);
  assert.ok(part.x + part.width <= whole.x + whole.width && part.y + part.height <= whole.y + whole.height);
}

async function useTheme(code: Workbench, theme: "Light" | "Dark") {
  await code.goTo(1, 1);
  await code.configure({ "workbench.colorTheme": `Default ${theme} Modern` });
  await code.webview.locator(`body.vscode-${theme.toLowerCase()}`).waitFor();
}

/** Saves the picture under the name that is proposed, which must be `expected`, and reads the file. */
async function save(code: Workbench, expected: string): Promise<string> {
  await code.webview.getByLabel("Save as SVG").click();
  await eventually(async () => {
    const name = code.page.locator(".quick-input-box input");
    assert.equal(await name.inputValue(), code.path(expected));
  });
  await code.page.getByRole("button", { name: "OK", exact: true }).click();
  let file = "";
  await eventually(() => {
    file = readFileSync(code.path(expected), "utf8");
    assert.match(file, /<\/svg>\n$/);
  });
  return file;
}

scenario("a typed word gets its tree, two when ambiguous, and follows edits", async (code) => {
  await openPanel(code, "sums.cfg", "Parse");
  const word = code.webview.getByLabel("Word");
  await word.fill("id + id");
  await expectLabels(code, "", ["E", "E", "id", "+", "E", "id"]);
  await word.fill("id + id * id");
  await code.webview.getByText("ambiguous: 2 trees").waitFor();
  await expectAllInSight(code, 2);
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
  await expectTexts(code.webview.locator("figcaption > :first-child"), [
    "Tree 1, probability 0.4",
    "Tree 2, probability 0.2",
  ]);
});

scenario("two trees are both in sight, from where they part", async (code) => {
  await openPanel(code, "statements.cfg", "Parse");
  await code.webview.getByLabel("Word").fill(DANGLING);
  await code.webview.getByText("The trees part at stmt, below program › stmts › stmts.").waitFor();
  await expectLabels(code, ".parting", ["stmt", "stmt"]);
  assert.equal(await code.webview.locator(".node", { hasText: "program" }).count(), 0);
  assert.equal(await code.webview.locator(".node.folded", { hasText: "id = id * id ;" }).count(), 2);
  await expectAllInSight(code, 2);
  await code.screenshot("parting-dark");
  await useTheme(code, "Light");
  await code.screenshot("parting-light");

  await code.webview.getByLabel("Whole trees").check();
  await expectLabels(code, ".folded", []);
  assert.equal(await code.webview.locator(".node", { hasText: "program" }).count(), 2);
  for (const frame of await code.webview.locator(".frame").all()) {
    await eventually(() => expectInside(frame.locator(".node.parting"), frame));
  }
  await code.screenshot("whole-trees");
  await useTheme(code, "Dark");
});

scenario("a picture is saved as an SVG file that needs nothing else", async (code) => {
  await openPanel(code, "markup.cfg", "Parse");
  await code.webview.getByRole("button", { name: "&amp;" }).click();
  const file = await save(code, "markup-tree.svg");
  assert.doesNotMatch(file, /class=|var\(|color\(/);
  assert.match(file, /<text [^>]*fill="#[0-9a-f]{6}"/);

  const viewer = await code.newPage();
  await viewer.goto(`data:image/svg+xml;charset=utf-8,${encodeURIComponent(file)}`);
  assert.deepEqual(await viewer.locator("text").allTextContents(), ["S", "<b>x</b>", "Rest", "&amp;"]);
  await code.screenshot("saved", viewer);
  await viewer.close();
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

scenario("the LL(1) table says which columns it leaves out", async (code) => {
  await openPanel(code, "lexicon.cfg", "Tables");
  await code.webview.getByText("without the columns of 40 other terminals").waitFor();
  await expectTexts(code.webview.locator(".verdict.doubtful"), ["No conflicts in the part shown"]);
});

scenario(
  "an LR table has its item sets and conflicts, and follows edits but not the cursor",
  async (code) => {
    await openPanel(code, "terms.cfg", "Tables");
    const rows = code.webview.locator(".lr tbody tr");
    const verdict = code.webview.getByRole("status");
    await chooseTable(code, "LR(1)");
    await verdict.getByText("22 states").waitFor();
    await code.webview.locator("#set-0 .closure li", { hasText: "F -> • id { + * $ }" }).waitFor();
    await chooseTable(code, "SLR(1)");
    await verdict.getByText("12 states").waitFor();
    assert.equal(await rows.count(), 12);
    await expectTexts(code.webview.locator(".lr thead th"), "State + * ( ) id $ E T F".split(" "));
    await expectTexts(code.webview.locator("#row-1 td"), ["s6", "", "", "", "", "acc", "", "", ""]);
    await useTheme(code, "Dark");
    await code.screenshot("slr-dark");

    await chooseTable(code, "LR(0)");
    await expectTexts(code.webview.locator("td.conflict"), ["s6/acc", "s7/r2", "s7/r1"]);
    await useTheme(code, "Light");
    await code.screenshot("lr0-light");
    await code.webview.locator(".conflicts").getByRole("link").last().click();
    await expectTexts(code.webview.locator(".item-set.current .kernel li"), ["E -> E + T •", "T -> T • * F"]);
    await expectInside(code.webview.locator(".item-set.current"), code.webview.locator("main"));
    await code.screenshot("item-set-light");
    await useTheme(code, "Dark");

    // The page is told of each question that the server gets.
    await code.webview.locator('main[aria-busy="false"]').waitFor();
    const body = code.webview.locator("body");
    await body.evaluate(`window.questions = 0;
    addEventListener("message", ({ data }) => { if (data.type === "working") questions++; })`);
    await code.goTo(4, 1);
    await pause(1000);
    assert.equal(await body.evaluate("questions"), 0);
    await code.page.keyboard.insertText("F -> num");
    await verdict.getByText("13 states").waitFor();
    assert.notEqual(await body.evaluate("questions"), 0);
    await code.page.keyboard.insertText("\nF T -> id");
    await code.webview.getByText(/^line 5 has a syntax error/).waitFor();
    await chooseTable(code, "LL(1)");
    await code.webview.getByText("FIRST and FOLLOW").waitFor();
  },
);

scenario("an LR table takes any name for a symbol", async (code) => {
  await openPanel(code, "objects.cfg", "Tables");
  await chooseTable(code, "LALR(1)");
  await expectTexts(
    code.webview.locator(".lr thead code"),
    "x constructor __proto__ <b>x</b> $ S".split(" "),
  );
  await expectTexts(code.webview.locator("#row-0 td"), ["s2", "s3", "s4", "s5", "", "1"]);
  await expectTexts(code.webview.locator("#row-1 td"), ["", "", "", "", "acc", ""]);
  assert.equal(await code.webview.locator("b").count(), 0);
  await chooseTable(code, "LL(1)");
});

scenario("a table of hundreds of states has pages, and a link turns to its state", async (code) => {
  await openPanel(code, "levels.cfg", "Tables");
  await chooseTable(code, "LR(1)");
  await code.webview
    .getByRole("status")
    .getByText(/^[3-9]\d\d states/)
    .waitFor();
  assert.ok((await code.webview.locator(".lr tbody tr").count()) <= 100);
  await code.screenshot("many-states");
  const conflict = code.webview.locator(".conflicts").getByRole("link").last();
  const state = /\d+/.exec(await conflict.innerText())?.[0] ?? assert.fail();
  assert.equal(await code.webview.locator(`#row-${state}`).count(), 0);
  await conflict.click();
  const heading = code.webview.locator(".item-set.current h3").getByRole("link");
  await expectTexts(heading, [`State ${state}`]);
  await expectInside(heading, code.webview.locator("main"));
  await code.screenshot("many-states-conflict");
  await heading.click();
  await expectInside(code.webview.locator(`#row-${state} td.conflict`), code.webview.locator("main"));
  await code.screenshot("many-states-row");
  await code.webview.getByLabel("States shown").selectOption({ index: 0 });
  await code.webview.getByText("items of the closure").first().click();
  await code.webview.locator("#set-0 .closure li", { hasText: "E60 -> • 'id'" }).waitFor();
  await chooseTable(code, "LL(1)");
});

scenario("a large graph starts round the symbol at the cursor, and grows on a click", async (code) => {
  await openPanel(code, "wheel.cfg", "Graph");
  const nodes = code.webview.locator(".node");
  await expectLabels(code, ".focus", ["Hub +48"]);
  assert.equal(await nodes.count(), 13);
  await expectAllInSight(code, 1);
  await code.webview.getByRole("button", { name: /^Spoke3:/ }).click();
  await nodes.filter({ hasText: "Spoke33" }).waitFor();
  assert.equal(await nodes.count(), 14);
  await code.screenshot("expanded");
  await code.webview.getByRole("button", { name: "Collapse" }).click();
  await nodes.filter({ hasText: "Spoke33" }).waitFor({ state: "detached" });

  await code.goTo(2, 16);
  await expectLabels(code, ".focus", ["Spoke30"]);
  await code.webview.getByRole("button", { name: /^Hub/ }).click({ modifiers: ["Control"] });
  await expectLabels(code, ".focus", ["Hub +48"]);
});

scenario(
  "the graph of ATIS is a few neighbours, all in sight",
  async (code) => {
    await openPanel(code, "atis.cfg", "Graph");
    const nodes = code.webview.locator(".node");
    await expectAllInSight(code, 1);
    const shown = await nodes.count();
    assert.ok(shown > 1 && shown <= 13);
    await code.screenshot("atis-dark");
    await useTheme(code, "Light");
    await code.webview.locator(".node:not(.focus):has(tspan)").first().click();
    await nodes.nth(shown).waitFor();
    await code.screenshot("atis-light");
    await useTheme(code, "Dark");
  },
  { skip: !CORPUS && "CFG_CORPUS is not set" },
);

scenario("a picture is zoomed with the wheel, dragged, and fitted again", async (code) => {
  await openPanel(code, "marks.cfg", "Graph");
  await expectAllInSight(code, 1);
  const place = async () => (await code.webview.locator(".node.start").boundingBox()) ?? assert.fail();
  const { mouse } = code.page;
  const first = await place();
  await mouse.move(first.x - 40, first.y + 10);
  await mouse.down();
  await mouse.move(first.x - 10, first.y + 60, { steps: 4 });
  await mouse.up();
  await eventually(async () => {
    const { x, y } = await place();
    assert.deepEqual([x - first.x, y - first.y].map(Math.round), [30, 50]);
  });
  await mouse.wheel(0, -500);
  await eventually(async () => {
    assert.ok((await place()).width > 1.5 * first.width);
  });
  await code.webview.getByLabel("Fit in the frame").click();
  await eventually(async () => {
    assert.deepEqual(await place(), first);
  });
});

scenario("the railroad diagram follows the cursor, and a click goes to the rule", async (code) => {
  await openPanel(code, "lists.ebnf", "Railroad");
  await expectLabels(code, "", ["[", "item", ",", "item", "]"]);
  await expectAllInSight(code, 1);
  await code.webview.getByRole("link", { name: /^item/ }).first().click();
  await code.page.locator('[id="status.editor.selection"]', { hasText: "Ln 2," }).waitFor();
  await expectLabels(code, ".terminal", ["[0-9]", "<b>x</b>", "日本語"]);
  await expectLabels(code, ".class", ["[0-9]"]);
  await expectLabels(code, ".caption", ["1 to 3 times"]);
  await expectLabels(code, ".undefined", ["missing"]);
  assert.equal(await code.webview.locator("b").count(), 0);
  assert.equal(await code.webview.getByRole("link").count(), 2);
  await code.screenshot("railroad-dark");

  const rail = () =>
    code.webview.locator("body").evaluate('getComputedStyle(document.querySelector(".rail")).stroke');
  const dark = await rail();
  await useTheme(code, "Light");
  await code.goTo(3, 1);
  await expectLabels(code, "", ["letter", "except", "if", "else", "'"]);
  assert.notEqual(await rail(), dark);
  await code.screenshot("railroad-light");
  const file = await save(code, "lists-name.svg");
  assert.match(file, /<path [^>]*fill="none"/);
  await useTheme(code, "Dark");

  await code.goTo(4, 12);
  await code.page.keyboard.insertText(") ");
  await code.webview.getByText(/^line 4 has a syntax error/).waitFor();
  await code.goTo(1, 1);
  await code.webview.getByText(/^Elsewhere, line 4 has a syntax error/).waitFor();
  await expectLabels(code, ".nonterminal", ["item", "item"]);
});

scenario(
  "the rules of a URI are walked by clicks",
  async (code) => {
    await openPanel(code, "uri.abnf", "Railroad");
    for (const name of ["hier-part", "authority", "host", "IP-literal", "IPv6address"]) {
      await code.webview.getByRole("link", { name: new RegExp(`^${name}`) }).click();
      await expectTexts(code.webview.locator("figcaption code"), [name]);
      if (name === "authority") await code.screenshot("uri-dark");
    }
    await code.webview.locator(".caption text", { hasText: "at most 6 times" }).waitFor();
    await code.configure({ "workbench.colorTheme": "Default Light Modern" });
    await code.webview.locator("body.vscode-light").waitFor();
    await code.screenshot("uri-light");
  },
  { skip: !CORPUS && "CFG_CORPUS is not set" },
);
