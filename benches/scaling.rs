//! How time and memory grow when a grammar is ten times the size.

use std::fs;
use std::path::Path;

use crate::client::Client;
use crate::generated;
use crate::timing::{header, median, process, shown};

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
        let [small, large] = SIZES.map(|size| measure(&generate(size), scratch));
        let growth = |index: usize, show: &dyn Fn(f64) -> String| {
            format!(
                "{} to {}, {:.1}x",
                show(small[index]),
                show(large[index]),
                large[index] / small[index]
            )
        };
        println!(
            "| {name} | {} | {} | {} |",
            growth(0, &shown),
            growth(1, &shown),
            growth(2, &|it| format!("{it:.0} MB"))
        );
    }
}

fn measure(text: &str, scratch: &Path) -> [f64; 3] {
    let path = scratch.join("scaled.cfg");
    fs::write(&path, text).unwrap();
    let check = median(11, || process(&[&"check", &path]));
    let mut client = Client::start();
    client.open(text);
    let inside_first_terminal = (0, text.find('\'').unwrap() + 1);
    let mut typed = 0;
    let keystroke = median(21, || {
        // Adding and removing a symbol changes the productions; renaming one would not.
        let (length, piece) = if typed % 2 == 0 { (0, "x' '") } else { (4, "") };
        typed += 1;
        let sent = client.change(inside_first_terminal, length, piece);
        client.diagnostics(sent)
    });
    [check, keystroke, client.memory("VmHWM")]
}
