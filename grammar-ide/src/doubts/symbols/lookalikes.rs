//! The net beneath the special cases: plain symbols that look like syntax which was not read.

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::{Key, Lookalike, ProblemKind, Span, is_compact_name, lookalike};

use crate::document::Snapshot;
use crate::doubts::terminals::{excerpt, is_declared_terminal};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// What stands in square brackets when they are an index or a size.
const INDEX_WORDS: [&str; 9] = [
    "exp", "num", "int", "index", "const", "size", "digit", "dim", "cte",
];

macro_rules! kind {
    ($what:literal, $settlements:expr) => {
        Kind {
            code: DOUBTFUL_READING,
            message: |snapshot, doubt| {
                let text = excerpt(snapshot, doubt);
                format!(
                    concat!("`{}` is read as it stands, but looks like ", $what),
                    text
                )
            },
            settlements: $settlements,
        }
    };
}

static GROUP: Kind = kind!("EBNF", |snapshot, doubt| ebnf(snapshot, doubt, "bare"));
/// Whoever writes empty alternatives has little use for EBNF.
static BRACKETS: Kind = kind!("EBNF", |snapshot, doubt| {
    let mut ways = ebnf(snapshot, doubt, "bare");
    // One setting would turn every bracket of the file into an operator.
    ways[0].needs_consent = true;
    if snapshot
        .grammar()
        .productions()
        .any(|it| it.body.is_empty() && !snapshot.model.is_helper(it.head))
    {
        ways.reverse();
    }
    ways
});
static REPETITION: Kind = kind!("EBNF's repetition", |snapshot, doubt| ebnf(
    snapshot, doubt, "postfix"
));
static CLASS: Kind = kind!("a character class", |snapshot, doubt| {
    let read = Settlement::setting(
        snapshot,
        "Read square brackets as character classes",
        "classes=yes",
    );
    let mut ways = Vec::from_iter(
        [read]
            .into_iter()
            .chain(Settlement::quote(snapshot, doubt.span)),
    );
    // `[else]` is likelier an option.
    let text = snapshot.slice(doubt.span);
    let word = text.trim_matches(['[', ']']);
    if word.bytes().all(|it| it.is_ascii_lowercase())
        && !word.as_bytes().is_sorted()
        && word.contains(['a', 'e', 'o'])
    {
        ways.insert(
            0,
            ebnf(snapshot, doubt, "bare").remove(0).only_if_sure(false),
        );
    }
    ways
});
static RANGE: Kind = kind!("a range, which is written `[a-z]`", quote);
static REGEX: Kind = kind!(
    "a regular expression, which is written between slashes",
    |snapshot, doubt| {
        let span = whole_pattern(snapshot, doubt.span);
        let enclosed = format!(
            "/{}/",
            snapshot
                .slice(span)
                .trim_start_matches('^')
                .trim_end_matches('$')
        );
        let enclose = Settlement::edit("Put it between slashes", Edit::replace(span, enclosed));
        [enclose]
            .into_iter()
            .chain(Settlement::quote(snapshot, doubt.span))
            .collect()
    }
);
static ACTION: Kind = kind!("an action or a note", |snapshot, _| vec![
    Settlement::setting(
        snapshot,
        "Keep the braces at the end of an alternative like a comment",
        "actions=yes"
    ),
    Settlement::setting(snapshot, "Keep reading braces as symbols", "actions=no"),
]);
static WEIGHT: Kind = kind!("a weight or a label", |snapshot, doubt| {
    let text = snapshot.slice(doubt.span);
    let example = text.replacen(grammar_syntax::weight_number(&text), "0.5", 1);
    let is_last = snapshot
        .alternative_at(doubt.span.start)
        .is_some_and(|it| snapshot.tree.all_alternatives()[it].span.end == doubt.span.end);
    let read = Settlement::setting(
        snapshot,
        "Read such numbers as weights",
        &format!("weights={example}"),
    );
    let keep = Settlement::setting(snapshot, "Keep reading them as symbols", "weights=[0.5]");
    let can_be_read = is_last && Key::Weights.choices().contains(&&*example);
    let reading = can_be_read.then_some(read).into_iter();
    reading
        .chain(numbers_as_comments(snapshot))
        .chain([keep])
        .collect()
});

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let tree = &snapshot.tree;
    let is_stated = |key| tree.stated(key).next().is_some();
    let mut found: Vec<(Span, Lookalike)> = Vec::new();
    for problem in tree.problems() {
        if let ProblemKind::UnreadSyntax(kind) = problem.kind {
            found.push((problem.span, kind));
        }
    }
    found.extend(undefined_lookalikes(snapshot));
    let numbers = final_numbers(snapshot).unwrap_or_default();
    found.extend(numbers.first().map(|&span| (span, Lookalike::Weight)));

    found.extend(final_braces(snapshot).map(|span| (span, Lookalike::Action)));
    // One setting settles all of a kind, so the first stands for the rest.
    let mut settled: Vec<_> = [Key::Ebnf, Key::Actions, Key::Weights]
        .into_iter()
        .filter(|&key| is_stated(key))
        .collect();
    for (span, kind) in found {
        let (kind, key): (&'static Kind, _) = match kind {
            Lookalike::Brackets
                if settled.contains(&Key::Ebnf) || are_terminals(snapshot, span) =>
            {
                continue;
            }
            Lookalike::Group => (&GROUP, Some(Key::Ebnf)),
            Lookalike::Brackets => (&BRACKETS, Some(Key::Ebnf)),
            Lookalike::Repetition => (&REPETITION, Some(Key::Ebnf)),
            Lookalike::Action => (&ACTION, Some(Key::Actions)),
            Lookalike::Weight => (&WEIGHT, Some(Key::Weights)),
            Lookalike::Class => (&CLASS, None),
            Lookalike::Range => (&RANGE, None),
            _ => (&REGEX, None),
        };
        let text = snapshot.slice(span);
        let is_head = snapshot
            .symbol_named(&text)
            .and_then(Symbol::nonterminal)
            .is_some_and(|it| snapshot.grammar().has_rules(it));
        if !key.is_some_and(|key| settled.contains(&key))
            && !is_head
            && !is_declared_terminal(snapshot, &text)
        {
            doubts.push(kind.at(span));
            settled.extend(key);
        }
    }
}

/// The body of the rule if that has no space in it, or else only this part of it.
fn whole_pattern(snapshot: &Snapshot, part: Span) -> Span {
    let tree = &snapshot.tree;
    let body = tree.rule_at(part.start).and_then(|it| {
        let alternatives = tree.alternatives(&tree.rules()[it]);
        Some(alternatives.first()?.span.to(alternatives.last()?.span))
    });
    let is_pattern = |it: &Span| {
        !snapshot
            .slice(*it)
            .contains(|c: char| c.is_whitespace() || "</".contains(c))
    };
    body.filter(is_pattern).unwrap_or(part)
}

/// Where terminals are quoted, `0-9` is a name without a rule.
fn undefined_lookalikes(snapshot: &Snapshot) -> impl Iterator<Item = (Span, Lookalike)> {
    let is_undefined = |&it: &Nonterminal| {
        snapshot.tree.dialect().quotes_terminals() && !snapshot.grammar().has_rules(it)
    };
    let undefined = snapshot.named().filter(is_undefined);
    undefined.filter_map(|it| {
        Some((
            snapshot.model.first_span(it),
            lookalike(snapshot.written_name(it)?)?,
        ))
    })
}

/// Only if each ends its line.
fn numbers_as_comments(snapshot: &Snapshot) -> Option<Settlement> {
    let marker = format!("{} label ", snapshot.tree.dialect().comment_marker());
    let edits = final_numbers(snapshot)?.into_iter().map(|span| {
        let rest = Span {
            start: span.end,
            end: snapshot.line_end(span.end),
        };
        snapshot
            .slice(rest)
            .trim()
            .is_empty()
            .then(|| Edit::insert(span.start, &marker))
    });
    Some(Settlement::edits(
        "Make each a comment",
        edits.collect::<Option<_>>()?,
    ))
}

/// The numbers that end every alternative, unless they also stand elsewhere.
fn final_numbers(snapshot: &Snapshot) -> Option<Vec<Span>> {
    let (mut numbers, mut bodies) = (Vec::new(), Vec::new());
    for alternative in snapshot.tree.all_alternatives() {
        let text = snapshot.slice(alternative.span);
        let (body, number) = text.rsplit_once(char::is_whitespace)?;
        // Also `(1)`, `1/3`, `0,5` and `70%`.
        let digits = number
            .trim_start_matches(['(', '['])
            .trim_end_matches([')', ']', '%']);
        let is_number = digits.replacen(['/', ','], ".", 1).parse::<f64>().is_ok();
        let is_paired = number.starts_with(['(', '[']) == number.ends_with([')', ']']);
        (is_number && is_paired && digits.starts_with(|c: char| c.is_ascii_digit() || c == '.'))
            .then_some(())?;
        numbers.push((
            Span {
                start: alternative.span.end - number.len() as u32,
                ..alternative.span
            },
            number.to_owned(),
        ));
        bodies.push(body.to_owned());
    }
    let are_ones = numbers.len() > 3 && numbers.iter().all(|(_, number)| number == "1");
    let are_bits = !are_ones
        && numbers
            .iter()
            .all(|(_, number)| number == "0" || number == "1");
    let is_symbol_too = bodies
        .iter()
        .flat_map(|body| body.split_whitespace())
        .any(|word| word == numbers[0].1);
    (numbers.len() > 1 && !are_bits && !is_symbol_too)
        .then(|| numbers.iter().map(|it| it.0).collect())
}

/// The first of the braces that end most alternatives, as their FIRST sets do.
fn final_braces(snapshot: &Snapshot) -> Option<Span> {
    let tree = &snapshot.tree;
    if tree.dialect().has_strict_ebnf() {
        return None;
    }
    let braces = tree.all_alternatives().iter().filter_map(|alternative| {
        let text = snapshot.slice(alternative.span);
        let at = text.strip_suffix('}')?.rfind(" {")? + 1;
        Some(Span {
            start: alternative.span.start + at as u32,
            ..alternative.span
        })
    });
    let braces: Vec<_> = braces.collect();
    braces
        .first()
        .copied()
        .filter(|_| braces.len() > 3 && 3 * braces.len() > 2 * tree.all_alternatives().len())
}

/// The brackets hold what nobody would repeat or leave out with them: a list, or an index.
pub(in crate::doubts) fn are_terminals(snapshot: &Snapshot, span: Span) -> bool {
    let Some(index) = snapshot.alternative_at(span.start) else {
        return true;
    };
    let (grammar, alternative) = (snapshot.grammar(), &snapshot.tree.all_alternatives()[index]);
    let nodes = snapshot
        .tree
        .nodes(alternative)
        .iter()
        .zip(&snapshot.model.node_symbols()[alternative.node_indices()]);
    let inside: Vec<_> = nodes
        .filter(|(node, _)| span.start < node.span.start && node.span.end < span.end)
        .filter_map(|it| *it.1)
        .collect();
    let is_list = |it: Nonterminal| {
        let recurs = |head: Nonterminal| {
            grammar.alternatives(head).any(|production| {
                production.body.contains(&head.into()) || production.body.contains(&it.into())
            })
        };
        let mut tails = grammar
            .alternatives(it)
            .filter_map(|production| production.body.last()?.nonterminal());
        snapshot.facts().nullable.contains(it)
            || recurs(it)
            || tails.any(|tail| snapshot.facts().nullable.contains(tail))
    };
    let is_index = |symbol: &Symbol| {
        let name = snapshot.name(*symbol).to_lowercase();
        name.len() == 1 || INDEX_WORDS.iter().any(|word| name.contains(word))
    };
    let head = snapshot.model.rule_heads()[snapshot.tree.rule_of(index)];
    let holds_list = inside.iter().filter_map(|it| it.nonterminal()).any(is_list);
    // Whoever writes one alternative a line writes no EBNF.
    let is_plain = snapshot.style().rule_per_alternative || is_compact_name(&snapshot.name(head));
    (is_plain && !snapshot.tree.dialect().ebnf)
        || match snapshot.slice(span).starts_with('{') {
            true => holds_list,
            false => {
                (span == alternative.span && holds_list)
                    || (span.start > alternative.span.start
                        && inside.len() == 1
                        && inside.iter().all(is_index))
            }
        }
}

fn ebnf(snapshot: &Snapshot, _: &Doubt, operators: &str) -> Vec<Settlement> {
    let notation = snapshot.tree.dialect().name();
    vec![
        Settlement::setting(
            snapshot,
            "Read the file as EBNF",
            &format!("notation={notation} ebnf={operators}"),
        ),
        Settlement::setting(
            snapshot,
            "Keep reading brackets and marks as terminals",
            "ebnf=no",
        )
        .confirming(),
    ]
}

fn quote(snapshot: &Snapshot, doubt: &Doubt) -> Vec<Settlement> {
    Vec::from_iter(Settlement::quote(snapshot, doubt.span))
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_likeliest;

    #[test]
    fn a_pattern_is_enclosed_whole() {
        let file = |body| format!("top -> reg | top , reg\nreg -> {body}\n");
        check_likeliest(&file("r[0-7]"), &file("/r[0-7]/"));
        check_likeliest(&file("(\\d+|x)i"), &file("/(\\d+|x)i/"));
    }
}
