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
    kinds_of_edit();
}

/// Edits in the middle of the file, from one that changes nothing to one that changes every fact.
fn kinds_of_edit() {
    header(&[
        "Edit, from 30,000 to 300,000 productions",
        "To its diagnostics",
        "Of opening",
    ]);
    let layered = SIZES.map(|size| generated::layered(size) + "# a comment\n");
    let chain = SIZES.map(generated::chain);
    let middle = |text: &str| {
        let line = text.lines().count() / 2;
        (line, text.lines().nth(line).unwrap().len())
    };
    let last = |text: &str| (text.lines().count() - 1, text.lines().last().unwrap().len());
    let (middle, last): (Place, Place) = (middle, last);
    let edits = [
        ("a letter in a comment", &layered, last, "x"),
        ("a new alternative", &layered, middle, " | 'new' Phrase7"),
        ("a use of an undefined symbol", &layered, middle, " Lost"),
        ("a changed link of a chain", &chain, middle, " 'b'"),
        (
            "the chain loses its base case, or gets it back",
            &chain,
            last,
            " Link0",
        ),
    ];
    for (name, texts, place, piece) in edits {
        let (mut clients, opening) = open(texts);
        let places = texts.each_ref().map(|text| place(text));
        let times = toggle(&mut clients, places, piece);
        let shares = [0, 1].map(|size| format!("1/{:.1}", opening[size] / times[size]));
        println!(
            "| {name} | {} | {} |",
            growth(times, shown),
            shares.join(" to ")
        );
    }
}

/// Finds a line and a column in a text.
type Place = fn(&str) -> (usize, usize);

/// A server for each text, and the time to its first diagnostics.
fn open(texts: &[String; 2]) -> ([Client; 2], [f64; 2]) {
    let mut clients = [Client::start(), Client::start()];
    let times = [0, 1].map(|size| clients[size].open(&texts[size]));
    (clients, times)
}

/// The time of adding the piece or removing it again, by turns.
fn toggle(clients: &mut [Client; 2], places: [(usize, usize); 2], piece: &str) -> [f64; 2] {
    in_turns(41, |size| {
        let client = &mut clients[size];
        let sent = match client.version % 2 == 1 {
            true => client.change(places[size], 0, piece),
            false => client.change(places[size], piece.len(), ""),
        };
        client.diagnostics(sent)
    })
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
    let (mut clients, _) = open(texts);
    let inside_first_terminal = (0, texts[0].find('\'').unwrap() + 1);
    // Adding and removing a symbol changes the productions; renaming one would not.
    let keystroke = toggle(&mut clients, [inside_first_terminal; 2], "x' '");
    (keystroke, clients.map(|client| client.memory("VmHWM")))
}
