//! A choice of a few symbols without its parentheses, whose bars then tear an alternative apart.

use grammar_syntax::Span;

use super::runs::{Run, is_tight, runs};
use crate::document::Snapshot;
use crate::doubts::shape::{Choices, Item, choices, groups, rules};
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::excerpt;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement, add_if_new};
use crate::text_edit::Edit;

/// Each run is compared with the others of its rule.
const MOST_RUNS: usize = 200;

/// The `"+" | "-"` of `{ "+" | "-" term }`.
static TORN_CHOICE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!("a bar parts whole alternatives, but `{text}` may be a choice within one")
    },
    settlements: |snapshot, doubt| {
        let text = snapshot.slice(doubt.span);
        let group = Settlement::edit(
            "Put the choice in parentheses",
            Edit::replace(doubt.span, format!("({text})")),
        );
        let group = snapshot
            .tree
            .dialect()
            .ebnf
            .then_some(group.only_if_sure(!doubt.is_slight));
        let keep = match text.contains([' ', '"', '\'']) {
            true => Settlement::keep(snapshot, "Keep the whole alternatives", doubt.span),
            false => Settlement::edit(
                "Put spaces round the bar",
                Edit::replace(doubt.span, text.replace('|', " | ")),
            )
            .confirming(),
        };
        group.into_iter().chain([keep]).collect()
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let dialect = snapshot.tree.dialect();
    if !is_informal(snapshot) || dialect.glues_symbols() {
        return;
    }
    let runs_where = |are_linked: &dyn Fn(Item, Item) -> bool| {
        Vec::from_iter(
            choices(snapshot)
                .iter()
                .flat_map(|it| runs(snapshot, it, are_linked)),
        )
    };
    let mut torn = Vec::new();
    if spaces_its_bars(snapshot) {
        let tight = runs_where(&|left, right| left.span.end + 1 == right.span.start);
        torn.extend(
            tight
                .iter()
                .filter(|it| it.stands_apart(snapshot))
                .map(Run::span),
        );
    }
    let all = runs_where(&|_, _| true);
    let lists_operators = |it: &&Run<'_>| it.lists_operators(snapshot);
    torn.extend(
        all.iter()
            .filter(lists_operators)
            .filter(|it| it.within.group.is_some() || it.has_both_sides())
            .map(Run::span),
    );
    if dialect.has_strict_ebnf() {
        let twins = runs_where(&|left, right| {
            let names = left.terminal(snapshot).zip(right.terminal(snapshot));
            names.is_some_and(|(left, right)| left != right && left.eq_ignore_ascii_case(&right))
        });
        torn.extend(twins.iter().filter(|it| it.is_whole()).map(Run::span));
        for of_rule in all.chunk_by(|left, right| left.within.rule == right.within.rule) {
            let of_rule = &of_rule[..of_rule.len().min(MOST_RUNS)];
            torn.extend(
                of_rule
                    .iter()
                    .filter_map(|it| it.torn_part(snapshot, of_rule)),
            );
        }
        // One such rule may be meant: `target = "*" | "&" name`.
        let operators = Vec::from_iter(all.iter().filter(lists_operators).map(Run::span));
        if operators.len() + torn.len() > 1 {
            torn.extend(operators);
        }
    }
    torn.extend(rules(snapshot).filter_map(|it| last_lines(snapshot, it)));
    let known = doubts.len();
    for span in torn {
        if !doubts[known..].iter().any(|it| it.span.touches(span)) {
            doubts.push(TORN_CHOICE.at(span));
        }
    }

    // Whoever forgets the parentheses more often than not may have done so where nothing shows it.
    let sure = Vec::from_iter(doubts[known..].iter().map(|it| snapshot.slice(it.span)));
    let grouped = groups(snapshot).filter(|it| !it.0.varies() && it.1.sequences.len() > 1);
    if sure.len() > grouped.count().max(1) {
        for run in all
            .iter()
            .filter(|it| it.is_whole() && it.has_only_symbols(snapshot) && it.is_distinct(snapshot))
        {
            let is_like_a_sure_one = sure.contains(&snapshot.slice(run.span()));
            add_if_new(
                doubts,
                TORN_CHOICE.at(run.span()).slight_if(!is_like_a_sure_one),
            );
        }
    }
    for run in all
        .iter()
        .filter(|it| dialect.has_strict_ebnf() && it.may_share_its_rest(snapshot))
    {
        add_if_new(doubts, TORN_CHOICE.at(run.span()).slight_if(true));
    }
}

/// The last line of a wrapped alternative and the only other one, if that is all in parentheses, which it would not need.
fn last_lines(snapshot: &Snapshot, rule: &Choices) -> Option<Span> {
    let [first, second] = &rule.sequences[..] else {
        return None;
    };
    let line = snapshot.line_start(first.span.end);
    let start = first
        .items
        .iter()
        .find(|it| it.span.start >= line)
        .filter(|_| first.span.start < line)?
        .span;
    let text = snapshot.slice(second.span);
    let is_enclosed = text.starts_with('(') && text.find(')') == Some(text.len() - 1);
    let starts_line = snapshot
        .slice(Span {
            start: line,
            end: start.start,
        })
        .trim()
        .is_empty();
    (is_enclosed
        && starts_line
        && snapshot.tree.dialect().ebnf
        && second.span.start > snapshot.line_end(start.start))
    .then(|| start.to(second.span))
}

fn spaces_its_bars(snapshot: &Snapshot) -> bool {
    let bars = rules(snapshot).flat_map(|it| it.sequences.array_windows());

    let (tight, loose): (Vec<_>, Vec<_>) = bars.partition(is_tight);
    loose.len() > 2 * tight.len()
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt, check_no_guess};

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

    #[test]
    fn a_choice_within_an_alternative() {
        let file = |choice| {
            format!("stmt -> {choice} test stmt | go (on | off)* | stop | wait\ntest -> yes | no\n")
        };
        check_likeliest(&file("if|unless"), &file("(if|unless)"));
        let file = |choice| format!("sum = term, {{ {choice}, term }} ;\nterm = \"1\" | \"2\" ;\n");
        check_likeliest(&file("\"+\" | \"-\""), &file("(\"+\" | \"-\")"));
        check_no_doubt("stmt -> skip|if test stmt|stop\ntest -> yes|no\n");
        check_no_doubt("sum = term { \"+\" term | \"-\" term } ;\nterm = \"1\" | \"2\" ;\n");
    }

    #[test]
    fn other_signs_of_forgotten_parentheses() {
        let rest = "\nname = \"a\" | \"b\" ;\nsum = \"1\" | \"2\" | \"3\" | \"4\" ;\n";
        for (before, choice, after) in [
            ("", "\"0x\" | \"0X\"", ", sum"),
            ("\"'\", ", "name | sum", ", \"'\""),
            ("name, { \",\", ", "name | sum", " }"),
            ("name, { ", "\"::\" | \".\"", ", name }"),
            ("name, \"=\", ", "sum|\"read\"", ""),
            ("\"if\", ", "name | sum | \"\"", ", \"end\""),
            ("\"use\", ", "name | (\"all\", sum)", ", \"!\""),
            ("", "[a-z] | \"_\"", ", { sum }"),
            ("\"%\", ", "\"d\" | \"s\" | \"x\" | \"f\"", ""),
        ] {
            check_likeliest(
                &format!("top = {before}{choice}{after} ;{rest}"),
                &format!("top = {before}({choice}){after} ;{rest}"),
            );
        }
    }

    #[test]
    fn whole_alternatives_raise_no_doubt() {
        for body in [
            r#""[" name "," top | name "]""#,
            r#"name "+" top | name "-" top | name"#,
            r#"name | name { name | "_" }"#,
            r#""(" top ")" | "[" top "]" | name"#,
            r#"name ("=" name | top)? ("," name | ";")* ("*" | "." name)?"#,
            r#"(name | "**" "x") ("," (name | "**" "x"))*"#,
            r#""0" | "1" ("0" | "1")*"#,
            r#""_" | [a-z] ([a-z] | "_")*"#,
            r#""0x" [0.5] | "0X" name [0.5]"#,
            r#"name ("[" top "]" | "." name) ("[" top "]" | "." name)*"#,
            r#"'"' name '"' | "'" name "'""#,
        ] {
            check_no_doubt(&format!("top ::= {body}\nname ::= \"a\" | \"b\"+\n"));
        }
    }

    #[test]
    fn a_terminal_that_the_alternatives_may_share() {
        check_no_guess("set ::= name | cell \"=\" \"1\"\nname ::= \"x\"\ncell ::= \"y\"\n");
        check_no_guess("out ::= \"print\" | \"println\" name\nname ::= \"x\"\n");
        check_no_doubt("out ::= \"stop\" | \"println\" name\nname ::= \"x\"\n");
    }

    #[test]
    fn the_choice_between_brackets_ends_where_it_can() {
        check_likeliest(
            "loop ::= \"(\" init | step \";\" \"t\" \")\"\ninit ::= \"i\"\nstep ::= \"s\"\n",
            "loop ::= \"(\" (init | step) \";\" \"t\" \")\"\ninit ::= \"i\"\nstep ::= \"s\"\n",
        );
        check_likeliest(
            "port ::= \"(\" \"p\" \":in\" | \":out\" \")\" \n",
            "port ::= \"(\" \"p\" (\":in\" | \":out\") \")\" \n",
        );
        check_no_doubt(
            "mark ::= \"a\" | \"b\" | \"c\" | \"d\" | \"e\" | \"f\" | \"g\" | \"%\" (\"n\"|\"t\"|\"u\" hex)\nhex ::= \"0\"\n",
        );
    }

    #[test]
    fn a_choice_of_last_lines() {
        check_likeliest(
            "loop ::= \"while\" test \"do\"\n    step\n  | (\"{\" step \"}\")\ntest ::= \"t\"+\nstep ::= \"s\"\n",
            "loop ::= \"while\" test \"do\"\n    (step\n  | (\"{\" step \"}\"))\ntest ::= \"t\"+\nstep ::= \"s\"\n",
        );
    }

    #[test]
    fn operators_between_two_operands() {
        check_likeliest(
            "t ::= f \"*\" | \"/\" | \"%\" t\nf ::= \"x\"\n",
            "t ::= f (\"*\" | \"/\" | \"%\") t\nf ::= \"x\"\n",
        );
    }
}
