//! From a place in the text to the grammar, and back.

use std::borrow::Cow;

use grammar_analysis::{Nonterminal, ProductionId, Symbol};
use grammar_syntax::{Key, Rule, Setting, Span, unbracketed};

use super::Snapshot;

impl Snapshot {
    /// The head of its first rule; without one, where it first appears.
    pub fn definition(&self, nonterminal: Nonterminal) -> Span {
        match self.model.first_rule(nonterminal) {
            Some(rule) => self.tree.rule(rule).head_span,
            None => self.model.first_span(nonterminal),
        }
    }

    /// The head of the alternative with this index, if that is the first of its first rule.
    #[inline]
    pub(crate) fn head_defined_at(&self, alternative: usize) -> Option<Nonterminal> {
        let id = self.model.alternative_productions()[alternative];
        let head = self.grammar().production(id).head;
        let is_first = self.grammar().alternatives(head).next()?.id == id;
        (is_first && self.model.source(id) == alternative).then_some(head)
    }

    /// The nonterminals that have a rule in the file, which leaves out EBNF helpers.
    pub fn heads(&self) -> impl Iterator<Item = Nonterminal> + Clone {
        self.grammar()
            .nonterminals()
            .filter(|&head| self.model.first_rule(head).is_some())
    }

    /// The nonterminals that the file names, with a rule or without.
    pub fn named(&self) -> impl Iterator<Item = Nonterminal> + Clone {
        self.grammar()
            .nonterminals()
            .filter(|&it| !self.model.is_helper(it))
    }

    pub fn rules_of(&self, head: Nonterminal) -> impl Iterator<Item = &Rule> {
        let first = self.model.first_rule(head).unwrap_or(usize::MAX);
        let rules = self
            .tree
            .rules()
            .iter()
            .zip(self.model.rule_heads())
            .skip(first);
        rules
            .filter(move |&(_, &other)| other == head)
            .map(|(rule, _)| rule)
    }

    /// Its alternative; for a helper's, its construct. An empty one takes the bar before it, to be seen.
    pub fn production_span(&self, id: ProductionId) -> Span {
        let head = self.grammar().production(id).head;
        if self.model.is_helper(head) {
            self.model.first_span(head)
        } else {
            self.alternative_span(self.model.source(id))
        }
    }

    pub fn alternative_span(&self, alternative: usize) -> Span {
        let span = self.tree.alternative(alternative).span;
        if !span.is_empty() {
            return span;
        }
        let before = self
            .text
            .char_to_byte(self.text.byte_to_char(span.start as usize) - 1);
        Span::new(before, span.end as usize)
    }

    /// The index of the alternative that holds or meets `offset`.
    pub fn alternative_at(&self, offset: u32) -> Option<usize> {
        let alternatives = self.tree.all_alternatives();
        let index = alternatives.partition_point(|it| it.span_with_weight().end < offset);
        (alternatives.get(index)?.span.start <= offset).then_some(index)
    }

    /// The index of the rule on the setting's line, or else of the one below if no blank line parts them.
    pub fn rule_of_setting(&self, setting: &Setting) -> Option<usize> {
        let (tree, at) = (&self.tree, setting.line.start);
        let before = tree.rule_before(at);
        if before.is_some_and(|rule| self.line_start(at) <= tree.rule(rule).span.end) {
            return before;
        }
        let below = before.map_or(0, |rule| rule + 1);
        if below == tree.extent().rules as usize {
            return None;
        }
        let between = self.line_number(at)..self.line_number(tree.rule(below).span.start) - 1;
        let is_blank = |line| self.text.line(line).chars().all(char::is_whitespace);
        (!between.into_iter().any(is_blank)).then_some(below)
    }

    /// The setting that names the start symbol, unless the caller has chosen one.
    pub fn start_setting(&self) -> Option<&Setting> {
        let setting = self.tree.settings_of(Key::Start).next_back();
        setting.filter(|_| self.tree.hints().start.is_none())
    }

    /// The same, if it is a header line such as `Start: S`.
    pub fn header_start(&self) -> Option<&Setting> {
        self.start_setting().filter(|it| self.is_note(it.line))
    }

    /// The comment has no marker: it is a title, a header line or the like.
    pub fn is_note(&self, comment: Span) -> bool {
        self.tree
            .notes()
            .binary_search_by_key(&comment, |note| note.span)
            .is_ok()
    }

    /// A nonterminal of that name, or else a terminal. The name may have its quotes or brackets.
    pub fn symbol_named(&self, name: &str) -> Option<Symbol> {
        let find = |name| self.tree.names().find_name(name);
        let inside = |open, close| find(name.strip_prefix(open)?.strip_suffix(close)?);
        let nonterminal = |word| self.model.nonterminal_of(word).map(Symbol::from);
        let terminal = |word| self.model.terminal_of(word).map(Symbol::from);
        let in_any_case = || {
            self.named().find(|&it| {
                self.tree.dialect().ignores_case()
                    && self
                        .written_name(it)
                        .is_some_and(|it| it.eq_ignore_ascii_case(name))
            })
        };
        (find(name).and_then(nonterminal))
            .or_else(|| in_any_case().map(Symbol::from))
            .or_else(|| find(unbracketed(name)?).and_then(nonterminal))
            .or_else(|| {
                self.tree
                    .names()
                    .find(name)
                    .or(find(name))
                    .and_then(terminal)
            })
            .or_else(|| inside('\'', '\'').or(inside('"', '"')).and_then(terminal))
    }

    /// The line that holds `offset`, counted from 1.
    pub fn line_number(&self, offset: u32) -> usize {
        self.text.byte_to_line(offset as usize) + 1
    }

    /// The start of the line that holds `offset`.
    pub fn line_start(&self, offset: u32) -> u32 {
        self.text
            .line_to_byte(self.text.byte_to_line(offset as usize)) as u32
    }

    /// The end of that line, before its line break.
    pub fn line_end(&self, offset: u32) -> u32 {
        let line = self.text.line(self.text.byte_to_line(offset as usize));
        let breaks = line
            .bytes_at(line.len_bytes())
            .reversed()
            .take_while(|byte| matches!(byte, b'\n' | b'\r'));
        self.line_start(offset) + (line.len_bytes() - breaks.count()) as u32
    }

    /// The text of the offset's line, up to the offset.
    pub(crate) fn line_before(&self, offset: u32) -> Cow<'_, str> {
        self.slice(Span {
            start: self.line_start(offset),
            end: offset,
        })
    }

    /// The text from the offset to the end of its line.
    pub(crate) fn line_after(&self, offset: u32) -> Cow<'_, str> {
        self.slice(Span {
            start: offset,
            end: self.line_end(offset),
        })
    }
}
