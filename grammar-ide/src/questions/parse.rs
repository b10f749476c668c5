//! Does the grammar derive this word? With its trees, or with the reason why not.

use std::cell::OnceCell;
use std::fmt;

use grammar_analysis::parse::{Forest, Order, Parser, Tree, TreeCount};
use grammar_analysis::{Budget, ProductionId, Stop, Symbol, Terminal, Weight};

use super::drawn_tree::{self, DrawnTree, leaves};
use super::rejection;
use crate::document::Snapshot;
use crate::document::alphabet::{Alphabet, Word};
use crate::document::characters::typed::{Scanner, Spaces, Typed};
use crate::document::characters::{Expanded, quoting};
use crate::page::{Sentence, sentence};

const LONGEST_MEMBER: usize = 10_000;

pub enum Verdict {
    Accepted {
        count: TreeCount,
        drawn_trees: Vec<DrawnTree>,
        /// If the file has weights.
        weighing: Option<Weighing>,
    },
    /// A clause that says where and why.
    Rejected(Sentence),
}

#[derive(Clone, Copy)]
pub struct Weighing {
    /// The sum of all trees.
    pub total: Weight,
    /// `probability` or `weight`
    pub noun: &'static str,
    /// The trees are the likeliest. Where a cycle weighs more than 1 none is, and they are the smallest.
    pub is_ranked: bool,
}

/// A word, as it is given.
#[derive(Clone, Copy)]
pub enum Entry<'t> {
    /// On one line. Spaces between terminals may be left out.
    Line(&'t str),
    /// The same, but a grammar of plain tokens needs the spaces.
    Spaced(&'t str),
    /// A whole file. Nothing in it is an escape, and a rejection has a line and a column.
    File(&'t str),
}

/// Parses any number of words by one grammar.
pub struct WordParser<'a> {
    expanded: Expanded<'a>,
    pub alphabet: Alphabet<'a>,
    scanner: OnceCell<Scanner<'a>>,
    parser: Parser<'a>,
}

/// The trees of a word. Without a text they are trees of the written grammar.
struct Parsed<'a>(Forest<'a>, Option<Typed>);

/// The reading of a rejected word that explains it best.
enum Rejected {
    Word(Word),
    /// With the position that it reached.
    Typed(Typed, usize),
}

impl<'a> WordParser<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Self {
        Self::over(snapshot.expanded())
    }

    pub fn over(expanded: Expanded<'a>) -> Self {
        Self {
            expanded,
            alphabet: Alphabet::of(expanded.snapshot),
            scanner: OnceCell::new(),
            parser: Parser::new(expanded.for_parsing()),
        }
    }

    /// `None` if the word is rejected.
    pub fn count(
        &mut self,
        entry: Entry<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<TreeCount>, Stop> {
        let parsed = self.parse(entry, budget)?.ok();
        parsed.map(|parsed| parsed.0.count(budget)).transpose()
    }

    /// With at most `trees` trees: the likeliest first, or without weights the smallest.
    pub fn judge(
        &mut self,
        entry: Entry<'_>,
        trees: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Verdict, Stop> {
        let outcome = self.parse(entry, budget)?;
        let file = match entry {
            Entry::File(text) => Some(text),
            Entry::Line(_) | Entry::Spaced(_) => None,
        };
        self.verdict(outcome, file, trees, budget)
    }

    /// The same for a word of another grammar, whose terminals are plain tokens as these are.
    pub fn judge_word(
        &mut self,
        word: Word,
        trees: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Verdict, Stop> {
        let forest = self.parser.parse(&word.letters, budget)?;
        let outcome = forest
            .map(|it| Parsed(it, None))
            .ok_or(Rejected::Word(word));
        self.verdict(outcome, None, trees, budget)
    }

    /// The same for a word of letters, which is read in no other way.
    pub fn judge_letters(
        &mut self,
        letters: &[Terminal],
        trees: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Verdict, Stop> {
        let outcome = self.parse_typed(Typed::of_letters(self.expanded, letters), budget)?;
        self.verdict(outcome, None, trees, budget)
    }

    /// The written terminals of the word's smallest tree, if it has a tree.
    pub fn terminals(
        &mut self,
        entry: Entry<'_>,
        budget: &mut Budget<'_>,
    ) -> Option<Vec<Terminal>> {
        let Parsed(forest, typed) = self.parse(entry, budget).ok()?.ok()?;
        let mut tree = forest.trees(1, budget).ok()?.pop()?;
        if typed.is_some() {
            tree = self.expanded.written_tree(&tree).0;
        }
        Some(leaves(&tree).collect())
    }

    /// The letters of the reading that the grammar allows, or else of the one that gets furthest, each
    /// with its text. What is no terminal is a letter that the grammar does not have.
    pub fn letters(
        &mut self,
        entry: Entry<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<(Terminal, String)>, Stop> {
        let (expanded, grammar) = (self.expanded, self.expanded.grammar());
        let (Entry::Line(text) | Entry::Spaced(text) | Entry::File(text)) = entry;
        let stranger = Terminal::new(grammar.terminal_count());
        let (forest, typed) = match self.parse(entry, budget)? {
            Ok(Parsed(forest, typed)) => (forest, typed),
            Err(Rejected::Typed(typed, position)) => {
                let path = typed.path_through(position).into_iter();
                return Ok(path
                    .map(|(letter, text)| (letter.unwrap_or(stranger), text.into()))
                    .collect());
            }
            Err(Rejected::Word(word)) => {
                let ends = word.starts.iter().skip(1).copied().chain([text.len()]);
                let texts = word
                    .starts
                    .iter()
                    .zip(ends)
                    .map(|(&start, end)| text[start..end].trim().into());
                return Ok(word.letters.into_iter().zip(texts).collect());
            }
        };
        let tree = forest.trees(1, budget)?.pop().ok_or(Stop::OutOfMemory)?;
        if let Some(typed) = typed {
            return Ok(leaves(&tree)
                .zip(typed.texts(leaves(&tree)).map(String::from))
                .collect());
        }
        // A class that was typed as it is written stands for its shortest member.
        let spelled = expanded.spell(&Vec::from_iter(leaves(&tree).map(Symbol::from)));
        let letters = spelled.into_iter().flat_map(|symbol| match symbol {
            Symbol::Terminal(letter) => vec![letter],
            Symbol::Nonterminal(class) => {
                let shortest =
                    expanded
                        .analysis()
                        .shortest_words()
                        .word(grammar, class, LONGEST_MEMBER);
                shortest.unwrap_or(vec![stranger])
            }
        });
        Ok(letters
            .map(|it| {
                (
                    it,
                    if it == stranger {
                        "…".into()
                    } else {
                        expanded.text(it).into()
                    },
                )
            })
            .collect())
    }

    /// Tries one way to read the word after another. The first that the grammar allows has all the trees.
    fn parse(
        &mut self,
        entry: Entry<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Result<Parsed<'a>, Rejected>, Stop> {
        let (Entry::Line(text) | Entry::Spaced(text) | Entry::File(text)) = entry;
        if self.expanded.is_text() {
            let typed = match entry {
                Entry::File(_) => self.scanner().scan(text, Spaces::Count),
                _ => self.scanner().scan(&quoting::read(text), Spaces::Count),
            };
            return self.parse_typed(typed?, budget);
        }
        let word = self.alphabet.read(text);
        if !self.expanded.is_plain() {
            return self.parse_with_classes(text, &word, budget);
        }
        if let Some(forest) = self.parser.parse(&word.letters, budget)? {
            return Ok(Ok(Parsed(forest, None)));
        }
        let is_one_piece = !text.trim().contains(char::is_whitespace);
        let spaces = match (entry, &word.unknown) {
            (Entry::Line(_) | Entry::File(_), Some(_)) => Spaces::KeepTerminals,
            (Entry::Line(_) | Entry::File(_), None) if is_one_piece => Spaces::Separate,
            _ => return Ok(Err(Rejected::Word(word))),
        };
        let typed = self.scanner().scan(text, spaces)?;
        let is_new = typed.splits > word.unknown.as_ref().map_or(word.letters.len(), |_| 0);
        if !is_new {
            return Ok(Err(Rejected::Word(word)));
        }
        Ok(match self.parse_typed(typed, budget)? {
            Err(_) if word.unknown.is_none() => Err(Rejected::Word(word)),
            outcome => outcome,
        })
    }

    fn parse_with_classes(
        &mut self,
        text: &str,
        word: &Word,
        budget: &mut Budget<'_>,
    ) -> Result<Result<Parsed<'a>, Rejected>, Stop> {
        let snapshot = self.expanded.snapshot;
        // A class typed as the file writes it stands for itself, as in a hover's derivation.
        if word.unknown.is_none()
            && word.letters.iter().any(|&it| snapshot.is_class(it))
            && let Some(forest) = Parser::new(snapshot.grammar()).parse(&word.letters, budget)?
        {
            return Ok(Ok(Parsed(forest, None)));
        }
        let mut readings = vec![(text, Spaces::Separate)];
        if text.contains(|c: char| c.is_whitespace() && self.expanded.has(c)) {
            readings.push((text, Spaces::Count));
        }
        // `""` is the empty word, or else a string. `ε` is only the first.
        let first = if word.letters.is_empty() { "" } else { text };
        readings.retain(|_| !first.is_empty() || text.contains(['"', '\'']));
        let mut best =
            self.parse_typed(self.scanner().scan(first, Spaces::KeepTerminals)?, budget)?;
        for (text, spaces) in readings {
            let Err(earlier) = &best else { break };
            match self.parse_typed(self.scanner().scan(text, spaces)?, budget)? {
                Err(later) if later.offset() <= earlier.offset() => {}
                outcome => best = outcome,
            }
        }
        Ok(best)
    }

    fn parse_typed(
        &mut self,
        typed: Typed,
        budget: &mut Budget<'_>,
    ) -> Result<Result<Parsed<'a>, Rejected>, Stop> {
        Ok(match self.parser.parse_lattice(&typed.lattice, budget)? {
            Ok(forest) => Ok(Parsed(forest, Some(typed))),
            Err(position) => Err(Rejected::Typed(typed, position)),
        })
    }

    fn verdict(
        &mut self,
        outcome: Result<Parsed<'_>, Rejected>,
        file: Option<&str>,
        trees: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Verdict, Stop> {
        let (reason, offset) = match outcome {
            Ok(Parsed(forest, typed)) => {
                let (trees, weighing) = self.choose_trees(&forest, trees, budget)?;
                let draw = |tree: &Tree| match &typed {
                    Some(it) => DrawnTree::of_letters(self.expanded, tree, it.texts(leaves(tree))),
                    None => DrawnTree::of(self.expanded.snapshot, tree),
                };
                return Ok(Verdict::Accepted {
                    count: forest.count(budget)?,
                    drawn_trees: trees.iter().map(draw).collect(),
                    weighing,
                });
            }
            Err(Rejected::Word(word)) => {
                let failure = self.parser.failure(&word.letters, budget)?;
                let offset = word.starts.get(failure.position).copied();
                (rejection::of_word(self.expanded, &word, &failure), offset)
            }
            Err(Rejected::Typed(typed, position)) => {
                let failure = self.parser.failure_at(&typed.lattice, position, budget)?;
                let reason = rejection::of_typed(self.expanded, &typed, &failure);
                (reason, Some(typed.start + position))
            }
        };
        let place = file.map(|text| rejection::place(&text[..offset.unwrap_or(text.len())]));
        Ok(Verdict::Rejected(match place {
            Some(place) => sentence![place, ": ", reason],
            None => reason,
        }))
    }

    fn choose_trees(
        &self,
        forest: &Forest<'_>,
        limit: usize,
        budget: &mut Budget<'_>,
    ) -> Result<(Vec<Tree>, Option<Weighing>), Stop> {
        let snapshot = self.expanded.snapshot;
        let (mut trees, mut weighing) = ((limit == 0).then(Vec::new), None);
        if let Some(grammar) = snapshot.weighted_grammar() {
            // The productions after the written ones spell out terminals.
            let weight = |id: ProductionId| match id.index() < grammar.production_count() {
                true => grammar.weight(id),
                false => Weight::ONE,
            };
            let weighed = forest.weigh(weight, budget)?;
            if trees.is_none() {
                trees = weighed.likeliest_trees(limit, budget)?;
            }
            weighing = Some(Weighing {
                total: weighed.total(),
                noun: snapshot.weight_noun(),
                is_ranked: trees.is_some(),
            });
        }
        Ok((
            trees.map_or_else(|| forest.trees(limit, budget), Ok)?,
            weighing,
        ))
    }

    fn scanner(&self) -> &Scanner<'a> {
        self.scanner.get_or_init(|| Scanner::new(self.expanded))
    }
}

impl Rejected {
    fn offset(&self) -> usize {
        match self {
            Self::Word(_) => 0,
            Self::Typed(typed, position) => typed.start + position,
        }
    }
}

/// `probability 0.144`
impl fmt::Display for Weighing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.total.is_infinite() {
            true => formatter.write_str("infinite weight"),
            false => write!(formatter, "{} {}", self.noun, self.total),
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

    /// The word's weight, if it is accepted and the file has weights.
    pub fn weighing(&self) -> Option<Weighing> {
        match self {
            Self::Accepted { weighing, .. } => *weighing,
            Self::Rejected(_) => None,
        }
    }

    pub fn is_accepted(&self) -> bool {
        matches!(self, Self::Accepted { .. })
    }

    /// One line.
    pub fn headline(&self) -> Sentence {
        match self {
            Self::Rejected(reason) => sentence!["Rejected, with 0 trees: ", reason.clone(), "."],
            Self::Accepted {
                count,
                drawn_trees,
                weighing,
            } => {
                let best = match weighing.is_some_and(|it| it.is_ranked) {
                    true => "likeliest",
                    false => "smallest",
                };
                let weight = weighing.map(|it| format!(" and {it}")).unwrap_or_default();
                let shown = match drawn_trees.len() {
                    shown if shown == 0 || *count == TreeCount::Finite(shown.into()) => {
                        String::new()
                    }
                    1 => format!(" The {best} is shown."),
                    shown => format!(" The {shown} {best} are shown."),
                };
                format!("Accepted, with {}{weight}.{shown}", show_trees(count)).into()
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
