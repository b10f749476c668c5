//! How many published cases `compare` and `ambiguity` decide, and what an undecided one costs.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use serde_json::Value;

use crate::timing::{BINARY, header, percentile, shown, since};

/// At most two rules a grammar, and no method decides them.
pub const UNDECIDED: [(&str, &[&str]); 2] = [
    ("ambiguity", &["S -> T | Taa\nT -> aTa | bTb | ab\n"]),
    (
        "compare",
        &[
            "S -> a | aS | bSS | SbS | SSb | Sa\n",
            "S -> aT | bSS\nT -> aTbT | bTaT | aT | ε\n",
        ],
    ),
];

const STUDENTS: &str = "Student answers with no known difference, proved equal";
const EPFL: &str = "EPFL's pairs with no known difference, proved equal";
const DIFFERENT: &str = "Pairs that differ, found";
const UNAMBIGUOUS: &str = "Unambiguous grammars, proved";
const AMBIGUOUS: &str = "Ambiguous grammars, found";

pub fn report(scratch: &Path) {
    match env::var_os("CFG_CORPUS") {
        Some(corpus) => published(&Path::new(&corpus).join("verdicts"), scratch),
        None => println!("CFG_CORPUS is not set, so the published verdicts are skipped."),
    }
    header(&["Undecided, with two rules", "Whole process", "Peak memory"]);
    for (question, grammars) in UNDECIDED {
        let started = Instant::now();
        let mut process = command(question, grammars, scratch)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut peak = 0;
        while process.try_wait().unwrap().is_none() {
            peak = peak_kilobytes(process.id()).unwrap_or(peak);
            thread::sleep(Duration::from_millis(2));
        }
        let time = shown(since(started));
        assert_eq!(
            verdict(&process.wait_with_output().unwrap().stdout),
            "undecided"
        );
        println!(
            "| `{question}` | {time} | {:.0} MB |",
            peak as f64 * 1024.0 / 1e6
        );
    }
}

fn published(folder: &Path, scratch: &Path) {
    let mut rows = BTreeMap::<_, (Vec<f64>, usize)>::new();
    let mut wrong = Vec::new();
    for (file, question, fields) in [
        ("equivalence.jsonl", "compare", &["a", "b"][..]),
        ("ambiguity.jsonl", "ambiguity", &["grammar"]),
    ] {
        for line in fs::read_to_string(folder.join(file)).unwrap().lines() {
            let case: Value = serde_json::from_str(line).unwrap();
            let text = |field: &str| case[field].as_str().unwrap();
            let (row, right) = match text("truth") {
                "ambiguous" => (AMBIGUOUS, "ambiguous"),
                "unambiguous" => (UNAMBIGUOUS, "unambiguous"),
                "different" => (DIFFERENT, "different"),
                _ if text("set") == "students" => (STUDENTS, "equal"),
                _ => (EPFL, "equal"),
            };
            let mut command = command(
                question,
                &Vec::from_iter(fields.iter().map(|it| text(it))),
                scratch,
            );
            let started = Instant::now();
            let output = command.output().unwrap();
            let time = since(started);
            let (decided, all) = rows.entry(row).or_default();
            *all += 1;
            match verdict(&output.stdout).as_str() {
                "undecided" => {}
                verdict if verdict == right => decided.push(time),
                _ => wrong.push(text("name").to_owned()),
            }
        }
    }
    header(&["Published cases", "Decided", "Median time of those"]);
    let mut total = (Vec::new(), 0);
    let print = |label: &str, (decided, all): &mut (Vec<f64>, usize)| {
        let median = if decided.is_empty() {
            String::new()
        } else {
            shown(percentile(decided, 50))
        };
        println!("| {label} | {} of {all} | {median} |", decided.len());
    };
    for label in [STUDENTS, EPFL, DIFFERENT, UNAMBIGUOUS, AMBIGUOUS] {
        let row = rows.entry(label).or_default();
        print(label, row);
        total.0.extend(&row.0);
        total.1 += row.1;
    }
    print("All", &mut total);
    println!(
        "| Wrong verdicts | {} | {} |",
        wrong.len(),
        wrong.join(", ")
    );
}

pub fn command(question: &str, grammars: &[&str], scratch: &Path) -> Command {
    let mut command = Command::new(BINARY);
    command.args([question, "--format", "json"]);
    for (index, grammar) in grammars.iter().enumerate() {
        let path = scratch.join(format!("{index}.cfg"));
        fs::write(&path, grammar).unwrap();
        command.arg(path);
    }
    command
}

fn verdict(output: &[u8]) -> String {
    let answer: Value = serde_json::from_slice(output).unwrap();
    answer["verdict"].as_str().unwrap().to_owned()
}

fn peak_kilobytes(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find(|it| it.starts_with("VmHWM"))?;
    line.split_whitespace().nth(1)?.parse().ok()
}
