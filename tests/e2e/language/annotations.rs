use serde_json::{Value, json};

use super::{Editor, URI, each};
use crate::support::apply_edits;

/// `text:type+modifier` for each token.
fn tokens(editor: &mut Editor, method: &str, params: Value) -> String {
    let data: Vec<usize> =
        serde_json::from_value(editor.ask(method, params)["data"].take()).unwrap();
    let legend = &editor.client.initialized["capabilities"]["semanticTokensProvider"]["legend"];
    let (mut line, mut column) = (0, 0);
    let tokens = data.chunks(5).map(|token| {
        (line, column) = (line + token[0], if token[0] == 0 { column } else { 0 } + token[1]);
        let range = json!({"start": {"line": line, "character": column}, "end": {"line": line, "character": column + token[2]}});
        let modifiers = (0..3).filter(|bit| token[4] >> bit & 1 == 1).map(|bit| &legend["tokenModifiers"][bit]);
        let names: Vec<_> = [&legend["tokenTypes"][token[3]]].into_iter().chain(modifiers).map(|it| it.as_str().unwrap()).collect();
        format!("{}:{}", editor.slice(&range), names.join("+"))
    });
    tokens.collect::<Vec<_>>().join(" ")
}

fn lines(first: u32, end: u32) -> Value {
    json!({"range": {"start": {"line": first, "character": 0}, "end": {"line": end, "character": 0}}})
}

fn configure(editor: &mut Editor, settings: Value) {
    editor.client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"cfg-lsp": settings}}),
    );
}

#[test]
fn tokens_show_how_a_word_was_split_and_what_each_symbol_is() {
    assert_eq!(
        tokens(
            &mut Editor::bare("S -> 😀SD|ε # c\n"),
            "semanticTokens/full",
            json!({})
        ),
        "S:type+definition+nullable ->:operator 😀:string S:type+nullable D:type+deprecated |:operator ε:keyword # c:comment"
    );
}

#[test]
fn tokens_cover_settings_weights_ebnf_and_block_comments() {
    let mut editor = Editor::bare(
        "%start S\r\n# cfg: terminals=ID ebnf=yes\r\n/* a\r\n\r\nb */\r\nS -> ('x')* ID [1.0]\r\n",
    );
    assert_eq!(
        tokens(&mut editor, "semanticTokens/full", json!({})),
        "%start :keyword S:type # cfg: terminals=:macro ID:string  ebnf=yes:macro /* a:comment b */:comment \
         S:type+definition ->:operator (:operator 'x':string ):operator *:operator ID:string [1.0]:number"
    );
}

#[test]
fn a_range_gets_only_its_rules() {
    let mut editor = Editor::bare("S -> AB\n\n A -> a\n\nB -> b\n");
    assert_eq!(
        tokens(&mut editor, "semanticTokens/range", lines(2, 3)),
        "A:type+definition ->:operator a:string"
    );
}

#[test]
fn hints_are_quiet_until_they_are_asked_for() {
    let capabilities = json!({"workspace": {"inlayHint": {"refreshSupport": true}}});
    let mut editor = Editor::with(
        capabilities,
        "S -> AAAAAAAAA | D # c\nA -> aN\nA -> bb\nN -> ε\n",
    );
    assert_eq!(editor.ask("inlayHint", lines(0, 9)), json!([]));
    configure(
        &mut editor,
        json!({"inlayHints": {"shortestWord": true, "nullable": true}}),
    );
    editor.client.wait_for_method("workspace/inlayHint/refresh");
    let hints = editor.ask("inlayHint", lines(0, 9));
    let inserts = each(&hints, "position").zip(each(&hints, "label"));
    let inserts = inserts.map(|(at, label)| json!({"range": {"start": at, "end": at}, "newText": format!("«{}»", label.as_str().unwrap())}));
    assert_eq!(
        apply_edits(editor.client.text(URI), &inserts.collect()),
        "S -> AAAAAAAAA | D«⇒* aaaaaaaa…» # c\nA -> aN«⇒* a»\nA -> bb\nN«nullable» -> ε«⇒* ε»\n"
    );
    assert_eq!(
        editor
            .ask("inlayHint", lines(1, 2))
            .as_array()
            .unwrap()
            .len(),
        1
    );
}

#[test]
fn lenses_give_the_summary_and_on_request_the_references() {
    let mut editor = Editor::bare("S -> aSbS | A\nA -> c\n");
    let lenses = editor.ask("codeLens", json!({}));
    let title = "compact notation · start S · 2 nonterminals, 3 terminals, 3 productions";
    let summary =
        json!({"title": title, "command": "cfg-lsp.showSummary", "arguments": [{"uri": URI}]});
    assert_eq!(each(&lenses, "command").collect::<Vec<_>>(), [&summary]);

    configure(
        &mut editor,
        json!({"codeLens": {"summary": false, "references": true}}),
    );
    let lens = editor.ask("codeLens", json!({}))[0].take();
    let command = editor.client.request("codeLens/resolve", lens)["command"].take();
    assert_eq!(
        (&command["title"], &command["command"]),
        (&json!("2 references"), &json!("cfg-lsp.showReferences"))
    );
    assert_eq!(
        editor.marked(each(&command["arguments"][2], "range")),
        "S -> a«S»b«S» | A\nA -> c\n"
    );
}
