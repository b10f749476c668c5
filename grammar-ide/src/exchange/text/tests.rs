use grammar_syntax::{Hints, Notation, Standard};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::{Transcription, meaning, portable_style, transcribe};
use crate::document::Snapshot;
use crate::exchange::{Exported, NamedGrammar, convert};

fn exported(file: &str, text: &str, standard: Standard) -> Result<Exported, String> {
    let snapshot = Snapshot::read(text, &Hints::default().for_file(file));
    transcribe(&snapshot, standard).map_err(|it| it.cause())
}

/// Without the line that pins the notation.
#[track_caller]
fn rules(file: &str, text: &str, standard: Standard) -> String {
    let text = exported(file, text, standard).unwrap().text;
    let lines = text.split_inclusive('\n');
    lines.filter(|it| !it.contains("notation=")).collect()
}

#[test]
fn abnf_becomes_gbnf_with_its_cases_core_rules_counts_and_comments() {
    let abnf = "; top\n\nmsg = \"Ok:\" 2*3DIGIT ; first\n  / %s\"No\" CRLF\nword = 1*( %x61-7A / \"-\" )\nMSG =/ [ word ] %x22\n";
    assert_eq!(
        rules("g.abnf", abnf, Standard::Gbnf),
        "# top\n\nroot ::= [Oo] [Kk] \":\" [0-9]{2,3} |  # first\n         \"No\" \"\\r\\n\" |\n         word? \"\\\"\"\nword ::= ( [a-z] | \"-\" )+\n"
    );
}

#[test]
fn gbnf_becomes_abnf_with_exact_strings_and_codes() {
    let gbnf = "root ::= \"say \\\"é\" [^a]* digit{2} Root?\ndigit ::= [0-9]\nRoot ::= \"+\" | \"\"  # ε\n";
    assert_eq!(
        rules("g.gbnf", gbnf, Standard::Abnf),
        "root = %s\"say \" DQUOTE %xE9 *( %x00-60 / %x62-10FFFF ) 2digit-1 [ Root-1 ]\ndigit-1 = DIGIT\nRoot-1 = \"+\" / \"\"  ; <U+03B5>\n"
    );
}

#[test]
fn the_start_symbol_stays_the_start() {
    let text = "# cfg: start=top_level\nroot -> 'a'\ntop_level -> root 'b'\n";
    assert_eq!(
        rules("g.cfg", text, Standard::Gbnf),
        "root-1 ::= \"a\"\nroot ::= root-1 \"b\"\n"
    );
    let abnf = exported("g.cfg", text, Standard::Abnf).unwrap().text;
    assert!(abnf.contains("start=top-level\n"), "{abnf}");
}

#[test]
fn tokens_and_what_llama_cpp_refuses_get_remarks() {
    let text = "E -> E + id | id\n# cfg: reject id id\n";
    let Exported { text, remarks } = exported("g.cfg", text, Standard::Gbnf).unwrap();
    assert!(text.ends_with("\n# reject id id\n"), "{text}");
    let expected = ["such as `id`", "`E` to `root`", "tests", "left-recursive"];
    assert_eq!(remarks.len(), expected.len(), "{remarks:?}");
    for (remark, part) in remarks.iter().zip(expected) {
        assert!(remark.contains(part), "{remarks:?}");
    }
}

#[test]
fn what_the_target_cannot_say_is_refused() {
    for (file, text, reason) in [
        (
            "g.abnf",
            "a = \"x\"\nb = <any text>\n",
            "line 2 has `<any text>`",
        ),
        (
            "g.ebnf",
            "a ::= [a-z]+ - 'if'  # cfg: difference=yes\n",
            "line 1 has `[a-z]+ - 'if'`",
        ),
        ("g.abnf", "a = \"x\" other\n", "`other` has no rule"),
    ] {
        let cause = exported(file, text, Standard::Gbnf).unwrap_err();
        assert!(cause.contains(reason), "{cause}");
    }
}

#[test]
fn prose_that_is_repeated_no_times_is_the_empty_word() {
    let text = "a = \"1\" / 0<pchar>\n";
    assert_eq!(
        rules("g.abnf", text, Standard::Gbnf),
        "root ::= \"1\" | \"\"\n"
    );
}

#[test]
fn a_file_in_the_standard_changes_only_if_it_departs_from_it() {
    let legal = "a   = <prose> / \"x\"\n";
    assert_eq!(rules("g.abnf", legal, Standard::Abnf), legal);
    assert_eq!(
        rules("g.abnf", "a_b = <prose> | \"x\"\n", Standard::Abnf),
        "a-b = <prose> / \"x\"\n"
    );
}

#[test]
fn the_check_tells_languages_apart() {
    let read = |body: &str| Snapshot::new(&format!("# cfg: notation=gbnf\nroot ::= {body}"), None);
    let snapshot = read("\"ab\" [c-d]{2,3}");
    let transcription = Transcription {
        snapshot: &snapshot,
        style: portable_style(),
        names: NamedGrammar::as_written(&snapshot).names,
        meanings: snapshot.meanings(),
    };
    let is_kept = |body| meaning::is_kept(&transcription, &read(body));
    assert!(is_kept("[a] \"b\" (\"d\" | \"c\"){2,3}"));
    for other in [
        "\"aB\" [c-d]{2,3}",
        "\"ab\" [c-e]{2,3}",
        "\"ab\" [c-d]{2,4}",
    ] {
        assert!(!is_kept(other), "{other}");
    }
}

const CHARACTERS: &str = "aAf0 \"'\\n[]^-#x;/|<>%é\u{301}ε😀\n\t\0\u{7F}\u{D7FF}\u{10FFFF}";

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_strings_and_classes_can_be_written_in_every_dialect(
        items in prop::collection::vec((0..3, prop::collection::vec(select(Vec::from_iter(CHARACTERS.chars())), 1..4), select(&["", "", "*", "{2,3}"][..])), 1..4),
    ) {
        let items = items.iter().map(|(kind, characters, mark)| {
            let inside = String::from_iter(characters.iter().map(|&c| format!("\\U{:08X}", u32::from(c))));
            let (open, close) = [("\"", "\""), ("[", "]"), ("[^", "]")][*kind as usize];
            [open, &inside, close, mark].concat()
        });
        let text = format!("# cfg: notation=gbnf\nroot ::= {}\n", Vec::from_iter(items).join(" "));
        let mut snapshot = Snapshot::new(&text, None);
        for standard in [Standard::Abnf, Standard::Gbnf] {
            for notation in Notation::ALL {
                let converted = convert(&snapshot, notation).unwrap_or_else(|reason| panic!("{reason:?}: {}", snapshot.text));
                prop_assert!(Snapshot::new(&converted.text, None).tree.dialect().words_are_text);
            }
            let exported = transcribe(&snapshot, standard).unwrap_or_else(|reason| panic!("{reason:?}: {}", snapshot.text));
            snapshot = Snapshot::new(&exported.text, None);
        }
    }
}
