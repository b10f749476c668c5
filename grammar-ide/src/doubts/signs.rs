//! Cheap signs that a file may have doubts. A working copy without any needs no search for them.
//!
//! Whatever a family can find must show a sign here; debug builds check that whenever doubts are
//! found. A sign may be wrong the other way, which only costs time. So these say what is surely
//! plain, and take all else for odd.

use std::cell::LazyCell;

use grammar_analysis::Symbol;
use grammar_syntax::{
    Alternative, Bracket, NodeKind, Notation, Role, Span, Spelling, is_compact_name,
    is_possible_epsilon, lookalike,
};

use super::bars::separators::FALSE_BARS;
use super::is_rare_epsilon;
use crate::document::model::Patch;
use crate::document::{Snapshot, Tally};

/// Some families look only at files up to these sizes, and at all of such a file. Its rules are
/// never plain, unless they are NLTK's.
const SMALL_ALTERNATIVES: u32 = 5000;
const SMALL_SYMBOLS: usize = 1000;
const SMALL_NODES: u32 = 20_000;

/// No family suspects a bare terminal that is made of these.
const PLAIN_MARKS: &str = "+-*=<>!()[]";

/// What one alternative can show. It may depend only on the rule's own lines, on the dialect, and
/// on what a [`Patch`] reports as affected.
#[derive(Clone, Copy)]
enum Sign {
    /// This alone may raise a doubt; the second only where the rules are not NLTK's.
    Odd,
    OddBeyondNltk,
    /// It is the first of its head; and that head is unreachable, or more than one letter.
    Head,
    UnreachableHead,
    LongHead,
    /// It has a bare terminal of several characters.
    BareWord,
}

const SIGNS: [Sign; 6] = [
    Sign::Odd,
    Sign::OddBeyondNltk,
    Sign::Head,
    Sign::UnreachableHead,
    Sign::LongHead,
    Sign::BareWord,
];

/// The alternatives of a working copy that show each sign.
#[derive(Default)]
pub(crate) struct Signs([Option<Tally>; SIGNS.len()]);

impl Signs {
    pub(crate) fn follow(&mut self, snapshot: &Snapshot, patch: &Patch) {
        self.0[Sign::UnreachableHead as usize].take_if(|_| patch.has_new_facts);
        for (sign, tally) in SIGNS.into_iter().zip(&mut self.0) {
            if let Some(tally) = tally {
                tally.follow(&snapshot.model, patch, |it| sign.shows(snapshot, it).into());
            }
        }
    }

    /// If false, a fresh snapshot of the text has no doubts. A sign is tallied when it first matters.
    pub(crate) fn suggest_doubts(&mut self, snapshot: &Snapshot, has_cycle: bool) -> bool {
        suggest_doubts(snapshot, has_cycle, |sign| {
            let tally = || Tally::of(&snapshot.model, |it| sign.shows(snapshot, it).into());
            self.0[sign as usize].get_or_insert_with(tally).total()
        })
    }
}

/// The file is small and in no fixed format. It always shows a sign, so a family may look for anything in it.
pub(super) fn is_informal(snapshot: &Snapshot) -> bool {
    let (tree, dialect) = (&snapshot.tree, snapshot.tree.dialect());
    !tree.has_nltk_rules()
        && tree.extent().alternatives <= SMALL_ALTERNATIVES
        && tree.extent().nodes <= SMALL_NODES
        && dialect.standard.is_none()
        && !dialect.is_latex()
        && !dialect.has_treebank_names()
}

/// The same, by a look at every alternative of a fresh snapshot.
pub(super) fn are_present(snapshot: &Snapshot) -> bool {
    let all = 0..snapshot.tree.extent().alternatives as usize;
    let has_cycle = !snapshot.analysis.cycles().members().is_empty();
    suggest_doubts(snapshot, has_cycle, |sign| {
        all.clone().filter(|&it| sign.shows(snapshot, it)).count()
    })
}

fn suggest_doubts(
    snapshot: &Snapshot,
    has_cycle: bool,
    mut count: impl FnMut(Sign) -> usize,
) -> bool {
    let tree = &snapshot.tree;
    let start_is_first = snapshot.start_setting().is_none() && tree.hints().start.is_none();
    let is_spaced = tree.notation() == Notation::Spaced;
    tree.problems().iter().any(|it| it.kind.is_doubt())
        || may_be_numbered(snapshot)
        || (!tree.has_nltk_rules()
            && (tree.extent().alternatives <= SMALL_ALTERNATIVES
                || has_cycle
                || !tree.unread_names().is_empty()
                || tree.comments().iter().any(|&it| may_run_away(snapshot, it))
                || count(Sign::OddBeyondNltk) > 0
                || (count(Sign::BareWord) > 0
                    && (count(Sign::Head) <= SMALL_SYMBOLS
                        || (is_spaced && count(Sign::LongHead) == 0)))))
        || count(Sign::Odd) > 0
        || (start_is_first && count(Sign::UnreachableHead) > 0)
}

/// The first alternative ends as a number does, so all may.
fn may_be_numbered(snapshot: &Snapshot) -> bool {
    let tree = &snapshot.tree;
    tree.extent().alternatives > 0 && {
        let text = snapshot.slice(tree.alternative(0).span);
        let last = text.rsplit_once(char::is_whitespace).map_or("", |it| it.1);
        (last.trim_start_matches(['(', '['])).starts_with(|c: char| c.is_ascii_digit() || c == '.')
    }
}

/// A block comment that holds its own opener again.
fn may_run_away(snapshot: &Snapshot, comment: Span) -> bool {
    snapshot.text.get_byte(comment.start as usize + 1) == Some(b'*') && {
        let text = snapshot.slice(comment);
        (text.split_at_checked(2)).is_some_and(|(opener, rest)| rest.contains(opener))
    }
}

impl Sign {
    fn shows(self, snapshot: &Snapshot, index: usize) -> bool {
        let head = || snapshot.head_defined_at(index);
        let alternative = || snapshot.tree.alternative(index);
        match self {
            Self::Odd => is_odd(snapshot, &alternative()),
            Self::OddBeyondNltk => is_odd_beyond_nltk(snapshot, index, &alternative()),
            Self::Head => head().is_some(),
            Self::UnreachableHead => {
                head().is_some_and(|it| !snapshot.facts().reachable.contains(it))
            }
            Self::LongHead => head().is_some_and(|it| !is_compact_name(&snapshot.name(it))),
            Self::BareWord => (alternative().node_indices())
                .filter_map(|it| bare_terminal(snapshot, it))
                .any(|name| name.chars().nth(1).is_some()),
        }
    }
}

fn is_odd(snapshot: &Snapshot, alternative: &Alternative) -> bool {
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    let is_odd_node = |index: usize| {
        let node = tree.node(index);
        let Some((name, role)) = model.roles.of_node(node.kind) else {
            return false;
        };
        let name = tree.names().text(name);
        match model.node_symbols()[index] {
            _ if role == Role::Epsilon => name == "λ",
            _ if node.span.len() > 3 && name.trim() == "..." => true,
            Some(Symbol::Nonterminal(it)) if role == Role::Nonterminal => {
                // The end of `'o'clock'`. A quote that is still open makes such names too, in longer bodies.
                let ends_word = name.ends_with('\'') && alternative.node_indices().len() == 2;
                !snapshot.grammar().has_rules(it) && (ends_word || lookalike(name).is_some())
            }
            // Some families take a class for a bare terminal, since it has no quotes.
            _ if is_class(node.kind) => !is_plain_class(snapshot, name),
            _ if node.span.len() == name.len() => !is_plain_bare_terminal(snapshot, index, name),
            _ => {
                name.contains('\\')
                    || (name.len() > 2
                        && (name.starts_with(' ') || name.matches('|').nth(1).is_some()))
            }
        }
    };
    let may_hide_text = alternative.span.is_empty() || !tree.dialect().has_strict_ebnf();
    let is_beside = |it: Span| snapshot.line_start(it.start) <= alternative.span.end;
    alternative.node_indices().any(is_odd_node)
        || (may_hide_text && next_comment(snapshot, alternative).is_some_and(is_beside))
}

fn is_plain_class(snapshot: &Snapshot, name: &str) -> bool {
    let dialect = snapshot.tree.dialect();
    let is_whole_number = name.trim_matches(['[', ']']).parse::<u64>().is_ok();
    dialect.quotes_terminals()
        && name.len() > 2
        && name.is_ascii()
        && !(name.starts_with('<') && dialect.ignores_case())
        && !name.contains('\\')
        && !is_whole_number
}

fn is_plain_bare_terminal(snapshot: &Snapshot, index: usize, name: &str) -> bool {
    let (tree, dialect) = (&snapshot.tree, snapshot.tree.dialect());
    // Some letters look like a bar.
    let is_word = (name.chars())
        .all(|c| (c.is_alphanumeric() && !FALSE_BARS.contains(&c)) || "_'-".contains(c));
    let is_mark = !dialect.ebnf && name.chars().all(|c| PLAIN_MARKS.contains(c));
    let is_letter = |name: &str| matches!(name.as_bytes(), [b'a'..=b'z']);
    let starts_word = || {
        is_letter(name)
            && index + 1 < tree.extent().nodes as usize
            && tree.node(index + 1).span.start == tree.node(index).span.end
            && bare_terminal(snapshot, index + 1).is_some_and(is_letter)
    };
    let is_odd = is_possible_epsilon(name)
        || is_rare_epsilon(name)
        || (name == "0" && !dialect.glues_symbols())
        || dialect.brackets_names()
        || (dialect.glues_symbols() && starts_word());
    (is_word || is_mark) && !is_odd
}

fn is_odd_beyond_nltk(snapshot: &Snapshot, index: usize, alternative: &Alternative) -> bool {
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    let nodes = alternative.node_indices();
    let is_helper = |symbol: &Option<Symbol>| {
        (symbol.and_then(Symbol::nonterminal)).is_some_and(|it| model.is_helper(it))
    };
    // Otherwise its brackets may be terminals.
    let is_surely_ebnf = LazyCell::new(|| {
        tree.dialect().has_strict_ebnf()
            && model.node_symbols()[nodes.clone()].iter().any(is_helper)
    });
    // Two words without a rule may be prose.
    let mut words = 0;
    let is_odd_node = |at: usize| match tree.node(at).kind {
        NodeKind::Group { .. } => !*is_surely_ebnf,
        NodeKind::Repeat(_) => {
            matches!(tree.node(at - 1).kind, NodeKind::Group { bracket, .. } if bracket == Bracket::Curly)
        }
        NodeKind::Choice { .. } => false,
        NodeKind::Symbol { word, spelling, .. } => {
            let name = tree.names().text(word);
            match spelling {
                Spelling::Bare => {
                    words += usize::from(name.len() > 2 && !model.roles.is_head(word));
                    words > 1
                }
                Spelling::Class => name.contains(".."),
                Spelling::Quoted | Spelling::Bracketed => {
                    let is_terminal = model.node_symbols()[at]
                        .and_then(Symbol::terminal)
                        .is_some();
                    is_terminal && may_mean_more(name)
                }
            }
        }
    };
    let is_in_rule = |it: Span| it.start <= tree.rule(tree.rule_of(index)).span.end;
    nodes.clone().any(is_odd_node)
        || (alternative.span.is_empty()
            && next_comment(snapshot, alternative).is_some_and(is_in_rule))
}

/// What stands in the quotes may be meant as a symbol, a pattern, a choice or ε.
fn may_mean_more(name: &str) -> bool {
    let epsilons = ["empty", "epsilon", "eps", "ε", "ϵ", "λ"];
    (name.len() > 2 && (name.starts_with([' ', '<']) || name.contains(['[', '|'])))
        || epsilons.iter().any(|it| it.eq_ignore_ascii_case(name))
}

fn is_class(kind: NodeKind) -> bool {
    matches!(kind, NodeKind::Symbol { spelling, .. } if spelling == Spelling::Class)
}

/// The name of the node's terminal, if it is written without quotes.
fn bare_terminal(snapshot: &Snapshot, index: usize) -> Option<&str> {
    let name = snapshot.written_name(snapshot.model.node_symbols()[index]?.terminal()?)?;
    let node = snapshot.tree.node(index);
    (node.span.len() == name.len() && !is_class(node.kind)).then_some(name)
}

fn next_comment(snapshot: &Snapshot, alternative: &Alternative) -> Option<Span> {
    let rest = Span {
        end: u32::MAX,
        ..alternative.span
    };
    snapshot.tree.comments_in(rest).first().copied()
}
