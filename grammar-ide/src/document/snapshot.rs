//! All that is known about one version of a text. It never changes.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use grammar_analysis::forms::LeftRecursion;
use grammar_analysis::witness::{Contexts, Cycles, Shortest};
use grammar_analysis::{Facts, Grammar};
use grammar_syntax::{Hints, Notation, Span, Style, Tree, Untouched};
use ropey::Rope;

use super::foreign::{self, Foreign, Sample};
use super::memo::Memo;
use crate::document::model::Model;

/// A longer text is not parsed.
pub const MAX_FILE_BYTES: usize = 32 << 20;

const ASCII_EPSILON: &str = "eps";

pub struct Snapshot {
    pub text: Rope,
    pub tree: Tree,
    pub model: Model,
    pub analysis: Arc<Analysis>,
    /// The file is stored in an encoding that has no `ε`.
    pub lacks_epsilon: bool,
    /// Another tool's file, which is then no grammar to `model`.
    pub(super) foreign: Option<Foreign>,
    pub(super) style: OnceLock<Style>,
    pub(crate) memo: Memo,
}

/// What follows from the productions alone. Versions that differ only in layout,
/// comments or names share one, and its costly parts are computed on demand.
pub struct Analysis {
    pub grammar: Grammar,
    pub facts: Facts,
    pub(crate) memo: Memo,
    cycles: OnceLock<Cycles>,
    left_recursion: OnceLock<LeftRecursion>,
    pub(super) epsilon_derivations: OnceLock<Shortest>,
    shortest_words: OnceLock<Shortest>,
    contexts: OnceLock<Contexts>,
}

impl Snapshot {
    /// `notation` overrides detection.
    pub fn new(text: &str, notation: Option<Notation>) -> Self {
        Self::read(text, &Hints::of_notation(notation))
    }

    pub fn read(text: &str, hints: &Hints) -> Self {
        Self::assemble(Rope::from_str(text), parse(text, hints), None)
    }

    /// The snapshot of `text`, which is this one's text with `replaced` changed.
    pub fn edited(&self, text: Rope, replaced: Span) -> Self {
        let (tree, _) = reparse(&self.tree, &self.text, &text, replaced);
        Self::assemble(text, tree, Some(&self.analysis))
    }

    /// It shares the `earlier` analysis if that is of the same productions.
    pub(super) fn assemble(text: Rope, tree: Tree, earlier: Option<&Arc<Analysis>>) -> Self {
        let (model, grammar) = Model::lower(&tree);
        let same = earlier
            .filter(|earlier| earlier.grammar == grammar)
            .cloned();
        let analysis = same.unwrap_or_else(|| Arc::new(Analysis::of(grammar)));
        Self::of_parts(text, tree, model, analysis)
    }

    pub(super) fn of_parts(
        text: Rope,
        tree: Tree,
        mut model: Model,
        analysis: Arc<Analysis>,
    ) -> Self {
        let foreign = foreign::recognize(&Sample::of(text.chunks()), &tree);
        model.is_grammar &= foreign.is_none();
        Self {
            text,
            tree,
            model,
            analysis,
            lacks_epsilon: false,
            foreign,
            style: OnceLock::new(),
            memo: Memo::default(),
        }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.analysis.grammar
    }

    pub fn facts(&self) -> &Facts {
        &self.analysis.facts
    }

    pub fn style(&self) -> &Style {
        self.style
            .get_or_init(|| self.storable(Style::of(&self.tree, &self.model.roles, &self.text)))
    }

    /// With an ε that the file's encoding can hold.
    pub fn storable(&self, mut style: Style) -> Style {
        if self.lacks_epsilon && style.epsilon == "ε" {
            style.epsilon = ASCII_EPSILON.into();
        }
        style
    }

    /// The file's ε, unless that is nothing at all.
    pub fn visible_epsilon(&self) -> &str {
        match self.style().epsilon.as_str() {
            "" if self.lacks_epsilon => ASCII_EPSILON,
            "" => "ε",
            spelling => spelling,
        }
    }

    pub fn is_weighted(&self) -> bool {
        self.tree.has_weights()
    }

    pub fn slice(&self, span: Span) -> Cow<'_, str> {
        span.text(&self.text)
    }

    /// Such a text is not parsed: its tree is empty.
    pub fn is_too_large(&self) -> bool {
        self.text.len_bytes() > MAX_FILE_BYTES
    }

    /// It is a grammar, and has at least one rule. Otherwise there is nothing to answer.
    pub fn has_grammar(&self) -> bool {
        self.tree.extent().rules > 0 && self.model.is_grammar
    }
}

/// The tree of `new`, and what is left of `tree` in it.
pub(super) fn reparse(
    tree: &Tree,
    old: &Rope,
    new: &Rope,
    replaced: Span,
) -> (Tree, Option<Untouched>) {
    if old.len_bytes().max(new.len_bytes()) > MAX_FILE_BYTES {
        return (parse(&Cow::from(new), tree.hints()), None);
    }
    tree.reparse_reporting(old, new, replaced)
}

pub(super) fn parse(text: &str, hints: &Hints) -> Tree {
    Tree::parse_with(
        if text.len() > MAX_FILE_BYTES {
            ""
        } else {
            text
        },
        hints,
    )
}

impl Analysis {
    pub(super) fn of(grammar: Grammar) -> Self {
        let facts = Facts::of(&grammar);
        Self::with_facts(grammar, facts)
    }

    pub(super) fn with_facts(grammar: Grammar, facts: Facts) -> Self {
        Self {
            grammar,
            facts,
            memo: Memo::default(),
            cycles: OnceLock::new(),
            left_recursion: OnceLock::new(),
            epsilon_derivations: OnceLock::new(),
            shortest_words: OnceLock::new(),
            contexts: OnceLock::new(),
        }
    }

    /// Drops all that was computed on demand, and gives the derivations of ε among it.
    pub(super) fn forget(&mut self) -> Option<Shortest> {
        // No `..`, so that a new field cannot be forgotten here.
        let Self {
            grammar: _,
            facts: _,
            memo,
            cycles,
            left_recursion,
            epsilon_derivations,
            shortest_words,
            contexts,
        } = self;
        (*memo, *cycles, *left_recursion, *shortest_words, *contexts) = Default::default();
        epsilon_derivations.take()
    }

    pub fn cycles(&self) -> &Cycles {
        self.cycles
            .get_or_init(|| Cycles::of(&self.grammar, &self.facts.nullable))
    }

    pub fn left_recursion(&self) -> &LeftRecursion {
        self.left_recursion
            .get_or_init(|| LeftRecursion::of(&self.grammar, &self.facts.nullable))
    }

    pub fn epsilon_derivations(&self) -> &Shortest {
        self.epsilon_derivations
            .get_or_init(|| Shortest::epsilon_derivations(&self.grammar))
    }

    pub fn shortest_words(&self) -> &Shortest {
        self.shortest_words
            .get_or_init(|| Shortest::words(&self.grammar))
    }

    pub fn contexts(&self) -> &Contexts {
        self.contexts
            .get_or_init(|| Contexts::of(&self.grammar, self.shortest_words()))
    }
}
