//! Classes and text as plain productions, for the formats whose terminals are only tokens.

use grammar_analysis::{Nonterminal, Symbol, Terminal};
use grammar_syntax::characters::{CharSet, Meaning, Pattern};
use rustc_hash::FxHashSet;

use super::named::{NamedBuilder, NamedGrammar};
use crate::document::Snapshot;
use crate::refusal::{ExportRefusal, Refusal};

/// A class gets a production for each of its characters, up to this many.
const LARGEST_CLASS: usize = 256;
/// The most symbols that spelling out may add up to.
const MOST_SYMBOLS: usize = 4 << 20;

/// The set of each character of a pattern, if it has neither choices nor repetition.
pub(super) fn flat(pattern: &Pattern) -> Option<Vec<&CharSet>> {
    match pattern {
        Pattern::Set(set) => Some(vec![set]),
        Pattern::Sequence(parts) => {
            let parts: Option<Vec<_>> = parts.iter().map(flat).collect();
            Some(parts?.concat())
        }
        Pattern::Choice(_) | Pattern::Repeat { .. } => None,
    }
}

/// `source`, a grammar over the snapshot's terminals, with a token for each character, and the
/// remarks on that. With `is_gnf`, it is in Greibach normal form and stays so.
///
/// Among tokens, a class that cannot be spelled out stays one token. In text it is refused.
pub(super) fn spell_out(
    snapshot: &Snapshot,
    source: NamedGrammar,
    is_gnf: bool,
) -> Result<(NamedGrammar, Vec<String>), Refusal> {
    let is_text = snapshot.tree.dialect().words_are_text;
    let (meanings, mut remarks) = (snapshot.meanings(), Vec::new());
    let spelling = |terminal: Terminal| match &meanings[terminal.index()] {
        // Among weighted tokens a class stays whole, since its characters have no weights.
        Meaning::Pattern(pattern) if is_text || source.weights.is_empty() => {
            flat(pattern).filter(|sets| sets.iter().all(|it| it.len() <= LARGEST_CLASS))
        }
        _ => None,
    };
    let spellings: Vec<_> = source.grammar.terminals().map(spelling).collect();
    let symbols = source.used_symbols().into_iter();
    let mut used = symbols.filter_map(|it| it.terminal());
    let is_left =
        |it: &Terminal| spellings[it.index()].is_none() && meanings[it.index()] != Meaning::Token;
    if let Some(left) = used.find(is_left) {
        let text = snapshot.show(left).into_owned();
        if is_text {
            let line = snapshot.line_number(snapshot.model.first_span(left).start);
            let limit = LARGEST_CLASS;
            return Err(ExportRefusal::NoTokensFor { text, line, limit }.into());
        }
        remarks.push(format!("a character class such as `{text}` became one terminal of that name, which no longer matches its characters"));
    }
    if spellings.iter().all(Option::is_none) {
        return Ok((source, remarks));
    }
    remarks.push(String::from(match is_text {
        true => "words are no longer text: each character became one token, and each class a rule",
        false => "each class of a few characters became a rule that lists them",
    }));
    let mut speller = Speller {
        source: &source,
        builder: NamedBuilder::default(),
        classes: Vec::new(),
        known: FxHashSet::default(),
        size: 0,
    };
    for production in source.grammar.productions() {
        let head = speller.nonterminal(production.head);
        let (mut firsts, mut rest) = (Vec::new(), Vec::new());
        for &symbol in production.body {
            let Some(sets) = symbol
                .terminal()
                .and_then(|it| spellings[it.index()].as_ref())
            else {
                rest.push(speller.same(symbol));
                continue;
            };
            for set in sets {
                match is_gnf && firsts.is_empty() && rest.is_empty() {
                    true => firsts.extend(set.chars().map(|c| Some(speller.character(c)))),
                    false if set.len() == 1 && !is_gnf => {
                        rest.extend(set.chars().map(|c| speller.character(c)))
                    }
                    false => rest.push(speller.class(set)),
                }
            }
            speller.spend(sets.len())?;
        }
        firsts.extend(firsts.is_empty().then_some(None));
        speller.spend(firsts.len() * rest.len())?;
        for first in firsts {
            speller
                .builder
                .add(head, &[first.as_slice(), &rest].concat());
        }
    }
    Ok((speller.finish(), remarks))
}

struct Speller<'a> {
    source: &'a NamedGrammar,
    builder: NamedBuilder,
    /// In the order met; their rules come last.
    classes: Vec<(Nonterminal, &'a CharSet)>,
    known: FxHashSet<&'a CharSet>,
    size: usize,
}

impl<'a> Speller<'a> {
    fn nonterminal(&mut self, old: Nonterminal) -> Nonterminal {
        let name = self.source.names.of(old);
        self.builder.nonterminal(&old.index().to_string(), name)
    }

    fn same(&mut self, symbol: Symbol) -> Symbol {
        let name = self.source.names.of(symbol);
        match symbol {
            Symbol::Nonterminal(old) => self.nonterminal(old).into(),
            Symbol::Terminal(_) => self.builder.terminal(name, name),
        }
    }

    fn character(&mut self, c: char) -> Symbol {
        let name = c.to_string();
        self.builder.terminal(&name, &name)
    }

    fn class(&mut self, set: &'a CharSet) -> Symbol {
        let key = format!("{:?}", set.ranges());
        let head = self.builder.nonterminal(&key, &class_name(set));
        if self.known.insert(set) {
            self.size += set.len();
            self.classes.push((head, set));
        }
        head.into()
    }

    fn spend(&mut self, symbols: usize) -> Result<(), ExportRefusal> {
        self.size += symbols;
        match self.size <= MOST_SYMBOLS {
            true => Ok(()),
            false => Err(ExportRefusal::TooManyCharacters {
                limit: MOST_SYMBOLS,
            }),
        }
    }

    fn finish(mut self) -> NamedGrammar {
        let start = self.nonterminal(self.source.grammar.start());
        for (head, set) in std::mem::take(&mut self.classes) {
            for c in set.chars() {
                let body = [self.character(c)];
                self.builder.add(head, &body);
            }
        }
        self.builder.finish(start)
    }
}

/// `class_0_9`, or `class_A_a` for a letter in either case.
fn class_name(set: &CharSet) -> String {
    let ends = set.ranges().iter().flat_map(|&(low, high)| [low, high]);
    let mut ends: Vec<_> = ends.take(8).collect();
    ends.dedup();
    let end = |c: char| match c.is_ascii_alphanumeric() {
        true => format!("_{c}"),
        false => format!("_x{:02X}", u32::from(c)),
    };
    "class".to_owned() + &String::from_iter(ends.into_iter().map(end))
}
