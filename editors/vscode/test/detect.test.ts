import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import cases from "../../../tests/editors/detection.json";
import { looksLikeAbnf, looksLikeGrammar } from "../src/detect";

const corpus = process.env.CFG_CORPUS ?? "";

test("grammars are claimed and other .cfg files are not", () => {
  for (const [name, text] of Object.entries({ ...cases.grammars, ...cases.abnf }))
    assert.ok(looksLikeGrammar(text), name);
  for (const [name, text] of Object.entries({ ...cases.others, ...cases.unclaimed }))
    assert.ok(!looksLikeGrammar(text), name);
});

test("ABNF is told from the other notations", () => {
  for (const [name, text] of Object.entries(cases.abnf)) assert.ok(looksLikeAbnf(text), name);
  for (const [name, text] of Object.entries(cases.grammars)) assert.ok(!looksLikeAbnf(text), name);
});

test(
  "real grammars are claimed and real settings are not",
  { skip: !corpus && "CFG_CORPUS is not set" },
  () => {
    const read = (file: string) => readFileSync(path.join(corpus, file), "utf8");
    const tables = read("expected.tsv") + read("everyday.tsv");
    const rows = [...tables.matchAll(/^([^\t\n]+)\t(read|not-a-grammar)\t/gm)];
    assert.ok(rows.length > 0);
    for (const [, file = "", expected] of rows)
      assert.equal(looksLikeGrammar(read(file)), expected === "read", file);
  },
);
