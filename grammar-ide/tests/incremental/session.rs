//! An open document with its checker, as the server keeps them.

use std::ops::Range;

use grammar_ide::diagnostics::{Checker, Diagnostic, Scope, Severities, Work, diagnostics};
use grammar_ide::document::{Document, Snapshot};
use grammar_syntax::Hints;

pub struct Session {
    pub text: String,
    pub document: Document,
    pub checker: Checker,
    /// How many findings of a code are shown.
    pub limit: usize,
    /// Each edit's inverse.
    undo: Vec<(Range<usize>, String)>,
}

impl Session {
    pub fn open(text: &str, limit: usize) -> Self {
        let mut session = Self {
            text: text.into(),
            document: Document::new(text, 1, Hints::default(), false),
            checker: Checker::default(),
            limit,
            undo: Vec::new(),
        };
        session.diagnostics();
        session
    }

    /// Opens the text and makes an edit that changes nothing, so that the next one is patched in.
    pub fn warm(text: &str, limit: usize) -> Self {
        let mut session = Self::open(text, limit);
        session.replace(0..0, "");
        session.diagnostics();
        session
    }

    /// Gives the version before.
    pub fn replace(&mut self, bytes: Range<usize>, new: &str) -> Document {
        let inverse = bytes.start..bytes.start + new.len();
        self.undo.push((inverse, self.text[bytes.clone()].into()));
        self.text.replace_range(bytes.clone(), new);
        let mut draft = self.document.draft();
        draft.replace(bytes, new);
        let next = draft.finish(self.document.version + 1);
        std::mem::replace(&mut self.document, next)
    }

    #[track_caller]
    pub fn replace_first(&mut self, old: &str, new: &str) -> Document {
        let at = self.text.find(old).expect("the text has it");
        self.replace(at..at + old.len(), new)
    }

    pub fn undo(&mut self) {
        if let Some((bytes, text)) = self.undo.pop() {
            self.replace(bytes, &text);
            self.undo.pop();
        }
    }

    pub fn diagnostics(&mut self) -> Vec<String> {
        let severities = Severities::default();
        shown(
            &self
                .checker
                .check(&self.document, &severities, self.limit)
                .0,
        )
    }

    /// Checks the current version, and compares it with the text opened afresh.
    #[track_caller]
    pub fn verify(&mut self) -> Work {
        let (found, expected) = (self.diagnostics(), fresh(&self.text, self.limit));
        let end = self
            .text
            .floor_char_boundary(self.text.len().saturating_sub(3000));
        assert_eq!(
            found,
            expected,
            "in a text that ends\n{}",
            &self.text[end..]
        );
        self.checker.work()
    }
}

pub fn fresh(text: &str, limit: usize) -> Vec<String> {
    let (snapshot, severities) = (Snapshot::new(text, None), Severities::default());
    shown(&diagnostics(&snapshot, &severities, Scope::AtMost(limit)))
}

/// With all that the server sends of each.
pub fn shown(found: &[Diagnostic]) -> Vec<String> {
    let show = |it: &Diagnostic| {
        let flags = (it.severity, it.is_dead_code, it.counts_the_rest);
        let rest = (it.span.range(), &it.symbol, &it.related, flags);
        format!("{}: {} {rest:?}", it.code.name(), it.message)
    };
    found.iter().map(show).collect()
}
