//! A grammar with its symbols' names: what every format is read into and written from.

use crate::document::model::Construct;
use crate::refusal::{ExportRefusal, Refusal};
use grammar_analysis::{Grammar, GrammarBuilder, Nonterminal, Origin, Symbol, Terminal};
use grammar_syntax::Style;
use rustc_hash::FxHashMap;

#[derive(Clone, Debug)]
pub struct NamedGrammar {
    pub grammar: Grammar,
    pub names: Names,
    /// By production, without brackets; empty unless every production has one.
    pub weights: Vec<String>,
    /// Of an import: the EBNF that each nameless nonterminal stands for, inner ones first.
    pub constructs: Vec<(Nonterminal, Construct)>,
}

/// A string for each symbol, by index.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names {
    pub nonterminals: Vec<String>,
    pub terminals: Vec<String>,
}

/// A file names a head once for all its alternatives, so a small file can have a huge export.
const MAX_SPELLED_BYTES: usize = 128 << 20;

impl NamedGrammar {
    /// Refuses if writing out each production would take too much memory.
    pub(super) fn validate(&self) -> Result<(), Refusal> {
        let symbols = self.occurrences().map(|symbol| self.names.of(symbol).len());
        if symbols.fold(0, usize::saturating_add) > MAX_SPELLED_BYTES {
            return Err(ExportRefusal::ProductionsTooLarge {
                limit: MAX_SPELLED_BYTES,
            }
            .into());
        }
        Ok(())
    }

    /// It stands for an EBNF construct, and has the empty name.
    pub(super) fn is_ebnf(&self, nonterminal: Nonterminal) -> bool {
        self.names.of(nonterminal).is_empty()
    }

    /// Spells each construct as its EBNF, given the spelling of all named symbols.
    pub(super) fn spell_constructs(&self, spelled: &mut Names, style: &Style) {
        for (helper, construct) in &self.constructs {
            let choices = construct.choices.iter();
            let choices: Vec<_> = choices
                .map(|it| spelled.join(it, " ", &style.epsilon))
                .collect();
            let is_atom = |symbol: Symbol| symbol.nonterminal().is_none_or(|it| !self.is_ebnf(it));
            spelled.set((*helper).into(), construct.write(style, &choices, is_atom));
        }
    }

    /// The named nonterminals that have rules: the start symbol, then the rest in the order written.
    pub(super) fn heads(&self) -> Result<Vec<Nonterminal>, Refusal> {
        let (grammar, start) = (&self.grammar, self.grammar.start());
        if !grammar.has_rules(start) {
            return Err(ExportRefusal::StartHasNoRule {
                start: self.names.of(start).into(),
            }
            .into());
        }
        let mut is_listed = vec![false; grammar.nonterminal_count()];
        let heads = std::iter::once(start).chain(grammar.productions().map(|it| it.head));
        let unlisted = heads.filter(|head| !std::mem::replace(&mut is_listed[head.index()], true));
        Ok(unlisted.filter(|&head| !self.is_ebnf(head)).collect())
    }

    /// The start symbol, then each symbol that a production holds, once. Rewrites leave others behind.
    pub(super) fn used_symbols(&self) -> Vec<Symbol> {
        let grammar = &self.grammar;
        let mut is_listed = vec![false; grammar.nonterminal_count() + grammar.terminal_count()];
        let slot = |symbol| match symbol {
            Symbol::Nonterminal(it) => it.index(),
            Symbol::Terminal(it) => grammar.nonterminal_count() + it.index(),
        };
        std::iter::once(grammar.start().into())
            .chain(self.occurrences())
            .filter(|&symbol| !std::mem::replace(&mut is_listed[slot(symbol)], true))
            .collect()
    }

    fn occurrences(&self) -> impl Iterator<Item = Symbol> {
        self.grammar
            .productions()
            .flat_map(|it| std::iter::once(it.head.into()).chain(it.body.iter().copied()))
    }
}

impl Names {
    pub fn of(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Nonterminal(it) => &self.nonterminals[it.index()],
            Symbol::Terminal(it) => &self.terminals[it.index()],
        }
    }

    pub(super) fn set(&mut self, symbol: Symbol, name: String) {
        match symbol {
            Symbol::Nonterminal(it) => self.nonterminals[it.index()] = name,
            Symbol::Terminal(it) => self.terminals[it.index()] = name,
        }
    }

    /// Each name as `spell` writes it.
    pub(super) fn spelled(&self, mut spell: impl FnMut(Symbol, &str) -> String) -> Self {
        let nonterminals = self.nonterminals.iter().enumerate();
        let terminals = self.terminals.iter().enumerate();
        Self {
            nonterminals: nonterminals
                .map(|(i, name)| spell(Nonterminal::new(i).into(), name))
                .collect(),
            terminals: terminals
                .map(|(i, name)| spell(Terminal::new(i).into(), name))
                .collect(),
        }
    }

    pub(super) fn join(&self, body: &[Symbol], separator: &str, if_empty: &str) -> String {
        if body.is_empty() {
            return if_empty.to_owned();
        }
        let names: Vec<&str> = body.iter().map(|&symbol| self.of(symbol)).collect();
        names.join(separator)
    }
}

/// Interns symbols by a key, since a source may give two of them one name.
#[derive(Default)]
pub(super) struct NamedBuilder {
    builder: GrammarBuilder,
    names: Names,
    nonterminals: FxHashMap<String, Nonterminal>,
    terminals: FxHashMap<String, Terminal>,
}

impl NamedBuilder {
    pub(super) fn nonterminal(&mut self, key: &str, name: &str) -> Nonterminal {
        *self.nonterminals.entry(key.to_owned()).or_insert_with(|| {
            self.names.nonterminals.push(name.to_owned());
            self.builder.new_nonterminal(Origin::Given)
        })
    }

    pub(super) fn nameless(&mut self) -> Nonterminal {
        self.names.nonterminals.push(String::new());
        self.builder.new_nonterminal(Origin::Given)
    }

    pub(super) fn name(&self, symbol: Symbol) -> &str {
        self.names.of(symbol)
    }

    pub(super) fn terminal(&mut self, key: &str, name: &str) -> Symbol {
        let terminal = self.terminals.entry(key.to_owned()).or_insert_with(|| {
            self.names.terminals.push(name.to_owned());
            self.builder.new_terminal()
        });
        Symbol::Terminal(*terminal)
    }

    pub(super) fn add(&mut self, head: Nonterminal, body: &[Symbol]) {
        self.builder.add(head, body);
    }

    pub(super) fn finish(self, start: Nonterminal) -> NamedGrammar {
        NamedGrammar {
            grammar: self.builder.finish(start),
            names: self.names,
            weights: Vec::new(),
            constructs: Vec::new(),
        }
    }
}

/// For tests: one line a rule, spaces between symbols, and `'` before a terminal.
#[cfg(test)]
impl NamedGrammar {
    pub(super) fn from_listing(listing: &str) -> Self {
        let mut builder = NamedBuilder::default();
        for line in listing.lines() {
            let (head, bodies) = line.split_once(" ->").unwrap();
            let head = builder.nonterminal(head, head);
            for body in bodies.split(" |") {
                let symbols = body
                    .split_whitespace()
                    .map(|word| match word.strip_prefix('\'') {
                        Some(name) => builder.terminal(name, name),
                        None => builder.nonterminal(word, word).into(),
                    });
                let body: Vec<_> = symbols.collect();
                builder.add(head, &body);
            }
        }
        builder.finish(Nonterminal::new(0))
    }

    pub(super) fn listing(&self) -> String {
        let names = self.names.spelled(|symbol, name| match symbol {
            Symbol::Terminal(_) => format!(" '{name}"),
            Symbol::Nonterminal(_) => format!(" {name}"),
        });
        let rule = |head| {
            let bodies = self
                .grammar
                .alternatives(head)
                .map(|it| names.join(it.body, "", ""));
            format!(
                "{} ->{}",
                self.names.of(head),
                bodies.collect::<Vec<_>>().join(" |")
            )
        };
        let rules: Vec<_> = self.heads().unwrap().into_iter().map(rule).collect();
        rules.join("\n")
    }
}
