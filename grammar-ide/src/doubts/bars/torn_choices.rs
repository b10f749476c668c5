//! A choice of a few symbols without its parentheses, whose bars then tear an alternative apart.

use std::ops::Range;

use grammar_syntax::{Bracket, NodeKind, Span};

use crate::document::Snapshot;
use crate::doubts::shape::{Choices, Item, Sequence, bar_between, choices, groups, rules};
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::{excerpt, is_mark};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement, add_if_new};
use crate::text_edit::Edit;

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
const OPERATOR_MARKS: &str = "+-*/%<>=!&|^";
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

/// Items that only bars part, and the rest of the first one's and the last one's alternatives.
struct Run<'a> {
    within: &'a Choices,
    before: &'a [Item],
    members: Vec<Item>,
    after: &'a [Item],
}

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
            .filter(|it| it.is_in_loop())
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

fn is_tight([left, right]: &&[Sequence; 2]) -> bool {
    left.span.end + 1 == right.span.start
}

fn spaces_its_bars(snapshot: &Snapshot) -> bool {
    let bars = rules(snapshot).flat_map(|it| it.sequences.array_windows());

    let (tight, loose): (Vec<_>, Vec<_>) = bars.partition(is_tight);
    loose.len() > 2 * tight.len()
}

/// The longest runs of linked items, of which one at least has more beside it.
fn runs<'a>(
    snapshot: &Snapshot,
    within: &'a Choices,
    are_linked: &dyn Fn(Item, Item) -> bool,
) -> Vec<Run<'a>> {
    let sequences = &within.sequences;
    // Parentheses could not hold a weight or a repeated arrow.
    let is_only_a_bar =
        |left: Item, right: Item| bar_between(snapshot, left.span.end, right.span.start).is_some();
    let links = |at: usize| {
        let next = sequences.get(at + 1).and_then(|it| it.items.first());
        (sequences[at].items.last().zip(next))
            .is_some_and(|(&left, &right)| are_linked(left, right) && is_only_a_bar(left, right))
    };
    let (mut runs, mut first) = (Vec::new(), 0);
    while first < sequences.len() {
        let goes_on = |&at: &usize| links(at) && (at == first || sequences[at].items.len() == 1);
        let last = first + (first..sequences.len()).take_while(goes_on).count();
        runs.extend(Run::of(within, first..last));
        first = last.max(first + 1);
    }
    runs
}

impl<'a> Run<'a> {
    /// Over the bars after these sequences.
    fn of(within: &'a Choices, bars: Range<usize>) -> Option<Self> {
        let (first, before) = within.sequences[bars.start].items.split_last()?;
        let after = within.sequences[bars.end].items.get(1..)?;
        let others = within.sequences[bars.start + 1..bars.end + 1]
            .iter()
            .map(|it| it.items[0]);
        (!bars.is_empty() && before.len() + after.len() > 0).then(|| Self {
            within,
            before,
            members: [*first].into_iter().chain(others).collect(),
            after,
        })
    }

    fn span(&self) -> Span {
        self.members[0]
            .span
            .to(self.members[self.members.len() - 1].span)
    }

    fn is_whole(&self) -> bool {
        self.members.len() == self.within.sequences.len()
    }

    fn has_only_symbols(&self, snapshot: &Snapshot) -> bool {
        self.members.iter().all(|it| it.symbol(snapshot).is_some())
    }

    fn has_all_tight_bars(&self) -> bool {
        self.within
            .sequences
            .array_windows()
            .filter(is_tight)
            .count()
            < self.members.len()
    }

    fn is_in_loop(&self) -> bool {
        self.within.group.is_some_and(|it| it.varies())
    }

    /// No member is the head, or stands twice. `list = list item | item` has both.
    fn is_distinct(&self, snapshot: &Snapshot) -> bool {
        let head = snapshot.model.rule_heads()[self.within.rule];
        let mut seen = rustc_hash::FxHashSet::default();
        let others = || self.before.iter().chain(self.after);
        self.members
            .iter()
            .all(|it| seen.insert(snapshot.slice(it.span)))
            && others().all(|it| !seen.contains(&snapshot.slice(it.span)) || self.members.len() > 2)
            && others()
                .chain(&self.members)
                .all(|it| it.nonterminal(snapshot) != Some(head))
    }

    /// Spaces set it off from the rest. Among bare terminals, it must be of keywords that start a body.
    fn stands_apart(&self, snapshot: &Snapshot) -> bool {
        let span = self.span();
        let is_keyword = |it: &Item| {
            (it.terminal(snapshot))
                .is_some_and(|it| it.len() > 1 && it.chars().all(char::is_alphabetic))
        };
        let last = snapshot.slice(self.members[self.members.len() - 1].span);
        let is_sure = match snapshot.tree.dialect().has_strict_ebnf() {
            true => {
                self.is_distinct(snapshot)
                    && self.has_only_symbols(snapshot)
                    && self.has_all_tight_bars()
            }
            false => self.members.iter().all(is_keyword) && !self.after.is_empty(),
        };
        is_sure
            && self.before.last().is_none_or(|it| it.span.end < span.start)
            && self.after.first().is_none_or(|it| it.span.start > span.end)
            && self
                .before
                .first()
                .is_none_or(|it| snapshot.slice(it.span) != last)
    }

    /// Each alternative is another operator, and only the last has an operand.
    fn lists_operators(&self, snapshot: &Snapshot) -> bool {
        let are_made_of = |marks: &str| {
            self.members.iter().all(|it| {
                it.terminal(snapshot)
                    .is_some_and(|it| it.chars().all(|c| marks.contains(c)))
            })
        };
        self.is_whole()
            && self.before.is_empty()
            && matches!(self.after, [operand] if operand.nonterminal(snapshot).is_some())
            && (are_made_of(OPERATOR_MARKS) || are_made_of(".:"))
            && snapshot.slice(self.members[0].span) != snapshot.slice(self.members[1].span)
    }

    fn torn_part(&self, snapshot: &Snapshot, of_rule: &[Self]) -> Option<Span> {
        let is_torn = || {
            self.follows_separator(snapshot)
                || self.lists_escapes(snapshot)
                || self.has_idle_epsilon(snapshot)
                || self.has_idle_group(snapshot)
                || self.starts_a_name(snapshot)
                || self.recurs(snapshot, of_rule)
        };
        self.is_distinct(snapshot).then_some(())?;
        self.between_brackets(snapshot)
            .or_else(|| is_torn().then(|| self.span()))
    }

    /// What stands between a bracket or a quote of the first alternative and its partner in the last.
    fn between_brackets(&self, snapshot: &Snapshot) -> Option<Span> {
        let quotes = ["\"", "'", "`", "|"].map(|it| (it, it));
        let only = |items: &[Item], name: &str, other: &str| {
            let named = |name| {
                (0..items.len())
                    .filter(move |&at| items[at].terminal(snapshot).as_deref() == Some(name))
            };
            let is_alone = named(name).count() == 1 && (name == other || named(other).count() == 0);
            named(name).next().filter(|_| is_alone)
        };
        let has_no_marks = self.members.iter().all(|it| {
            (it.terminal(snapshot)).is_none_or(|it| {
                !it.contains(['(', ')', '[', ']', '{', '}', '"', '\'']) || it.len() > 2
            })
        });
        let mut pairs = BRACKETS.into_iter().chain(quotes).filter(|_| has_no_marks);
        pairs.find_map(|(open, close)| {
            let first = self.before.get(only(self.before, open, close)? + 1);
            let last = self.after[..only(self.after, close, open)?].last();
            let span = self.span();
            // Terminals that start alike are the choice, whatever else stands between the brackets.
            if self.are_kindred(snapshot) {
                return Some(span);
            }
            Some(
                first
                    .map_or(span, |it| it.span)
                    .to(last.map_or(span, |it| it.span)),
            )
        })
    }

    /// Terminals that start alike: `"print" | "println"`.
    fn are_kindred(&self, snapshot: &Snapshot) -> bool {
        let start = |it: &Item| {
            let name = it
                .terminal(snapshot)
                .filter(|it| it.len() > 2 && !is_mark(it))?;
            Some(String::from_iter(name.chars().take(
                if name.starts_with(char::is_alphabetic) {
                    3
                } else {
                    1
                },
            )))
        };
        start(&self.members[0]).is_some_and(|first| {
            self.members
                .iter()
                .all(|it| start(it).as_ref() == Some(&first))
        })
    }

    /// On one line, nonterminals or kindred terminals, with a terminal on one side: `name | element "=" value`.
    fn may_share_its_rest(&self, snapshot: &Snapshot) -> bool {
        let is_terminal = |it: &Item| it.terminal(snapshot).is_some();
        let are_names = self
            .members
            .iter()
            .all(|it| it.nonterminal(snapshot).is_some());
        let has_shared_part = match (self.before, self.after) {
            ([], [next, ..]) => !are_names || is_terminal(next),
            ([.., last], []) => {
                !are_names
                    || (is_terminal(last)
                        && (self.before.len() == 1 || self.within.group.is_some()))
            }
            _ => false,
        };
        let span = self.span();
        self.is_whole()
            && has_shared_part
            && snapshot.line_end(span.start) >= span.end
            && (are_names || self.are_kindred(snapshot))
            && self.is_distinct(snapshot)
    }

    /// `{ "," name | number }`
    fn follows_separator(&self, snapshot: &Snapshot) -> bool {
        let is_separator = |it: &Item| matches!(it.terminal(snapshot).as_deref(), Some("," | ";"));
        let has_no_mark = self
            .members
            .iter()
            .all(|it| it.terminal(snapshot).is_none_or(|it| !is_mark(&it)));
        self.is_in_loop()
            && self.is_whole()
            && has_no_mark
            && self.after.is_empty()
            && matches!(self.before, [only] if is_separator(only))
    }

    /// `"\" "n" | "t" | "r"`
    fn lists_escapes(&self, snapshot: &Snapshot) -> bool {
        let is_letter = |it: &Item| {
            it.terminal(snapshot)
                .is_some_and(|it| it.chars().count() == 1)
        };
        let leads = |it: &Item| {
            (it.terminal(snapshot))
                .is_some_and(|it| it.starts_with('\\') || (is_mark(&it) && self.members.len() > 3))
        };
        self.after.is_empty()
            && matches!(self.before, [only] if leads(only))
            && self.members.iter().all(is_letter)
    }

    /// `else | "", "end"`: beside another symbol, ε says nothing.
    fn has_idle_epsilon(&self, snapshot: &Snapshot) -> bool {
        let last = self.members[self.members.len() - 1];
        let is_epsilon = snapshot.tree.all_nodes()[last.core].is_symbol()
            && snapshot.model.node_symbols()[last.core].is_none();
        is_epsilon && !self.after.is_empty()
    }

    /// `"use" (a | b) | ("all" c) ";"`: the last parentheses are needed only if the choice ends there.
    fn has_idle_group(&self, snapshot: &Snapshot) -> bool {
        let is_idle = |it: &Item| {
            !it.is_repeated
                && snapshot.tree.all_nodes()[it.core].kind
                    == NodeKind::Group {
                        bracket: Bracket::Round,
                        choices: 1,
                    }
        };
        let is_inside = !self.before.is_empty() && self.members.iter().any(is_idle);
        self.is_whole() && !self.after.is_empty() && (is_inside || self.members.iter().all(is_idle))
    }

    /// `letter | "_" { letter | digit }`
    fn starts_a_name(&self, snapshot: &Snapshot) -> bool {
        let is_letter = |it: &Item| {
            let text = snapshot.slice(it.span).to_lowercase();
            ["letter", "letra", "alpha", "underscore", "_\"", "_'", "a-z"]
                .iter()
                .any(|it| text.contains(it))
        };
        let is_loop = |it: &Item| it.is_repeated || snapshot.slice(it.span).starts_with('{');
        // `"_" | letter { letter }` is a wildcard or a name.
        let has_wildcard = self.members[0].terminal(snapshot).as_deref() == Some("_");
        self.is_whole()
            && !has_wildcard
            && self.before.is_empty()
            && matches!(self.after, [rest] if is_loop(rest))
            && self.members.iter().all(is_letter)
    }

    /// Another group of the rule offers the same symbols.
    fn recurs(&self, snapshot: &Snapshot, of_rule: &[Self]) -> bool {
        let texts = |items: &[Item]| Vec::from_iter(items.iter().map(|it| snapshot.slice(it.span)));
        let members = texts(&self.members);
        let is_twin = |other: &Self| {
            !std::ptr::eq(other.within, self.within) && texts(&other.members) == members
        };
        let has_terminal = self
            .members
            .iter()
            .any(|it| it.terminal(snapshot).is_some());
        let has_parentheses = self.within.group.is_some_and(|it| !it.varies());
        let may_be_chance = has_parentheses
            || (has_terminal
                && !self.before.is_empty()
                && (!self.after.is_empty() || self.before.len() > 1));
        self.is_whole() && !may_be_chance && of_rule.iter().any(is_twin)
    }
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
}
