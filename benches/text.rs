//! JSON text by the grammar of RFC 8259: at two sizes, and against the `abnf` package.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use serde_json::{Value, json};

use crate::peers::script;
use crate::timing::{BINARY, header, in_turns, shown, time};

const BYTES: usize = 100_000;

pub fn report(scratch: &Path) {
    let Some(corpus) = env::var_os("CFG_CORPUS") else {
        return println!("CFG_CORPUS is not set, so JSON text is skipped.\n");
    };
    let grammar = Path::new(&corpus).join("standards/abnf/json.abnf");
    header(&[
        "JSON text",
        "25 kB",
        "100 kB",
        "Growth",
        "`abnf`, 100 kB",
        "Ratio",
    ]);
    for (name, is_indented) in [("without spaces", false), ("indented", true)] {
        let inputs = [BYTES / 4, BYTES].map(|bytes| {
            let path = scratch.join(format!("{bytes}.json"));
            fs::write(&path, records(bytes, is_indented)).unwrap();
            path
        });
        let [small, large] = in_turns(7, |size| {
            let mut parse = Command::new(BINARY);
            parse
                .arg("parse")
                .arg(&grammar)
                .arg("--input")
                .arg(&inputs[size]);
            time(|| assert!(parse.output().unwrap().status.success()))
        });
        let theirs = script(include_str!("text.py"), &[&grammar, &inputs[1]]);
        println!(
            "| {name} | {} | {} | {:.1}x | {} | {:.1}x |",
            shown(small),
            shown(large),
            large / small,
            shown(theirs),
            theirs / large
        );
    }
}

/// An array of objects, of at least this many bytes.
fn records(bytes: usize, is_indented: bool) -> String {
    let mut records = Vec::new();
    loop {
        let id = records.len();
        records.push(json!({
            "id": id,
            "name": format!("record \"{id}\", café"),
            "score": id as f64 / 8.0,
            "tags": ["red", "green", null],
            "owner": { "active": id % 2 == 0, "city": "Lisbon" },
        }));
        let all = Value::from(&records[..]);
        let text = if is_indented {
            format!("{all:#}")
        } else {
            all.to_string()
        };
        if text.len() >= bytes {
            return text;
        }
    }
}
