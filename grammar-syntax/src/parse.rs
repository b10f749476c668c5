//! Text to tree: choose the dialect, lay out the lines, then parse rule by rule.

use std::sync::Arc;

use lalrpop_util::ParseError;

use crate::Bracket;
use crate::builder::{Builder, Items};
use crate::chars::{bracketed_name_len, opens_name, primed_name_len};
use crate::detect::{self, SAMPLE_BYTES, Statistics, Survey};
use crate::dialect::{Arrows, Stated, Weights};
use crate::layout::start::leading_weight_len;
use crate::layout::{Item, RuleLines, layout, notes};
use crate::lexer::{Kind, Lexer, Token};
use crate::rule::RuleParser;
use crate::{Key, Note, conformance};

use crate::pieces::{Pieces, Run};
use crate::tree::Parts;
use crate::{
    Dialect, Hints, LineShape, MAX_NESTING, Names, Notation, Problem, ProblemKind, Rule, Span,
    Spelling, Tree, UnreadName, doubts, is_compact_name, settings,
};

impl Tree {
    /// `forced_notation` overrides both detection and the file's own setting.
    ///
    /// Offsets are 32 bits wide, so the text must be shorter than 2 GiB.
    pub fn parse(text: &str, forced_notation: Option<Notation>) -> Self {
        Self::parse_with(text, &Hints::of_notation(forced_notation))
    }

    /// Like [`Self::parse`], with all that the caller knows of the text.
    pub fn parse_with(text: &str, hints: &Hints) -> Self {
        let choice = detect::choose(text, hints);
        Self {
            first_reading: Some(choice.first_reading),
            ..(choice.tree).unwrap_or_else(|| Self::read(text, hints, choice.stated))
        }
    }

    /// The tree under these settings.
    pub(crate) fn read(text: &str, hints: &Hints, stated: Stated) -> Self {
        let mut frame = stated.frame();
        let mut items = layout(text, &frame);
        if frame.arrows == Arrows::Usual && !items.iter().any(|item| matches!(item, Item::Rule(_)))
        {
            frame.arrows = Arrows::Weak;
            items = layout(text, &frame);
        }
        let header = notes::find(text, &mut items, &frame, SAMPLE_BYTES);
        let statistics = Statistics::of(text, &items, &frame);
        let terminals = header.iter().filter(|it| it.key == Key::Terminals);
        let declared = Stated(terminals.map(|it| (it.key, it.value.clone())).collect());
        let survey = Survey::default();
        let dialect = detect::complete(
            &frame,
            &stated.followed_by(&declared),
            &statistics,
            &survey,
            hints,
            || text.into(),
        );
        let mut names = Arc::<Names>::default();
        let (run, mut parts) = parse_items(text, &items, &dialect, &mut names);
        Arc::make_mut(&mut names).settle();
        if !header.is_empty() {
            let states_start = parts.settings.iter().any(|it| it.key == Key::Start);
            parts.settings.extend(
                header
                    .into_iter()
                    .filter(|it| it.key != Key::Start || !states_start),
            );
            parts
                .settings
                .sort_by_key(|setting| setting.value_span.start);
        }
        Self {
            dialect: Arc::new(dialect),
            frame: Arc::new(frame),
            hints: Arc::new(hints.clone()),
            stated: Arc::new(stated),
            statistics,
            survey: Arc::new(survey),
            names,
            pieces: Arc::new(Pieces::new(run, text.len())),
            parts: Arc::new(parts),
            first_reading: None,
        }
    }
}

pub(crate) fn parse_items(
    text: &str,
    items: &[Item],
    dialect: &Dialect,
    names: &mut Arc<Names>,
) -> (Run, Parts) {
    let mut builder = Builder {
        text,
        dialect,
        names,
        run: Run::default(),
        parts: Parts::default(),
        made_up_names: Vec::new(),
        caseless_names: Default::default(),
    };
    if dialect.ignores_case() {
        // A name is shown as its first head spells it.
        for item in items {
            if let Item::Rule(rule) = item {
                builder.name(rule.head, Spelling::Bare);
            }
        }
    }
    builder.run.rules.reserve(items.len());
    builder.run.alternatives.reserve(items.len());
    builder.run.nodes.reserve(2 * items.len());
    let mut lexer = Lexer::new(dialect);
    for &item in items {
        let parts = &mut builder.parts;
        match item {
            Item::Rule(lines) => parse_rule(&mut builder, &mut lexer, lines),
            Item::Comment(span) => parts.comments.push(span),
            Item::Note(span, kind) => {
                parts.comments.push(span);
                parts.notes.push(Note { span, kind });
            }
            Item::UnclosedComment(span) => {
                parts.comments.push(span);
                let span = Span {
                    end: span.start + 2,
                    ..span
                };
                parts.problems.push(Problem {
                    span,
                    kind: ProblemKind::UnclosedComment,
                });
            }
            Item::Directive(span) => {
                settings::read_directive(text, span, &mut parts.settings, &mut parts.problems)
            }
            Item::Stray(span, kind) => {
                parts.problems.push(Problem { span, kind });
                if let ProblemKind::NotARule(LineShape::NoArrow | LineShape::WeakArrow) = kind {
                    list_unread_names(&mut builder, &mut lexer, span);
                }
            }
        }
    }
    let (run, mut parts) = (builder.run, builder.parts);
    for &comment in &parts.comments {
        settings::read_comment(text, comment, &mut parts.settings, &mut parts.problems);
    }
    parts
        .settings
        .sort_by_key(|setting| setting.value_span.start);
    if let Some(standard) = dialect.standard {
        conformance::check_heads(text, standard, &run.rules, &mut parts.problems);
    }
    parts.operators.sort_by_key(|operator| operator.0);
    parts.problems.sort_by_key(|problem| problem.span.start);
    (run, parts)
}

fn parse_rule(builder: &mut Builder<'_>, lexer: &mut Lexer<'_>, lines: RuleLines) {
    lexer.lex(builder.text, lines);
    builder.parts.comments.extend_from_slice(&lexer.comments);
    builder
        .parts
        .repeated_heads
        .extend_from_slice(&lexer.repeated_heads);
    let last = lexer.tokens[lexer.tokens.len() - 1];
    let terminated = last.kind == Kind::Terminator;
    let tokens = &lexer.tokens[..lexer.tokens.len() - usize::from(terminated)];
    let span = Span {
        start: lines.start,
        end: lexer.end,
    };
    builder.made_up_names.clone_from(&lexer.made_up_names);

    let (notation, head_text) = (builder.dialect.notation, &builder.text[lines.head.range()]);
    if notation == Notation::Compact
        && !builder.dialect.is_latex()
        && !is_compact_name(head_text)
        && !builder.dialect.whole_names.contains(head_text)
    {
        let kind = ProblemKind::NotARule(LineShape::SeveralSymbols);
        return builder.parts.problems.push(Problem {
            span: lines.head,
            kind,
        });
    }
    let bracketed = notation == Notation::Bnf && head_text.starts_with(opens_name);
    let head = builder.name(
        lines.head,
        if bracketed {
            Spelling::Bracketed
        } else {
            Spelling::Bare
        },
    );

    let (first_alternative, first_node) = (builder.run.alternatives.len(), builder.run.nodes.len());
    let operators = builder.parts.operators.len();
    let error = lexical_error(tokens)
        .or_else(|| {
            let stream = tokens
                .iter()
                .map(|token| (token.span.start, token.kind, token.span.end));
            RuleParser::new()
                .parse(builder, stream)
                .err()
                .map(|error| explain(error, tokens))
        })
        .or_else(|| take_leading_weight(builder, lines, first_alternative));
    if let Some(problem) = error {
        builder.parts.problems.push(problem);
        builder.run.alternatives.truncate(first_alternative);
        builder.run.nodes.truncate(first_node);
        builder.parts.operators.truncate(operators);
        list_symbols(builder, tokens);
    } else {
        let (text, dialect, problems) =
            (builder.text, builder.dialect, &mut builder.parts.problems);
        doubts::find(text, dialect, lines, lexer, problems);
        if let Some(standard) = dialect.standard {
            conformance::check_rule(text, standard, lines.head, tokens, problems);
        }
    }
    builder.run.rules.push(Rule {
        span,
        head,
        head_span: lines.head,
        arrow: lines.arrow,
        terminated,
        broken: error.is_some(),
        alternatives: first_alternative as u32..builder.run.alternatives.len() as u32,
    });
}

/// Gives the number before the head to the rule's alternative, which must be its only one.
fn take_leading_weight(
    builder: &mut Builder<'_>,
    lines: RuleLines,
    first: usize,
) -> Option<Problem> {
    let start = lines.start as usize;
    if builder.dialect.weights != Weights::Before || lines.start == lines.head.start {
        return None;
    }
    let span = Span::new(start, start + leading_weight_len(&builder.text[start..]));
    match &mut builder.run.alternatives[first..] {
        [only] if only.weight.is_none() => only.weight = Some(span),
        _ => {
            return Some(Problem {
                span,
                kind: ProblemKind::MisplacedWeight,
            });
        }
    }
    None
}

/// An error token, or nesting past the limit. Each operator after another is a level too.
fn lexical_error(tokens: &[Token]) -> Option<Problem> {
    let (mut depth, mut repeats, mut differences) = (0usize, 0, 0);
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Error(kind) => {
                return Some(Problem {
                    span: token.span,
                    kind,
                });
            }
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            Kind::Minus => differences += 1,
            Kind::Repeat(_) | Kind::Count
                if matches!(tokens[index - 1].kind, Kind::Repeat(_) | Kind::Count) =>
            {
                repeats += 1
            }
            _ if depth == 0 && !matches!(token.kind, Kind::Repeat(_) | Kind::Count) => repeats = 0,
            _ => {}
        }
        if depth + repeats + differences > MAX_NESTING {
            return Some(Problem {
                span: token.span,
                kind: ProblemKind::TooDeep,
            });
        }
    }
    None
}

/// Past the lexer, only brackets and weights can be out of place.
fn explain(error: ParseError<u32, Kind, &str>, tokens: &[Token]) -> Problem {
    let stop = match error {
        ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => token.0,
        _ => u32::MAX,
    };
    let (read, unread) = tokens.split_at(tokens.partition_point(|token| token.span.start < stop));
    let mut open = Vec::new();
    for token in read {
        match token.kind {
            Kind::Open(_) => open.push(token),
            Kind::Close(_) => drop(open.pop()),
            _ => {}
        }
    }
    let mut beside = unread
        .first()
        .into_iter()
        .chain(read.last().filter(|_| !unread.is_empty()));
    let (token, kind) = match (beside.find(|token| token.kind == Kind::Weight), open.pop()) {
        (Some(weight), _) => (weight, ProblemKind::MisplacedWeight),
        (None, _) if let Some(closer) = unread.first().filter(|it| is_surplus(it, tokens)) => {
            (closer, ProblemKind::UnopenedBracket)
        }
        (None, Some(opener)) => (opener, ProblemKind::UnclosedBracket),
        (None, None) => (
            unread.first().unwrap_or(&tokens[0]),
            ProblemKind::UnopenedBracket,
        ),
    };
    Problem {
        span: token.span,
        kind,
    }
}

/// It closes a kind of bracket that the rule closes more often than it opens, and the other kinds pair up.
fn is_surplus(closer: &Token, tokens: &[Token]) -> bool {
    let count = |kind| tokens.iter().filter(|it| it.kind == kind).count();
    let brackets = [Bracket::Round, Bracket::Square, Bracket::Curly];
    brackets
        .into_iter()
        .all(|it| match closer.kind == Kind::Close(it) {
            true => count(Kind::Close(it)) > count(Kind::Open(it)),
            false => count(Kind::Close(it)) == count(Kind::Open(it)),
        })
        && matches!(closer.kind, Kind::Close(_))
}

/// Keeps a broken rule's symbols, so that they stay reachable and keep their hovers.
fn list_symbols(builder: &mut Builder<'_>, tokens: &[Token]) {
    let mut items: Option<Items> = None;
    for (index, token) in tokens.iter().enumerate() {
        let Kind::Symbol(spelling) = token.kind else {
            continue;
        };
        let span = builder.symbol(token.span, spelling);
        let is_edge = |token: &Token| matches!(token.kind, Kind::Arrow | Kind::Bar);
        if is_edge(&tokens[index - 1]) && tokens.get(index + 1).is_none_or(is_edge) {
            builder.close_sequence(span, Some(Items::one(span)));
        }
        items = Some(items.map_or(Items::one(span), |items| items.and(span)));
    }
    builder.alternative(tokens[0].span, items, None);
}

fn list_unread_names(builder: &mut Builder<'_>, lexer: &mut Lexer<'_>, line: Span) {
    let text = &builder.text[line.range()];
    let (length, spelling) = match bracketed_name_len(text) {
        Some(length) if builder.dialect.notation == Notation::Bnf => (length, Spelling::Bracketed),
        // The dash of a half-typed arrow is no part of the name.
        _ => (
            text[..primed_name_len(text)].trim_end_matches('-').len(),
            Spelling::Bare,
        ),
    };
    if length == 0 {
        return;
    }
    let head = Span::new(line.start as usize, line.start as usize + length);
    lexer.lex(
        builder.text,
        RuleLines {
            head,
            arrow: Span::empty(head.end),
            end: line.end,
            ..RuleLines::default()
        },
    );
    builder.made_up_names.clear();
    let rest = lexer.tokens.iter().filter_map(|token| match token.kind {
        Kind::Symbol(spelling @ (Spelling::Bare | Spelling::Bracketed)) => {
            Some((token.span, spelling))
        }
        _ => None,
    });
    for (span, spelling) in [(head, spelling)].into_iter().chain(rest) {
        let (word, is_head) = (builder.name(span, spelling), span == head);
        builder.parts.unread_names.push(UnreadName {
            span,
            word,
            is_head,
        });
    }
}
