//! How much sense a file makes under one dialect.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use crate::chars::name_len;
use crate::{Lookalike, Name, NodeKind, NoteKind, ProblemKind, Role, Roles, Rule, Spelling, Tree};

/// What each sign of a misreading costs.
const NO_GRAMMAR: i64 = 1_000_000;
const ERROR: i64 = 10;
const UNDEFINED_NAME: i64 = 3;
const ODD_RULE: i64 = 3;
const UNREACHED_HEAD: i64 = 2;
const TITLE: i64 = 1;
/// A rule with nothing odd about it would come to mean something else. This is what keeps
/// one rule, while it is typed, from changing how the others are read.
const DISTURBED_RULE: i64 = 2;

pub(super) struct Score {
    cost: i64,
    /// By the offset of the head: a hash of the rule's symbols and operators, and whether anything is odd in it.
    rules: FxHashMap<u32, (u64, bool)>,
}

impl Score {
    pub(super) fn of(text: &str, tree: &Tree) -> Self {
        let roles = Roles::of(tree);
        let (mut used, mut undefined) = (FxHashSet::default(), FxHashSet::default());
        let mut cost = if tree.is_grammar() && !tree.rules().is_empty() {
            0
        } else {
            NO_GRAMMAR
        };
        let mut rules = FxHashMap::default();
        let mut problems = tree.problems().iter().peekable();
        for rule in tree.rules() {
            let (mut hasher, mut oddities, mut is_unsure) = (FxHasher::default(), 0, rule.broken);
            for alternative in tree.alternatives(rule) {
                alternative.span.hash(&mut hasher);
                for node in tree.nodes(alternative) {
                    node.span.hash(&mut hasher);
                    match (node.kind, roles.of_node(node.kind)) {
                        (_, Some((name, Role::Nonterminal))) => {
                            used.extend((name != rule.head).then_some(name));
                            undefined.extend((!roles.is_head(name)).then_some(name));
                            is_unsure |= !roles.is_head(name);
                        }
                        (NodeKind::Symbol { spelling, .. }, Some((name, Role::Terminal))) => {
                            // A false class swallows symbols, which is worse than leaving two glued.
                            let weight = if spelling == Spelling::Class { 2 } else { 1 };
                            oddities +=
                                weight * i64::from(is_odd_terminal(tree, &roles, name, spelling));
                        }
                        _ => {}
                    }
                }
            }
            while let Some(problem) = problems.next_if(|it| it.span.start < rule.span.end) {
                let is_slight = matches!(
                    problem.kind,
                    ProblemKind::UnreadSyntax(Lookalike::Brackets) | ProblemKind::NonStandard(_)
                );
                let is_own = problem.span.start >= rule.span.start;
                oddities += i64::from(is_own && !is_slight && !problem.kind.is_error());
                is_unsure |= is_own;
            }
            oddities += i64::from(has_lone_bracket(text, tree, rule));
            cost += ODD_RULE * oddities.min(2);
            rules.insert(
                rule.head_span.start,
                (hasher.finish(), is_unsure || oddities > 0),
            );
        }
        let heads: FxHashSet<_> = tree.rules().iter().map(|rule| rule.head).collect();
        let unused = heads.iter().filter(|head| !used.contains(head)).count();
        let errors = tree
            .problems()
            .iter()
            .filter(|it| it.kind.is_error())
            .count();
        let titles = tree
            .notes()
            .iter()
            .filter(|it| it.kind == NoteKind::Title)
            .count();
        cost += ERROR * errors as i64
            + UNDEFINED_NAME * undefined.len() as i64
            + UNREACHED_HEAD * unused.saturating_sub(1) as i64
            + TITLE * titles as i64;
        // One broken rule may be the one that is being typed.
        if tree.rules().iter().any(|rule| rule.broken) {
            cost -= ERROR - ODD_RULE;
        }
        Self { cost, rules }
    }

    pub(super) fn gain_over(&self, other: &Self) -> i64 {
        let is_disturbed = |(head, (hash, is_odd)): &(&u32, &(u64, bool))| {
            !is_odd && self.rules.get(head).is_none_or(|own| own.0 != *hash)
        };
        let disturbed = other.rules.iter().filter(is_disturbed).count() as i64;
        // The rules of what is no grammar mean nothing.
        other.cost
            - self.cost
            - if other.cost < NO_GRAMMAR {
                DISTURBED_RULE * disturbed
            } else {
                0
            }
    }
}

fn is_odd_terminal(tree: &Tree, roles: &Roles, name: Name, spelling: Spelling) -> bool {
    let is_head = |name: &str| tree.names().find(name).is_some_and(|it| roles.is_head(it));
    let text = tree.names().text(name);
    match spelling {
        Spelling::Bare => is_glued(text, is_head),
        Spelling::Class if tree.dialect().classes => text
            .strip_prefix('[')
            .and_then(|it| it.strip_suffix(']'))
            .is_some_and(|inner| is_head(inner.trim()) || is_unlike_class(inner)),
        _ => false,
    }
}

/// `(Expr)`, `A;` or `write(`: a head with punctuation, or a word with half a pair of brackets.
pub(super) fn is_glued(terminal: &str, is_head: impl Fn(&str) -> bool) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() || "_'-".contains(c);
    let mut parts = terminal
        .split(|c| !is_letter(c))
        .map(|part| part.trim_matches('-'));
    let has_half_pair =
        terminal.contains('(') != terminal.contains(')') && terminal.contains(char::is_alphabetic);
    name_len(terminal) < terminal.len()
        && (has_half_pair || parts.any(|part| part.len() < terminal.len() && is_head(part)))
}

/// `[sign]`, `["a"]` or `[ a b ]`: nobody writes a set so.
fn is_unlike_class(inner: &str) -> bool {
    let lowered = inner.to_ascii_lowercase();
    let mut runs = lowered.split(|c: char| !c.is_ascii_alphabetic());
    let is_word = !inner.contains(['#', '\\'])
        && runs.any(|run| {
            run.len() > 2 && run.contains(['a', 'e', 'i', 'o', 'u']) && !run.bytes().is_sorted()
        });
    let mut seen = FxHashSet::default();
    let has_repeat = !inner.contains(['\\', '#', '-']) && !inner.chars().all(|c| seen.insert(c));
    is_word || has_repeat || (inner.starts_with('<') && inner.ends_with('>') && inner.len() > 4)
}

/// Among bare EBNF, a bracket without its partner shows that brackets are terminals.
fn has_lone_bracket(text: &str, tree: &Tree, rule: &Rule) -> bool {
    let (dialect, body) = (tree.dialect(), &text[rule.span.range()]);
    let is_lone =
        |(open, close): (char, char)| body.matches(open).count() != body.matches(close).count();
    dialect.ebnf
        && !dialect.has_strict_ebnf()
        && [('(', ')'), ('[', ']'), ('{', '}')]
            .into_iter()
            .any(is_lone)
}
