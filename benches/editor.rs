//! What an editor waits for, over stdio, and what the server holds in memory meanwhile.

use serde_json::{Value, json};

use crate::Subject;
use crate::client::Client;
use crate::timing::{header, median, percentile, shown};

const KEYSTROKES: usize = 10_000;
const REQUESTS: usize = 300;
const BURST: usize = 100;

pub fn report(subjects: &[Subject]) {
    let columns: Vec<_> = subjects
        .iter()
        .map(|subject| measure(&subject.text))
        .collect();
    let names: Vec<_> = subjects.iter().map(|subject| subject.name).collect();
    header(&[&["Median / 99th percentile"], &names[..]].concat());
    for (row, (what, _)) in columns[0].iter().enumerate() {
        let cells: Vec<_> = columns
            .iter()
            .map(|column| column[row].1.as_str())
            .collect();
        println!("| {what} | {} |", cells.join(" | "));
    }
}

fn measure(text: &str) -> Vec<(String, String)> {
    let mut rows = Vec::new();
    let mut row = |what: &str, cell: String| rows.push((what.to_owned(), cell));
    let spread = |samples: &mut [f64]| {
        format!(
            "{} / {}",
            shown(percentile(samples, 50)),
            shown(percentile(samples, 99))
        )
    };
    // Just inside each rule's last symbol, so that a letter typed there changes the production.
    let rules = text
        .lines()
        .enumerate()
        .filter(|(_, line)| line.contains(" -> ") && !line.starts_with('#'));
    let places: Vec<_> = rules
        .map(|(number, line)| (number, line.trim_end().len() - 1))
        .collect();
    let scattered = |index: usize| places[index * 7919 % places.len()];

    let full_read = median(9, || Client::start().open(text));
    row("opening the file, to its diagnostics", shown(full_read));

    let mut client = Client::start();
    client.open(text);
    let mut memory = vec![client.memory("VmRSS")];
    let mut keystrokes = Vec::new();
    for index in 0..KEYSTROKES {
        // Each name is new, so that whatever the server keeps of old ones adds up.
        let typed = format!("q{}", index / 2);
        let sent = match index.is_multiple_of(2) {
            true => client.change(scattered(index / 2), 0, &typed),
            false => client.change(scattered(index / 2), typed.len(), ""),
        };
        keystrokes.push(client.diagnostics(sent));
        if [1_000, 5_000, KEYSTROKES].contains(&(index + 1)) {
            memory.push(client.memory("VmRSS"));
        }
    }
    row(
        "a keystroke that changes a production, to its diagnostics",
        spread(&mut keystrokes),
    );
    row(
        "opening, over a keystroke",
        format!("{:.1}x", full_read / percentile(&mut keystrokes, 50)),
    );
    let memory: Vec<_> = memory.iter().map(|it| format!("{it:.0}")).collect();
    row(
        "memory: open, and after 1,000, 5,000 and 10,000 edits",
        memory.join(", ") + " MB",
    );

    let mut followed = Vec::from_iter((0..REQUESTS).map(|index| {
        let sent = client.change(scattered(index / 2), index % 2, &"q"[index % 2..]);
        client.diagnostics(sent);
        client.request("textDocument/codeAction", at(scattered(index / 2)))
    }));
    row(
        "the list of code actions, as the first request after a keystroke",
        spread(&mut followed),
    );

    let before = client.publications;
    let sent = (0..BURST)
        .map(|index| client.change(scattered(index / 2), index % 2, &"q"[index % 2..]))
        .last()
        .unwrap();
    client.diagnostics(sent);
    row(
        "publications for a burst of 100 edits",
        (client.publications - before).to_string(),
    );

    for during in ["", ", while a search runs"] {
        for (name, method) in [
            ("hover", "hover"),
            ("completion", "completion"),
            ("the list of code actions", "codeAction"),
        ] {
            let requests = (0..REQUESTS).map(|index| {
                if !during.is_empty() {
                    client.keep_searching();
                }
                client.request(&format!("textDocument/{method}"), at(scattered(index)))
            });
            row(
                &format!("{name}{during}"),
                spread(&mut requests.collect::<Vec<_>>()),
            );
        }
    }
    rows
}

fn at((line, column): (usize, usize)) -> Value {
    let position = json!({ "line": line, "character": column });
    json!({ "position": position, "range": { "start": position, "end": position }, "context": { "diagnostics": [], "triggerKind": 1 } })
}
