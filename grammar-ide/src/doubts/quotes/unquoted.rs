//! Punctuation without quotes, in a file that quotes its terminals.

use grammar_syntax::{NodeKind, Rule, Span};

use crate::document::Snapshot;
use crate::doubts::remarks::prose::as_prose;
use crate::doubts::shape::Item;
use crate::doubts::shape::{rule_around, sequences};
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::occurrences_of;
use crate::doubts::terminals::{excerpt, has_rule, is_declared_terminal, is_mark, occurrences};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;
use grammar_analysis::Terminal;

/// `S -> 'a' = 'b'`
pub(in crate::doubts) static UNQUOTED_TERMINAL: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!("`{text}` is read as a terminal, though this file quotes its terminals")
    },
    settlements: |snapshot, doubt| {
        let quote = Settlement::quote(snapshot, doubt.span);
        match as_operator(snapshot, doubt.span) {
            Some((other, true)) => [other].into_iter().chain(quote).collect(),
            other => quote.into_iter().chain(other.map(|it| it.0)).collect(),
        }
    },
};

/// BNF may mix bare and quoted terminals, so there only the odd one out is in doubt.
pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let dialect = snapshot.tree.dialect();
    if !is_informal(snapshot) || !dialect.brackets_names() || !dialect.has_strict_ebnf() {
        return;
    }
    let marks = Vec::from_iter(
        snapshot
            .grammar()
            .terminals()
            .filter(|&it| is_mark(&snapshot.name(it))),
    );
    let is_ever_bare = |&it: &Terminal| {
        let name = snapshot.name(it);
        !is_declared_terminal(snapshot, &name)
            && occurrences(snapshot, it.into()).any(|it| it.len() == name.len())
    };
    let bare = Vec::from_iter(marks.iter().copied().filter(is_ever_bare));
    if 3 * bare.len() > marks.len() {
        return;
    }
    for mark in bare {
        let length = snapshot.name(mark).len();
        for span in occurrences(snapshot, mark.into()).filter(|it| it.len() == length) {
            if !snapshot.model.is_class(mark) && !doubts.iter().any(|it| it.span.contains(span)) {
                let is_likely = !snapshot.slice(span).starts_with(['*', '.', '…']);
                doubts.push(UNQUOTED_TERMINAL.at(span).slight_if(is_likely));
            }
        }
    }
}

/// What other notations mean by the mark, and whether that is likelier than a terminal.
fn as_operator(snapshot: &Snapshot, span: Span) -> Option<(Settlement, bool)> {
    let (tree, mark) = (&snapshot.tree, snapshot.slice(span));
    let rule = rule_around(snapshot, span)?;
    let before = snapshot.slice(Span {
        start: rule.arrow.end,
        end: span.start,
    });
    let after = snapshot.line_after(span.end);
    let opens = before.trim_end().ends_with(['(', '[', '{', '|']) || before.trim().is_empty();
    let is_quoted_elsewhere = snapshot
        .symbol_named(&mark)
        .is_some_and(|it| occurrences(snapshot, it).any(|it| it.len() > mark.len()));
    let setting = |title: &str, setting: &str| Settlement::setting(snapshot, title, setting);
    Some(match &*mark {
        _ if tree.dialect().standard.is_some() => return None,
        ";" if tree.dialect().terminator == Some(';') && !opens => {
            after_terminator(snapshot, span, &after)?
        }
        ";" | "." | "," if rule.span.end == span.end && !opens => match tree.dialect().terminator {
            Some(own) => (
                Settlement::edit(format!("Write `{own}`"), Edit::replace(span, own)),
                true,
            ),
            None => (
                delete(span, &mark),
                (is_quoted_elsewhere
                    || ends_many_rules(snapshot, &mark)
                    || is_only_bare_mark(snapshot, span))
                    && !ends_a_sibling(snapshot, rule, &mark),
            ),
        },
        "," => (
            setting("Read commas as in ISO EBNF", "commas=yes")
                .only_if_sure(joins_with_commas(snapshot)),
            !opens,
        ),
        ";" => (
            setting("Read `;` as the start of a comment", "comment=;"),
            before.ends_with(' ')
                && after.split_whitespace().count() > 1
                && !after.contains(['"', '\'', '<', '|'])
                && !after
                    .split_whitespace()
                    .take(1)
                    .any(|it| has_rule(snapshot, it)),
        ),
        "." | "*" if stands_apart(snapshot, span) => {
            let follows_backslash = ["\\'", "\\\""]
                .iter()
                .any(|it| before.trim_end().ends_with(it));
            // The dot may be a decimal point, and the star may repeat what follows or precedes it.
            let has_other_use = after.starts_with("[0-9")
                || (mark == "*" && after.starts_with(['(', ')']) && !after.starts_with(")*"));
            (
                any_character(snapshot, &mark),
                (is_quoted_elsewhere || opens || follows_backslash) && !has_other_use,
            )
        }
        "-" if !opens
            && tree.dialect().has_strict_ebnf()
            && after.trim_start().starts_with(['"', '\'']) =>
        {
            (
                setting("Read `A - B` as \"A except B\"", "difference=yes"),
                true,
            )
        }
        "~" | "!" | "^" | "¬" | "-" => {
            (negation(snapshot, span)?, opens || !after.starts_with(' '))
        }
        "..." | "…" => (
            crate::doubts::ebnf::ranges::as_range(snapshot, span)
                .or_else(|| crate::doubts::ebnf::ranges::as_repetition(snapshot, span))
                .or_else(|| crate::doubts::ebnf::ranges::as_omission(snapshot, span))?,
            true,
        ),
        _ => return None,
    })
}

/// Another alternative ends with the mark in quotes, so this one probably needs it too.
fn ends_a_sibling(snapshot: &Snapshot, rule: &Rule, mark: &str) -> bool {
    let mut alternatives = snapshot.tree.alternatives(rule).iter();
    alternatives.any(|it| {
        snapshot
            .slice(it.span)
            .strip_suffix(['"', '\''])
            .is_some_and(|it| it.ends_with(mark))
    })
}

/// Most sequences have a bare comma. Fewer will do if none of them parts the items of a list.
fn joins_with_commas(snapshot: &Snapshot) -> bool {
    let is_comma = |it: &Item| snapshot.slice(it.span) == ",";
    let long = sequences(snapshot).filter(|it| it.items.len() > 1);
    let (with, without): (Vec<_>, Vec<_>) = long.partition(|it| it.items.iter().any(is_comma));
    let is_list = |items: &[Item]| {
        let head = rule_around(snapshot, items[0].span).map(|it| snapshot.slice(it.head_span));
        is_comma(&items[0])
            || items.array_windows().any(|[left, comma, right]| {
                is_comma(comma)
                    && [left, right].map(|it| it.nonterminal(snapshot).is_some()) == [true; 2]
                    && (snapshot.slice(left.span) == snapshot.slice(right.span)
                        || [left, right]
                            .iter()
                            .any(|it| Some(snapshot.slice(it.span)) == head))
            })
    };
    let mut commas = occurrences_of(snapshot, ",");
    let is_shown = 2 * with.len() >= without.len() || commas.any(|it| it.len() > 1);
    with.len() >= 2 * without.len() || (is_shown && !with.iter().any(|it| is_list(&it.items)))
}

/// No other terminal of the file is punctuation, so a lexer's tokens stand for it.
fn is_only_bare_mark(snapshot: &Snapshot, span: Span) -> bool {
    let mut marks = snapshot
        .grammar()
        .terminals()
        .filter(|&it| is_mark(&snapshot.name(it)));
    marks.all(|it| snapshot.model.first_span(it) == span)
}

fn ends_many_rules(snapshot: &Snapshot, mark: &str) -> bool {
    let rules = snapshot.tree.rules();
    let ended = rules
        .iter()
        .filter(|it| snapshot.slice(it.span).ends_with(mark))
        .count();
    ended > 2 && 4 * ended >= rules.len()
}

fn delete(span: Span, mark: &str) -> Settlement {
    Settlement::edit(format!("Delete this `{mark}`"), Edit::replace(span, ""))
}

/// A terminator that does not end its rule is one too many, or has a remark after it.
fn after_terminator(snapshot: &Snapshot, span: Span, after: &str) -> Option<(Settlement, bool)> {
    if after.trim().trim_matches(';').is_empty() {
        return Some((delete(span, ";"), true));
    }
    let marker = format!(" {}", snapshot.tree.dialect().comment_marker());
    let remark = Settlement::edit(
        "Make the rest of the line a comment",
        Edit::insert(span.end, marker),
    );
    Some((remark, !after.trim_end().ends_with(';')))
}

/// Unlike the dot of `3.14`.
fn stands_apart(snapshot: &Snapshot, mark: Span) -> bool {
    snapshot
        .text
        .get_byte(mark.end as usize)
        .is_none_or(|it| !it.is_ascii_alphanumeric())
}

fn any_character(snapshot: &Snapshot, mark: &str) -> Settlement {
    let spans = occurrences_of(snapshot, mark);
    let edits = spans
        .filter(|&it| it.len() == 1 && stands_apart(snapshot, it))
        .map(|it| Edit::replace(it, " /./"));
    Settlement::edits(
        format!("Write each bare `{mark}` as any character"),
        edits.collect(),
    )
}

/// `~x` has no meaning here, so it can only be kept as prose.
fn negation(snapshot: &Snapshot, mark: Span) -> Option<Settlement> {
    let alternative = &snapshot.tree.all_alternatives()[snapshot.alternative_at(mark.start)?];
    let items = snapshot.tree.nodes(alternative).iter().filter(|it| {
        it.span.start >= mark.end
            && matches!(it.kind, NodeKind::Symbol { .. } | NodeKind::Group { .. })
    });
    let operand = items.min_by_key(|it| it.span.start)?.span;
    let is_next = snapshot
        .slice(Span {
            start: mark.end,
            end: operand.start,
        })
        .trim()
        .is_empty();
    let words = format!("not {}", snapshot.slice(operand));
    let touches = mark.end == operand.start;
    Some(
        as_prose(snapshot, mark.to(operand), &words)
            .filter(|_| is_next)?
            .only_if_sure(touches),
    )
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt, check_no_guess};

    #[test]
    fn the_likeliest_meaning_comes_first() {
        for (written, settled) in [
            ("s ::= \"a\" = s | \"b\"", "s ::= \"a\" \"=\" s | \"b\""),
            (
                "s ::= \"'\" ~(\"'\" | \"x\")* \"'\"",
                "s ::= \"'\" (? not (\"'\" | \"x\") ?)* \"'\"",
            ),
            (
                "s = \"a\" t;;\nt = \"b\" | s;",
                "s = \"a\" t;\nt = \"b\" | s;",
            ),
            (
                "s = \"a\" t; <-- the top\nt = \"b\" | \"c\" s;\nu = \"d\" s \"e\";",
                "s = \"a\" t; # <-- the top\nt = \"b\" | \"c\" s;\nu = \"d\" s \"e\";",
            ),
            (
                "s = \"a\" t;\nu = \"c\" | s;\nt = \"b\" | u.",
                "s = \"a\" t;\nu = \"c\" | s;\nt = \"b\" | u;",
            ),
            ("d ::= '0' | '1' ... | '9'", "d ::= '0' | [1-9]"),
        ] {
            check_likeliest(written, settled);
        }
    }

    #[test]
    fn in_bnf_only_the_odd_one_out() {
        check_likeliest(
            "<s> ::= \"(\" <s> \")\" | \"+\" | \"-\" <s> = \"x\"",
            "<s> ::= \"(\" <s> \")\" | \"+\" | \"-\" <s> \"=\" \"x\"",
        );
        check_no_doubt("<s> ::= \"if\" <s> = <s> | \"x\" , \"y\" | \"z\"");
    }

    #[test]
    fn a_last_mark_that_a_sibling_quotes_is_a_terminal() {
        let file = |end| {
            format!(
                "decl = \"var\" name \"=\" name \";\"\n  | \"var\" name {end}\nname = \"a\" | \"b\"\nblock = {{ decl }}\nloop = block \"x\"\n"
            )
        };
        crate::fixture::check_likeliest(&file(";"), &file("\";\""));
    }

    #[test]
    fn a_comma_of_a_list_or_a_decimal_point_stays() {
        check_no_guess("list ::= item | item, list\nitem ::= \"(\" list \")\" | \"a\" \"b\"\n");
        check_no_guess("real ::= \"0\" (.[0-9]*)? | \"x\" | \"y\"\n");
    }

    #[test]
    fn a_star_before_a_group_stays() {
        check_no_guess("all ::= *(\"a\" | \"b\") \"c\"\n");
    }

    #[test]
    fn a_minus_before_a_terminal_is_a_difference() {
        let rules = "one -> (digit - \"0\") digit*\ndigit -> \"0\" | \"1\"\n";
        check_likeliest(rules, &format!("# cfg: difference=yes\n{rules}"));
    }
}
