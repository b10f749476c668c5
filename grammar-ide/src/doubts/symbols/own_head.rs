//! A head that stands in its own rule where it cannot have been meant.

use grammar_syntax::{Span, is_compact_name};

use crate::document::Snapshot;
use crate::doubts::shape::{Choices, Sequence, bar_between, rules};
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::{bare_terminals, excerpt, is_mark};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement, add_if_new};

/// The first `return` of `return -> return sum ;`.
static KEYWORD: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!(
            "`{text}` is read as the head, which then derives no word; here it may be a keyword"
        )
    },
    settlements: |snapshot, doubt| {
        let quote = Settlement::quote(snapshot, doubt.span);
        Vec::from_iter(quote.map(|it| Settlement {
            needs_consent: false,
            ..it
        }))
    },
};

/// The second bar of `either -> both | either | both`.
static BAR_AS_OPERATOR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this bar is read as parting alternatives, of which one then adds nothing; it may be the language's own operator".into()
    },
    settlements: |snapshot, doubt| {
        let keep = Settlement::keep(snapshot, "Keep the alternatives", doubt.span);
        let rule = snapshot.tree.rule_at(doubt.span.start);
        let head = rule.map(|it| {
            snapshot
                .name(snapshot.model.rule_heads()[it])
                .to_lowercase()
        });
        let is_named_so = head.is_some_and(|head| {
            head.split(|c: char| !c.is_alphabetic())
                .any(|it| matches!(it, "or" | "pipe" | "union"))
        });
        let quote = Settlement::quote(snapshot, doubt.span).map(|it| it.only_if_sure(is_named_so));
        quote.into_iter().chain([keep]).collect()
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    const FEWEST_OPERATORS: usize = 3;
    let dialect = snapshot.tree.dialect();
    if !is_informal(snapshot) || dialect.glues_symbols() {
        return;
    }
    let has_bare_operators = bare_terminals(snapshot, is_mark).count() >= FEWEST_OPERATORS;
    for rule in rules(snapshot) {
        if !dialect.brackets_names() {
            keywords(snapshot, rule)
                .into_iter()
                .for_each(|it| add_if_new(doubts, KEYWORD.at(it)));
        }
        if has_bare_operators {
            let bars = rule
                .sequences
                .array_windows()
                .filter_map(|it| operator(snapshot, rule, it));
            bars.for_each(|it| add_if_new(doubts, BAR_AS_OPERATOR.at(it)));
        }
    }
}

/// The head is a keyword, and starts each of its alternatives.
fn keywords(snapshot: &Snapshot, rule: &Choices) -> Vec<Span> {
    const STATEMENTS: [&str; 9] = [
        "print", "import", "match", "loop", "class", "struct", "read", "write", "assert",
    ];
    let head = snapshot.model.rule_heads()[rule.rule];
    let name = snapshot.name(head).to_lowercase();
    let is_keyword = grammar_syntax::is_keyword(&name) || STATEMENTS.contains(&&*name);
    let own = |it: &Sequence| {
        it.items
            .iter()
            .take(2)
            .find(|it| it.nonterminal(snapshot) == Some(head))
            .map(|it| it.span)
    };
    let spans = rule.sequences.iter().map(own).collect::<Option<_>>();
    spans
        .filter(|_| is_keyword && snapshot.rules_of(head).count() == 1)
        .unwrap_or_default()
}

/// The bar between two nonterminals on one line, of which the first is the head or both are the same.
fn operator(snapshot: &Snapshot, rule: &Choices, [left, right]: &[Sequence; 2]) -> Option<Span> {
    let head = snapshot.model.rule_heads()[rule.rule];
    let operand = |it: &Sequence| {
        it.items
            .first()
            .filter(|_| it.items.len() == 1)?
            .nonterminal(snapshot)
    };
    let (first, second) = (operand(left)?, operand(right)?);
    let bar = bar_between(snapshot, left.span.end, right.span.start)?;
    let is_spaced = [bar.start - 1, bar.end]
        .iter()
        .all(|&at| snapshot.text.byte(at as usize) == b' ');
    let is_on_one_line = snapshot.line_end(left.span.end) > right.span.start;
    let adds_nothing = first == head || (first == second && rule.sequences.len() == 2);
    (is_spaced && is_on_one_line && adds_nothing && !is_compact_name(&snapshot.name(head)))
        .then_some(bar)
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_no_doubt};

    #[test]
    fn a_keyword_that_names_its_rule() {
        check_doubt(
            "stmt -> return | skip\nreturn -> $0return value\n",
            "Write 'return'",
            "stmt -> return | 'skip'\nreturn -> 'return' 'value'",
        );
        check_no_doubt("stmt -> items | skip\nitems -> items value\n");
    }

    #[test]
    fn a_bar_after_the_head_alone() {
        check_doubt(
            "either -> both | either $0| both\nboth -> x | both + x | both * x | both - x\n",
            "Write '|'",
            "either -> both | either '|' both",
        );
        check_doubt(
            "or -> and | or $0| and\nand -> x + x * x - x\n",
            "Write '|'",
            "or -> and | or '|' and",
        );
        check_no_doubt("or -> or\n   | and\nand -> x + x * x - x\n");
        check_no_doubt("S -> S | A\nA -> x + x * x - x\n");
    }
}
