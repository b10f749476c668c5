use pulldown_cmark::{Event, Options, Parser, Tag};
use serde_json::{Value, json};

use super::{Editor, assert_says, unmarked};

const LECTURE: &str = "S -> ABCd\n$0A -> BC\nB -> bB | λ\nC -> cC | λ\n";

fn hover(editor: &mut Editor) -> String {
    editor.ask("hover", json!({}))["contents"]["value"]
        .as_str()
        .unwrap()
        .to_owned()
}

/// A client's capabilities, given what it says of its Markdown.
fn markdown(support: Value) -> Value {
    json!({"textDocument": {"hover": {"contentFormat": ["markdown", "plaintext"]}}, "general": {"markdown": support}})
}

fn rendered() -> Value {
    json!({"parser": "marked"})
}

fn with_html() -> Value {
    json!({"parser": "marked", "allowedTags": ["code", "span", "strong"]})
}

#[test]
fn a_client_without_markdown_gets_columns_of_text() {
    let mut editor = Editor::bare(LECTURE);
    let found = editor.ask("hover", json!({}));
    assert_eq!(editor.slice(&found["range"]), "A");
    assert_eq!(found["contents"]["kind"], "plaintext");
    let expected = "\
A: nonterminal, useful, nullable

Shortest word   A ⇒ BC ⇒ C ⇒ ε
                ‾   ‾    ‾
Reached by      S ⇒ ABCd
                ‾   ‾
Used in a word  S ⇒ ABCd ⇒ BCBCd ⇒ CBCd ⇒ BCd ⇒ Cd ⇒ d
                ‾   ‾      ‾       ‾      ‾     ‾
Words           ε, b, c, bb, bc, cc, …
FIRST           {b, c}   FOLLOW {b, c, d}
";
    assert_eq!(found["contents"]["value"], expected);
}

#[test]
fn markdown_is_a_table_only_where_it_is_rendered() {
    let table = hover(&mut Editor::with(markdown(rendered()), LECTURE));
    assert!(
        table.contains("| **`A`** ⇒ **`B`**`C` ⇒ **`C`** ⇒ `ε` |"),
        "{table}"
    );
    let html = hover(&mut Editor::with(markdown(with_html()), LECTURE));
    assert!(
        html.contains(">B</span></strong>C</code> ⇒ <code>"),
        "{html}"
    );
    let fenced = hover(&mut Editor::with(markdown(Value::Null), LECTURE));
    assert!(
        fenced.contains("\n```text\nShortest word   A ⇒ BC ⇒ C ⇒ ε\n"),
        "{fenced}"
    );
}

#[test]
fn the_user_s_text_stays_text() {
    let terminals = [
        "<b>x</b>", "`", "```", "[a](b)", "**x**", "|", "\\|", "a\\", "&amp;", "|`<i>", "![](x)",
        "_", "$(zap)",
    ];
    for support in [Value::Null, rendered(), with_html()] {
        let mut editor = Editor::with(markdown(support.clone()), "");
        for terminal in terminals.map(|name| format!("'{name}'")) {
            let page = hover(editor.write(&format!("S -> A S | A\nA -> $0{terminal} 'z'\n")));
            let mut text = String::new();
            for event in Parser::new_ext(&page, Options::all() - Options::ENABLE_SMART_PUNCTUATION)
            {
                match event {
                    Event::Text(piece) | Event::Code(piece) => text.push_str(&piece),
                    Event::Start(Tag::Paragraph | Tag::Strong | Tag::CodeBlock(_))
                    | Event::End(_) => {}
                    Event::Start(
                        Tag::Table(_) | Tag::TableHead | Tag::TableRow | Tag::TableCell,
                    ) => {}
                    Event::InlineHtml(tag) if support == with_html() => {
                        let name = tag.trim_start_matches(['<', '/']).split([' ', '>']).next();
                        assert!(matches!(name, Some("code" | "span" | "strong")), "{page}");
                    }
                    markup => panic!("{markup:?} in\n{page}"),
                }
            }
            assert!(text.starts_with(&format!("{terminal}: terminal")), "{page}");
            assert!(text.contains(&format!("S ⇒ A ⇒ {terminal} 'z'")), "{page}");
            assert!(
                !text.replace(&terminal, "").contains(['*', '`', '\\']),
                "{page}"
            );
        }
    }
}

#[test]
fn control_characters_are_shown_escaped() {
    assert_says(
        &hover(&mut Editor::bare("$0S -> '\u{1b}[2J'\n")),
        &["S ⇒ '\\u001b[2J'"],
    );
}

#[test]
fn a_negative_fact_has_a_witness() {
    let mut editor = Editor::bare("");
    for (text, phrases) in [
        (
            "S -> b | A\n$0A -> aB | Aa\nB -> bA\n",
            &[
                "A: nonterminal, non-generating",
                "A -> aB needs B A -> Aa needs A B -> bA needs A",
            ][..],
        ),
        (
            "S -> AB | b\n$0A -> a\nB -> B\n",
            &[
                "A: nonterminal, useless",
                "In no word S -> AB, but B derives no word",
            ],
        ),
        (
            "S -> a\nU -> Vu\n$0V -> v\n",
            &[
                "V: nonterminal, unreachable",
                "U -> Vu, but U is unreachable no rule uses U",
            ],
        ),
        (
            "S -> a | b$0D\n",
            &[
                "D: nonterminal, undefined",
                "D has no rule",
                "Reached by S ⇒ bD",
            ],
        ),
        (
            "S -> a\nU -> $0u\n",
            &[
                "u: terminal, 1 use, in no word",
                "U -> u, but U is unreachable",
            ],
        ),
    ] {
        assert_says(&hover(editor.write(text)), phrases);
    }
}

#[test]
fn cycles_and_unit_chains_are_shown() {
    let page = hover(&mut Editor::bare(
        "$0S -> A | s\nA -> B\nB -> NSN\nN -> ε\n",
    ));
    assert_says(
        &page,
        &[
            "start symbol, useful, cyclic",
            "Cycle S ⇒ A ⇒ B ⇒ NSN ⇒ SN ⇒ S Unit chains S ⇒ A S ⇒ A ⇒ B",
        ],
    );
}

#[test]
fn alternatives_terminals_epsilon_and_settings_have_hovers() {
    let mut editor = Editor::bare("");
    for (text, range, phrases) in [
        (
            "S -> a $0| bS\n",
            "| bS",
            &[
                "S -> bS: production, useful",
                "Shortest word S ⇒ bS ⇒ ba",
                "FIRST {b}",
            ][..],
        ),
        (
            "S -$0> A | b\nA -> aA\n",
            "-> A",
            &[
                "unit production, useless",
                "but A derives no word",
                "A -> aA needs A",
            ],
        ),
        (
            "S -> 'a' [0.$03] | 'b' [0.7]\n",
            "'a' [0.3]",
            &["weight 0.3"],
        ),
        ("S -> 'a' S $0|\n", "|", &["S -> ε: ε-production, useful"]),
        (
            "S -> aS$0b | c\n",
            "b",
            &[
                "b: terminal, 1 use",
                "Used in a word S ⇒ aSb ⇒ acb",
                "FOLLOW {$, b}",
            ],
        ),
        (
            "S -> aA\nA -> a | λ$0\n",
            "λ",
            &["λ: the empty word, which makes A nullable", "S ⇒ aA ⇒ a"],
        ),
        (
            "%start $0T\nS -> 's'\nT -> S\n",
            "T",
            &["T: nonterminal, start symbol"],
        ),
        (
            "# cfg: exp$0ect=ll1\nS -> s\n",
            "expect",
            &["expect: setting"],
        ),
        (
            "S -> 'a' ('b' | 'c')$0*\n",
            "('b' | 'c')*",
            &["zero or more, useful, nullable", "FIRST {'b', 'c'}"],
        ),
        ("S -> '😀' $0T '$'\nT -> 't' | S\n", "T", &["FOLLOW {'$'}"]),
    ] {
        let found = editor.write(text).ask("hover", json!({}));
        assert_eq!(editor.slice(&found["range"]), range);
        assert_says(found["contents"]["value"].as_str().unwrap(), phrases);
    }
}

#[test]
fn comments_blank_lines_and_other_files_have_none() {
    let mut editor = Editor::bare("");
    for text in [
        "S -> a # $0S\n",
        "S -> a\n\n$0\n",
        "[tool]\n$0name = x\nsize = 3\n",
        "$0",
    ] {
        assert_eq!(
            editor.write(text).ask("hover", json!({})),
            Value::Null,
            "{text}"
        );
    }
}

#[test]
fn a_broken_rule_leaves_the_others_their_hovers() {
    let page = hover(&mut Editor::bare("S -> A B\n$0A -> 'a'\nB -> ( 'b'\n"));
    assert_says(
        &page,
        &[
            "A: nonterminal, useful",
            "A ⇒ 'a'",
            "Line 3 has a syntax error",
        ],
    );
}

#[test]
fn an_exponential_word_is_counted_and_elided() {
    let levels: String = (0..200)
        .map(|n| format!("A{n} -> A{0} A{0}\n", n + 1))
        .collect();
    let page = hover(&mut Editor::bare(&format!("$0{levels}A200 -> 'a'\n")));
    assert_says(
        &page,
        &["A0 ⇒ A1 A1 ⇒", "'a' … 'a'", "about 1.6×10^60 symbols"],
    );
    assert!(unmarked(&page).len() < 500, "{page}");
}

#[test]
fn a_deep_chain_and_a_huge_body_give_short_hovers() {
    let chain: String = (0..100_000)
        .map(|n| format!("A{n} -> A{}\n", n + 1))
        .collect();
    let body = format!("S -> {0}$0B {0}\nB -> 'b'\n", "'x' ".repeat(50_000));
    let mut editor = Editor::bare("");
    for (text, size) in [
        (format!("{chain}$0A100000 -> 'a'\n"), "(100,001 steps)"),
        (body, "(100,001 symbols)"),
    ] {
        let page = hover(editor.write(&text));
        assert_says(&page, &[size]);
        assert!(page.lines().count() < 30, "{page}");
    }
}
