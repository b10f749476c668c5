//! Code actions as an editor asks for them. `«»` marks the selection.

use serde_json::{Value, json};

use crate::support::{Client, position_of};

const URI: &str = "file:///g.cfg";

fn offered(client: &mut Client, marked: &str) -> Vec<Value> {
    let (start, end) = (
        position_of(marked, "«"),
        position_of(&marked.replace('«', ""), "»"),
    );
    client.open(URI, &marked.replace(['«', '»'], ""));
    let params =
        json!({ "range": { "start": start, "end": end }, "context": { "diagnostics": [] } });
    serde_json::from_value(client.request_on(URI, "textDocument/codeAction", params)).unwrap()
}

/// The text after the one action whose title starts so; none if it is not offered.
pub fn after(title: &str, marked: &str) -> Option<String> {
    let mut client = Client::with_actions();
    let mut actions = offered(&mut client, marked);
    actions.retain(|it| it["title"].as_str().unwrap().starts_with(title));
    assert!(actions.len() < 2, "{actions:#?}");
    client.apply(URI, &actions.first()?["edit"]);
    Some(client.text(URI).into())
}

#[test]
fn a_refactoring_that_is_also_a_fix_is_listed_once() {
    for (title, marked) in [
        ("Convert to Chomsky", "# cfg: expect=cnf\nS -> «»aSb | ε\n"),
        ("Convert to Greibach", "# cfg: expect=gnf\nS -> «»aSb | ε\n"),
        (
            "Remove the left recursion",
            "# cfg: expect=gnf\n«»S -> Sa | b\n",
        ),
    ] {
        assert!(after(title, marked).is_some(), "{title}");
    }
}
