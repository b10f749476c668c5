//! Runs the examples of the README and of docs/.
//!
//! A `cfg` block whose first line is `# NAME.cfg` is that file. In a `console` block each
//! `$ cfg-lsp` line is followed by its output; a line `...` stands for any lines.

use std::fs;
use std::path::{Path, PathBuf};

use grammar_syntax::Key;

use crate::support::{Sandbox, run};

fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    let paths = fs::read_dir(root().join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths.filter(|path| path.is_file())
}

fn page(name: &str) -> String {
    fs::read_to_string(root().join("docs").join(name)).unwrap()
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["...", rest @ ..] => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        [first, rest @ ..] => {
            actual
                .first()
                .is_some_and(|line| line.trim_end() == first.trim_end())
                && matches(rest, &actual[1..])
        }
    }
}

/// Gives how many commands it ran.
fn run_page(path: &Path) -> usize {
    let sandbox = Sandbox::with("empty", "");
    for folder in ["examples", "examples/import"] {
        fs::create_dir(sandbox.path(folder)).unwrap();
        for example in files_in(folder) {
            fs::copy(
                &example,
                sandbox.path(folder).join(example.file_name().unwrap()),
            )
            .unwrap();
        }
    }
    let (text, mut commands) = (fs::read_to_string(path).unwrap(), 0);
    for block in text.split("\n```").skip(1).step_by(2) {
        let (language, content) = block.split_once('\n').unwrap();
        if let Some(name) = content
            .lines()
            .next()
            .and_then(|line| line.strip_prefix("# "))
            .filter(|name| !name.contains(' '))
        {
            sandbox.write(name, format!("{content}\n"));
        }
        for example in format!("\n{content}")
            .split("\n$ ")
            .skip(1)
            .filter(|_| language == "console")
        {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let words = shlex::split(command).unwrap();
            assert_eq!(words[0], "cfg-lsp", "{}", path.display());
            let output = sandbox.run(&words[1..].iter().map(String::as_str).collect::<Vec<_>>());
            let actual = output.stdout + &output.stderr;
            let (expected, lines): (Vec<_>, Vec<_>) = (
                expected.trim_end().lines().collect(),
                actual.trim_end().lines().collect(),
            );
            assert!(
                matches(&expected, &lines),
                "{}: `{command}` prints:\n{actual}",
                path.display()
            );
            commands += 1;
        }
    }
    commands
}

#[test]
fn every_example_prints_what_the_manual_says() {
    let pages = files_in("docs").chain([root().join("README.md")]);
    assert!(pages.map(|path| run_page(&path)).sum::<usize>() > 10);
}

#[test]
fn every_setting_is_listed() {
    let text = page("notation.md");
    for &key in Key::all() {
        assert!(
            ["=", " "]
                .iter()
                .any(|after| text.contains(&format!("`{}{after}", key.name()))),
            "{key:?}"
        );
    }
}

#[test]
fn every_command_and_flag_is_listed() {
    let (text, help) = (page("command-line.md"), run(&["--help"]).success());
    let commands = help
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .lines()
        .map_while(|line| line.split_whitespace().next());
    for command in commands.filter(|&command| command != "help") {
        assert!(text.contains(&format!("`{command}")), "{command}");
        let usage = run(&[command, "--help"]).success();
        let flags = usage
            .lines()
            .filter_map(|line| line.split_whitespace().next())
            .filter(|word| word.starts_with("--"));
        flags.for_each(|flag| assert!(text.contains(flag), "{command} {flag}"));
    }
}

#[test]
fn the_examples_have_no_errors() {
    let checked = run(&["check", root().join("examples").to_str().unwrap()]).expect_code(0);
    assert!(checked.stderr.contains(&format!(
        "in {} grammar files",
        files_in("examples").count()
    )));
}
