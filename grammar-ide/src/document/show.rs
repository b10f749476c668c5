//! Symbols, productions and derivations as plain text for messages, in the file's notation.

use std::borrow::Cow;

use grammar_analysis::witness::{Part, Stage};
use grammar_analysis::{ProductionId, Symbol, Terminal};

use super::Snapshot;
use crate::wording::shorten;
use grammar_syntax::has_subscript;

/// Characters shown of one symbol, and symbols shown of one body.
const LONGEST_SYMBOL: usize = 120;
const LONGEST_BODY: usize = 12;
/// Levels of EBNF shown inside a construct.
const DEEPEST_CONSTRUCT: usize = 2;

impl Snapshot {
    /// Without quotes or brackets, and whole. A helper is its EBNF.
    pub fn name(&self, symbol: impl Into<Symbol>) -> Cow<'_, str> {
        let symbol = symbol.into();
        match (self.model.name(symbol), self.start_setting()) {
            (Some(word), _) => self.tree.names().text(word).into(),
            (None, Some(setting)) if symbol == self.grammar().start().into() => {
                setting.name(self.tree.notation()).into()
            }
            (None, _) => self.show(symbol),
        }
    }

    /// The name of a symbol that the file names; none for an EBNF helper.
    pub fn written_name(&self, symbol: impl Into<Symbol>) -> Option<&str> {
        Some(self.tree.names().text(self.model.name(symbol)?))
    }

    /// As the file writes it, cut if it is very long.
    pub fn show(&self, symbol: impl Into<Symbol>) -> Cow<'_, str> {
        shorten(
            self.show_to_depth(symbol.into(), DEEPEST_CONSTRUCT),
            LONGEST_SYMBOL,
        )
    }

    fn show_to_depth(&self, symbol: Symbol, depth: usize) -> Cow<'_, str> {
        let construct = symbol.nonterminal().and_then(|it| self.model.construct(it));
        match (symbol, self.model.name(symbol), construct) {
            (_, _, Some(construct)) if depth > 0 => {
                let choices = construct.choices.iter().take(LONGEST_BODY).map(|choice| {
                    let symbols = choice.iter().take(LONGEST_BODY);
                    self.join(
                        symbols
                            .map(|&inner| {
                                shorten(self.show_to_depth(inner, depth - 1), LONGEST_SYMBOL)
                            })
                            .chain(gap_after(choice.len())),
                    )
                });
                let choices: Vec<_> = choices
                    .chain(gap_after(construct.choices.len()).map(Cow::into_owned))
                    .collect();
                construct
                    .write(self.style(), &choices, |inner| {
                        self.model.name(inner).is_some()
                    })
                    .into()
            }
            (_, _, Some(_)) | (Symbol::Terminal(_), None, _) => "…".into(),
            (Symbol::Nonterminal(_), Some(word), _) if self.tree.dialect().brackets_names() => self
                .style()
                .nonterminal(self.tree.names().text(word))
                .into(),
            (Symbol::Nonterminal(_), Some(word), _) => self.tree.names().text(word).into(),
            (Symbol::Terminal(terminal), ..) if self.tree.dialect().is_latex() => {
                self.name(terminal)
            }
            (Symbol::Terminal(terminal), ..) => self.spelling(terminal),
            _ => self.slice(self.model.first_span(symbol)),
        }
    }

    /// As it is first written. The `...` of `1 | ... | 9` is the class that it stands for.
    pub fn spelling(&self, terminal: Terminal) -> Cow<'_, str> {
        match self
            .written_name(terminal)
            .filter(|_| self.model.is_class(terminal))
        {
            Some(class) => class.into(),
            None => self.slice(self.model.first_span(terminal)),
        }
    }

    /// Symbols that are already shown, side by side; none is ε.
    pub fn join<'a>(&self, symbols: impl IntoIterator<Item = Cow<'a, str>>) -> String {
        let symbols = Vec::from_iter(symbols);
        if symbols.is_empty() {
            return "ε".into();
        }
        symbols.join(self.gap_between(&symbols))
    }

    /// What parts these shown symbols. Compact notation needs spaces only beside a subscript.
    pub fn gap_between(&self, symbols: &[Cow<'_, str>]) -> &'static str {
        // `x1` then `0` must not look like `x10`.
        let would_merge = |pair: &[Cow<'_, str>]| {
            pair[0].len() > 1
                && pair[0].ends_with(|c: char| c.is_ascii_digit())
                && pair[1].starts_with(|c: char| c.is_ascii_digit())
        };
        let is_glued = self.tree.dialect().glues_symbols()
            && !symbols.iter().any(|it| has_subscript(it))
            && !symbols.windows(2).any(would_merge);
        if is_glued { "" } else { " " }
    }

    pub fn show_body(&self, body: &[Symbol]) -> String {
        self.join(
            body.iter()
                .take(LONGEST_BODY)
                .map(|&symbol| self.show(symbol))
                .chain(gap_after(body.len())),
        )
    }

    /// `A -> a B`, with the file's arrow.
    pub fn show_production(&self, id: ProductionId) -> String {
        let production = self.grammar().production(id);
        let arrow = self.style().shown_arrow().into();
        [
            self.show(production.head),
            arrow,
            self.show_body(production.body).into(),
        ]
        .join(" ")
    }

    /// `A ⇒ BC ⇒ … ⇒ ε`
    pub fn show_derivation(&self, stages: &[Stage]) -> String {
        let form = |parts: &[Part]| {
            self.join(parts.iter().map(|part| match *part {
                Part::Symbol(symbol) | Part::Marked(symbol) => self.show(symbol),
                Part::Gap => "…".into(),
            }))
        };
        let forms = stages.iter().map(|stage| match stage {
            Stage::Step(parts, _) | Stage::End(parts) => form(parts),
            Stage::Gap => "…".into(),
        });
        forms.collect::<Vec<_>>().join(" ⇒ ")
    }
}

fn gap_after(length: usize) -> Option<Cow<'static, str>> {
    (length > LONGEST_BODY).then_some("…".into())
}
