//! The words of every nonterminal, bottom up, in the order the start symbol needs them.
//!
//! A cell holds one nonterminal's words of one length. It is due when the search
//! reaches that length plus the nonterminal's shortest context, and it is queued
//! only once some alternative can fill it. So lengths without words cost nothing,
//! and the queue runs dry exactly when the language is finite.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::words::Words;
use super::{MAX_WORD_LENGTH, Reach};
use crate::components::Components;
use crate::witness::{Contexts, Shortest};
use crate::{Budget, Closure, Grammar, Nonterminal, Stop, Symbol, Terminal};

pub(super) struct Enumeration {
    /// No body is longer than two symbols.
    grammar: Grammar,
    shortest: Shortest,
    contexts: Contexts,
    /// The length of each nonterminal's shortest context; `None` if it is useless.
    context_lengths: Vec<Option<usize>>,
    /// A nonterminal comes after those whose words it takes over unchanged.
    components: Components,
    letters: Vec<Terminal>,
    letter_width: usize,
    /// For each nonterminal, then each terminal, by rising length.
    cells: Vec<Vec<Cell>>,
    empty_word: Vec<Cell>,
    queue: BTreeSet<Due>,
    max_length: usize,
    skipped_longer: bool,
    bytes: usize,
}

type Cell = (usize, Rc<Words>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Due {
    total_length: usize,
    length: usize,
    component: usize,
    head: Nonterminal,
}

const BYTES_PER_CELL: usize = 128;

impl Enumeration {
    /// Words of one length are sorted by `order`.
    pub(super) fn new(
        grammar: Grammar,
        max_length: Option<usize>,
        order: impl Fn(Terminal, Terminal) -> Ordering,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        budget.spend(grammar.size() * 40)?;
        let shortest = Shortest::words(&grammar);
        let contexts = Contexts::of(&grammar, &shortest);
        let context_lengths = grammar.nonterminals().map(|head| {
            let length = contexts.length(head)?.exact().unwrap_or(u64::MAX);
            Some(usize::try_from(length).unwrap_or(usize::MAX))
        });
        let letters = grammar.productions().flat_map(|production| production.body);
        let letters: BTreeSet<_> = letters.filter_map(|symbol| symbol.terminal()).collect();
        let mut letters = Vec::from_iter(letters);
        letters.sort_by(|&a, &b| order(a, b));
        let mut search = Self {
            context_lengths: context_lengths.collect(),
            components: crate::witness::cycles::components(&grammar, &Closure::nullable(&grammar)),
            letter_width: letters.len().max(1).ilog2() as usize / 8 + 1,
            letters,
            cells: vec![Vec::new(); grammar.nonterminal_count() + grammar.terminal_count()],
            empty_word: vec![(0, Rc::new(Words::single(&[])))],
            queue: BTreeSet::new(),
            max_length: max_length.unwrap_or(usize::MAX).min(MAX_WORD_LENGTH),
            skipped_longer: false,
            bytes: 0,
            grammar,
            shortest,
            contexts,
        };
        search.seed();
        Ok(search)
    }

    /// The length of the start symbol's words that the next cell contributes to.
    pub(super) fn next_length(&self) -> Option<usize> {
        Some(self.queue.first()?.total_length)
    }

    /// No word of any length is left.
    pub(super) fn is_exhausted(&self) -> bool {
        self.queue.is_empty() && !self.skipped_longer
    }

    /// How far the enumeration has come.
    pub(super) fn reach(&self, stop: Option<Stop>) -> Reach {
        let below = self.next_length().unwrap_or(self.max_length + 1);
        Reach { below, stop }
    }

    /// Fills all cells of the next length with at most `limit` words each, and gives that length.
    pub(super) fn advance(
        &mut self,
        limit: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Option<usize>, Stop> {
        let length = self.next_length();
        while length.is_some() && self.next_length() == length {
            self.step(limit, budget)?;
        }
        Ok(length)
    }

    /// Fills the next cell. Gives a word of its head that arose in two ways, if there is one.
    pub(super) fn step(
        &mut self,
        limit: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Option<(Nonterminal, Vec<Terminal>)>, Stop> {
        let Some(&due) = self.queue.first() else {
            return Ok(None);
        };
        budget.reach(due.total_length);
        let (words, repeated) = self.gather(due, limit, budget)?;
        let repeated = repeated.and_then(|index| words.get(index));
        let repeated = repeated.map(|word| (due.head, self.decode(word)));
        let uses = self.grammar.uses(due.head).iter();
        let followers = uses.map(|&id| {
            self.beside(self.grammar.production(id).body, due.head)
                .len()
        });
        budget.spend(40 + 8 * followers.sum::<usize>())?;
        self.queue.remove(&due);
        self.store(due, words);
        Ok(repeated)
    }

    pub(super) fn words(&self, head: Nonterminal, length: usize) -> Option<&Rc<Words>> {
        cell(&self.cells[head.index()], length)
    }

    pub(super) fn decode(&self, word: &[u8]) -> Vec<Terminal> {
        let code = |letter: &[u8]| {
            letter
                .iter()
                .fold(0, |code, &byte| code << 8 | byte as usize)
        };
        let letters = word.chunks(self.letter_width);
        letters.map(|letter| self.letters[code(letter)]).collect()
    }

    /// The shortest word of the language in which `head` derives `middle`.
    pub(super) fn in_context(
        &self,
        head: Nonterminal,
        middle: &[Terminal],
    ) -> Option<Vec<Terminal>> {
        let around = (self.contexts).around(&self.grammar, &self.shortest, head, self.max_length);
        around.map(|(before, after)| [&before, middle, &after].concat())
    }

    fn seed(&mut self) {
        for (code, terminal) in self.letters.iter().enumerate() {
            let letter = &code.to_be_bytes()[size_of::<usize>() - self.letter_width..];
            let cells = &mut self.cells[self.grammar.nonterminal_count() + terminal.index()];
            cells.push((1, Rc::new(Words::single(letter))));
        }
        let leaves = self
            .grammar
            .productions()
            .filter(|p| p.nonterminals().next().is_none());
        let leaves: Vec<_> = leaves.map(|p| (p.head, p.body.len())).collect();
        self.schedule(leaves);
    }

    fn gather(
        &mut self,
        due: Due,
        limit: usize,
        budget: &mut Budget<'_>,
    ) -> Result<(Rc<Words>, Option<usize>), Stop> {
        let mut products = Vec::new();
        for production in self.grammar.alternatives(due.head) {
            let [left, right] = [0, 1].map(|at| self.cells_of(production.body.get(at)));
            let swapped = right.len() < left.len();
            let (few, many) = if swapped {
                (right, left)
            } else {
                (left, right)
            };
            budget.spend(2 + 2 * few.len())?;
            for (length, one) in few.iter().take_while(|cell| cell.0 <= due.length) {
                if let Some(other) = cell(many, due.length - length) {
                    products.push(if swapped { [other, one] } else { [one, other] });
                }
            }
        }
        // A chain of unit rules shares one set.
        if let [[left, right]] = products[..]
            && let Some(whole) = match (left.byte_size(), right.byte_size()) {
                (_, 0) => Some(left),
                (0, _) => Some(right),
                _ => None,
            }
        {
            return Ok((whole.clone(), None));
        }
        let products: Vec<_> = products.iter().map(|pair| pair.map(Rc::as_ref)).collect();
        let held = self.bytes + self.queue.len() * BYTES_PER_CELL;
        let union = Words::union(&products, limit, held, budget)?;
        self.bytes += union.words.byte_size();
        Ok((Rc::new(union.words), union.repeated))
    }

    fn store(&mut self, due: Due, words: Rc<Words>) {
        let cells = &mut self.cells[due.head.index()];
        match cells.last_mut().filter(|cell| cell.0 == due.length) {
            // On a cycle, a cell is filled again until it stops changing.
            Some(earlier) if earlier.1 == words => return,
            Some(earlier) => earlier.1 = words,
            None => cells.push((due.length, words)),
        }
        self.bytes += BYTES_PER_CELL;
        let mut fillable = Vec::new();
        for &id in self.grammar.uses(due.head) {
            let production = self.grammar.production(id);
            let others = self.beside(production.body, due.head).iter();
            fillable.extend(others.map(|other| (production.head, due.length + other.0)));
        }
        self.schedule(fillable);
    }

    fn schedule(&mut self, fillable: Vec<(Nonterminal, usize)>) {
        for (head, length) in fillable {
            let Some(context_length) = self.context_lengths[head.index()] else {
                continue;
            };
            let total_length = length.saturating_add(context_length);
            if total_length > self.max_length {
                self.skipped_longer = true;
            // The start symbol exists only to make the roots reachable, so it needs no words.
            } else if head != self.grammar.start() {
                self.queue.insert(Due {
                    total_length,
                    length,
                    component: self.components.of(head.index()),
                    head,
                });
            }
        }
    }

    /// The cells of the other symbol of a body that holds `used`.
    fn beside(&self, body: &[Symbol], used: Nonterminal) -> &[Cell] {
        self.cells_of(body.get(usize::from(body[0] == used.into())))
    }

    fn cells_of(&self, symbol: Option<&Symbol>) -> &[Cell] {
        match symbol {
            Some(Symbol::Nonterminal(head)) => &self.cells[head.index()],
            Some(Symbol::Terminal(t)) => &self.cells[self.grammar.nonterminal_count() + t.index()],
            None => &self.empty_word,
        }
    }
}

fn cell(cells: &[Cell], length: usize) -> Option<&Rc<Words>> {
    let index = cells.binary_search_by_key(&length, |cell| cell.0).ok()?;
    Some(&cells[index].1)
}
