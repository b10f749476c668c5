//! Grammars and their parts as Markdown. The user's text is always code, so it stays text.

use std::borrow::Cow;

use grammar_analysis::{Grammar, Nonterminal, Production, Symbol};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use crate::edit::Target;
use crate::page::markdown::{code_span, fenced};
use crate::page::printable;
use crate::wording::{counted, shorten, thousands};

/// A listing is cut at these limits, and says how much it leaves out.
const MOST_PRODUCTIONS: usize = 300;
pub(super) const MOST_ITEMS: usize = 50;
const LONGEST_BODY: usize = 40;
const LONGEST_SYMBOL: usize = 120;
/// A rule that is wider than this continues on the next line.
const WIDTH: usize = 90;
/// Arrows are aligned after heads up to this wide.
const WIDEST_ALIGNED: usize = 12;

pub(super) struct Listing<'a> {
    target: &'a Target<'a>,
}

impl<'a> Listing<'a> {
    pub(super) fn new(target: &'a Target<'a>) -> Self {
        Self { target }
    }

    pub(super) fn symbol(&self, symbol: impl Into<Symbol>) -> Cow<'a, str> {
        shorten(self.target.spell(symbol.into()), LONGEST_SYMBOL)
    }

    pub(super) fn production(&self, production: Production<'_>) -> String {
        format!(
            "{} {} {}",
            self.symbol(production.head),
            self.arrow(),
            self.body(production.body)
        )
    }

    /// `A, B, C`
    pub(super) fn names(&self, members: &[Nonterminal]) -> String {
        commas(
            members
                .iter()
                .map(|&member| self.symbol(member).into_owned()),
        )
    }

    /// `{S, A, B}`, in the order of the file's rules.
    pub(super) fn set(&self, members: &[Nonterminal]) -> String {
        let mut members = members.to_vec();
        let model = &self.target.snapshot.model;
        members.sort_by_key(|&it| (model.first_rule(it).unwrap_or(usize::MAX), it));
        code(&format!("{{{}}}", self.names(&members)))
    }

    /// The start symbol's rule comes first.
    pub(super) fn grammar(&self, grammar: &Grammar) -> String {
        let others = grammar
            .productions()
            .filter(|it| it.head != grammar.start());
        let productions: Vec<_> = grammar
            .alternatives(grammar.start())
            .chain(others)
            .collect();
        fence("text", &self.rules("", grammar, &productions))
    }

    /// The productions that were removed and added, as a diff; none if there are none.
    pub(super) fn changes(&self, before: &Grammar, after: &Grammar) -> Option<String> {
        let (removed, added) = (only_in(before, after), only_in(after, before));
        let summary = match (removed.len(), added.len()) {
            (0, 0) => return None,
            (removed, 0) => format!("Removed {}:", counted(removed, "production")),
            (0, added) => format!("Added {}:", counted(added, "production")),
            (removed, added) => format!(
                "Removed {} and added {}:",
                counted(removed, "production"),
                thousands(added)
            ),
        };
        let lines = [
            self.rules("- ", before, &removed),
            self.rules("+ ", after, &added),
        ]
        .concat();
        Some(format!("{summary}\n\n{}", fence("diff", &lines)))
    }

    fn rules(&self, mark: &str, grammar: &Grammar, productions: &[Production<'_>]) -> Vec<String> {
        let mut rules: IndexMap<_, Vec<_>> = IndexMap::new();
        for production in productions.iter().take(MOST_PRODUCTIONS) {
            let mut body = self.body(production.body);
            if grammar.is_weighted() {
                body += &format!(" [{}]", grammar.weight(production.id));
            }
            rules.entry(production.head).or_default().push(body);
        }
        let widths = rules.keys().map(|&head| self.symbol(head).width());
        let aligned = widths
            .filter(|&width| width <= WIDEST_ALIGNED)
            .max()
            .unwrap_or(0);
        let mut lines = Vec::new();
        for (head, bodies) in rules {
            let head = self.symbol(head);
            let padding = " ".repeat(aligned.saturating_sub(head.width()));
            let mut line = format!("{mark}{head}{padding} {} {}", self.arrow(), bodies[0]);
            for body in &bodies[1..] {
                if line.width() + body.width() > WIDTH {
                    let below = [mark, &" ".repeat(aligned + self.arrow().width() - 1)].concat();
                    lines.push(std::mem::replace(&mut line, below));
                }
                line.extend([" | ", body]);
            }
            lines.push(line);
        }
        if productions.len() > MOST_PRODUCTIONS {
            lines.push(format!(
                "{mark}… and {} more",
                thousands(productions.len() - MOST_PRODUCTIONS)
            ));
        }
        lines
    }

    fn body(&self, body: &[Symbol]) -> String {
        match body.len() {
            0 => self.target.snapshot.visible_epsilon().into(),
            1..=LONGEST_BODY => {
                shorten(self.target.body(body).into(), LONGEST_BODY * LONGEST_SYMBOL).into()
            }
            _ => self.body(&body[..LONGEST_BODY]) + " …",
        }
    }

    fn arrow(&self) -> &str {
        self.target.snapshot.style().shown_arrow()
    }
}

/// A Markdown list; none if there are no items.
pub(super) fn bullets(mut items: impl Iterator<Item = String>) -> Option<String> {
    let mut lines: Vec<_> = items
        .by_ref()
        .take(MOST_ITEMS)
        .map(|item| format!("- {item}"))
        .collect();
    lines.extend(items.next().map(|_| "- … and more".into()));
    (!lines.is_empty()).then(|| lines.join("\n"))
}

pub(super) fn commas(items: impl ExactSizeIterator<Item = String>) -> String {
    let hidden = items.len().saturating_sub(MOST_ITEMS);
    let mut items: Vec<_> = items.take(MOST_ITEMS).collect();
    items.extend((hidden > 0).then(|| format!("… {} more", thousands(hidden))));
    items.join(", ")
}

pub(super) fn code(text: &str) -> String {
    code_span(&printable(text.into()))
}

fn fence(language: &str, lines: &[String]) -> String {
    let lines: Vec<_> = lines.iter().map(|line| printable(line.into())).collect();
    fenced(language, &lines.join("\n"))
}

/// A production with another weight counts as another production.
fn only_in<'g>(grammar: &'g Grammar, other: &Grammar) -> Vec<Production<'g>> {
    let known: FxHashMap<_, _> = other
        .productions()
        .map(|it| ((it.head, it.body), it.id))
        .collect();
    let is_known = |it: &Production<'_>| {
        let same = known.get(&(it.head, it.body));
        same.is_some_and(|&id| other.weight(id).is_close_to(grammar.weight(it.id), 1e-9))
    };
    grammar.productions().filter(|it| !is_known(it)).collect()
}
