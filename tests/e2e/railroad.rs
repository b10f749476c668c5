//! `export --to railroad` and `cfg-lsp/railroad`.

use std::collections::BTreeSet;

use quick_xml::escape::unescape;
use quick_xml::events::Event;
use serde_json::json;

use crate::exchange::AWKWARD;
use crate::support::{Client, Output, position_of, run_on};

const URI: &str = "file:///g.cfg";

fn export(grammar: &str) -> Output {
    run_on(grammar, &["export", "g.cfg", "--to", "railroad"])
}

#[derive(Default)]
struct Picture {
    heads: Vec<String>,
    labels: Vec<String>,
    /// For each link: its text, and the heading of the rule that it leads to.
    links: Vec<(String, String)>,
}

impl Picture {
    /// Fails unless it is shallow, well-formed XML with only our own elements, and each link leads somewhere.
    fn read(svg: &str) -> Self {
        let is_xml = |c| matches!(c, '\n' | ' '..='\u{FFFD}' | '\u{10000}'..);
        assert!(svg.chars().all(is_xml) && !svg.contains("]]>"));
        let mut reader = quick_xml::Reader::from_str(svg);
        reader.config_mut().expand_empty_elements = true;
        let (mut picture, mut depth) = (Self::default(), 0);
        let (mut ids, mut links) = (Vec::new(), Vec::new());
        loop {
            let element = match reader.read_event().unwrap() {
                Event::Eof => break,
                Event::Start(element) => element,
                Event::End(_) => {
                    depth -= 1;
                    continue;
                }
                _ => continue,
            };
            let attribute = |name: &str| {
                let found = element.try_get_attribute(name).unwrap();
                found.map(|it| it.unescape_value().unwrap().into_owned())
            };
            ids.extend(attribute("id").map(|id| format!("#{id}")));
            links.extend(attribute("xlink:href").map(|to| (picture.labels.len(), to)));
            match element.name().as_ref() {
                b"text" => {
                    let text = reader.read_text(element.name()).unwrap();
                    assert!(!text.contains('<'), "{text}");
                    let list = match attribute("class").as_deref() {
                        Some("head") => &mut picture.heads,
                        _ => &mut picture.labels,
                    };
                    list.push(unescape(&text).unwrap().into_owned());
                }
                b"svg" | b"style" | b"g" | b"a" | b"rect" | b"path" => depth += 1,
                other => panic!("{}", String::from_utf8_lossy(other)),
            }
            assert!(depth <= 4);
        }
        assert_eq!(depth, 0);
        let heads = std::collections::BTreeMap::from_iter(ids.iter().zip(&picture.heads));
        assert_eq!(heads.len(), picture.heads.len());
        let follow = |(label, to): (usize, _)| (picture.labels[label].clone(), heads[&to].clone());
        picture.links = links.into_iter().map(follow).collect();
        picture
    }
}

#[test]
fn each_head_is_drawn_once_from_the_start_symbol_on_and_its_uses_link_to_it() {
    let output = export("%start B\nA -> 'a' A\nB -> A+ ( 'b' | B )?\nA -> ε\n");
    assert_eq!(output.stderr, "");
    let picture = Picture::read(&output.success());
    assert_eq!(picture.heads, ["B", "A"]);
    assert_eq!(picture.labels, ["A", "b", "B", "a", "A"]);
    assert_eq!(picture.links.len(), 3);
    assert!(picture.links.iter().all(|(text, head)| text == head));
}

#[test]
fn any_text_stays_text() {
    let more = "<a.20.b> ::= <a b> <a\"&'b> \"<script>alert(1)</script>\" \"]]>\" \"&amp;\"\n\
                <a b> ::= \"\u{1}\u{1b}\u{ffff}\u{202e}\" <a.20.b>\n\
                <a\"&'b> ::= \"<!--\"\n";
    let picture = Picture::read(&export(&format!("{AWKWARD}{more}")).expect_code(0).stdout);
    assert_eq!(
        picture.heads,
        [
            "the start",
            "E'",
            "error",
            "문장",
            "a.20.b",
            "a b",
            "a\"&'b"
        ]
    );
    assert!(picture.links.iter().all(|(text, head)| text == head));
    let labels = BTreeSet::from_iter(picture.labels.iter().map(String::as_str));
    for text in [
        "<script>alert(1)</script>",
        "]]>",
        "&amp;",
        "<!--",
        "가",
        r#""\u0001\u001b\uffff\u202e""#,
    ] {
        assert!(labels.contains(text), "{text} in {labels:?}");
    }
}

#[test]
fn errors_are_refused_and_doubts_are_remarked_on() {
    let refusal = export("S -> 'a' A\nA -> ( 'b'\n").refusal();
    assert!(refusal.contains("line 2 has a syntax error"), "{refusal}");
    for grammar in ["S -> aSb | $\n", "S -> 'a' Missing\n"] {
        let remarks = export(grammar).expect_code(0).stderr;
        assert!(remarks.starts_with("g.cfg: line 1: "), "{remarks}");
    }
    let abnf = export("; cfg: notation=abnf\nr = \"ok\"\n").expect_code(0);
    assert!(abnf.stderr.contains("in either case"));
}

#[test]
fn huge_grammars_are_drawn_up_to_a_limit() {
    const MANY: usize = 30_000;
    let rules = (0..MANY).map(|n| format!("A{n} -> 'a' A{} | 'b'\n", (n + 1) % MANY));
    let choices = Vec::from_iter((0..MANY).map(|n| format!("'w{n}'")));
    for (grammar, heads, labels) in [
        (String::from_iter(rules), MANY, 3 * MANY),
        (format!("S -> {}\n", choices.join(" | ")), 1, MANY),
    ] {
        let output = export(&grammar).expect_code(0);
        assert!(output.stderr.contains("too large for a bitmap"));
        let picture = Picture::read(&output.stdout);
        assert_eq!((picture.heads.len(), picture.labels.len()), (heads, labels));
    }
    let refusal = export(&format!("S -> {}\n", "'a' ".repeat(10 * MANY))).refusal();
    assert!(refusal.contains("has 300,001 symbols, operators and alternatives"));
}

#[test]
fn an_editor_gets_the_rule_at_the_cursor_with_the_places_of_its_nonterminals() {
    let text = "S -> 'a' Tail\nTail -> S{2,3} Missing\nBroken -> ( 'c'\n";
    let mut client = Client::start(json!({}));
    client.open(URI, text);
    let mut ask = |text, needle| {
        let position = position_of(text, needle);
        let params = json!({"textDocument": {"uri": URI}, "position": position});
        client.try_request("cfg-lsp/railroad", params)
    };
    assert_eq!(ask(text, "Tail").unwrap()["name"], "S");
    let diagram = ask(text, "Missing").unwrap();
    let labels = diagram["labels"].as_array().unwrap().iter();
    let labels = labels.map(|it| json!([it["kind"], it["text"], it["range"]["start"]]));
    assert_eq!(
        Vec::from_iter(labels),
        [
            json!(["nonterminal", "S", position_of(text, "S")]),
            json!(["caption", "2 to 3 times", null]),
            json!(["undefined", "Missing", null])
        ]
    );
    let refusal = ask(text, "'c'").unwrap_err();
    assert_eq!(refusal["code"], -32803);
    assert_eq!(refusal["message"], diagram["error"]);

    for (text, reason) in [
        (
            format!("S -> {}\n", "'a' ".repeat(10_000)),
            "`S` has 10,001",
        ),
        (String::new(), "no rules"),
    ] {
        client.change(URI, &text);
        let refusal = client.try_request("cfg-lsp/railroad", json!({"textDocument": {"uri": URI}}));
        let message = refusal.unwrap_err()["message"].to_string();
        assert!(message.contains(reason), "{message}");
    }
}
