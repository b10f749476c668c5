//! The tables of docs/rewrites.md say what the code does.

use grammar_ide::rewrite::Rewrite;

use super::editor::after;

/// The cells of the table in one section.
fn rows(section: &str) -> Vec<Vec<String>> {
    let manual = include_str!("../../../docs/rewrites.md");
    let lines = manual.lines().skip_while(|line| *line != section);
    let table = lines
        .skip_while(|line| !line.starts_with('|'))
        .take_while(|line| line.starts_with('|'));
    let cells = |row: &str| {
        row.trim_matches(['|', ' '])
            .split(" | ")
            .map(|cell| cell.replace("\\|", "|"))
            .collect()
    };
    table.skip(2).map(cells).collect()
}

#[test]
fn every_form_is_listed() {
    let listed: Vec<_> = rows("## Forms")
        .into_iter()
        .map(|row| row[0].replace('`', ""))
        .collect();
    assert_eq!(
        listed,
        Rewrite::all().map(Rewrite::name).collect::<Vec<_>>()
    );
}

#[test]
fn each_refactoring_does_what_its_row_shows() {
    let rows = rows("## At the cursor");
    assert_eq!(rows.len(), 8);
    for row in rows {
        let [before, expected] =
            [&row[2], &row[3]].map(|cell| cell.replace("`, `", "\n").replace('`', "") + "\n");
        let marked = match row[0].split(' ').next() {
            Some("Inline") => before.replacen('B', "«»B", 1),
            Some("Extract") => before.replace("-> ", "-> «").replace('\n', "»\n"),
            _ => format!("«»{before}"),
        };
        assert_eq!(after(&row[0], &marked), Some(expected));
    }
}
