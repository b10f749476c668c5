//! The same text at the start or the end of most rules: more of the arrow, or a tick in the margin.

use grammar_syntax::Span;
use rustc_hash::FxHashMap;

use crate::document::Snapshot;
use crate::doubts::shape::{Choices, Item, rules};
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::{excerpt, is_declared_terminal, is_mark};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement, supersede};
use crate::text_edit::Edit;
use grammar_analysis::Symbol;

const FEWEST_TICKS: usize = 6;

/// The `::` of `<sum> =:: <term>`.
static REST_OF_ARROW: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!(
            "`{text}` is read as a terminal, but it touches every arrow, so it may be part of it"
        )
    },
    settlements: |snapshot, doubt| delete_or_keep(snapshot, doubt, after_arrows(snapshot)),
};

/// The `ok` of `<sum> ::= <term> "+" <sum>   ok`.
static TICK: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!(
            "`{text}` is read as a symbol, but it ends many rules and stands nowhere else, so it may be a remark"
        )
    },
    settlements: |snapshot, doubt| delete_or_keep(snapshot, doubt, ticks(snapshot)),
};

fn delete_or_keep(snapshot: &Snapshot, doubt: &Doubt, spans: Vec<Span>) -> Vec<Settlement> {
    let text = snapshot.slice(doubt.span);
    let edits = spans.into_iter().map(|it| Edit::replace(it, " "));
    vec![
        Settlement::edits(format!("Delete each `{text}`"), edits.collect())
            .pinning_notation()
            .only_if_sure(!doubt.is_slight),
        Settlement::keep_terminal(snapshot, &text),
    ]
}

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !is_informal(snapshot) {
        return;
    }
    for (kind, spans) in [
        (&REST_OF_ARROW, after_arrows(snapshot)),
        (&TICK, ticks(snapshot)),
    ] {
        if let Some(&first) = spans
            .first()
            .filter(|&&it| !is_declared_terminal(snapshot, &snapshot.slice(it)))
        {
            // A few rules may end in the same operator, as in postfix notation.
            let is_slight = std::ptr::eq(kind, &TICK) && spans.len() < 3 * FEWEST_TICKS;
            supersede(doubts, kind.at(first).slight_if(is_slight));
        }
    }
}

fn after_arrows(snapshot: &Snapshot) -> Vec<Span> {
    let mark = |it: &Choices| {
        let (first, arrow) = (
            it.sequences[0].items.first()?.span,
            snapshot.tree.rules()[it.rule].arrow,
        );
        let length = snapshot
            .slice(first)
            .bytes()
            .take_while(|it| b":=->".contains(it))
            .count();
        (first.start == arrow.end && length > 0)
            .then(|| Span::new(first.start as usize, first.start as usize + length))
    };
    let marks: Vec<_> = rules(snapshot)
        .map(mark)
        .collect::<Option<_>>()
        .unwrap_or_default();
    let are_alike = marks
        .iter()
        .all(|&it| snapshot.slice(it) == snapshot.slice(marks[0]));
    if are_alike && marks.len() > 2 {
        marks
    } else {
        Vec::new()
    }
}

/// The uses of a short bare symbol without a rule, if they end the lines of a third of the rules.
fn ticks(snapshot: &Snapshot) -> Vec<Span> {
    let is_tick = |item: &Item| {
        let is_defined = |it: &Symbol| {
            it.nonterminal()
                .is_some_and(|it| snapshot.grammar().has_rules(it))
        };
        let name = item
            .symbol(snapshot)
            .filter(|it| !is_defined(it))
            .and_then(|it| snapshot.written_name(it));
        name.filter(|it| it.len() == item.span.len())
            .is_some_and(|name| match is_mark(name) {
                true => !name.contains([';', '.', ',', ')', ']', '}', '>', '$']),
                false => ["x", "ok", "done", "todo", "feito"]
                    .iter()
                    .any(|it| it.eq_ignore_ascii_case(name)),
            })
    };
    let mut uses: FxHashMap<_, (Vec<Span>, usize)> = FxHashMap::default();
    for sequence in rules(snapshot).flat_map(|it| &it.sequences) {
        for item in sequence.items.iter().filter(|it| is_tick(it)) {
            let (ending, elsewhere) = uses.entry(snapshot.slice(item.span)).or_default();
            let rest = Span {
                start: item.span.end,
                end: snapshot.line_end(item.span.end),
            };
            match snapshot.slice(rest).trim().is_empty() && sequence.items.len() > 1 {
                true => ending.push(item.span),
                false => *elsewhere += 1,
            }
        }
    }
    let fewest = FEWEST_TICKS.max(rules(snapshot).count() / 3);
    let common = uses
        .into_values()
        .filter(|(ending, elsewhere)| ending.len() >= fewest.max(5 * elsewhere));
    common.map(|it| it.0).min().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_no_doubt};

    #[test]
    fn a_mark_that_touches_every_arrow() {
        check_doubt(
            "<sum>=$0::<term>+<sum>|<term>\n<term>=::<atom>\n<atom>=::x|y\n",
            "Delete each `::`",
            "sum -> term '+' sum | term",
        );
    }

    #[test]
    fn a_tick_after_many_rules() {
        let file = |end: &str| {
            String::from_iter(
                (0..6).map(|at| format!("r{at} -> go r{} | stop{end}\n", (at + 1) % 6)),
            )
        };
        check_doubt(
            &file(" -").replacen(" -\n", " $0-\n", 1),
            "Delete each `-`",
            "r0 -> 'go' r1 | 'stop'",
        );
        check_no_doubt(&file(" end"));
    }
}
