//! A file in another notation. Rules are written anew, each in its place; comments, blank lines,
//! weights and the line breaks between alternatives stay, and so does EBNF where it can.
//!
//! ```text
//! S -> aSb | ε  # balanced      =>      <S> ::= a <S> b | ε  # balanced
//! ```

use std::borrow::Cow;

use grammar_analysis::Symbol;
use grammar_syntax::{
    Alternative, Bracket, Key, NodeKind, Notation, Operator, Repeat, Rule, Setting, Span, Style,
};

use super::spelling::{Spelling, write_checked};
use crate::document::Snapshot;
use crate::document::alphabet::Alphabet;
use crate::edit;
use crate::edit::Edit;

use crate::exchange::text::by_way_of_ebnf;
use crate::exchange::{Exported, NamedGrammar};
use crate::refusal::{ExportRefusal, Refusal};

pub fn convert(snapshot: &Snapshot, notation: Notation) -> Result<Exported, Refusal> {
    snapshot.read_whole()?;
    let dialect = snapshot.tree.dialect();
    if dialect.name() == notation.name()
        && !dialect.is_latex()
        && snapshot.tree.forced_notation().is_none()
        && !snapshot.tree.may_rely_on_project()
    {
        return Ok(Exported {
            text: snapshot.text.to_string(),
            remarks: Vec::new(),
        });
    }
    let respelled = || by_way_of_ebnf(snapshot, |ebnf| with_same_terminals(ebnf, notation));
    if needs_respelling(snapshot) {
        return respelled();
    }
    // Not every notation has codes such as `#x20`, but each has some way to write a character.
    with_same_terminals(snapshot, notation).or_else(|refusal| match dialect.words_are_text {
        true => respelled().map_err(|_| refusal),
        false => Err(refusal),
    })
}

fn with_same_terminals(snapshot: &Snapshot, notation: Notation) -> Result<Exported, Refusal> {
    let (source, dialect) = (Cow::from(&snapshot.text), snapshot.tree.dialect());
    let ebnf = snapshot.tree.has_ebnf();
    if ebnf && matches!(notation, Notation::Compact | Notation::Spaced) {
        return expand_and_convert(snapshot, notation);
    }
    let named = NamedGrammar::as_written(snapshot);

    let adapt = |mut style: Style| {
        style.newline = snapshot.style().newline;
        style
            .reading
            .keep_meaning_of(dialect, snapshot.tree.first_class().is_some());
        snapshot.storable(style)
    };
    write_checked(
        &named,
        Some((snapshot, &source)),
        notation,
        ebnf,
        adapt,
        |spelling| {
            Converter {
                snapshot,
                source: &source,
                spelling,
            }
            .text()
        },
    )
}

/// In text, what a string matches depends on the dialect: on its case, and on its escapes.
fn needs_respelling(snapshot: &Snapshot) -> bool {
    let dialect = snapshot.tree.dialect();
    let strings = snapshot.grammar().terminals();
    let names = Vec::from_iter(
        strings
            .filter(|&it| !snapshot.is_class(it))
            .filter_map(|it| snapshot.written_name(it)),
    );
    let has_escapes =
        || dialect.escapes || names.iter().any(|it| it.contains('"') && it.contains('\''));
    dialect.standard.is_some()
        || (dialect.words_are_text && has_escapes() && names.iter().any(|it| it.contains('\\')))
}

fn expand_and_convert(snapshot: &Snapshot, notation: Notation) -> Result<Exported, Refusal> {
    let options = edit::Options {
        expand_ebnf: true,
        ..Default::default()
    };
    let text = edit::write(snapshot, options.input(snapshot), &options)?.text;
    let mut expanded = Snapshot::read(&text, snapshot.tree.hints());
    expanded.lacks_epsilon = snapshot.lacks_epsilon;
    if expanded.tree.has_ebnf() {
        return Err(ExportRefusal::KeepsEbnf(notation).into());
    }
    let mut converted = with_same_terminals(&expanded, notation)?;
    converted.remarks.insert(
        0,
        format!("EBNF was expanded, since {notation} notation has none"),
    );
    Ok(converted)
}

/// It is a comment in every notation, at least at the start of a line.
pub(super) fn is_portable(snapshot: &Snapshot, comment: Span, text: &str) -> bool {
    !snapshot.is_note(comment)
        && ["#", "//", "/*", "(*", "--", ";", "\u{1A}"]
            .iter()
            .any(|marker| text.starts_with(marker))
}

struct Converter<'a> {
    snapshot: &'a Snapshot,
    source: &'a str,
    spelling: &'a Spelling,
}

impl Converter<'_> {
    fn text(&self) -> String {
        let tree = &self.snapshot.tree;
        let alphabet = Alphabet::of(self.snapshot);
        let settings = tree
            .settings()
            .iter()
            .filter(|it| !self.snapshot.is_note(it.line));
        let mut settings: Vec<Edit> = settings
            .filter_map(|it| Some(Edit::replace(it.value_span, self.setting(it, &alphabet)?)))
            .collect();
        settings.extend(
            tree.comments()
                .iter()
                .filter_map(|&it| self.with_marker(it)),
        );
        settings.sort_by_key(|edit| edit.span);
        let copy = |span: Span| {
            let first = settings.partition_point(|edit| edit.span.start < span.start);
            let inside = settings[first..]
                .iter()
                .take_while(|edit| span.contains(edit.span));
            let (mut text, mut at) = (String::new(), span.start as usize);
            for edit in inside {
                text.extend([&self.source[at..edit.span.start as usize], &edit.text]);
                at = edit.span.end as usize;
            }
            text + &self.source[at..span.end as usize]
        };
        let (mut text, mut copied) = (String::new(), 0);
        for (index, rule) in tree.rules().iter().enumerate() {
            let span = self.with_block_comments_after(rule.span);
            text += &copy(Span {
                start: copied,
                end: span.start,
            });
            if index > 0
                && !self.source[copied as usize..span.start as usize].contains(['\n', '\r'])
            {
                text.truncate(text.trim_end().len());
                text += self.spelling.style.newline;
            }
            text += &self.rule(index, rule, span, &copy);
            copied = span.end;
        }
        text + &copy(Span::new(copied as usize, self.source.len()))
    }

    /// Makes a comment of what is one only in the old dialect: a title, an action or LaTeX's `%`.
    fn with_marker(&self, comment: Span) -> Option<Edit> {
        let text = &self.source[comment.range()];
        if is_portable(self.snapshot, comment, text) {
            return None;
        }
        let before = if comment.start > self.snapshot.line_start(comment.start) {
            " "
        } else {
            ""
        };
        let is_before_rule = self
            .snapshot
            .tree
            .rule_before(self.snapshot.line_end(comment.end))
            .is_some_and(|it| self.snapshot.tree.rules()[it].span.start >= comment.end);
        let after = if is_before_rule {
            self.spelling.style.newline
        } else {
            ""
        };
        Some(
            match text.strip_prefix('%').filter(|_| text.contains("cfg:")) {
                Some(_) => Edit::replace(
                    Span {
                        end: comment.start + 1,
                        ..comment
                    },
                    "#",
                ),
                None => Edit::replace(comment, format!("{before}# {text}{after}")),
            },
        )
    }

    /// Only EBNF has block comments inside a line, so they move to lines of their own.
    fn with_block_comments_after(&self, mut span: Span) -> Span {
        let comments = self.snapshot.tree.comments();
        let later = &comments[comments.partition_point(|it| it.start < span.end)..];
        for &comment in later {
            let gap = Span {
                start: span.end,
                end: comment.start,
            };
            let is_beside = self.source[gap.range()]
                .chars()
                .all(|c| c == ' ' || c == '\t');
            if !is_beside
                || self.snapshot.is_note(comment)
                || (!gap.is_empty() && self.is_line_comment(comment))
            {
                break;
            }
            span = span.to(comment);
        }
        span
    }

    fn is_line_comment(&self, comment: Span) -> bool {
        let text = &self.source[comment.range()];
        text.starts_with('#') || text.starts_with("//")
    }

    /// A comment stays after its alternative if it can, and otherwise goes above the rule.
    fn rule(
        &self,
        index: usize,
        rule: &Rule,
        span: Span,
        copy: &impl Fn(Span) -> String,
    ) -> String {
        let (tree, style) = (&self.snapshot.tree, &self.spelling.style);
        let head = self.spelling.of(self.snapshot.model.rule_heads()[index]);
        let (mut above, mut text) = (
            String::new(),
            format!("{}{head}{}", self.number(rule), style.arrow),
        );
        let alternatives = tree.alternatives(rule);
        let mut start = span.start;
        for (position, alternative) in alternatives.iter().enumerate() {
            text += &self.alternative(alternative);
            text.truncate(text.trim_end_matches(' ').len());
            let next = alternatives.get(position + 1);
            let end = next.map_or(span.end, |next| next.span.start);
            let gap = &self.source[alternative.span.end as usize..end as usize];
            let mut breaks_line = gap.contains(['\n', '\r']);
            let mut is_commented = false;
            for &comment in tree.comments_in(Span { start, end }) {
                if comment.start < alternative.span.end || !self.is_line_comment(comment) {
                    above.extend([&copy(comment), style.newline]);
                    continue;
                }
                let before = &self.source[alternative.span.end as usize..comment.start as usize];
                let has_own_line = is_commented || before.contains(['\n', '\r']);
                text.extend([
                    if has_own_line { style.newline } else { "  " },
                    &copy(comment),
                ]);
                (breaks_line, is_commented) = (true, true);
            }
            if next.is_some() {
                text += &if breaks_line {
                    self.line_break(head)
                } else {
                    style.bar.clone()
                };
            }
            start = end;
        }
        above + &text
    }

    /// The `1. ` before a head.
    fn number(&self, rule: &Rule) -> &str {
        let label = &self.source[rule.span.start as usize..rule.head_span.start as usize];
        let is_number = label.contains(|c: char| c.is_ascii_digit())
            && !self.snapshot.tree.has_leading_weights();
        if is_number {
            label.trim_end_matches('$')
        } else {
            ""
        }
    }

    /// NLTK reads no line that starts with a bar, so its notation repeats the head.
    fn line_break(&self, head: &str) -> String {
        let style = &self.spelling.style;
        match style.reading.quotes_terminals() {
            true => [style.newline, head, &style.arrow].concat(),
            false => style.bar_below(head),
        }
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let symbols = &self.snapshot.model.node_symbols()[alternative.node_indices()];
        let body = if self.spelling.style.reading.ebnf {
            self.ebnf(alternative, symbols)
        } else {
            self.spelling
                .body(&symbols.iter().flatten().copied().collect::<Vec<_>>())
        };
        match alternative.weight {
            Some(weight) => {
                let written = &self.source[weight.range()];
                let number = grammar_syntax::weight_number(written);
                // Without a point, `[3]` would be a class or a terminal.
                let point = if number.contains(['.', 'e', 'E']) || written == format!("[{number}]")
                {
                    ""
                } else {
                    ".0"
                };
                format!("{body} [{number}{point}]").trim_start().to_owned()
            }
            None => body,
        }
    }

    fn ebnf(&self, alternative: &Alternative, symbols: &[Option<Symbol>]) -> String {
        let mut stack: Vec<String> = Vec::new();
        for (node, symbol) in self.snapshot.tree.nodes(alternative).iter().zip(symbols) {
            let mut pop = |count: u32, gap| stack.split_off(stack.len() - count as usize).join(gap);
            let item = match (node.kind, symbol) {
                _ if let Some(Operator::Count(count)) = self.snapshot.tree.operator(node) => self
                    .spelling
                    .style
                    .repetition(&[pop(1, "")], count, true, false),
                _ if let Some(Operator::Difference(_)) = self.snapshot.tree.operator(node) => {
                    pop(2, " - ")
                }
                (NodeKind::Symbol { .. }, Some(symbol)) => self.spelling.of(*symbol).to_owned(),
                (NodeKind::Symbol { .. }, None) => self.spelling.style.epsilon.clone(),
                (NodeKind::Choice { items }, _) => pop(items, " "),
                (NodeKind::Group { bracket, choices }, _) => match (bracket, pop(choices, " | ")) {
                    (Bracket::Round, inside) => format!("( {inside} )"),
                    (Bracket::Square, inside) => format!("[ {inside} ]"),
                    (Bracket::Curly, inside) => format!("{{ {inside} }}"),
                },
                (NodeKind::Repeat(Repeat::Optional), _) => pop(1, "") + "?",
                (NodeKind::Repeat(Repeat::Star), _) => pop(1, "") + "*",
                (NodeKind::Repeat(Repeat::Plus), _) => pop(1, "") + "+",
            };
            stack.push(item);
        }
        stack.join(" ")
    }

    /// Its new value, if the old one would no longer be true.
    fn setting(&self, setting: &Setting, alphabet: &Alphabet<'_>) -> Option<String> {
        let (snapshot, reading) = (self.snapshot, &self.spelling.style.reading);
        Some(match setting.key {
            key if let Some((_, value)) = reading.settings().into_iter().find(|it| it.0 == key) => {
                value
            }
            Key::Start | Key::Nonterminals => {
                let word = snapshot
                    .tree
                    .names()
                    .find_name(setting.name(snapshot.tree.notation()))?;
                self.spelling
                    .of(snapshot.model.nonterminal_of(word)?)
                    .to_owned()
            }
            // Compact notation lets a word leave its spaces out, and each file has its own ε.
            Key::Accept | Key::Reject if !setting.value.is_empty() => {
                let (span, written) = alphabet.of_test(setting);
                let word = alphabet.read(written);
                let letters = word.unknown.is_none().then_some(word.letters)?;
                let names: Vec<_> = letters.iter().map(|&it| alphabet.show_letter(it)).collect();
                let spaced = if names.is_empty() {
                    alphabet.show(&[])
                } else {
                    names.join(" ")
                };
                let around = |start, end| &self.source[Span { start, end }.range()];
                [
                    around(setting.value_span.start, span.start),
                    &spaced,
                    around(span.end, setting.value_span.end),
                ]
                .concat()
            }
            _ => return None,
        })
    }
}
