use serde_json::json;

use super::{Editor, URI};

fn renamed(editor: &mut Editor, text: &str, name: &str) -> Result<String, String> {
    let edit = editor
        .write(text)
        .try_ask("rename", json!({"newName": name}))?;
    editor.client.apply(URI, &edit);
    Ok(editor.client.text(URI).to_owned())
}

#[test]
fn a_symbol_is_renamed_wherever_it_is_named() {
    let editor = &mut Editor::with(
        json!({"workspace": {"workspaceEdit": {"documentChanges": true}}}),
        "",
    );
    for (before, name, after) in [
        ("$0S -> aSb | ε # S\n", "T'", "T' -> aT'b | ε # S\n"),
        (
            "%start NP\r\nNP -> 'NP' [0.4] | $0NP '😀' [0.6]\r\n",
            "Name",
            "%start Name\r\nName -> 'NP' [0.4] | Name '😀' [0.6]\r\n",
        ),
        (
            "# cfg: start=<a>\n<$0a> ::= a<a> | b\n",
            "<new name>",
            "# cfg: start=<new name>\n<new name> ::= a<new name> | b\n",
        ),
        (
            "$0E -> id\nE | E + E\n",
            "Sum",
            "Sum -> id\nSum | Sum + Sum\n",
        ),
        ("S -> e\u{301} x\n$0é -> y z\n", "f", "S -> f x\nf -> y z\n"),
        (
            "S -> \"$0a\" 'a' S | 'ab'\n# cfg: accept a a ab\n",
            "z",
            "S -> \"z\" 'z' S | 'ab'\n# cfg: accept z z ab\n",
        ),
        (
            "S -> $0aSb | c\n# cfg: reject aacb\n",
            "0",
            "S -> 0Sb | c\n# cfg: reject 00cb\n",
        ),
        ("S -> '$0a' 'b'\n", "it's", "S -> \"it's\" 'b'\n"),
        (
            "Expr -> Expr $0+ Expr | a , b , c\n",
            "|",
            "Expr -> Expr '|' Expr | a , b , c\n",
        ),
    ] {
        assert_eq!(renamed(editor, before, name).as_deref(), Ok(after));
    }
}

#[test]
fn a_test_without_spaces_follows_a_renamed_terminal() {
    let editor = &mut Editor::bare("");
    for class in ["", " | [0-9]"] {
        let grammar = |name| format!("S -> '{name}' '+' 'x'{class}\n# cfg: accept {name}+x\n");
        let marked = grammar("id").replacen("id", "$0id", 1);
        assert_eq!(renamed(editor, &marked, "num"), Ok(grammar("num")));
    }
}

#[test]
fn a_name_that_collides_or_reads_differently_is_refused() {
    let editor = &mut Editor::bare("");
    for (text, name, reason) in [
        ("$0S -> aA\nA -> b\n", "A", "`A` is already a nonterminal"),
        ("S -> $0a b c\n", "b", "`b` is already a terminal"),
        (
            "$0S -> aSb | c\n",
            "Expr",
            "cannot be a nonterminal in compact notation",
        ),
        (
            "$0NP -> 'a'\n",
            "two words",
            "cannot be a nonterminal in quoted notation",
        ),
        ("$0NP -> 'a'\n", "", "not empty"),
        (
            "$0Expr -> Expr + id | id\n",
            "id",
            "`id` would no longer be read as a terminal",
        ),
        (
            "$0Expr -> Expr + ID | ID\n",
            "EXPR",
            "`ID` would no longer be read as a terminal",
        ),
        ("S -> aA1 | B1\nA -> a\n$0B -> b\n", "A1", "read"),
        (
            "$0Expr -> id | num\n",
            "E",
            "would be read in compact notation",
        ),
        ("$0S -> 'a'\nS 'b'\n", "T", "line 2"),
        (
            "S -> $0aS | b\n# cfg: reject cb\n",
            "c",
            "the test on line 2",
        ),
        ("S -> 'a' $0[0-9]\n", "digit", "character class"),
        ("S -$0> a\n", "T", "only a nonterminal or a terminal"),
    ] {
        let refusal = renamed(editor, text, name).unwrap_err();
        assert!(refusal.contains(reason), "{text}: {refusal}");
    }
}

#[test]
fn prepare_is_offered_to_clients_that_have_it_and_gives_the_bare_name() {
    assert_eq!(
        Editor::bare("").client.initialized["capabilities"]["renameProvider"],
        true
    );
    let mut editor = Editor::with(
        json!({"textDocument": {"rename": {"prepareSupport": true}}}),
        "$0<a b> ::= x\n",
    );
    assert_eq!(
        editor.client.initialized["capabilities"]["renameProvider"]["prepareProvider"],
        true
    );
    let found = editor.ask("prepareRename", json!({}));
    assert_eq!(
        (editor.slice(&found["range"]), &found["placeholder"]),
        ("a b".into(), &json!("a b"))
    );
}
