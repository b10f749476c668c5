//! Semantic tokens: how the text was read, piece by piece.

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::{Rule, Span};

use crate::document::Snapshot;
use crate::document::occurrences;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub span: Span,
    pub kind: Kind,
    pub is_definition: bool,
    /// A nonterminal that is useless or undefined.
    pub is_dead: bool,
    pub is_nullable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Nonterminal,
    Terminal,
    /// ε and `%start`.
    Keyword,
    Operator,
    Comment,
    Weight,
    Setting,
}

/// The tokens of the rules and comments that meet `window`, in order. Only a comment spans lines.
pub fn tokens(snapshot: &Snapshot, window: Span) -> Vec<Token> {
    let tree = &snapshot.tree;
    if !snapshot.model.is_grammar {
        return Vec::new();
    }
    let rules = meeting(tree.rules(), window, |rule| rule.span);
    let window = rules
        .first()
        .zip(rules.last())
        .map_or(window, |(first, last)| Span {
            start: window.start.min(first.span.start),
            end: window.end.max(last.span.end),
        });
    let mut tokens = Vec::new();
    for rule in rules {
        rule_tokens(snapshot, rule, &mut tokens);
    }
    let comments = meeting(tree.comments(), window, |&comment| comment);
    let settings = meeting(tree.settings(), window, |setting| setting.line);
    let is_setting = |comment: &Span| settings.binary_search_by_key(comment, |it| it.line).is_ok();
    tokens.extend(
        comments
            .iter()
            .filter(|it| !is_setting(it))
            .map(|&it| Token::plain(it, Kind::Comment)),
    );
    for line in settings.chunk_by(|left, right| left.line == right.line) {
        let mut rest = line[0].line;
        let is_directive = snapshot.text.byte(rest.start as usize) == b'%';
        let kind = if is_directive {
            Kind::Keyword
        } else {
            Kind::Setting
        };
        for named in line
            .iter()
            .filter_map(|setting| occurrences::in_setting(snapshot, setting))
        {
            let before = Span {
                end: named.span.start,
                ..rest
            };
            tokens.extend((!before.is_empty()).then(|| Token::plain(before, kind)));
            tokens.push(Token::of(snapshot, named.span, named.symbol));
            rest.start = named.span.end;
        }
        tokens.extend((!rest.is_empty()).then(|| Token::plain(rest, kind)));
    }
    tokens.sort_by_key(|token| token.span.start);
    with_operators(snapshot, rules, tokens)
}

impl Token {
    fn plain(span: Span, kind: Kind) -> Self {
        Self {
            span,
            kind,
            is_definition: false,
            is_dead: false,
            is_nullable: false,
        }
    }

    fn of(snapshot: &Snapshot, span: Span, symbol: Symbol) -> Self {
        let nonterminal = |it: Nonterminal| Self {
            is_dead: !snapshot.facts().useful.contains(it),
            is_nullable: snapshot.facts().nullable.contains(it),
            ..Self::plain(span, Kind::Nonterminal)
        };
        symbol
            .nonterminal()
            .map_or(Self::plain(span, Kind::Terminal), nonterminal)
    }
}

fn rule_tokens(snapshot: &Snapshot, rule: &Rule, tokens: &mut Vec<Token>) {
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    if let Some(head) = model.nonterminal_of(rule.head) {
        let repeated = meeting(tree.repeated_heads(), rule.span, |&span| span);
        let heads = [&rule.head_span].into_iter().chain(repeated);
        tokens.extend(heads.map(|&span| Token {
            is_definition: true,
            ..Token::of(snapshot, span, head.into())
        }));
    }
    tokens.push(Token::plain(rule.arrow, Kind::Operator));
    for alternative in tree.alternatives(rule) {
        let symbols = &model.node_symbols()[alternative.node_indices()];
        for (node, symbol) in tree.nodes(alternative).iter().zip(symbols) {
            if node.is_symbol() {
                let epsilon = Token::plain(node.span, Kind::Keyword);
                tokens
                    .push(symbol.map_or(epsilon, |symbol| Token::of(snapshot, node.span, symbol)));
            }
        }
        tokens.extend(
            alternative
                .weight
                .map(|weight| Token::plain(weight, Kind::Weight)),
        );
    }
}

/// In a rule that was read, whatever is no other token and no space is an operator.
fn with_operators(snapshot: &Snapshot, rules: &[Rule], known: Vec<Token>) -> Vec<Token> {
    let Some(whole) = rules
        .first()
        .zip(rules.last())
        .map(|(first, last)| first.span.to(last.span))
    else {
        return known;
    };
    let text = snapshot.slice(whole);
    let mut tokens = Vec::with_capacity(known.len() + known.len() / 4);
    let mut known = known.into_iter().peekable();
    for rule in rules.iter().filter(|rule| !rule.broken) {
        let mut done = rule.span.start;
        loop {
            let next = known.next_if(|token| token.span.start < rule.span.end);
            let gap_end = next.map_or(rule.span.end, |token| token.span.start);
            let gap = (done.min(gap_end).saturating_sub(whole.start) as usize)
                ..(gap_end.saturating_sub(whole.start) as usize);
            let marks = text[gap]
                .char_indices()
                .filter(|&(_, c)| !c.is_whitespace() && !matches!(c, '\u{FEFF}' | '\u{200B}'));
            tokens.extend(marks.map(|(at, c)| {
                let start = done as usize + at;
                Token::plain(Span::new(start, start + c.len_utf8()), Kind::Operator)
            }));
            let Some(next) = next else { break };
            done = done.max(next.span.end);
            tokens.push(next);
        }
    }
    tokens.extend(known);
    tokens
}

/// The items, ordered by position, that overlap or touch `window`.
fn meeting<T>(items: &[T], window: Span, span: impl Fn(&T) -> Span) -> &[T] {
    let items = &items[items.partition_point(|item| span(item).end < window.start)..];
    &items[..items.partition_point(|item| span(item).start <= window.end)]
}
