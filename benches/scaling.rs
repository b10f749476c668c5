//! How time and memory grow when a grammar is ten times the size.

use std::fs;
use std::path::Path;

use crate::client::Client;
use crate::generated;
use crate::timing::{header, in_turns, process, shown};

const SIZES: [usize; 2] = [30_000, 300_000];

pub fn report(scratch: &Path) {
    header(&[
        "Shape, from 30,000 to 300,000",
        "`check`",
        "A keystroke",
        "The server's peak memory",
    ]);
    let shapes = [
        ("productions", generated::layered as fn(usize) -> String),
        ("links of a chain", generated::chain),
        ("alternatives of one rule", generated::huge_rule),
        ("symbols on one line", generated::huge_line),
    ];
    for (name, generate) in shapes {
        let texts = SIZES.map(generate);
        let check = growth(check(&texts, scratch), shown);
        let (keystroke, memory) = typing(&texts);
        let (keystroke, memory) = (
            growth(keystroke, shown),
            growth(memory, |it| format!("{it:.0} MB")),
        );
        println!("| {name} | {check} | {keystroke} | {memory} |");
    }
}

fn growth([small, large]: [f64; 2], show: fn(f64) -> String) -> String {
    format!("{} to {}, {:.1}x", show(small), show(large), large / small)
}

fn check(texts: &[String; 2], scratch: &Path) -> [f64; 2] {
    let paths = [0, 1].map(|size| {
        let path = scratch.join(format!("scaled-{size}.cfg"));
        fs::write(&path, &texts[size]).unwrap();
        path
    });
    in_turns(21, |size| process(&[&"check", &paths[size]]))
}

/// The time of a keystroke, and the peak memory.
fn typing(texts: &[String; 2]) -> ([f64; 2], [f64; 2]) {
    let mut clients = texts.each_ref().map(|text| {
        let mut client = Client::start();
        client.open(text);
        client
    });
    let inside_first_terminal = (0, texts[0].find('\'').unwrap() + 1);
    let keystroke = in_turns(41, |size| {
        let client = &mut clients[size];
        // Adding and removing a symbol changes the productions; renaming one would not.
        let (length, piece) = if client.version % 2 == 1 {
            (0, "x' '")
        } else {
            (4, "")
        };
        let sent = client.change(inside_first_terminal, length, piece);
        client.diagnostics(sent)
    });
    (keystroke, clients.map(|client| client.memory("VmHWM")))
}
