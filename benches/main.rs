//! The benchmark; `benches/run` installs the peers and starts it. It prints Markdown tables.

mod client;
mod editor;
mod generated;
mod peers;
mod scaling;
mod searches;
mod text;
mod timing;
mod verdicts;
mod weights;

use std::path::{Path, PathBuf};
use std::{env, fs};

/// A grammar that is measured, in NLTK's notation.
struct Subject {
    name: &'static str,
    path: PathBuf,
    text: String,
    /// Lines of a tree count, a colon and a sentence.
    sentences: Option<PathBuf>,
}

fn main() {
    let chosen: Vec<_> = env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    let wants = |section: &str| chosen.is_empty() || chosen.iter().any(|it| it == section);
    let scratch = tempfile::tempdir().unwrap();
    let subjects = subjects(scratch.path());
    if wants("peers") {
        peers::report(&subjects, scratch.path());
    }
    if wants("editor") {
        editor::report(&subjects);
    }
    if wants("scaling") {
        scaling::report(scratch.path());
    }
    if wants("searches") {
        searches::report(scratch.path());
    }
    if wants("verdicts") {
        verdicts::report(scratch.path());
    }
    if wants("text") {
        text::report(scratch.path());
    }
    if wants("weights") {
        weights::report(scratch.path());
    }
}

fn subjects(scratch: &Path) -> Vec<Subject> {
    let subject = |name, path: PathBuf, sentences| Subject {
        name,
        text: cfg_lsp::files::read(&path).unwrap().text,
        path,
        sentences,
    };
    let mut subjects = Vec::new();
    match env::var_os("CFG_CORPUS").map(|corpus| Path::new(&corpus).join("nltk")) {
        Some(folder) => {
            for (name, file) in [("CommandTalk", "commandtalk"), ("ATIS", "atis")] {
                let sentences = folder.join(format!("{file}_sentences.txt"));
                subjects.push(subject(
                    name,
                    folder.join(format!("{file}.cfg")),
                    Some(sentences),
                ));
            }
        }
        None => println!("CFG_CORPUS is not set, so ATIS and CommandTalk are skipped.\n"),
    }
    let path = scratch.join("generated.cfg");
    fs::write(&path, generated::layered(30_000)).unwrap();
    subjects.push(subject("generated", path, None));
    subjects
}
