//! EBNF's marks, in places where they say nothing or something odd.

use grammar_syntax::{Bracket, Node, NodeKind, Span};

use crate::document::Snapshot;
use crate::doubts::shape::{Item, sequences};
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::excerpt;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement, add_if_new};
use crate::text_edit::Edit;

/// `list??` or `sum ** sum`
static TWO_MARKS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!(
            "`{text}` is read as one repetition of another, but may be a terminal or a single mark"
        )
    },
    settlements: |snapshot, doubt| {
        let first = &snapshot.slice(doubt.span)[..1];
        let single = Settlement::edit(format!("Write `{first}`"), Edit::replace(doubt.span, first));
        let mut ways = Vec::from_iter(
            Settlement::quote(snapshot, doubt.span)
                .into_iter()
                .chain([single]),
        );
        if !is_space(snapshot, doubt.span.start - 1) && snapshot.slice(doubt.span) != "++" {
            ways.reverse();
        }
        ways
    },
};

/// `"(" ?sum ")"`
static LEADING_MARK: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let mark = &snapshot.slice(doubt.span)[..1];
        format!(
            "this `{mark}` is read as belonging to the item before it, but touches the one after it"
        )
    },
    settlements: |snapshot, doubt| {
        let text = snapshot.slice(doubt.span);
        let (mark, item) = text.split_at(1);
        let write = |title, text| Settlement::edit(title, Edit::replace(doubt.span, text));
        vec![
            write("Put the mark after the next item", [item, mark].concat())
                .only_if_sure(!has_touching_mark(snapshot, mark)),
            Settlement::keep(snapshot, "Keep it with the item before", doubt.span),
        ]
    },
};

/// `0*254<letter>`
static COUNT_BEFORE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this is read as two numbers and a repetition, but looks like a count of ABNF".into()
    },
    settlements: |snapshot, doubt| {
        let text = snapshot.slice(doubt.span);
        let (least, rest) = text.split_once('*').unwrap_or_default();
        let (most, item) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(0));
        let counted = format!("{item}{{{least},{most}}}");
        vec![Settlement::edit(
            "Write the count after the item",
            Edit::replace(doubt.span, counted),
        )]
    },
};

/// `'"' ? any text ? '"'`
static SPECIAL_SEQUENCE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "each `?` is read as \"optional\", but the two may enclose a special sequence".into()
    },
    settlements: |snapshot, doubt| {
        let edit = Edit::replace(doubt.span, format!("({})", snapshot.slice(doubt.span)));
        vec![Settlement::edit(
            "Put the special sequence in parentheses",
            edit,
        )]
    },
};

/// `letter-"x"`
static NAME_WITH_MINUS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!(
            "`{text}` is read as one name, but its minus touches the next item, so it may mean \"except\""
        )
    },
    settlements: |snapshot, _| {
        let pairs = sequences(snapshot).flat_map(|it| it.items.array_windows());
        let names = pairs.filter_map(|&[item, next]| name_with_minus(snapshot, item, next));
        let mut edits = Vec::from_iter(names.map(|it| {
            Edit::replace(
                Span {
                    start: it.end - 1,
                    ..it
                },
                " - ",
            )
        }));
        edits.sort_by_key(|it| it.span.start);
        Edit::first_line(snapshot, &snapshot.style().setting_line("difference=yes"))
            .put_first(&mut edits);
        vec![Settlement::edits("Write each as a difference", edits)]
    },
};

/// `LIST(item, ",")`
static CALL: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!(
            "`{text}` is read as a name and parentheses, but looks like one token, or a macro, which is not expanded"
        )
    },
    settlements: |snapshot, doubt| {
        let at = snapshot.slice(doubt.span).find('(').unwrap_or(0) as u32;
        let edit = Edit::insert(doubt.span.start + at, " ");
        let terminals = calls(snapshot).filter_map(|it| {
            Some(Edit::replace(
                it,
                snapshot.style().quoted(&snapshot.slice(it))?,
            ))
        });
        let mut terminals = Vec::from_iter(terminals);
        terminals.sort_by_key(|it| it.span.start);
        terminals.dedup_by(|inner, outer| outer.span.contains(inner.span));
        let quote =
            Settlement::edits("Make each such call one terminal", terminals).pinning_notation();
        vec![
            quote.only_if_sure(false),
            Settlement::edit("Keep the symbols apart", edit).confirming(),
        ]
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !is_informal(snapshot) {
        return;
    }
    doubts.extend(calls(snapshot).map(|it| CALL.at(it)));
    if !snapshot.tree.dialect().has_strict_ebnf() {
        return;
    }
    let marks = snapshot
        .tree
        .all_nodes()
        .array_windows()
        .filter_map(|it| two_marks(snapshot, it));
    marks.for_each(|it| add_if_new(doubts, TWO_MARKS.at(it)));
    for items in sequences(snapshot).map(|it| &it.items[..]) {
        for at in 1..items.len() {
            let (item, rest) = (items[at - 1], &items[at..]);
            let doubt = (count_before(snapshot, item, rest).map(|it| COUNT_BEFORE.at(it)))
                .or_else(|| {
                    special_sequence(snapshot, item, rest).map(|it| SPECIAL_SEQUENCE.at(it))
                })
                .or_else(|| leading_mark(snapshot, item, rest[0]).map(|it| LEADING_MARK.at(it)));
            doubts.extend(doubt.or_else(|| {
                name_with_minus(snapshot, item, rest[0]).map(|it| NAME_WITH_MINUS.at(it))
            }));
        }
    }
}

fn is_space(snapshot: &Snapshot, at: u32) -> bool {
    (snapshot.text.get_byte(at as usize)).is_none_or(|it| it.is_ascii_whitespace())
}

fn two_marks(snapshot: &Snapshot, [inner, outer]: &[Node; 2]) -> Option<Span> {
    let is_mark =
        |it: &Node| matches!(it.kind, NodeKind::Repeat(_)) && snapshot.tree.operator(it).is_none();
    (is_mark(inner) && is_mark(outer) && inner.span.end + 1 == outer.span.end).then(|| Span {
        start: inner.span.end - 1,
        end: outer.span.end,
    })
}

/// The item's last mark, if a space stands before it.
fn loose_mark(snapshot: &Snapshot, item: Item) -> Option<Span> {
    let mark = Span {
        start: item.span.end - 1,
        ..item.span
    };
    let is_mark = || b"?*+".contains(&snapshot.text.byte(mark.start as usize));
    (item.is_repeated && is_mark() && is_space(snapshot, mark.start - 1)).then_some(mark)
}

/// Somewhere the mark touches the item before it, so the file's marks follow their items.
fn has_touching_mark(snapshot: &Snapshot, mark: &str) -> bool {
    let mut items = sequences(snapshot).flat_map(|it| &it.items);
    items.any(|it| {
        it.is_repeated
            && snapshot.slice(it.span).ends_with(mark)
            && !is_space(snapshot, it.span.end - 2)
    })
}

fn leading_mark(snapshot: &Snapshot, item: Item, next: Item) -> Option<Span> {
    let mark = loose_mark(snapshot, item).filter(|it| it.end == next.span.start)?;
    let closes = matches!(next.terminal(snapshot).as_deref(), Some(")" | "]" | "}"));
    let is_simple = !next.is_repeated
        && snapshot
            .tree
            .operator(&snapshot.tree.all_nodes()[next.core])
            .is_none();
    (is_simple && !closes).then(|| mark.to(next.span))
}

fn name_with_minus(snapshot: &Snapshot, item: Item, next: Item) -> Option<Span> {
    let name = item
        .nonterminal(snapshot)
        .filter(|_| item.span.end == next.span.start)?;
    (!snapshot.grammar().has_rules(name) && snapshot.slice(item.span).ends_with('-'))
        .then_some(item.span)
}

fn count_before(snapshot: &Snapshot, item: Item, rest: &[Item]) -> Option<Span> {
    let least: u32 = snapshot
        .slice(Some(item).filter(|it| it.is_repeated)?.span)
        .strip_suffix('*')?
        .parse()
        .ok()?;
    let most: u32 = snapshot.slice(rest[0].span).parse().ok()?;
    let counted = rest.get(1).filter(|_| least <= most)?;
    Some(item.span.to(counted.span)).filter(|&it| {
        !snapshot
            .slice(Span {
                end: counted.span.start,
                ..it
            })
            .contains(' ')
    })
}

/// Only in a file that has other special sequences.
fn special_sequence(snapshot: &Snapshot, item: Item, rest: &[Item]) -> Option<Span> {
    let question_mark = |it: Item| loose_mark(snapshot, it).filter(|&it| snapshot.slice(it) == "?");
    let opener = question_mark(item)?;
    let closer = rest.iter().find_map(|&it| question_mark(it))?;
    let has_others = (snapshot.grammar().terminals())
        .any(|it| snapshot.model.is_class(it) && snapshot.name(it).starts_with('?'));
    (has_others && closer.end <= snapshot.line_end(opener.start)).then(|| opener.to(closer))
}

/// Each name without a rule that touches parentheses: idle ones, or terminals round one word.
fn calls(snapshot: &Snapshot) -> impl Iterator<Item = Span> {
    let (nodes, dialect) = (snapshot.tree.all_nodes(), snapshot.tree.dialect());
    let tails = sequences(snapshot)
        .flat_map(|it| (1..it.items.len()).map(|at| (it.items[at - 1], &it.items[at..])));
    tails.filter_map(move |(name, rest)| {
        let symbol = name
            .symbol(snapshot)
            .filter(|_| name.span.end == rest[0].span.start && !dialect.glues_symbols())?;
        let is_undefined = symbol
            .nonterminal()
            .map(|it| !snapshot.grammar().has_rules(it));
        let text = |it: &Item| snapshot.slice(it.span);
        let last = match rest {
            [group, ..]
                if nodes[group.core].kind
                    == NodeKind::Group {
                        bracket: Bracket::Round,
                        choices: 1,
                    } =>
            {
                Some(group).filter(|_| {
                    !group.is_repeated && is_undefined != Some(false) && dialect.has_strict_ebnf()
                })
            }
            [open, _, close, ..] if text(open) == "(" && text(close) == ")" => {
                Some(close).filter(|_| is_undefined == Some(true))
            }
            _ => None,
        };
        last.filter(|_| text(&name).chars().all(|c| c.is_alphanumeric() || c == '_'))
            .map(|it| name.span.to(it.span))
    })
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt};

    fn file(body: &str) -> String {
        format!("top ::= {body} | \"(\" top \")\"\nitem ::= \"x\"+ | ? a letter ?\n")
    }

    #[test]
    fn the_likeliest_meaning_comes_first() {
        for (written, settled) in [
            ("item ** item", "item \"**\" item"),
            ("\"a\" item*?", "\"a\" item*"),
            ("\"for\" ?item \";\"", "\"for\" item? \";\""),
            ("\"a\" 0*254(item | \"_\")", "\"a\" (item | \"_\"){0,254}"),
            ("\"'\" ? .* ? \"'\"", "\"'\" (? .* ?) \"'\""),
            ("TOKEN(item)", "\"TOKEN(item)\""),
        ] {
            check_likeliest(&file(written), &file(settled));
        }
    }

    #[test]
    fn a_minus_that_ends_a_name() {
        let settled = format!("# cfg: difference=yes\n{}", file("item - \"x\""));
        check_likeliest(&file("item-\"x\""), &settled);
    }

    #[test]
    fn plain_marks_raise_no_doubt() {
        for body in [
            "item? \"a\"",
            "item ? \"a\"",
            "item(\",\" item)*",
            "(item+)?",
        ] {
            check_no_doubt(&file(body));
        }
    }
}
