//! Generates the table of docs/diagnostics.md from the opening comment of each code's file.
//!
//! That comment has a paragraph on what is flagged, one that starts with `Why:`, an example in a
//! `cfg` block and, if there are fixes, a paragraph that starts with `Fixes:`.

use std::fs;
use std::path::Path;

use crate::diagnostics::Code;
use crate::fixture::{check_fixes, messages};

const BEGIN: &str = "<!-- Generated from grammar-ide/src/diagnostics/. -->\n";
const END: &str = "<!-- End of the generated table. -->\n";

#[derive(Default)]
struct Entry {
    flags: String,
    why: String,
    example: String,
    fixes: String,
}

fn in_crate(path: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn read(path: &str) -> String {
    fs::read_to_string(in_crate(path))
        .unwrap()
        .replace("\r\n", "\n")
}

fn entry(code: Code) -> Entry {
    let source = read(&format!(
        "src/diagnostics/{}.rs",
        code.name().replace('-', "_")
    ));
    let lines = source.lines().map_while(|line| line.strip_prefix("//!"));
    let comment = Vec::from_iter(lines.map(str::trim)).join("\n");
    let mut entry = Entry::default();
    for paragraph in comment.split("\n\n") {
        let line = paragraph.replace('\n', " ");
        if let Some(block) = paragraph.strip_prefix("```cfg\n") {
            entry.example = block.trim_end_matches('`').into();
        } else if let Some(why) = line.strip_prefix("Why: ") {
            entry.why = why.into();
        } else if let Some(fixes) = line.strip_prefix("Fixes: ") {
            entry.fixes = fixes.trim_end_matches('.').into();
        } else if entry.flags.is_empty() {
            entry.flags = line;
        }
    }
    assert!(
        !entry.flags.is_empty() && !entry.why.is_empty(),
        "{code:?} must say what it flags, and why"
    );
    entry
}

fn row(code: Code) -> String {
    let entry = entry(code);
    let mut default = code.default_severity().name().to_owned();
    for (standard, severity) in code.definition().in_standards {
        default += &format!("; {} in {standard}", severity.name());
    }
    let definition = code.definition();
    for (effect, values) in [
        ("hint", definition.softened_by),
        ("on", definition.enabled_by),
    ] {
        let settings = Vec::from_iter(values.iter().map(|it| format!("`expect={it}`")));
        if !settings.is_empty() {
            default += &format!("; {effect} with {}", settings.join(" or "));
        }
    }
    if definition.is_softened_by_weights {
        default += "; hint with weights";
    }
    // The column of defaults has said how the code is turned on.
    let example = entry
        .example
        .lines()
        .filter(|it| !it.starts_with("# cfg: expect="));
    let cells = [
        format!("`{}`", code.name()),
        default,
        format!("{} {}", entry.flags, entry.why),
        Vec::from_iter(example.map(|line| format!("`{line}`"))).join("<br>"),
        entry.fixes,
    ];
    format!(
        "| {} |\n",
        cells.map(|it| it.replace('|', "\\|")).join(" | ")
    )
}

#[test]
fn the_page_is_up_to_date() {
    let path = "../docs/diagnostics.md";
    let page = read(path);
    let (before, rest) = page.split_once(BEGIN).unwrap();
    let (_, after) = rest.split_once(END).unwrap();
    let rows: String = Code::ALL.iter().map(|&code| row(code)).collect();
    let header = "| Code | Default | What it flags, and why | Example | Fixes |\n| --- | --- | --- | --- | --- |\n";
    let generated = [before, BEGIN, "\n", header, &rows, "\n", END, after].concat();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return fs::write(in_crate(path), generated).unwrap();
    }
    assert!(
        page == generated,
        "docs/diagnostics.md is stale: run `UPDATE_DOCS=1 cargo test -p grammar-ide --lib diagnostics::tests`"
    );
}

#[test]
fn the_severity_setting_of_vs_code_lists_every_code() {
    let manifest = read("../editors/vscode/package.json");
    let manifest: serde_json::Value = serde_json::from_str(&manifest).unwrap();
    let setting = &manifest["contributes"]["configuration"]["properties"]["cfg-lsp.severity"];
    let codes = Vec::from_iter(Code::ALL.iter().map(|code| code.name()));
    assert_eq!(setting["propertyNames"]["enum"], serde_json::json!(codes));
}

#[test]
fn each_example_raises_its_code_and_its_fixes_work() {
    // No page can hold an example of a file that is too large, or the second file of a comparison.
    for &code in Code::ALL
        .iter()
        .filter(|it| !matches!(it, Code::TooLarge | Code::NotEqual))
    {
        let example = entry(code).example;
        assert!(
            !messages(code, &example).is_empty(),
            "{code:?} in\n{example}"
        );
        check_fixes(code, &example);
    }
}
