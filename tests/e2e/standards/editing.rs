//! Each action, rename and formatting leaves a file as legal as it was; hover and completion answer.

use std::collections::BTreeSet;

use grammar_ide::assists::Kind;
use grammar_ide::diagnostics::{Code, Scope, Severities, Severity, diagnostics};
use grammar_ide::document::Snapshot;
use grammar_ide::edit::apply;
use grammar_ide::refusal::Refusal;
use grammar_ide::{completion, formatting, hover, menu, rename};
use grammar_syntax::{NodeKind, Span};

use super::words::{assert_same, verdicts, with_near_misses};
use super::{File, own_files, read, real_files};

/// Each has something for a quick fix to mend.
const FAULTY: [(&str, &str); 2] = [
    (
        "faulty.abnf",
        "top = a / a / missing / Lop \"x\" / loop\na = \"a\" / top / \"\"\nA =/ \"b\" dead\nloop = \"l\"\ndead = \"d\" dead\nspare = \"s\" top\n",
    ),
    (
        "faulty.gbnf",
        "root ::= a | a | missing | lop \"x\" | loop\na ::= \"a\" | root | \"\" | \"b\" dead\nloop ::= \"l\"\ndead ::= \"d\" dead\nspare ::= \"s\" root\n",
    ),
];

/// What the standard's own tools would refuse.
fn faults(snapshot: &Snapshot) -> BTreeSet<String> {
    let others = Code::ALL.iter().copied();
    let others = others.filter(|it| !matches!(it, Code::SyntaxError | Code::NonStandard));
    let severities = others.map(|it| (it, Severity::Off)).collect();
    let found = diagnostics(snapshot, &severities, Scope::All);
    found.into_iter().map(|it| it.message).collect()
}

/// Tries everything at about `most_places` places of the file, and lists what went wrong.
fn exercise((name, text): &File, most_places: usize) -> Vec<String> {
    let (snapshot, mut failures) = (read(name, text), Vec::new());
    let standard = snapshot.tree.dialect().standard;
    if standard.is_none() {
        return failures;
    }
    let heads = snapshot.tree.rules().iter().map(|it| it.head_span);
    let nodes = snapshot.tree.all_nodes().iter();
    let symbols = nodes.filter(|it| matches!(it.kind, NodeKind::Symbol { .. }));
    let bodies = snapshot.tree.all_alternatives().iter().map(|it| it.span);
    let places = Vec::from_iter(heads.chain(symbols.map(|it| it.span)).chain(bodies));
    let mut results = vec![("Format".to_owned(), true, formatting::format(&snapshot))];
    let mut titles = BTreeSet::new();
    for &place in places.iter().step_by(places.len().div_ceil(most_places)) {
        let is_whole = snapshot.read_whole().is_ok() && !place.is_empty();
        if is_whole && hover::hover(&snapshot, place.start).is_none() {
            failures.push(format!("{name}: no hover at {}", snapshot.slice(place)));
        }
        completion::complete(&snapshot, place.end);
        let found = rename::prepare(&snapshot, place.start);
        if let Ok(found) = found
            && titles.insert(format!("Rename {:?}", found.symbol))
        {
            let renamed = rename::rename(&snapshot, place.start, "new-name");
            results.push(("Rename".into(), false, renamed));
        }
        for offer in menu::actions(&snapshot, &Severities::default(), place).0 {
            let action = offer.action;
            let is_slow = most_places < 100 && action.title.contains("Greibach");
            let is_local = matches!(action.kind, Kind::Extract | Kind::Inline);
            if !is_slow && (titles.insert(action.title.clone()) || is_local) {
                let keeps_words = offer.fixes.is_empty() || action.title.starts_with("Repeat");
                results.push((action.title.clone(), keeps_words, action.resolve(&snapshot)));
            }
        }
    }
    let checks_words = most_places >= 100 && snapshot.read_whole().is_ok();
    let words = checks_words.then(|| with_near_misses(&snapshot, 6));
    let expected = words.as_ref().map(|it| (it, verdicts(name, text, it)));
    let (known, mut seen) = (faults(&snapshot), BTreeSet::new());
    for (title, keeps_words, result) in results {
        let new = match result {
            Ok(edits) => apply(text, &edits),
            Err(Refusal::ReadsBackDifferently) => {
                failures.push(format!("{name}: `{title}` does not read back"));
                continue;
            }
            Err(_) => continue,
        };
        if !seen.insert(new.clone()) {
            continue;
        }
        let result = read(name, &new);
        let keeps_standard = result.tree.dialect().standard == standard;
        let root = result.tree.dialect().fixed_start();
        let starts_at_root = root.is_none_or(|it| result.name(result.grammar().start()) == it);
        let new_faults = Vec::from_iter(faults(&result).difference(&known).cloned());
        if keeps_standard == title.starts_with("Convert notation")
            || !starts_at_root
            || !new_faults.is_empty()
        {
            failures.push(format!(
                "{name}: `{title}` gives {new_faults:?}\n{new:.600}"
            ));
        } else if let Some((words, expected)) = expected.as_ref().filter(|_| keeps_words) {
            let what = format!("after `{title}` in\n{new}");
            assert_same(expected, &verdicts(name, &new, words), words, &what);
        }
    }
    failures
}

#[test]
fn every_edit_of_our_grammars_is_legal_and_keeps_their_words() {
    let faulty = FAULTY.map(|(name, text)| (name.into(), text.into()));
    let files = own_files().into_iter().chain(faulty);
    let failures = Vec::from_iter(files.flat_map(|it| exercise(&it, 1000)));
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_edit_of_a_real_grammar_is_legal() {
    let failures = Vec::from_iter(real_files().iter().flat_map(|it| exercise(it, 4)));
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// The text after a rename at `$0`, or the cause of the refusal.
fn renamed(name: &str, marked: &str, new_name: &str) -> String {
    let (text, offset) = (marked.replace("$0", ""), marked.find("$0").unwrap());
    match rename::rename(&read(name, &text), offset as u32, new_name) {
        Ok(edits) => apply(&text, &edits),
        Err(refusal) => refusal.cause(),
    }
}

#[test]
fn rename_knows_abnf_names_and_strings() {
    let file = "top = $0item ITEM other\nItem = \"x\" DIGIT\nother = \"y\"\n";
    let all = |new: &str| format!("top = {new} {new} other\n{new} = \"x\" DIGIT\nother = \"y\"\n");
    for new_name in ["part", "iTEM", "item", "Item"] {
        assert_eq!(renamed("g.abnf", file, new_name), all(new_name));
    }
    for (marked, new_name, cause) in [
        (file, "OTHER", "is already a nonterminal"),
        (file, "alpha", "no core rule's name"),
        (file, "a_b", "cannot be a nonterminal"),
        ("top = $0DIGIT\n", "d", "core rule"),
        ("top = $0\"x\"\n", "é", "only printable ASCII"),
        ("top = $0\"x\" / \"y\"\n", "Y", "is already a terminal"),
    ] {
        let found = renamed("g.abnf", marked, new_name);
        assert!(found.contains(cause), "{found}");
    }
}

#[test]
fn rename_keeps_root_and_escapes_gbnf_strings() {
    assert!(renamed("g.gbnf", "$0root ::= \"x\"\n", "top").contains("must stay"));
    assert_eq!(
        renamed("g.gbnf", "root ::= $0\"x\"\n", "a\"\\b"),
        "root ::= \"a\\\"\\\\b\"\n"
    );
}

#[test]
fn hover_says_what_a_core_rule_a_code_or_a_string_matches() {
    for (written, matched) in [
        ("DIGIT", "[0-9]"),
        ("%x41-5A", "[A-Z]"),
        ("\"ok\"", "[Oo] [Kk]"),
    ] {
        let found = hover::hover(&read("g.abnf", &format!("a = {written}\n")), 5).unwrap();
        let notes = format!("{:?}", found.page.notes);
        assert!(notes.contains(matched), "{notes}");
    }
}

#[test]
fn completion_offers_core_rules_after_a_count_or_a_slash() {
    for typed in ["2*3DIG", "\"x\"/dig", "dig"] {
        let text = format!("digits = 1*%x30-39\ntop = digits {typed}");
        let found = completion::complete(&read("g.abnf", &text), text.len() as u32);
        assert_eq!(found.span, Span::new(text.len() - 3, text.len()), "{typed}");
        let items = Vec::from_iter(found.items.iter().map(|it| &*it.text));
        assert!(
            items.contains(&"DIGIT") && items.contains(&"digits"),
            "{items:?}"
        );
    }
}
