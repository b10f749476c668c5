//! A choice of a few symbols without its parentheses, whose bars then tear an alternative apart.

use grammar_analysis::Symbol;
use grammar_syntax::{Alternative, Rule, Span};

use super::choices::{OPERATOR_MARKS, in_parentheses};
use super::signs::is_informal;
use super::terminals::excerpt;
use super::{DOUBTFUL_READING, Doubt, Kind};
use crate::document::Snapshot;

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

/// The `number | "$"` of `"(", number | "$", ")"`.
static BETWEEN_BRACKETS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!(
            "the bar in `{text}` parts whole alternatives, so one has the opening bracket and another the closing one"
        )
    },
    settlements: |snapshot, doubt| vec![in_parentheses(snapshot, doubt)],
};

/// The `"-" | "+"` of `tail = "-" | "+", term`.
static OPERATORS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!(
            "a bar parts whole alternatives, so of `{text}` only the last is read with an operand"
        )
    },
    settlements: |snapshot, doubt| vec![in_parentheses(snapshot, doubt)],
};

pub(super) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let tree = &snapshot.tree;
    if !is_informal(snapshot) || !tree.dialect().has_strict_ebnf() {
        return;
    }
    let rules = || tree.rules().iter().filter(|it| !it.broken);
    let torn = rules().flat_map(|it| between_brackets(snapshot, it));
    doubts.extend(torn.map(|it| BETWEEN_BRACKETS.at(it)));
    let operators = Vec::from_iter(rules().filter_map(|it| operators(snapshot, it)));
    // One such rule may be meant: `target = "*" | "&" name`.
    if operators.len() > 1 {
        doubts.extend(operators.into_iter().map(|it| OPERATORS.at(it)));
    }
}

/// What stands between two brackets that are terminals, if a bar there has them in different alternatives.
fn between_brackets(snapshot: &Snapshot, rule: &Rule) -> Vec<Span> {
    let tree = &snapshot.tree;
    let nodes = tree
        .alternatives(rule)
        .iter()
        .flat_map(Alternative::node_indices);
    let symbols = Vec::from_iter(nodes.filter(|&it| tree.all_nodes()[it].is_symbol()));
    let spans = Vec::from_iter(symbols.iter().map(|&it| tree.all_nodes()[it].span));
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for (index, &node) in symbols.iter().enumerate() {
        let Some(terminal) =
            snapshot.model.node_symbols()[node].filter(|it| it.terminal().is_some())
        else {
            continue;
        };
        let name = snapshot.name(terminal);
        if let Some(&(_, closer)) = BRACKETS.iter().find(|it| it.0 == name) {
            open.push((index, closer));
        } else if BRACKETS.iter().any(|it| it.1 == name)
            // A half-open interval closes with another bracket.
            && let Some((opener, _)) = open.pop().filter(|it| it.1 == name)
        {
            found.extend(torn_choice(snapshot, &spans[opener..=index]));
        }
    }
    found
}

/// `symbols` start and end with the brackets. A bar next to one of those shows a list of marks.
fn torn_choice(snapshot: &Snapshot, symbols: &[Span]) -> Option<Span> {
    const LONGEST: usize = 12;
    let inside = Span {
        start: symbols.first()?.end,
        end: symbols.last()?.start,
    };
    let is_one_line = snapshot.line_end(inside.start) >= inside.end;
    if symbols.len() > LONGEST || !is_one_line || !snapshot.tree.comments_in(inside).is_empty() {
        return None;
    }
    let (mut depth, mut has_bar) = (0usize, false);
    for [left, right] in symbols.array_windows() {
        for mark in snapshot
            .slice(Span {
                start: left.end,
                end: right.start.max(left.end),
            })
            .chars()
        {
            match mark {
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.checked_sub(1)?,
                '|' => has_bar |= depth == 0,
                _ => {}
            }
        }
    }
    let (text, is_gap) = (snapshot.slice(inside), |c: char| {
        c.is_whitespace() || c == ','
    });
    let choice = text.trim_matches(is_gap);
    let start = inside.start as usize + text.len() - text.trim_start_matches(is_gap).len();
    let is_plain = !choice.starts_with(['|', '?', '*', '+']) && !choice.ends_with('|');
    (has_bar && depth == 0 && is_plain).then(|| Span::new(start, start + choice.len()))
}

/// Each alternative is another operator, and only the last has a nonterminal after it.
fn operators(snapshot: &Snapshot, rule: &Rule) -> Option<Span> {
    let [alone @ .., last] = snapshot.tree.alternatives(rule) else {
        return None;
    };
    let symbols = |it: &Alternative| &snapshot.model.node_symbols()[it.node_indices()];
    let [Some(operator), Some(operand)] = *symbols(last) else {
        return None;
    };
    let is_operator = |it: Symbol| {
        it.terminal().is_some()
            && snapshot
                .name(it)
                .chars()
                .all(|c| OPERATOR_MARKS.contains(c))
    };
    let is_another =
        |it: &Alternative| matches!(*symbols(it), [Some(it)] if it != operator && is_operator(it));
    let has_shape = is_operator(operator)
        && operand
            .nonterminal()
            .is_some_and(|it| !snapshot.model.is_helper(it))
        && alone.iter().all(is_another);
    let end = snapshot.tree.nodes(last)[0].span;
    alone
        .first()
        .filter(|_| has_shape)
        .map(|it| it.span.to(end))
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt};

    #[test]
    fn a_bar_between_a_pair_of_brackets() {
        let file =
            |choice| format!("jump = \"@\", \"(\", {choice}, \")\" ;\nlabel = \"a\" | \"b\" ;\n");
        check_likeliest(&file("label | \"$\""), &file("(label | \"$\")"));
        let file = |choice| format!("loop ::= body ['(' {choice} ')']\nbody ::= 'a' | 'b'\n");
        check_likeliest(&file("body* | '$'"), &file("(body* | '$')"));
        check_no_doubt("mark ::= '(' | '+' | ')' | '[' (mark | 'x') ']'\n");
        check_no_doubt("range ::= '[' range ')' | '(' range ']' | 'x'\n");
    }

    #[test]
    fn operators_of_which_only_the_last_has_an_operand() {
        let file = |sums, products| {
            format!(
                "sum = term, {{ more }} ;\nmore = {sums}, term ;\nterm = atom, {{ times }} ;\ntimes = {products}, atom ;\natom = \"1\" ;\n"
            )
        };
        let settled = crate::fixture::after(
            "Take the likeliest",
            &file("$0\"-\" | \"+\"", "\"/\" | \"*\""),
        );
        assert_eq!(settled, file("(\"-\" | \"+\")", "(\"/\" | \"*\")"));
        check_no_doubt("target = \"*\" | \"&\", name ;\nname = \"a\" | \"b\" ;\n");
    }
}
