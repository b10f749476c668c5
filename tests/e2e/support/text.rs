//! Positions and edits as an editor sees them, in UTF-16 units; shares no code with the server.

use serde_json::{Value, json};

/// The position where `needle` first occurs.
#[track_caller]
pub fn position_of(text: &str, needle: &str) -> Value {
    let offset = text.find(needle).expect("the needle is in the text");
    let starts = line_starts(text);
    let line = starts.partition_point(|&start| start <= offset) - 1;
    json!({"line": line, "character": text[starts[line]..offset].encode_utf16().count()})
}

/// Applies an array of `TextEdit`s, which must not overlap.
#[track_caller]
pub fn apply_edits(text: &str, edits: &Value) -> String {
    let starts = line_starts(text);
    let offset = |position: &Value| {
        let number = |field: &str| position[field].as_u64().unwrap() as usize;
        let start = starts.get(number("line")).copied().unwrap_or(text.len());
        let mut units = 0;
        let line = text[start..].chars().take_while(|&c| {
            units += c.len_utf16();
            units <= number("character") && !matches!(c, '\r' | '\n')
        });
        start + line.map(char::len_utf8).sum::<usize>()
    };
    let mut edits: Vec<&Value> = edits
        .as_array()
        .expect("an array of edits")
        .iter()
        .collect();
    edits.sort_by_cached_key(|edit| offset(&edit["range"]["start"]));
    let (mut result, mut copied) = (String::new(), 0);
    for edit in edits {
        let start = offset(&edit["range"]["start"]);
        assert!(copied <= start, "edits overlap at {edit}");
        result += &text[copied..start];
        result += edit["newText"].as_str().unwrap();
        copied = offset(&edit["range"]["end"]);
    }
    result + &text[copied..]
}

fn line_starts(text: &str) -> Vec<usize> {
    let breaks = text.match_indices(['\r', '\n']).map(|(at, _)| at);
    let ends = breaks.filter(|&at| !text[at..].starts_with("\r\n"));
    std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
}
