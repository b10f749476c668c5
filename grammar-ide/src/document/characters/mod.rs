//! The grammar over characters, on which every question about words is answered.
//!
//! The written grammar has one terminal for each class, range or string. Its expansion has one for
//! each *letter*: a token, or a set of characters that the grammar never tells apart. Nonterminals
//! and productions keep their numbers, and those that spell out terminals come after them. A
//! grammar of plain tokens is its own expansion.

mod definition;
mod expansion;
mod letters;
mod pattern;
pub mod quoting;
mod show;
pub mod typed;

use std::sync::{Arc, OnceLock};

use grammar_analysis::parse::{Node, Tree};
use grammar_analysis::witness::{Follow, Shortest, first_of, follow_of};
use grammar_analysis::{Facts, Grammar, Nonterminal, ProductionId, Symbol, Terminal};

pub use expansion::Expansion;
use letters::Letter;
pub use show::Member;

use super::{Analysis, Snapshot};

/// A file's grammar, with its terminals spelled out in letters.
#[derive(Clone, Copy)]
pub struct Expanded<'a> {
    pub snapshot: &'a Snapshot,
    expansion: Option<&'a Expansion>,
}

#[derive(Default)]
struct Expansions {
    own: OnceLock<Option<Expansion>>,
    listed: OnceLock<Expansion>,
    shortest: OnceLock<Shortest>,
}

impl Snapshot {
    pub fn expanded(&self) -> Expanded<'_> {
        let own = self.memo.get::<Expansions>().own.get_or_init(|| {
            let has_class = self.grammar().terminals().any(|it| self.is_class(it));
            (has_class || self.tree.dialect().words_are_text).then(|| Expansion::of(self))
        });
        Expanded {
            snapshot: self,
            expansion: own.as_ref(),
        }
    }

    /// The written derivations of the words that have the fewest letters.
    pub fn shortest_words(&self) -> &Shortest {
        let Some(expansion) = self.expanded().expansion else {
            return self.analysis.shortest_words();
        };
        self.memo.get::<Expansions>().shortest.get_or_init(|| {
            let best = expansion.analysis.shortest_words();
            Shortest::words_by(self.grammar(), |it| best.production(it.head) == Some(it.id))
        })
    }

    /// It is written as a class, a range, a regular expression or the like.
    pub fn is_class(&self, terminal: Terminal) -> bool {
        let name = self.model.name(terminal);
        name.is_some_and(|name| self.tree.names().is_class(name))
    }
}

impl<'a> Expanded<'a> {
    pub fn by(snapshot: &'a Snapshot, expansion: &'a Expansion) -> Self {
        Self {
            snapshot,
            expansion: Some(expansion),
        }
    }

    /// With a letter for each character, to list words. Of a large set it has only a few.
    pub fn listed(self) -> Self {
        let listed = &self.snapshot.memo.get::<Expansions>().listed;
        Self {
            expansion: (self.expansion).map(|it| listed.get_or_init(|| it.listed(self.snapshot))),
            ..self
        }
    }

    /// The letters are the written terminals.
    pub fn is_plain(self) -> bool {
        self.expansion.is_none()
    }

    pub fn is_text(self) -> bool {
        self.expansion.is_some_and(|it| it.letters.is_text)
    }

    /// What the length of a word counts.
    pub fn unit(self) -> &'static str {
        if self.is_text() {
            "character"
        } else {
            "terminal"
        }
    }

    pub fn analysis(self) -> &'a Arc<Analysis> {
        (self.expansion).map_or(&self.snapshot.analysis, |it| &it.analysis)
    }

    pub fn grammar(self) -> &'a Grammar {
        &self.analysis().grammar
    }

    /// The same words and as many trees, with EBNF's repetitions recursing on the left.
    pub fn for_parsing(self) -> &'a Grammar {
        (self.expansion).map_or(self.grammar(), |it| it.for_parsing(self.snapshot))
    }

    /// The part whose words and trees are there whatever the opaque terminals match.
    pub fn modelled(self) -> &'a Grammar {
        let part = self.expansion.and_then(Expansion::without_opaque);
        part.unwrap_or(self.grammar())
    }

    /// The first written terminal in a word of the language whose meaning is not modelled.
    pub fn opaque(self) -> Option<Terminal> {
        let useful = &self.analysis().facts.useful;
        let mut all = self.expansion?.opaque.iter();
        let is_named = |terminal| self.snapshot.model.name(terminal).is_some();
        let found = all.find(|&&(terminal, head)| useful.contains(head) && is_named(terminal));
        found.map(|&(terminal, _)| terminal)
    }

    /// The first written terminal in a word of the language that has characters without a letter.
    pub fn sampled(self) -> Option<Terminal> {
        let contexts = self.snapshot.analysis.contexts();
        let mut all = self.expansion?.sampled.iter().copied();
        all.find(|&terminal| contexts.length(terminal).is_some())
    }

    /// The letter is not opaque, and does not stand in for the body of a rule with a syntax error.
    pub fn is_known(self, letter: Terminal) -> bool {
        match self.expansion {
            Some(expansion) => !matches!(expansion.letters.get(letter), Letter::Opaque(_)),
            None => self.snapshot.model.name(letter).is_some(),
        }
    }

    /// A listed letter stands for nothing but itself: it is neither opaque nor a sample of a set.
    pub fn is_whole(self, letter: Terminal) -> bool {
        (self.expansion)
            .is_none_or(|it| self.is_known(letter) && !it.letters.samples.contains(&letter))
    }

    /// Whether a class or a terminal of an expanded grammar has this character.
    pub fn has(self, c: char) -> bool {
        self.expansion
            .is_some_and(|it| it.letters.of_char(c).is_some())
    }

    /// The written terminal that `head` helps to spell out, if it is no nonterminal of the file.
    pub fn spelled_by(self, head: Nonterminal) -> Option<Terminal> {
        let written = self.snapshot.grammar().nonterminal_count();
        Some(self.expansion?.owners[head.index().checked_sub(written)?])
    }

    /// The production itself; if it spells out a terminal, the first one that uses the terminal.
    pub fn written_production(self, id: ProductionId) -> ProductionId {
        let user = |terminal: Terminal| {
            let mut productions = self.snapshot.grammar().productions();
            productions.find(|it| it.body.contains(&terminal.into()))
        };
        let owner = self.spelled_by(self.grammar().production(id).head);
        owner.and_then(user).map_or(id, |it| it.id)
    }

    /// Which symbol of the written `body` holds this `position` of the expanded one.
    pub fn written_position(self, body: &[Symbol], position: usize) -> usize {
        let ends = body.iter().scan(0, |end, symbol| {
            *end += self.spell(std::slice::from_ref(symbol)).len();
            Some(*end)
        });
        ends.take_while(|&end| end <= position).count()
    }

    /// The written symbols, spelled out.
    pub fn spell(self, symbols: &[Symbol]) -> Vec<Symbol> {
        match self.expansion {
            Some(expansion) => expansion::spell(&expansion.bodies, symbols),
            None => symbols.to_vec(),
        }
    }

    /// The letters that can begin the written symbols.
    pub fn first(self, symbols: &[Symbol]) -> Vec<Terminal> {
        let nullable = &self.analysis().facts.nullable;
        first_of(self.grammar(), nullable, &self.spell(symbols))
    }

    /// The letters that can follow the written symbol.
    pub fn follow(self, symbol: Symbol) -> Follow {
        match (self.expansion, symbol) {
            (Some(expansion), Symbol::Terminal(terminal)) => {
                let (grammar, marker) = expansion.with_marker(self.snapshot, terminal);
                follow_of(&grammar, &Facts::of(&grammar), marker)
            }
            _ => follow_of(self.grammar(), &self.analysis().facts, symbol),
        }
    }

    /// A tree of letters as a tree of the written grammar, and how many letters each terminal took.
    pub fn written_tree(self, tree: &Tree) -> (Tree, Vec<usize>) {
        let Some(expansion) = self.expansion else {
            return (tree.clone(), Vec::new());
        };
        let (mut nodes, mut widths) = (Vec::new(), Vec::new());
        // Each node's place in the new tree; none for those that spell out a terminal.
        let mut places: Vec<Option<usize>> = Vec::with_capacity(tree.nodes().len());
        let mut symbols_left = 0;
        for node in tree.nodes() {
            let parent = node.parent.and_then(|parent| places[parent]);
            let is_written =
                (node.symbol.nonterminal()).is_some_and(|it| self.spelled_by(it).is_none());
            places.push(is_written.then_some(nodes.len()));
            if is_written {
                nodes.push(Node { parent, ..*node });
                continue;
            }
            if parent.is_some() {
                if symbols_left == 0 {
                    let terminal = expansion.by_first[&node.symbol];
                    symbols_left = expansion.bodies[terminal.index()].len();
                    widths.push(0);
                    nodes.push(Node {
                        symbol: terminal.into(),
                        production: None,
                        parent,
                    });
                }
                symbols_left -= 1;
            }
            if let (Symbol::Terminal(_), Some(width)) = (node.symbol, widths.last_mut()) {
                *width += 1;
            }
        }
        (Tree::from_nodes(nodes), widths)
    }
}
