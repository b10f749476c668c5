//! Finds and reads the files that a command was given.

use std::cell::RefCell;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use grammar_syntax::{Hints, Key, Notation, Standard};
use rustc_hash::FxHashSet;

use super::Failure;
use super::refusal::words;
use crate::files::{self, Encoding, TextFile};
use crate::project::{FILE_NAME, Projects};
use grammar_ide::caveats;
use grammar_ide::diagnostics::{Code, Scope, Severity, diagnostics};
use grammar_ide::document::Snapshot;
use grammar_ide::edit;

use grammar_ide::refusal::Refusal;

#[derive(clap::Args)]
pub(super) struct Reader {
    /// Read the grammar in this notation instead of detecting it
    #[arg(long, global = true, value_parser = PossibleValuesParser::new(Key::Notation.choices()))]
    notation: Option<String>,
    /// Read files in this encoding, such as latin1 or euc-kr, instead of detecting it
    #[arg(long, global = true)]
    pub(super) encoding: Option<Encoding>,
    /// Take this nonterminal as the start symbol
    #[arg(long, global = true, value_name = "NAME")]
    start: Option<Box<str>>,
    #[arg(skip)]
    projects: RefCell<Projects>,
}

pub(super) struct Input {
    pub(super) path: PathBuf,
    pub(super) file: TextFile,
    pub(super) snapshot: Snapshot,
}

impl Reader {
    /// The one that `--notation` names, unless that is a standard.
    pub(super) fn notation(&self) -> Option<Notation> {
        Notation::from_name(self.notation.as_deref()?)
    }

    /// The one that `--notation` names, if any.
    pub(super) fn standard(&self) -> Option<Standard> {
        Standard::from_name(self.notation.as_deref()?)
    }

    /// What the file's name and its project say. A mistake in the project could change any answer.
    fn hints_without_flags(&self, path: &Path) -> Result<Hints, Failure> {
        let mut hints = Hints::default().for_file(&path.to_string_lossy());
        if let Some(project) = self.projects.borrow_mut().nearest(path) {
            let mistakes = project.located_mistakes(Path::new("."));
            if !mistakes.is_empty() {
                return Err(Failure(mistakes.join("\ncfg-lsp: ")));
            }
            hints.project = project.hints.clone();
        }
        Ok(hints)
    }

    fn hints(&self, path: &Path) -> Result<Hints, Failure> {
        let mut hints = self.hints_without_flags(path)?;
        (hints.notation, hints.standard) = (self.notation(), self.standard());
        hints.start.clone_from(&self.start);
        Ok(hints)
    }

    /// The file as it is, errors and all.
    pub(super) fn read(&self, path: &Path) -> Result<Input, Failure> {
        let file = files::read_as(path, self.encoding).map_err(|error| failure(path, error))?;
        let input = Input {
            path: path.to_owned(),
            snapshot: Snapshot::read(&file.text, &self.hints(path)?),
            file,
        };
        input.remark_on_reading();
        validate_start(&input.snapshot, path)?;
        Ok(input)
    }

    /// For commands that print a grammar file, which must mean the same without `--start`.
    pub(super) fn read_to_change(&self, path: &Path) -> Result<Input, Failure> {
        let mut input = self.read(path)?;
        if let Some(stated) = edit::state_start(&input.snapshot) {
            input.snapshot = stated;
        }
        Ok(input)
    }

    /// A grammar that was made from the file at `path`, with the chosen start symbol.
    pub(super) fn with_start(&self, text: String, path: &Path) -> Result<String, Failure> {
        let mut hints = Hints::default();
        hints.start.clone_from(&self.start);
        if hints.start.is_none() {
            return Ok(text);
        }
        let snapshot = Snapshot::read(&text, &hints);
        validate_start(&snapshot, path)?;
        Ok(edit::state_start(&snapshot).map_or(text, |stated| stated.text.to_string()))
    }

    /// A grammar that was made from the file at `path`, so that the defaults of its project change nothing.
    pub(super) fn pinned(&self, text: &str, path: &Path) -> Result<String, Failure> {
        let mut hints = Hints::default();
        hints.project = self.hints_without_flags(path)?.project;
        edit::pinned_against(text, &hints).map_err(|refusal| failure(path, words(&refusal)))
    }

    /// For commands whose answer would be wrong if part of the file were left out.
    pub(super) fn read_whole(&self, path: &Path) -> Result<Input, Failure> {
        let input = self.read(path)?;
        input
            .snapshot
            .read_whole()
            .map_err(|refusal| input.refused(refusal))?;
        Ok(input)
    }

    /// Each named file, and the grammars in each named folder. A folder's other `.cfg`
    /// files, and what git ignores or a project excludes, are passed over.
    pub(super) fn read_all<'a>(
        &'a self,
        paths: &'a [PathBuf],
    ) -> impl Iterator<Item = Result<Input, Failure>> {
        // The files of one project all fail by its mistakes, which are told once.
        let mut told = FxHashSet::default();
        paths
            .iter()
            .flat_map(move |path| -> Box<dyn Iterator<Item = _>> {
                if files::is_stdin(path) || !path.is_dir() {
                    return Box::new(std::iter::once(self.read(path)));
                }
                Box::new(self.search(path))
            })
            .filter(move |input| {
                input
                    .as_ref()
                    .err()
                    .is_none_or(|it| told.insert(it.0.clone()))
            })
    }

    fn search(&self, folder: &Path) -> impl Iterator<Item = Result<Input, Failure>> {
        let excludes = move |path: &Path| self.projects.borrow_mut().excludes(path);
        // Whoever names an excluded folder means it.
        let takes_all = excludes(folder);
        let entries = ignore::WalkBuilder::new(folder)
            .sort_by_file_path(Path::cmp)
            .build();
        entries.filter_map(move |entry| match entry {
            Ok(entry) => {
                let path = entry.path();
                let is_wanted = files::has_grammar_extension(path)
                    && path.is_file()
                    && (takes_all || !excludes(path));
                is_wanted.then(|| self.read_found(path).transpose())?
            }
            Err(error) => Some(Err(Failure(error.to_string()))),
        })
    }

    /// None for a file that is no grammar.
    fn read_found(&self, path: &Path) -> Result<Option<Input>, Failure> {
        let file = match files::read_as(path, self.encoding) {
            Err(files::ReadError::Binary) => return Ok(None),
            file => file.map_err(|error| failure(path, error))?,
        };
        // `--notation` says how grammars are read, not that every file is one.
        let detected = Snapshot::read(&file.text, &self.hints_without_flags(path)?);
        // A grammar that its project's defaults make unreadable must not go unnoticed.
        let is_grammar_elsewhere = || {
            let hints = Hints::default().for_file(&path.to_string_lossy());
            detected.tree.may_rely_on_project()
                && Snapshot::read(&file.text, &hints).model.is_grammar
        };
        if !detected.model.is_grammar && !is_grammar_elsewhere() {
            return Ok(None);
        }
        let snapshot = if self.notation.is_some() || self.start.is_some() {
            Snapshot::read(&file.text, &self.hints(path)?)
        } else {
            detected
        };
        let input = Input {
            path: path.to_owned(),
            file,
            snapshot,
        };
        input.remark_on_reading();
        validate_start(&input.snapshot, path).map(|()| Some(input))
    }
}

impl Input {
    pub(super) fn failure(&self, reason: impl Display) -> Failure {
        failure(&self.path, reason)
    }

    pub(super) fn refused(&self, refusal: Refusal) -> Failure {
        self.failure(words(&refusal))
    }

    pub(super) fn remark(&self, clause: impl Display) {
        files::remark(format_args!("{}: {clause}", self.path.display()));
    }

    /// The first open doubt and the first undefined symbol: a result may rest on either.
    pub(super) fn remark_on_doubts(&self) {
        let snapshot = &self.snapshot;
        let others = Code::ALL
            .iter()
            .filter(|&&code| code != Code::UndefinedSymbol);
        let severities = others.map(|&code| (code, Severity::Off)).collect();
        let undefined = diagnostics(snapshot, &severities, Scope::AtMost(1))
            .into_iter()
            .find(|it| !it.counts_the_rest);
        let doubt = snapshot
            .open_doubts()
            .first()
            .map(|it| (it.span, it.message(snapshot)));
        for (span, message) in doubt
            .into_iter()
            .chain(undefined.map(|it| (it.span, it.message)))
        {
            let line = snapshot.line_number(span.start);
            self.remark(format_args!("line {line}: {message}"));
        }
    }

    /// For a verdict whose format on standard output has no room for them.
    pub(super) fn remark_on_caveats(&self) {
        for caveat in caveats::of(&self.snapshot) {
            self.remark(caveat);
        }
    }

    fn remark_on_reading(&self) {
        self.file
            .remark
            .iter()
            .for_each(|remark| self.remark(remark));
        if !self.snapshot.model.is_grammar && self.snapshot.tree.may_rely_on_project() {
            self.remark(format_args!("read with the defaults of its {FILE_NAME}"));
        }
    }
}

/// The name given to `--start` must have a rule.
fn validate_start(snapshot: &Snapshot, path: &Path) -> Result<(), Failure> {
    let has_rule = snapshot
        .model
        .first_rule(snapshot.grammar().start())
        .is_some();
    match &snapshot.tree.hints().start {
        Some(name) if snapshot.has_grammar() && !has_rule => {
            let other_case = snapshot
                .heads()
                .find(|&it| snapshot.name(it).eq_ignore_ascii_case(name));
            let hint = other_case.map(|head| format!("; did you mean `{}`?", snapshot.show(head)));
            let hint = hint.unwrap_or_default();
            Err(failure(
                path,
                format!("--start names `{name}`, which has no rule{hint}"),
            ))
        }
        _ => Ok(()),
    }
}

pub(super) fn failure(path: &Path, reason: impl Display) -> Failure {
    Failure(format!("{}: {reason}", path.display()))
}
