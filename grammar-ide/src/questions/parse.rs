//! Does the grammar derive this word? With its trees, or with the reason why not.

use grammar_analysis::parse::{Failure, Order, Parser, TreeCount};
use grammar_analysis::{Budget, Stop};

use super::drawn_tree::{self, DrawnTree};
use crate::document::Snapshot;
use crate::document::alphabet::{Alphabet, Word};
use crate::page::{Sentence, code, list, sentence};

pub enum Verdict {
    Accepted {
        count: TreeCount,
        drawn_trees: Vec<DrawnTree>,
    },
    /// A clause that says where and why.
    Rejected(Sentence),
}

/// Parses any number of words by one grammar.
pub struct WordParser<'a> {
    snapshot: &'a Snapshot,
    pub alphabet: Alphabet<'a>,
    parser: Parser<'a>,
}

/// Terminals shown before the place where a word fails.
const CONTEXT: usize = 12;
const MOST_EXPECTED: usize = 12;

impl<'a> WordParser<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Self {
        Self {
            snapshot,
            alphabet: Alphabet::of(snapshot),
            parser: Parser::new(snapshot.grammar()),
        }
    }

    /// `None` if the word is rejected.
    pub fn count(
        &mut self,
        word: &Word,
        budget: &mut Budget<'_>,
    ) -> Result<Option<TreeCount>, Stop> {
        let forest = self.parser.parse(&word.letters, budget)?;
        forest.map(|forest| forest.count(budget)).transpose()
    }

    /// With at most `trees` drawn_trees, the smallest first.
    pub fn judge(
        &mut self,
        word: &Word,
        trees: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Verdict, Stop> {
        let Some(forest) = self.parser.parse(&word.letters, budget)? else {
            let failure = self.parser.failure(&word.letters, budget)?;
            return Ok(Verdict::Rejected(self.explain(word, &failure)));
        };
        let trees = if trees == 0 {
            Vec::new()
        } else {
            forest.trees(trees, budget)?
        };
        Ok(Verdict::Accepted {
            count: forest.count(budget)?,
            drawn_trees: trees
                .iter()
                .map(|tree| DrawnTree::of(self.snapshot, tree))
                .collect(),
        })
    }

    fn explain(&self, word: &Word, failure: &Failure) -> Sentence {
        let Failure {
            position,
            ref expected,
            could_end,
        } = *failure;
        if self.snapshot.facts().language_is_empty() {
            return "the grammar derives no word at all".into();
        }
        let letter = |terminal| code(&self.alphabet.show_letter(terminal));
        let place = match &word.letters[..position] {
            [] => "at the start".into(),
            read if position <= CONTEXT => sentence!["after ", code(&self.alphabet.show(read))],
            read => {
                let last = self.alphabet.show(&read[position - CONTEXT..]);
                sentence![
                    format!("after {position} terminals, the last being "),
                    code(&last)
                ]
            }
        };
        let fault = match (word.letters.get(position), &word.unknown) {
            (None, _) if position == 0 => "the word cannot be empty".into(),
            (None, _) => sentence!["the word cannot end ", place],
            (_, Some((at, name))) if *at == position => {
                sentence![
                    code(name),
                    ", ",
                    place,
                    ", is no terminal of the grammar",
                    self.hint(name)
                ]
            }
            (Some(&found), _) => sentence![letter(found), " cannot come ", place],
        };
        let mut wanted: Vec<_> = expected.iter().map(|&terminal| letter(terminal)).collect();
        wanted.sort_by_cached_key(Sentence::to_string);
        if could_end {
            wanted.insert(0, "the end of the word".into());
        }
        sentence![fault, "; expected ", list(&wanted, "or", MOST_EXPECTED)]
    }

    fn hint(&self, name: &str) -> &'static str {
        match self.snapshot.symbol_named(name) {
            Some(symbol) if symbol.nonterminal().is_some() => " (it is a nonterminal)",
            _ if self.alphabet.is_run_together(name) => " (put spaces between terminals)",
            _ if self.snapshot.tree.first_class().is_some() => {
                " (a character class is one terminal, written as it stands)"
            }
            _ => "",
        }
    }
}

impl Verdict {
    pub fn drawn_trees(&self) -> &[DrawnTree] {
        match self {
            Self::Accepted { drawn_trees, .. } => drawn_trees,
            Self::Rejected(_) => &[],
        }
    }

    pub fn is_accepted(&self) -> bool {
        matches!(self, Self::Accepted { .. })
    }

    /// One line.
    pub fn headline(&self) -> Sentence {
        match self {
            Self::Rejected(reason) => sentence!["Rejected, with 0 trees: ", reason.clone(), "."],
            Self::Accepted { count, drawn_trees } => {
                let shown = match drawn_trees.len() {
                    shown if shown == 0 || *count == TreeCount::Finite(shown.into()) => {
                        String::new()
                    }
                    1 => " The smallest is shown.".into(),
                    shown => format!(" The {shown} smallest are shown."),
                };
                format!("Accepted, with {}.{shown}", show_trees(count)).into()
            }
        }
    }

    pub fn text(&self, snapshot: &Snapshot, order: Order) -> String {
        format!(
            "{}\n{}",
            self.headline(),
            drawn_tree::describe(snapshot, self.drawn_trees(), order)
        )
    }
}

/// `1 tree`, `2085 trees`, `infinitely many trees`
pub fn show_trees(count: &TreeCount) -> String {
    const MOST_DIGITS: usize = 60;
    match (count, count.to_string()) {
        (TreeCount::Infinite, _) => "infinitely many trees".into(),
        _ if count.is_one() => "1 tree".into(),
        (_, digits) if digits.len() > MOST_DIGITS => {
            format!(
                "about {}.{}×10^{} trees",
                &digits[..1],
                &digits[1..2],
                digits.len() - 1
            )
        }
        (_, digits) => format!("{digits} trees"),
    }
}
