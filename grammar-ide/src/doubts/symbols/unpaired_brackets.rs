//! A terminal that opens or closes, in an alternative that lacks its partner.

use grammar_analysis::{Symbol, Terminal};
use grammar_syntax::Span;

use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::shown;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement, add_if_new};

/// How the names of an opener and its closer start.
const SIDES: [(&str, &str); 9] = [
    ("(", ")"),
    ("[", "]"),
    ("{", "}"),
    ("LEFT", "RIGHT"),
    ("OPEN", "CLOSE"),
    ("LP", "RP"),
    ("LB", "RB"),
    ("LC", "RC"),
    ("LS", "RS"),
];

/// With more of them, the file parts its pairs on purpose.
const MOST: usize = 2;

/// The `LPAREN` of `call : NAME LPAREN args PAREN`.
static UNPAIRED: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        format!(
            "`{}` has its partner in other alternatives, but not in this one; that may be lost or misspelled",
            shown(snapshot, doubt)
        )
    },
    settlements: |snapshot, doubt| vec![Settlement::keep(snapshot, "Keep it alone", doubt.span)],
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !is_informal(snapshot) || snapshot.tree.first_error().is_some() {
        return;
    }
    for opener in snapshot.grammar().terminals() {
        let pairs = closer(snapshot, opener).map(|it| unpaired(snapshot, opener.into(), it));
        for (symbol, span) in pairs.into_iter().flatten() {
            let rule = snapshot
                .tree
                .rule_at(span.start)
                .map(|it| snapshot.tree.rules()[it].span);
            // Another doubt of the rule may be the cause.
            if !doubts
                .iter()
                .any(|it| rule.is_some_and(|rule| rule.contains(it.span)))
            {
                add_if_new(doubts, UNPAIRED.about(symbol, span).slight_if(true));
            }
        }
    }
}

fn closer(snapshot: &Snapshot, opener: Terminal) -> Option<Symbol> {
    let name = snapshot.written_name(opener)?;
    SIDES.into_iter().find_map(|(open, close)| {
        let rest = name
            .strip_prefix(open)
            .filter(|it| it.is_empty() || open.len() > 1)?;
        snapshot
            .symbol_named(&[close, rest].concat())
            .filter(|it| it.terminal().is_some())
    })
}

/// Nothing if another rule has the other one too many, as those of a left-factored grammar do.
fn unpaired(snapshot: &Snapshot, opener: Symbol, closer: Symbol) -> Vec<(Symbol, Span)> {
    let (mut pairs, mut lone) = (0, Vec::new());
    for alternative in snapshot.tree.all_alternatives() {
        let symbols = &snapshot.model.node_symbols()[alternative.node_indices()];
        let count = |wanted| symbols.iter().filter(|&&it| it == Some(wanted)).count();
        let surplus = if count(opener) > count(closer) {
            opener
        } else {
            closer
        };
        // `"print("` opens too.
        let holds_mark = |it: &Symbol| {
            it.terminal().is_some()
                && ![opener, closer].contains(it)
                && snapshot.name(*it).contains(['(', ')', '[', ']', '{', '}'])
                && snapshot.name(*it).len() > 1
        };
        if count(surplus) == 0 || symbols.iter().flatten().any(holds_mark) {
            continue;
        }
        if count(opener) == count(closer) {
            pairs += count(opener);
        } else if let Some(at) = symbols.iter().position(|&it| it == Some(surplus)) {
            lone.push((
                surplus,
                snapshot.tree.nodes(alternative)[at].span,
                symbols.len(),
            ));
        }
    }
    let rule = |at: usize| snapshot.tree.rule_at(lone[at].1.start);
    let is_torn = lone.len() == 2 && lone[0].0 == opener && rule(0) == rule(1);
    let is_slip = pairs > 1
        && lone.len() <= MOST
        && lone
            .iter()
            .all(|it| (is_torn || it.0 == lone[0].0) && it.2 > 2);
    lone.into_iter()
        .filter(|_| is_slip)
        .map(|it| (it.0, it.1))
        .collect()
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_no_doubt, check_no_guess};

    const PAIRS: &str = "item ::= \"(\" item \")\" | \"f\" \"(\" \")\" | \"g\" ";

    #[test]
    fn a_lost_closer() {
        check_doubt(
            &format!("{PAIRS}$0\"(\" item\n"),
            "Keep it alone",
            "item -> '(' item ')' | 'f' '(' ')' | 'g' '(' item",
        );
    }

    #[test]
    fn a_pair_that_two_rules_share() {
        check_no_doubt(&format!("{PAIRS}\"(\" rest\nrest ::= item \",\" \")\"\n"));
    }

    #[test]
    fn a_bar_between_the_two() {
        check_no_guess("s : LPAREN s RPAREN | LPAREN x RPAREN | t\nt : LPAREN a b | c d RPAREN\n");
    }
}
