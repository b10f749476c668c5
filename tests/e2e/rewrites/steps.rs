//! `--steps`, and the same Markdown in an editor.

use serde_json::json;

use super::{lines, rewritten};
use crate::support::{Client, run_on};

const URI: &str = "file:///g.cfg";

fn steps(arguments: &[&str], text: &str) -> String {
    run_on(
        text,
        &[&["rewrite"], arguments, &["g.cfg", "--steps"]].concat(),
    )
    .success()
}

#[track_caller]
fn assert_in_order(page: &str, parts: &[&str]) {
    parts.iter().fold(page, |rest, part| {
        rest.split_once(part)
            .unwrap_or_else(|| panic!("no `{part}` in\n{page}"))
            .1
    });
}

#[test]
fn sets_grow_round_by_round() {
    let page = steps(
        &["remove-epsilon"],
        &lines("S -> ABCd; A -> BC; B -> bB | λ; C -> cC | λ"),
    );
    assert_in_order(
        &page,
        &[
            "Round 1: `{B, C}`",
            "Round 2: `{A, B, C}`, by `A -> BC`",
            "- B -> λ",
            "+ A -> B | C",
        ],
    );
    let rules = "S -> aA | bB; A -> aAB | aa | AC | AE; B -> bBA | bb | CB | BF; C -> DE; D -> cc | DD; E -> FF | FE; F -> EcE";
    let page = steps(&["reduce"], &lines(rules));
    assert_in_order(
        &page,
        &[
            "Round 1: `{A, B, D}`",
            "Round 2: `{S, A, B, D}`",
            "Non-generating: `{C, E, F}`",
            "Unreachable: `{D}`",
        ],
    );
}

#[test]
fn the_textbook_method_follows_the_lecture() {
    let text = lines("S -> ASA | aB; A -> B | S; B -> b | ε");
    let titles = [
        "1. Remove ε",
        "2. Remove unit",
        "`(A, B)`, `(A, S)`",
        "3. Remove non-gen",
        "4. Remove unreach",
        "5. Give terminals",
        "6. Split",
    ];
    assert_in_order(&steps(&["cnf", "--method", "textbook"], &text), &titles);
    assert_in_order(&steps(&["cnf"], &text), &["2. Split", "3. Remove ε"]);
    let page = steps(
        &["gnf", "--method", "textbook"],
        &lines("A_1 -> A_2A_3; A_2 -> A_3A_1 | b; A_3 -> A_1A_2 | a"),
    );
    assert_in_order(
        &page,
        &[
            "The order: `A_1, A_2, A_3`",
            "Substitute into `A_3`",
            "direct left recursion of `A_3`",
            "in 24 productions",
        ],
    );
}

#[test]
fn the_result_has_the_names_of_the_rewritten_file() {
    let text = "S -> a B c d | B B B\nB -> b | ε\nU -> u u u\n";
    let page = steps(&["cnf"], text);
    let result: Vec<_> = page
        .split_once("## Result")
        .unwrap()
        .1
        .lines()
        .map(|it| it.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    for rule in rewritten("cnf", text).lines() {
        assert!(result.iter().any(|it| it == rule), "{rule} in {page}");
    }
}

#[test]
fn the_user_s_text_stays_text_and_ebnf_is_explained() {
    let page = steps(&["reduce"], "S -> '```' | '<b>'*\n");
    assert_in_order(
        &page,
        &[
            "`b_star` for `'<b>'*`",
            "\n````text\n",
            "```` S -> '```' ````",
        ],
    );
}

#[test]
fn a_large_grammar_is_cut() {
    let chain: String = (0..3000)
        .map(|i| format!("A{i} -> 'a' A{} | B{i}\nB{i} -> 'b'\n", i + 1))
        .collect();
    let page = steps(&["cnf"], &chain);
    assert!(
        page.contains("more") && page.len() < 200_000,
        "{}",
        page.len()
    );
}

#[test]
fn the_action_opens_what_the_command_line_prints() {
    let text = "S -> aSb | ε\n";
    let expected = steps(&["cnf", "--method", "textbook"], text);
    let mut client = Client::start(json!({ "window": { "showDocument": { "support": true } } }));
    client.answer_with("window/showDocument", json!({ "success": true }));
    client.open(URI, text);
    let answer = client.request_on(
        URI,
        "cfg-lsp/steps",
        json!({ "form": "cnf", "method": "textbook" }),
    );
    assert_eq!(answer["markdown"], expected);

    let actions = client.actions_at(URI, "S", &["refactor"]);
    let title = "Show the steps of conversion to CNF (textbook method)";
    let action = actions.iter().find(|it| it["title"] == title).unwrap();
    client.request("workspace/executeCommand", action.clone());
    let shown = client.wait_for_method("window/showDocument");
    let uri = tower_lsp::lsp_types::Url::parse(shown["uri"].as_str().unwrap()).unwrap();
    let path = uri.to_file_path().unwrap();
    assert_eq!(std::fs::read_to_string(&path).unwrap(), expected);

    client.request("shutdown", json!(null));
    client.notify("exit", json!(null));
    assert_eq!(client.exit_code(), Some(0));
    assert!(!path.exists());
}

#[test]
fn a_client_that_opens_no_documents_gets_a_message() {
    let mut client = Client::start(json!({}));
    client.open(URI, "S -> A\nA -> a\n");
    let command = |form| json!({ "command": "cfg-lsp.showSteps", "arguments": [{ "uri": URI, "form": form }] });
    client.request("workspace/executeCommand", command("simplify"));
    let message = client.wait_for_method("window/showMessage");
    assert!(
        message["message"]
            .as_str()
            .unwrap()
            .starts_with("# Simplify")
    );
    let error = client
        .try_request("workspace/executeCommand", command("../x"))
        .unwrap_err();
    assert!(
        error["message"]
            .as_str()
            .unwrap()
            .starts_with("there is no rewrite")
    );
}

#[test]
fn left_corner_symbols_are_explained() {
    let page = steps(
        &["remove-left-recursion"],
        &lines("S -> Aa | b; A -> Ac | Sd | ε"),
    );
    assert_in_order(&page, &["- `S'` is `S/S`", "- `S_A` is `S/A`"]);
}
