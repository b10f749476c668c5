//! A parsed file, in arrays ordered by position.
//!
//! Nothing nests in memory, so no depth of brackets can overflow the stack.

use std::ops::Range;
use std::sync::Arc;

use crate::detect::{Statistics, Survey};
use crate::dialect::{Arrows, Stated};
use crate::pieces::{Extent, Pieces};
use crate::{Dialect, Hints, Key, Name, Names, Notation, Operator, Problem, Setting, Span};

/// The rules, comments, settings and problems of a text. It holds spans into the text, not the text.
#[derive(Clone, Debug)]
pub struct Tree {
    pub(crate) dialect: Arc<Dialect>,
    pub(crate) hints: Arc<Hints>,
    /// The settings of the dialect, from the user and from detection.
    pub(crate) stated: Arc<Stated>,
    /// The dialect that the text was laid out in.
    pub(crate) frame: Arc<Dialect>,
    pub(crate) statistics: Statistics,
    pub(crate) survey: Arc<Survey>,
    pub(crate) names: Arc<Names>,
    pub(crate) pieces: Arc<Pieces>,
    pub(crate) parts: Arc<Parts>,
    /// The tree of detection's sample under the user's settings alone, for the next edit there.
    pub(crate) first_reading: Option<Arc<Tree>>,
}

/// What a tree lists beside its rules.
#[derive(Clone, Debug, Default)]
pub(crate) struct Parts {
    pub(crate) repeated_heads: Vec<Span>,
    pub(crate) comments: Vec<Span>,
    pub(crate) notes: Vec<Note>,
    /// By the span of their nodes.
    pub(crate) operators: Vec<(Span, Operator)>,
    pub(crate) settings: Vec<Setting>,
    pub(crate) problems: Vec<Problem>,
    pub(crate) unread_names: Vec<UnreadName>,
}

/// A head with its alternatives. A head may have several rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// From the head, or the number or weight before it, to the last token; a trailing comment is outside.
    pub span: Span,
    /// The name of the nonterminal that it defines.
    pub head: Name,
    /// With its angle brackets.
    pub head_span: Span,
    /// Empty in a dialect without arrows.
    pub arrow: Span,
    /// The span's last byte is the file's terminator.
    pub terminated: bool,
    /// It has a syntax error, and one alternative that only lists its symbols.
    pub broken: bool,
    pub(crate) alternatives: Range<u32>,
}

/// One body of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alternative {
    /// Without the weight. With no symbols: empty, just after the arrow or bar.
    pub span: Span,
    /// With its brackets. It stands after the symbols, or before the head of the rule.
    pub weight: Option<Span>,
    pub(crate) nodes: Range<u32>,
}

/// Text among the rules that is no rule, and is kept like a comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// Its text, which is also among the [comments](Tree::comments).
    pub span: Span,
    /// Why the text was taken for no rule.
    pub kind: NoteKind,
}

/// The part that a [`Note`] plays in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoteKind {
    /// A heading, or prose.
    Title,
    /// A list of symbols, the start symbol, or a line of a 4-tuple.
    Header,
    /// A divider, the braces round the rules, or LaTeX's environment.
    Frame,
}

/// A name on a line that may be a rule whose arrow is still to be typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnreadName {
    /// The name alone, not its line.
    pub span: Span,
    /// [`Tree::names`] has its text.
    pub word: Name,
    /// It is the first of its line.
    pub is_head: bool,
}

/// An alternative's nodes are in postfix order, so a stack evaluates them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    /// With the nodes inside it.
    pub span: Span,
    /// Also tells how many of the nodes before it are its parts.
    pub kind: NodeKind,
}

/// A symbol, or a piece of EBNF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    /// A terminal, a nonterminal or ε: [`Roles`](crate::Roles) tells which.
    /// It is `alone` if it is a whole alternative or a whole choice of a group.
    Symbol {
        /// [`Tree::names`] has its text.
        word: Name,
        /// Its quotes or brackets, which bear on its role.
        spelling: Spelling,
        /// Nothing stands beside it.
        alone: bool,
    },
    /// One choice of a group, made of the last `items` items.
    Choice {
        /// How many items it has.
        items: u32,
    },
    /// An item made of the last `choices` choices.
    ///
    /// A difference `A - B` also arrives as a round group of `A` and `B`, though it does not mean
    /// `(A | B)`. [`Tree::operator`] tells the two apart.
    Group {
        /// What encloses it.
        bracket: Bracket,
        /// How many choices it has.
        choices: u32,
    },
    /// An item made of the last item.
    ///
    /// A count such as `x{2,3}` also arrives as a [`Repeat::Star`], though it does not mean `x*`.
    /// [`Tree::operator`] gives its bounds.
    Repeat(Repeat),
}

/// How a symbol is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    /// Without quotes or brackets.
    Bare,
    /// In quotes of any kind.
    Quoted,
    /// `<name>` in BNF.
    Bracketed,
    /// `[0-9]`, `"a".."z"`, `%x20`, `/\d+/` or `? any ?`: a terminal that may stand for many words.
    Class,
}

/// What encloses a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bracket {
    /// Exactly once.
    Round,
    /// Optional.
    Square,
    /// Any number of times.
    Curly,
}

/// An operator after an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeat {
    /// `?`
    Optional,
    /// `*`
    Star,
    /// `+`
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

    /// With the weight, if that follows it.
    pub fn span_with_weight(&self) -> Span {
        let after = self.weight.filter(|weight| weight.start >= self.span.start);
        after.map_or(self.span, |weight| self.span.to(weight))
    }
}

impl Node {
    /// It is no piece of EBNF.
    #[inline]
    pub fn is_symbol(&self) -> bool {
        matches!(self.kind, NodeKind::Symbol { .. })
    }
}

impl Tree {
    /// How the text was read.
    pub fn dialect(&self) -> &Dialect {
        &self.dialect
    }

    /// The notation that the text was read in, whether detected or asked for.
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
        self.dialect.arrows == Arrows::Weak
    }

    /// The text of each [`Name`] in this tree.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// In the order of the text, as are all lists here.
    pub fn rules(&self) -> &[Rule] {
        &self.pieces.flat().rules
    }

    /// The alternatives of one rule; there is at least one.
    #[inline]
    pub fn alternatives(&self, rule: &Rule) -> &[Alternative] {
        &self.pieces.flat().alternatives[rule.alternative_indices()]
    }

    /// The nodes of one alternative, in postfix order.
    #[inline]
    pub fn nodes(&self, alternative: &Alternative) -> &[Node] {
        &self.pieces.flat().nodes[alternative.node_indices()]
    }

    /// The alternatives of every rule.
    pub fn all_alternatives(&self) -> &[Alternative] {
        &self.pieces.flat().alternatives
    }

    /// The nodes of every alternative.
    pub fn all_nodes(&self) -> &[Node] {
        &self.pieces.flat().nodes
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

    /// Weights stand before the heads, so a rule has one alternative.
    pub fn has_leading_weights(&self) -> bool {
        self.dialect.weights == crate::dialect::Weights::Before
    }

    /// Some alternative has a weight.
    pub fn has_weights(&self) -> bool {
        self.pieces.weights > 0
    }

    /// The `E` of a line `E | x` that continues a rule of `E`.
    pub fn repeated_heads(&self) -> &[Span] {
        &self.parts.repeated_heads
    }

    /// With their markers; those inside rules too, and the [notes](Self::notes).
    pub fn comments(&self) -> &[Span] {
        &self.parts.comments
    }

    /// The comments that have no marker.
    pub fn notes(&self) -> &[Note] {
        &self.parts.notes
    }

    /// The count or the difference that the node stands for. None if its kind says all.
    pub fn operator(&self, node: &Node) -> Option<Operator> {
        let operators = &self.parts.operators;
        let found = operators[operators.binary_search_by_key(&node.span, |it| it.0).ok()?].1;
        // A choice of one item has that item's span.
        matches!(node.kind, NodeKind::Repeat(_) | NodeKind::Group { .. }).then_some(found)
    }

    /// The comments that start within the span.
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

    /// The settings with this key.
    pub fn settings_of(&self, key: Key) -> impl DoubleEndedIterator<Item = &Setting> {
        self.settings()
            .iter()
            .filter(move |setting| setting.key == key)
    }

    /// Errors and doubts.
    pub fn problems(&self) -> &[Problem] {
        &self.parts.problems
    }

    /// The names on lines that may be unfinished rules.
    pub fn unread_names(&self) -> &[UnreadName] {
        &self.parts.unread_names
    }

    /// None if the whole text was read.
    pub fn first_error(&self) -> Option<&Problem> {
        self.problems()
            .iter()
            .find(|problem| problem.kind.is_error())
    }

    /// The index of the last rule that starts at or before `offset`.
    pub fn rule_before(&self, offset: u32) -> Option<usize> {
        self.pieces
            .count_rules(offset, |rule| rule.span.start)
            .checked_sub(1)
    }

    /// The index of the rule whose span holds or ends at `offset`.
    pub fn rule_at(&self, offset: u32) -> Option<usize> {
        self.rule_before(offset)
            .filter(|&index| offset <= self.rule(index).span.end)
    }

    /// The index of the rule that owns this one of [`Tree::all_alternatives`].
    pub fn rule_of(&self, alternative: usize) -> usize {
        self.pieces
            .count_rules(alternative as u32, |rule| rule.alternatives.end)
    }
}

/// After a reparse, the first call for a slice of rules, alternatives or nodes copies them all.
/// These methods do not, so they are the ones to call on every keystroke.
#[doc(hidden)]
impl Tree {
    pub fn extent(&self) -> Extent {
        self.pieces.extent
    }

    #[inline]
    pub fn rule(&self, index: usize) -> Rule {
        self.pieces.rule(index)
    }

    #[inline]
    pub fn alternative(&self, index: usize) -> Alternative {
        self.pieces.alternative(index)
    }

    #[inline]
    pub fn node(&self, index: usize) -> Node {
        self.pieces.node(index)
    }

    /// A tree with only these rules, which keep their spans. Indices count from the first of them.
    pub fn excerpt(&self, rules: Range<usize>) -> Self {
        let run = self.pieces.excerpt(rules);
        Self {
            pieces: Arc::new(Pieces::new(run, self.extent().bytes as usize)),
            ..self.clone()
        }
    }

    /// The slices exist.
    pub fn is_flat(&self) -> bool {
        self.pieces.is_flat()
    }

    /// Some alternative has a difference, `A - B`.
    pub fn has_differences(&self) -> bool {
        let mut operators = self.parts.operators.iter();
        operators.any(|it| matches!(it.1, Operator::Difference(_)))
    }
}
