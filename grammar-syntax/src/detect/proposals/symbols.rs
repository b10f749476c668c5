//! Signs that the bodies hold other symbols and operators than was thought.

use rustc_hash::FxHashSet;

use super::{Evidence, Proposal, propose};
use crate::chars::{is_space, name_len, skip_spaces, unbracketed};
use crate::detect::score::is_glued;
use crate::lexer::quoted_len;
use crate::lexer::standards::gbnf_escape;
use crate::{Key, Lookalike, NodeKind, Notation, ProblemKind, Span, Spelling, is_compact_name};

fn lookalikes(evidence: &Evidence<'_>, kind: Lookalike) -> usize {
    evidence.problems(ProblemKind::UnreadSyntax(kind))
}

/// Commas stand between nearly all symbols, and terminals have quotes.
pub(super) fn commas(evidence: &Evidence<'_>) -> Option<Proposal> {
    let (tree, mut with, mut without) = (evidence.tree, 0, 0);
    let has_comma = |symbol: &str| {
        symbol.contains(',') && !symbol.starts_with(['"', '\'', '[', '/', '?', '<'])
            || symbol.ends_with(',')
    };
    for alternative in tree.all_alternatives() {
        let symbols: Vec<_> = tree
            .nodes(alternative)
            .iter()
            .filter(|node| node.is_symbol())
            .map(|node| evidence.at(node.span))
            .collect();
        with += symbols.iter().filter(|it| has_comma(it)).count();
        without += symbols
            .windows(2)
            .filter(|pair| !pair.iter().any(|it| has_comma(it) || it.len() == 1))
            .count();
    }
    let proposal = propose(Key::Commas, "yes").and(Key::Ebnf, "yes").and(
        Key::Notation,
        if tree.dialect().brackets_names() {
            "bnf"
        } else {
            "quoted"
        },
    );
    let is_shown = with >= 3 && with > 2 * without && evidence.counts.quoted_terminals >= 2;
    (is_shown && !tree.dialect().commas_join)
        .then(|| proposal.shown_by(with.min(evidence.rules().len())))
}

/// `[eE]`, where no name `eE` has a rule.
pub(super) fn classes(evidence: &Evidence<'_>) -> Option<Proposal> {
    let has_class = evidence
        .symbols(Spelling::Class)
        .any(|it| it.starts_with(['[', '#']));
    let is_repeated = ["]*", "]+", "]?"]
        .iter()
        .any(|it| evidence.text.contains(it));
    let has_options = evidence.tree.all_nodes().iter().any(|node| {
        matches!(
            node.kind,
            NodeKind::Group {
                bracket: crate::Bracket::Curly,
                ..
            }
        )
    });
    let is_like_w3c = has_class || is_repeated || (evidence.arrows("::=") > 0 && !has_options);
    let has_brackets = evidence.tree.dialect().has_strict_ebnf()
        || (has_class && lookalikes(evidence, Lookalike::Class) > 0);
    (is_like_w3c && has_brackets && evidence.text.contains('['))
        .then(|| propose(Key::Classes, "yes"))
}

/// A file whose only terminals are classes has no quotes to show its notation.
pub(super) fn classes_for_quotes(evidence: &Evidence<'_>) -> Option<Proposal> {
    let has_class =
        evidence.tree.first_class().is_some() || lookalikes(evidence, Lookalike::Class) > 0;
    let proposal = propose(Key::Notation, "quoted")
        .and(Key::Classes, "yes")
        .shown_by(lookalikes(evidence, Lookalike::Class));
    (has_class && evidence.tree.notation() == Notation::Spaced).then_some(proposal)
}

/// `Char - '"'`, in a file that quotes its other punctuation.
pub(super) fn differences(evidence: &Evidence<'_>) -> Option<Proposal> {
    let marks = evidence
        .symbols(Spelling::Bare)
        .filter(|it| !it.contains(char::is_alphanumeric));
    let (minuses, others) = marks.fold((0, 0), |(minuses, others), it| {
        if it == "-" {
            (minuses + 1, others)
        } else {
            (minuses, others + 1)
        }
    });
    let is_arithmetic = evidence.problems(ProblemKind::SpacedOperator) > 0
        || evidence.rules().iter().any(|rule| {
            evidence
                .at(Span {
                    start: rule.arrow.end,
                    ..rule.span
                })
                .contains(&format!("{} -", evidence.at(rule.head_span)))
        });
    let has_ebnf_arrow = evidence.arrows("->") == 0 && evidence.tree.dialect().has_strict_ebnf();
    (minuses > others && has_ebnf_arrow && !is_arithmetic)
        .then(|| propose(Key::Difference, "yes").shown_by(1))
}

/// `<sum> ::= <num> [(+|-) <sum>]`
pub(super) fn bare_ebnf(evidence: &Evidence<'_>) -> Option<Proposal> {
    let (groups, repetitions) = (
        lookalikes(evidence, Lookalike::Group),
        lookalikes(evidence, Lookalike::Repetition),
    );
    // A `?` at the end may end a question, and `(R)*` in the rule of `R` is a regular expression.
    let is_telling = |it: &crate::Problem| {
        let after = skip_spaces(&evidence.text[it.span.end as usize..]);
        let ends_question = evidence.at(it.span).ends_with('?')
            && !evidence.at(it.span).starts_with(')')
            && (after.is_empty() || after.starts_with(['|', '\n', '\r']));
        let before = evidence.text[..it.span.start as usize].trim_end();
        let rules = evidence.rules();
        let rule = &rules[rules.partition_point(|rule| rule.span.start <= it.span.start) - 1];
        let repeats_head = before
            .strip_suffix(evidence.at(rule.head_span))
            .is_some_and(|it| it.trim_end().ends_with('('));
        !ends_question && !repeats_head
    };
    let mut repeated = evidence
        .tree
        .problems()
        .iter()
        .filter(|it| it.kind == ProblemKind::UnreadSyntax(Lookalike::Repetition));
    if groups == 0 && !repeated.any(is_telling) {
        return None;
    }
    let is_bracket_group = |it: &&crate::Problem| {
        it.kind == ProblemKind::UnreadSyntax(Lookalike::Group)
            && !evidence.at(it.span).starts_with('(')
    };
    let uses_brackets = evidence
        .tree
        .problems()
        .iter()
        .any(|it| is_bracket_group(&it));
    // Whoever writes `x*` and `x?` has no use for `{x}` and `[x]`.
    let marks_braces = ["}*", "}+", "}?"]
        .iter()
        .any(|it| evidence.text.contains(it));
    let operators = if repetitions > 0 && (!uses_brackets || marks_braces) {
        "postfix"
    } else {
        "bare"
    };
    let notation = evidence.tree.notation();
    let proposal = propose(Key::Ebnf, operators).shown_by((groups + repetitions) / 2);
    (groups + repetitions > 0 && notation != Notation::Compact && compact(evidence).is_none())
        .then(|| proposal.and(Key::Notation, notation.name()))
}

/// `write(<list>)` or `if (Cond) Stmt;`
pub(super) fn loose_punctuation(evidence: &Evidence<'_>) -> Option<Proposal> {
    let dialect = evidence.tree.dialect();
    let has_words = !dialect.ebnf && !dialect.glues_symbols() && !dialect.quotes_terminals();
    let mut terminals = evidence.symbols(Spelling::Bare);
    let proposal = propose(Key::Punctuation, "apart").and(Key::Notation, dialect.notation.name());
    (has_words && terminals.any(|it| is_glued(it, |name| evidence.is_head(name))))
        .then_some(proposal)
}

/// One `(E)` among rules that are written with spaces does not cut `id` into letters.
pub(super) fn spaced(evidence: &Evidence<'_>) -> Option<Proposal> {
    if evidence.tree.notation() != Notation::Compact || evidence.tree.dialect().is_latex() {
        return None;
    }
    let (mut glued, mut spaced, mut has_long_word) = (0, 0, false);
    for body in evidence.bodies() {
        let runs = body.split(|c: char| !c.is_alphanumeric());
        for run in runs.filter(|run| run.chars().nth(1).is_some() && !evidence.is_head(run)) {
            if !run.chars().all(char::is_lowercase) {
                return None;
            }
            has_long_word = true;
        }
        let mut words = body.split(|c| is_space(c) || c == '|');
        if words.any(|word| is_glued(word, |name| evidence.is_head(name))) {
            glued += 1;
        } else if body.split('|').any(|it| it.trim().contains(is_space)) {
            spaced += 1;
        }
    }
    let proposal = propose(Key::Notation, "spaced").and(Key::Punctuation, "apart");
    (has_long_word && glued == 1 && spaced >= 2).then(|| proposal.shown_by(evidence.rules().len()))
}

/// `S -> aSb` stays compact beside a head such as `Foo`, or while one is typed.
pub(super) fn compact(evidence: &Evidence<'_>) -> Option<Proposal> {
    let counts = evidence.counts;
    let is_mostly_compact = matches!(
        evidence.tree.notation(),
        Notation::Spaced | Notation::Quoted
    ) && counts.quoted_terminals < counts.compact_heads
        && 2 * counts.compact_heads > counts.rules;
    let glues_head = |body: &&str| {
        let words = body.split(|c: char| c.is_whitespace() || c == '|');
        words
            .filter(|word| word.len() > 1 && !evidence.is_head(word) && !is_compact_name(word))
            .any(|word| {
                let mut capitals = word.matches(char::is_uppercase).peekable();
                capitals.peek().is_some() && capitals.all(|it| evidence.is_head(it))
            })
    };
    let signs = if is_mostly_compact {
        evidence.bodies().filter(glues_head).count()
    } else {
        0
    };
    let has_two_words = |it: &crate::Alternative| {
        evidence
            .tree
            .nodes(it)
            .iter()
            .filter(|node| matches!(node.kind, NodeKind::Symbol { .. }))
            .count()
            > 1
    };
    let spaced = evidence
        .tree
        .all_alternatives()
        .iter()
        .filter(|it| has_two_words(it))
        .count();
    (signs >= 2 && spaced <= 1)
        .then(|| propose(Key::Notation, "compact").shown_by(evidence.rules().len()))
}

/// `E -> E || F`, in a file that has one alternative a line.
pub(super) fn no_separator(evidence: &Evidence<'_>) -> Option<Proposal> {
    let with_bars = evidence
        .rules()
        .iter()
        .filter(|rule| rule.alternative_indices().len() > 1)
        .count();
    let repeated = evidence
        .rules()
        .windows(2)
        .filter(|pair| pair[0].head == pair[1].head)
        .count();
    let is_shown = evidence.problems(ProblemKind::DoubleBar) > 0 && repeated >= 5 * with_bars;
    (is_shown && !evidence.tree.dialect().quotes_terminals())
        .then(|| propose(Key::Separator, "none").shown_by(with_bars))
}

/// In text `"\n"` is a line break, unless some backslash in quotes starts no escape.
/// And `'\''` may have closed by chance, at a quote further on.
pub(super) fn escapes(evidence: &Evidence<'_>) -> Option<Proposal> {
    let (tree, dialect) = (evidence.tree, evidence.tree.dialect());
    let mut with_backslash = evidence
        .symbols(Spelling::Quoted)
        .filter(|it| it.contains('\\'))
        .peekable();
    with_backslash.peek()?;
    let is_escaped = |token: &str| {
        let pieces = token.split("\\\\").flat_map(|it| it.split('\\').skip(1));
        quoted_len(token, true) == Some(token.len())
            && pieces
                .into_iter()
                .all(|it| gbnf_escape(it).is_some() || it.starts_with('\''))
    };
    if dialect.words_are_text && with_backslash.all(is_escaped) {
        return Some(propose(Key::Escapes, "all").shown_by(1));
    }
    let has_errors = tree.problems().iter().any(|it| it.kind.is_error());
    (has_errors && !dialect.escapes && evidence.counts.backslash_quotes > 0)
        .then(|| propose(Key::Escapes, "yes"))
}

/// `S ::= [a-c] - "b"` has too few quotes to be counted as quoted, but no bare terminal either.
pub(super) fn only_classes(evidence: &Evidence<'_>) -> Option<Proposal> {
    let is_bare = matches!(
        evidence.tree.notation(),
        Notation::Spaced | Notation::Compact
    );
    if !is_bare || evidence.arrows("::=") < evidence.rules().len() {
        return None;
    }
    let (mut has_quotes, mut has_set, mut has_group, mut has_minus) = (false, false, false, false);
    for mut rest in evidence.bodies() {
        while let Some(first) = rest.chars().next() {
            let near = &rest[..rest.floor_char_boundary(200)];
            let length = match first {
                '"' | '\'' => {
                    has_quotes = true;
                    quoted_len(near, false)?
                }
                '[' => {
                    let inner = &near[1..near.find(']')?];
                    has_set |= inner.starts_with('^')
                        || inner.contains("#x")
                        || inner.get(1..2) == Some("-");
                    (!inner.is_empty() && !evidence.is_head(inner.trim()))
                        .then_some(inner.len() + 2)?
                }
                _ if first.is_alphabetic() => {
                    Some(name_len(rest)).filter(|&it| it > 0 && evidence.is_head(&rest[..it]))?
                }
                ' ' if rest.starts_with(" + ") || rest.starts_with(" * ") => return None,
                _ => {
                    has_group |= first == '(';
                    has_minus |= first == '-';
                    (first.is_whitespace() || "|()?*+-.".contains(first))
                        .then_some(first.len_utf8())?
                }
            };
            rest = &rest[length..];
        }
    }
    let has_class = evidence.text.contains('[');
    let proposal = propose(Key::Notation, "quoted").and(Key::Classes, "yes");
    let proposal = if has_minus && has_quotes {
        proposal.and(Key::Difference, "yes")
    } else {
        proposal
    };
    (has_class && (has_quotes || (has_set && !has_group && !has_minus)))
        .then(|| proposal.shown_by(evidence.rules().len()))
}

/// `Sum ::= <Sum> + <Term>`: the heads lack their brackets.
pub(super) fn bracketed_uses(evidence: &Evidence<'_>) -> Option<Proposal> {
    if evidence.tree.dialect().brackets_names() || !evidence.text.contains('<') {
        return None;
    }
    let (mut bracketed, mut bare) = (0, 0);
    let heads: FxHashSet<_> = evidence
        .rules()
        .iter()
        .map(|it| evidence.at(it.head_span))
        .collect();
    for symbol in evidence.symbols(Spelling::Bare) {
        bare += usize::from(heads.contains(symbol));
        bracketed += usize::from(unbracketed(symbol).is_some_and(|it| heads.contains(it)));
    }
    (bracketed > 1 && bracketed > 3 * bare)
        .then(|| propose(Key::Notation, "bnf").shown_by(evidence.rules().len()))
}
