//! Hover, `explain`, and what an editor offers for any language.

mod annotations;
mod completion;
mod explain;
mod formatting;
mod hover;
mod navigation;
mod rename;
mod untidy;

use serde_json::{Value, json};

use crate::support::{Client, apply_edits, position_of};

const URI: &str = "file:///g.cfg";

/// A server with one open file, whose `$0` marks the cursor.
struct Editor {
    client: Client,
    cursor: Value,
}

impl Editor {
    /// The client declares no capabilities.
    fn bare(text: &str) -> Self {
        Self::with(json!({}), text)
    }

    fn with(capabilities: Value, text: &str) -> Self {
        let mut editor = Self {
            client: Client::start(capabilities),
            cursor: Value::Null,
        };
        editor.client.open(URI, "");
        editor.write(text);
        editor
    }

    fn write(&mut self, text: &str) -> &mut Self {
        self.cursor = position_of(text, if text.contains("$0") { "$0" } else { "" });
        self.client.change(URI, &text.replacen("$0", "", 1));
        self
    }

    #[track_caller]
    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.try_ask(method, params).unwrap()
    }

    /// A `textDocument/` request at the cursor. An error must be a refusal, and gives its reason.
    #[track_caller]
    fn try_ask(&mut self, method: &str, mut params: Value) -> Result<Value, String> {
        params["textDocument"] = json!({"uri": URI});
        params["position"] = self.cursor.clone();
        self.client
            .try_request(&format!("textDocument/{method}"), params)
            .map_err(|error| {
                assert_eq!(error["code"], -32803, "{error}");
                error["message"].as_str().unwrap().to_owned()
            })
    }

    /// The text with each range in `«»`.
    fn marked<'a>(&self, ranges: impl IntoIterator<Item = &'a Value>) -> String {
        let insert = |at: &Value, mark| json!({"range": {"start": at, "end": at}, "newText": mark});
        let marks = ranges
            .into_iter()
            .flat_map(|range| [insert(&range["start"], "«"), insert(&range["end"], "»")]);
        apply_edits(self.client.text(URI), &marks.collect())
    }

    fn slice(&self, range: &Value) -> String {
        self.marked([range])
            .split(['«', '»'])
            .nth(1)
            .unwrap()
            .to_owned()
    }
}

/// One field of each object in an array.
fn each<'a>(array: &'a Value, field: &'a str) -> impl Iterator<Item = &'a Value> {
    array
        .as_array()
        .unwrap()
        .iter()
        .map(move |item| &item[field])
}

fn strings<'a>(array: &'a Value, field: &'a str) -> Vec<&'a str> {
    each(array, field)
        .map(|value| value.as_str().unwrap())
        .collect()
}

/// Without the lines that underline marked symbols, and with single spaces.
fn unmarked(page: &str) -> String {
    let lines = page.lines().filter(|line| !line.contains('‾'));
    lines
        .flat_map(str::split_whitespace)
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
fn assert_says(page: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(
            unmarked(page).contains(phrase),
            "`{phrase}` is not in:\n{page}"
        );
    }
}
