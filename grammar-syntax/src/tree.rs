//! A parsed file, in flat arrays ordered by position.
//!
//! Nothing nests in memory, so no depth of brackets can overflow the stack.

use std::ops::Range;
use std::sync::Arc;

use crate::statistics::Statistics;
use crate::{Dialect, Hints, Key, Name, Names, Notation, Problem, Setting, Span};

#[derive(Clone, Debug)]
pub struct Tree {
    pub(crate) dialect: Arc<Dialect>,
    pub(crate) hints: Arc<Hints>,
    pub(crate) weak_arrows: bool,
    pub(crate) statistics: Statistics,
    pub(crate) names: Arc<Names>,
    /// The size of `words` when it held no stale ones.
    pub(crate) fresh_name_bytes: usize,
    pub(crate) parts: Parts,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Parts {
    pub(crate) rules: Vec<Rule>,
    pub(crate) alternatives: Vec<Alternative>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) repeated_heads: Vec<Span>,
    pub(crate) comments: Vec<Span>,
    pub(crate) settings: Vec<Setting>,
    pub(crate) problems: Vec<Problem>,
    pub(crate) unread_names: Vec<UnreadName>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// From the head to the last token; a trailing comment is outside.
    pub span: Span,
    pub head: Name,
    pub head_span: Span,
    pub arrow: Span,
    /// The span's last byte is the file's terminator.
    pub terminated: bool,
    /// It has a syntax error, and one alternative that only lists its symbols.
    pub broken: bool,
    pub(crate) alternatives: Range<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alternative {
    /// Without the weight. With no symbols: empty, just after the arrow or bar.
    pub span: Span,
    /// With its brackets.
    pub weight: Option<Span>,
    pub(crate) nodes: Range<u32>,
}

/// A name on a line that may be a rule whose arrow is still to be typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnreadName {
    pub span: Span,
    pub word: Name,
    /// It is the first of its line.
    pub is_head: bool,
}

/// An alternative's nodes are in postfix order, so a stack evaluates them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub span: Span,
    pub kind: NodeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    /// A terminal, a nonterminal or ε: [`Roles`](crate::Roles) tells which.
    /// It is `alone` if it is a whole alternative or a whole choice of a group.
    Symbol {
        word: Name,
        spelling: Spelling,
        alone: bool,
    },
    /// One choice of a group, made of the last `items` items.
    Choice { items: u32 },
    /// An item made of the last `choices` choices.
    Group { bracket: Bracket, choices: u32 },
    /// An item made of the last item.
    Repeat(Repeat),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Bare,
    Quoted,
    /// `<name>` in BNF.
    Bracketed,
    /// `[0-9]`
    Class,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bracket {
    Round,
    /// Optional.
    Square,
    /// Any number of times.
    Curly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeat {
    Optional,
    Star,
    Plus,
}

impl Rule {
    /// Its part of [`Tree::all_alternatives`].
    #[inline]
    pub fn alternative_indices(&self) -> Range<usize> {
        self.alternatives.start as usize..self.alternatives.end as usize
    }
}

impl Alternative {
    /// Its part of [`Tree::all_nodes`].
    #[inline]
    pub fn node_indices(&self) -> Range<usize> {
        self.nodes.start as usize..self.nodes.end as usize
    }

    pub fn span_with_weight(&self) -> Span {
        self.weight.map_or(self.span, |weight| self.span.to(weight))
    }
}

impl Node {
    #[inline]
    pub fn is_symbol(&self) -> bool {
        matches!(self.kind, NodeKind::Symbol { .. })
    }
}

impl Tree {
    pub fn dialect(&self) -> &Dialect {
        &self.dialect
    }

    pub fn notation(&self) -> Notation {
        self.dialect.notation
    }

    /// The notation that the caller, not the file, asked for.
    pub fn forced_notation(&self) -> Option<Notation> {
        self.hints.notation
    }

    /// What the caller said of the text.
    pub fn hints(&self) -> &Hints {
        &self.hints
    }

    /// The file's only arrows are `=` or `:`.
    pub fn has_weak_arrows(&self) -> bool {
        self.weak_arrows
    }

    pub fn names(&self) -> &Names {
        &self.names
    }

    pub fn rules(&self) -> &[Rule] {
        &self.parts.rules
    }

    #[inline]
    pub fn alternatives(&self, rule: &Rule) -> &[Alternative] {
        &self.parts.alternatives[rule.alternative_indices()]
    }

    #[inline]
    pub fn nodes(&self, alternative: &Alternative) -> &[Node] {
        &self.parts.nodes[alternative.node_indices()]
    }

    pub fn all_alternatives(&self) -> &[Alternative] {
        &self.parts.alternatives
    }

    pub fn all_nodes(&self) -> &[Node] {
        &self.parts.nodes
    }

    /// The alternative is only symbols: no EBNF bracket or operator.
    #[inline]
    pub fn is_plain(&self, alternative: &Alternative) -> bool {
        self.nodes(alternative).iter().all(Node::is_symbol)
    }

    /// Some alternative has an EBNF bracket or operator.
    pub fn has_ebnf(&self) -> bool {
        !self.all_nodes().iter().all(Node::is_symbol)
    }

    /// The first character class, such as `[0-9]`.
    pub fn first_class(&self) -> Option<Span> {
        let is_class = |node: &&Node| {
            matches!(
                node.kind,
                NodeKind::Symbol {
                    spelling: Spelling::Class,
                    ..
                }
            )
        };
        Some(self.all_nodes().iter().find(is_class)?.span)
    }

    pub fn has_weights(&self) -> bool {
        self.all_alternatives().iter().any(|it| it.weight.is_some())
    }

    /// The `E` of a line `E | x` that continues a rule of `E`.
    pub fn repeated_heads(&self) -> &[Span] {
        &self.parts.repeated_heads
    }

    /// With their markers; those inside rules too.
    pub fn comments(&self) -> &[Span] {
        &self.parts.comments
    }

    pub fn comments_in(&self, span: Span) -> &[Span] {
        let comments = self.comments();
        let first = comments.partition_point(|comment| comment.start < span.start);
        let end = comments.partition_point(|comment| comment.start < span.end);
        &comments[first..end]
    }

    /// From `# cfg:` comments and `%start` lines.
    pub fn settings(&self) -> &[Setting] {
        &self.parts.settings
    }

    pub fn settings_of(&self, key: Key) -> impl DoubleEndedIterator<Item = &Setting> {
        self.settings()
            .iter()
            .filter(move |setting| setting.key == key)
    }

    pub fn problems(&self) -> &[Problem] {
        &self.parts.problems
    }

    pub fn unread_names(&self) -> &[UnreadName] {
        &self.parts.unread_names
    }

    pub fn first_error(&self) -> Option<&Problem> {
        self.problems()
            .iter()
            .find(|problem| problem.kind.is_error())
    }

    /// The index of the last rule that starts at or before `offset`.
    pub fn rule_before(&self, offset: u32) -> Option<usize> {
        self.rules()
            .partition_point(|rule| rule.span.start <= offset)
            .checked_sub(1)
    }

    /// The index of the rule whose span holds or ends at `offset`.
    pub fn rule_at(&self, offset: u32) -> Option<usize> {
        self.rule_before(offset)
            .filter(|&index| offset <= self.rules()[index].span.end)
    }

    /// The index of the rule that owns this one of [`Tree::all_alternatives`].
    pub fn rule_of(&self, alternative: usize) -> usize {
        self.rules()
            .partition_point(|rule| rule.alternatives.end as usize <= alternative)
    }

    /// False for INI files, game settings and the like. A stated notation settles it.
    pub fn is_grammar(&self) -> bool {
        let (rules, strays) = (
            self.statistics.counts.rules,
            self.statistics.counts.stray_lines,
        );
        if self.hints.notation.is_some() || self.settings_of(Key::Notation).next().is_some() {
            true
        } else if rules == 0 {
            strays == 0
        } else if self.weak_arrows {
            rules > strays && !self.looks_like_a_tuple() && self.heads_are_used()
        } else {
            strays < 10 || strays < 4 * rules
        }
    }

    /// Its `=` lines are the sets of a 4-tuple, such as `T = {a, b}`.
    pub fn looks_like_a_tuple(&self) -> bool {
        4 * self.statistics.counts.tuple_lines >= self.statistics.counts.rules.max(1)
            && !self.dialect.ebnf
    }

    /// A third of the heads stand in some body; in a file of settings, next to none do.
    fn heads_are_used(&self) -> bool {
        let mut used = vec![false; self.names.count()];
        for node in self.all_nodes() {
            if let NodeKind::Symbol {
                word,
                spelling: Spelling::Bare | Spelling::Bracketed,
                ..
            } = node.kind
            {
                used[word.index()] = true;
            }
        }
        let heads = self.rules().iter().map(|rule| rule.head);
        let heads: rustc_hash::FxHashSet<Name> = heads.collect();
        3 * heads.iter().filter(|head| used[head.index()]).count() >= heads.len()
    }
}
