//! Dots that leave something out, where they could not be read as a range.

use grammar_syntax::Span;

use crate::document::Snapshot;
use crate::doubts::remarks::prose::{as_prose, brackets_as_prose};
use crate::doubts::shape::{choices, groups, rule_around};
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::replace_ends;
use crate::doubts::terminals::{bare_terminals, excerpt, is_declared_terminal, occurrences};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// `day -> mon | ... | sun`
pub(in crate::doubts) static ELLIPSIS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!("`{text}` is read as it stands, not as a range; write a class such as `[a-z]`")
    },
    settlements: |snapshot, &Doubt { span, .. }| {
        let prose =
            as_omission(snapshot, span).filter(|_| snapshot.tree.dialect().has_strict_ebnf());
        let other = as_range(snapshot, span).or(prose);
        other
            .into_iter()
            .chain(Settlement::quote(snapshot, span))
            .collect()
    },
};

static QUOTED_ELLIPSIS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        format!(
            "`{}` is read as it stands, but looks like a range",
            snapshot.slice(doubt.span)
        )
    },
    settlements: |snapshot, _| {
        let spans = quoted_ellipses(snapshot).into_iter();
        let unquoted = spans.map(|span| Edit::replace(span, "...")).collect();
        vec![
            Settlement::edits("Write each range's dots without quotes", unquoted),
            Settlement::keep_terminal(snapshot, "..."),
        ]
    },
};

/// `letter = "a" | "..."`
static OPEN_RANGE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these dots are read as a terminal, but may stand for the letters or digits that follow"
            .into()
    },
    settlements: |snapshot, doubt| {
        let edits = open_ranges(snapshot).map(|(dots, rest)| Edit::replace(dots, rest));
        vec![
            Settlement::edits("Write the rest of each range", edits.collect()).only_if_sure(false),
            Settlement::keep(snapshot, "Keep the dots", doubt.span),
        ]
    },
};

/// Quoted dots that end a choice after a letter or a digit, and the class of those after it.
fn open_ranges(snapshot: &Snapshot) -> impl Iterator<Item = (Span, String)> {
    choices(snapshot).iter().filter_map(|of| {
        let [before, dots] = of
            .sequences
            .last_chunk()?
            .each_ref()
            .map(|it| match it.items[..] {
                [only] => only.terminal(snapshot).zip(Some(only.span)),
                _ => None,
            });
        let (dots, first) = (
            dots.filter(|it| it.0 == "..." && it.1.len() > 3)?.1,
            before?.0.parse::<char>().ok()?,
        );
        let last = ['9', 'Z', 'z']
            .into_iter()
            .find(|it| is_range(&first.to_string(), &it.to_string()))?;
        Some((dots, format!("[{}-{last}]", (first..=last).nth(1)?)))
    })
}

/// `[0..9]` or `[...]`
static DOTS_IN_CLASS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this class is read with a full stop among its members, but its dots seem to leave something out".into()
    },
    settlements: |snapshot, doubt| {
        let class = snapshot.slice(doubt.span);
        let ranges = class.replace("...", "-").replace("..", "-");
        match ranges
            .split('-')
            .all(|it| it.contains(char::is_alphanumeric))
        {
            true => vec![Settlement::edit(
                format!("Write `{ranges}`"),
                Edit::replace(doubt.span, ranges),
            )],
            false => brackets_as_prose(snapshot, doubt),
        }
    },
};

/// `item [, item]...`
static REPEATING_DOTS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these dots are read as a terminal, but may repeat what stands before them".into()
    },
    settlements: |snapshot, doubt| {
        let keep = Settlement::keep_terminal(snapshot, &snapshot.slice(doubt.span));
        as_repetition(snapshot, doubt.span)
            .into_iter()
            .chain([keep])
            .collect()
    },
};

/// For dots after a group, or that touch a name.
pub(in crate::doubts) fn as_repetition(snapshot: &Snapshot, dots: Span) -> Option<Settlement> {
    let before = snapshot.line_before(dots.start);
    let item = before.trim_end();
    let follows_item = item.ends_with([')', ']', '}', '>'])
        || (item == before && item.ends_with(char::is_alphabetic));
    let gap = Span {
        start: dots.start - (before.len() - item.len()) as u32,
        ..dots
    };
    let mark = if item.ends_with([']', '}']) { "*" } else { "+" };
    // A repeated option would make a cycle.
    let group = groups(snapshot)
        .map(|it| it.0.span)
        .find(|it| it.end == gap.start);
    let mut edits = Vec::from_iter(group.into_iter().flat_map(|it| replace_ends(it, "(", ")")));
    edits.push(Edit::replace(gap, mark));
    let starts_word = snapshot
        .text
        .get_byte(dots.end as usize)
        .is_some_and(|it| it.is_ascii_alphabetic());
    (follows_item && !starts_word && snapshot.tree.dialect().ebnf)
        .then(|| Settlement::edits(format!("Write `{mark}`"), edits))
}

/// Among bare terminals. C's own dots end a list of parameters, or stand alone.
fn repeating_dots(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    for dots in bare_terminals(snapshot, |name| matches!(name, "..." | "…")) {
        for span in occurrences(snapshot, dots.into()).filter(|it| it.len() == 3) {
            let Some(alternative) = snapshot
                .alternative_at(span.start)
                .map(|it| snapshot.tree.all_alternatives()[it].span)
            else {
                continue;
            };
            let (before, after) = (
                snapshot.slice(Span {
                    end: span.start,
                    ..alternative
                }),
                snapshot.slice(Span {
                    start: span.end,
                    ..alternative
                }),
            );
            let is_own = before.is_empty()
                || (before.trim_end().ends_with([',', '('])
                    && !after.trim_start().starts_with(','));
            if !is_own && !doubts.iter().any(|it| it.span.touches(span)) {
                doubts.push(REPEATING_DOTS.at(span));
            }
        }
    }
}

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if is_informal(snapshot) {
        doubts.extend(open_ranges(snapshot).next().map(|it| OPEN_RANGE.at(it.0)));
    }
    if is_informal(snapshot) && !snapshot.tree.dialect().has_strict_ebnf() {
        repeating_dots(snapshot, doubts);
    }
    if !snapshot.tree.has_nltk_rules() && snapshot.tree.dialect().standard.is_none() {
        let has_dots =
            |name: &str| name.starts_with('[') && name.contains("..") && !name.contains('\\');
        let classes = snapshot
            .grammar()
            .terminals()
            .filter(|&it| snapshot.model.is_class(it) && has_dots(&snapshot.name(it)));
        doubts.extend(
            classes
                .flat_map(|it| occurrences(snapshot, it.into()))
                .map(|it| DOTS_IN_CLASS.at(it)),
        );
    }
    doubts.extend(
        quoted_ellipses(snapshot)
            .first()
            .map(|&span| QUOTED_ELLIPSIS.at(span)),
    );
}

/// For dots between two characters that make a range, with or without bars or commas beside them.
pub(in crate::doubts) fn as_range(snapshot: &Snapshot, dots: Span) -> Option<Settlement> {
    let rule = rule_around(snapshot, dots)?;
    let nodes = snapshot
        .tree
        .alternatives(rule)
        .iter()
        .flat_map(|it| snapshot.tree.nodes(it));
    let symbols = nodes
        .filter(|it| it.is_symbol() && snapshot.slice(it.span) != ",")
        .map(|it| it.span);
    let (before, after): (Vec<_>, Vec<_>) = symbols
        .filter(|&it| !dots.contains(it))
        .partition(|it| it.start < dots.start);
    let (low, high) = (*before.last()?, *after.first()?);
    let gap = snapshot.slice(Span {
        start: low.end,
        end: high.start,
    });
    let [first, last] = [low, high].map(|it| {
        snapshot
            .slice(it)
            .trim_matches(['"', '\'', '“', '”', ','])
            .to_owned()
    });
    let width = first.len();
    let text = match (first.parse::<u8>(), last.parse::<u8>()) {
        _ if !gap.chars().all(|c| ".…|, \t".contains(c)) => return None,
        _ if is_range(&first, &last) => format!("[{first}-{last}]"),
        _ if first.eq_ignore_ascii_case("a") && last.eq_ignore_ascii_case("z") => "[a-zA-Z]".into(),
        (Ok(first), Ok(last)) if first < last && gap.matches('|').count() == 2 => {
            let numbers =
                (first..=last).filter_map(|it| snapshot.style().terminal(&format!("{it:0width$}")));
            Vec::from_iter(numbers).join(" | ")
        }
        _ => return None,
    };
    // The commas of `a, ..., z, A, ..., Z` would still join the two ranges.
    let is_all = !gap.contains(',') || before.len() + after.len() == 2;
    Some(
        Settlement::edit("Make it a range", Edit::replace(low.to(high), text)).only_if_sure(is_all),
    )
}

/// Makes the dots opaque. Only as the last alternative do they surely mean "and more".
pub(in crate::doubts) fn as_omission(snapshot: &Snapshot, dots: Span) -> Option<Settlement> {
    let rule = rule_around(snapshot, dots)?;
    let is_last = snapshot.tree.alternatives(rule).last()?.span == dots;
    Some(as_prose(snapshot, dots, "...")?.only_if_sure(is_last))
}

/// Two digits, or two letters of one case, in order.
pub(in crate::doubts) fn is_range(low: &str, high: &str) -> bool {
    let tests = [
        u8::is_ascii_digit,
        u8::is_ascii_lowercase,
        u8::is_ascii_uppercase,
    ];
    matches!((low.as_bytes(), high.as_bytes()), ([low], [high]) if low < high && tests.iter().any(|it| it(low) && it(high)))
}

/// The dots of `"a" | "..." | "z"`.
fn quoted_ellipses(snapshot: &Snapshot) -> Vec<Span> {
    if ["...", " ...", " ... "]
        .iter()
        .all(|it| snapshot.symbol_named(it).is_none())
        || is_declared_terminal(snapshot, "...")
    {
        return Vec::new();
    }
    let character = |span: Span| match snapshot.slice(span).as_bytes() {
        &[b'"' | b'\'', only, _] if only.is_ascii_alphanumeric() => Some(only),
        _ => None,
    };
    let is_bar = |left: Span, right: Span| {
        left.end <= right.start
            && snapshot
                .slice(Span {
                    start: left.end,
                    end: right.start,
                })
                .trim()
                == "|"
    };
    let symbols = snapshot.tree.all_nodes().iter().filter(|it| it.is_symbol());
    let spans: Vec<_> = symbols.map(|it| it.span).collect();
    let ranges = spans.array_windows().filter(|&&[low, dots, high]| {
        dots.len() > 3
            && snapshot.slice(dots).trim_matches(['"', '\'', ' ']) == "..."
            && character(low)
                .zip(character(high))
                .is_some_and(|(low, high)| low < high)
            && is_bar(low, dots)
            && is_bar(dots, high)
    });
    ranges.map(|it| it[1]).collect()
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt};

    #[test]
    fn dots_in_a_class() {
        check_likeliest("n ::= \"0b\" [0..1]* [a-z]", "n ::= \"0b\" [0-1]* [a-z]");
        check_likeliest(
            "call ::= [a-z] \"(\" [...] \")\"",
            "call ::= [a-z] \"(\" (? ... ?) \")\"",
        );
    }

    #[test]
    fn quoted_dots_that_end_a_choice() {
        let file = |rest| format!("letter = \"a\" | \"b\" | {rest} ;\n");
        check_likeliest(&file("\"...\""), &file("[c-z]"));
        check_no_doubt("mark = \".\" | \"...\" ;\n");
    }

    #[test]
    fn dots_that_repeat() {
        let file = |tail| format!("<list> ::= <item> {tail}\n<item> ::= a | b\n");
        check_likeliest(&file("[, <item>]..."), &file("(, <item>)*"));
        let file = |mark| format!("list = (\"a\" \"b\"){mark} | \"c\" [ list ] ;\n");
        check_likeliest(&file(" ..."), &file("+"));
        check_no_doubt("<params> ::= <name> | <name> , ...\n<name> ::= x\n");
    }

    #[test]
    fn a_range_of_numbers_keeps_its_zeros() {
        check_likeliest(
            "day ::= \"08\" | ... | \"11\"\n",
            "day ::= \"08\" | \"09\" | \"10\" | \"11\"\n",
        );
        check_likeliest(
            "d ::= \"0\" | \" ...\" | \"9\"\n",
            "d ::= \"0\" | ... | \"9\"\n",
        );
    }
}
