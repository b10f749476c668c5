//! Square and curly brackets that are read as an option or a repetition, and may only group.

use grammar_syntax::{Bracket, NodeKind, Repeat};

use crate::document::Snapshot;
use crate::doubts::shape::Sequence;
use crate::doubts::shape::{Choices, Group, choices, groups};
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::has_rule;
use crate::doubts::terminals::replace_ends;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement, add_if_new};
use grammar_syntax::Span;

/// `[a | b]`, in a file that also writes `[a b]*` and `c?`.
static AMONG_MARKS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let (reading, mark) = match bracket_of(snapshot, doubt) {
            Bracket::Curly => ("a repetition", '*'),
            _ => ("an option", '?'),
        };
        format!(
            "these brackets are read as {reading}, but the file has `{mark}` for that and puts marks after such brackets, so they may only group"
        )
    },
    settlements: |snapshot, doubt| {
        let bracket = bracket_of(snapshot, doubt);
        let usual = if bracket == Bracket::Curly {
            ")*"
        } else {
            ")?"
        };
        let write = |title, closer| as_parentheses(snapshot, title, bracket, closer);
        vec![
            // Some write both `{ x }` and `{ x }*` for a repetition.
            write("Write all such brackets as parentheses", ")")
                .only_if_sure(bracket == Bracket::Square || has_optional_braces(snapshot)),
            write("Keep the reading, and write it with marks", usual).confirming(),
        ]
    },
};

/// `digit ::= ['0'-'9']` or `op ::= ["+" | "*" | "/"]`
static WHOLE_BODY: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these brackets are read as an option, so the head can be empty, but they may only hold a set to choose from".into()
    },
    settlements: |_, doubt| {
        let write =
            |title, closer| Settlement::edits(title, replace_ends(doubt.span, "(", closer).into());
        vec![
            write("Write them as parentheses", ")").only_if_sure(!doubt.is_slight),
            write("Keep it an option", ")?").confirming(),
        ]
    },
};

/// `"let" name { ":" type }`, in a file that repeats with `*` and has no other way to write an option.
static BRACES_AS_OPTION: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these braces are read as a repetition, but the file has `*` for that and nothing for \"optional\", so they may mean that".into()
    },
    settlements: |snapshot, _| {
        vec![
            as_parentheses(
                snapshot,
                "Write all braces as options",
                Bracket::Curly,
                ")?",
            )
            .only_if_sure(false),
            as_parentheses(
                snapshot,
                "Keep the reading, and write it with marks",
                Bracket::Curly,
                ")*",
            )
            .confirming(),
        ]
    },
};

/// `[ item ]*` or `{ item }*`. The words are the same either way, but not their trees.
static BEFORE_A_STAR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these brackets can be empty and are repeated, which makes a cycle; they may only group"
            .into()
    },
    settlements: |snapshot, _| {
        let mut edits =
            Vec::from_iter(before_stars(snapshot).flat_map(|it| replace_ends(it.span, "(", ")")));
        edits.sort_by_key(|it| it.span.start);
        vec![Settlement::edits(
            "Write all brackets before a star as parentheses",
            edits,
        )]
    },
};

/// `term { [+|-] term }`
static BETWEEN_OPERANDS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these brackets are read as EBNF, so the operands on both sides can touch; they may only group the operators".into()
    },
    settlements: |snapshot, doubt| {
        vec![
            Settlement::edits(
                "Write them as parentheses",
                replace_ends(doubt.span, "(", ")").into(),
            )
            .only_if_sure(!doubt.is_slight),
            Settlement::keep(snapshot, "Keep the brackets", doubt.span),
        ]
    },
};

/// Choices of terminals other than separators, in unmarked brackets, with one nonterminal before and after them.
fn between_operands(snapshot: &Snapshot) -> Vec<Doubt> {
    let is_terminal = |it: &Sequence| matches!(it.items[..], [only] if only.terminal(snapshot).is_some_and(|it| !it.contains([',', ';', '_', '.', ' '])));
    let operators = groups(snapshot).filter(|(group, of)| {
        group.bracket != Bracket::Round
            && group.repeat.is_none()
            && of.sequences.len() > 1
            && of.sequences.iter().all(is_terminal)
    });
    let word = |text: &str| text.trim_matches(['{', '}', '(', ')', '*']).to_owned();
    let doubts = operators.filter_map(|(group, of)| {
        let rule = &snapshot.tree.rules()[of.rule];
        let before = snapshot.slice(Span {
            start: rule.arrow.end,
            end: group.span.start,
        });
        let after = snapshot.slice(Span {
            start: group.span.end,
            end: rule.span.end,
        });
        let left = before
            .trim_end_matches(|c: char| c.is_whitespace() || "{(,".contains(c))
            .split_whitespace()
            .next_back()?;
        let right = word(
            after
                .split([' ', '\t', ',', ';'])
                .find(|it| !it.is_empty())?
                .trim_end(),
        );
        let are_alike = left == right || [left, &right].contains(&&*snapshot.slice(rule.head_span));
        (has_rule(snapshot, left) && has_rule(snapshot, &right))
            .then(|| BETWEEN_OPERANDS.at(group.span).slight_if(!are_alike))
    });
    doubts.collect()
}

/// Also an option before a plus, which would otherwise say nothing.
fn before_stars(snapshot: &Snapshot) -> impl Iterator<Item = Group> {
    let all = groups(snapshot).map(|it| it.0);
    all.filter(|it| {
        matches!(
            (it.bracket, it.repeat),
            (Bracket::Square | Bracket::Curly, Some(Repeat::Star))
                | (Bracket::Square, Some(Repeat::Plus))
        )
    })
}

/// Those without a mark get this closer.
pub(in crate::doubts) fn as_parentheses(
    snapshot: &Snapshot,
    title: &str,
    bracket: Bracket,
    closer: &str,
) -> Settlement {
    let alike = groups(snapshot)
        .map(|it| it.0)
        .filter(|it| it.bracket == bracket);
    let ends = alike
        .flat_map(|it| replace_ends(it.span, "(", if it.repeat.is_some() { ")" } else { closer }));
    let mut edits = Vec::from_iter(ends);
    edits.sort_by_key(|it| it.span.start);
    Settlement::edits(title, edits)
}

/// Whoever writes `{ x }?` repeats nothing with braces.
fn has_optional_braces(snapshot: &Snapshot) -> bool {
    groups(snapshot)
        .any(|(it, _)| it.bracket == Bracket::Curly && it.repeat == Some(Repeat::Optional))
}

fn braces_as_option(snapshot: &Snapshot) -> Option<Group> {
    const FEWEST_STARS: usize = 3;
    let count = |mark| {
        snapshot
            .tree
            .all_nodes()
            .iter()
            .filter(|it| it.kind == NodeKind::Repeat(mark))
            .count()
    };
    let mut brackets = groups(snapshot)
        .map(|it| it.0)
        .filter(|it| it.bracket != Bracket::Round);
    let are_plain_braces = brackets
        .clone()
        .all(|it| it.bracket == Bracket::Curly && it.repeat.is_none());
    brackets.next().filter(|_| {
        are_plain_braces && count(Repeat::Optional) == 0 && count(Repeat::Star) >= FEWEST_STARS
    })
}

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !is_informal(snapshot) || !snapshot.tree.dialect().ebnf {
        return;
    }
    let square = among_marks(snapshot, Bracket::Square, Repeat::Optional);
    let curly = among_marks(snapshot, Bracket::Curly, Repeat::Star);
    let all_braces_group = curly.is_some() && has_optional_braces(snapshot);
    if all_braces_group {
        // One fix serves the braces with a mark too.
        doubts.retain(|doubt| {
            !snapshot.slice(doubt.span).ends_with(['?', '+'])
                || snapshot.text.byte(doubt.span.end as usize - 2) != b'}'
        });
    }
    doubts.extend(
        square
            .into_iter()
            .chain(curly)
            .map(|it| AMONG_MARKS.at(it.span)),
    );
    doubts.extend(braces_as_option(snapshot).map(|it| BRACES_AS_OPTION.at(it.span)));
    if square.is_none() && !all_braces_group {
        let first = before_stars(snapshot)
            .min_by_key(|it| (it.repeat != Some(Repeat::Plus), it.span.start));
        first.into_iter().for_each(|it| {
            add_if_new(
                doubts,
                BEFORE_A_STAR
                    .at(it.span)
                    .slight_if(it.repeat == Some(Repeat::Star)),
            )
        });
        let sets = choices(snapshot)
            .array_windows()
            .filter_map(|it| whole_body(snapshot, it));
        doubts.extend(sets);
        between_operands(snapshot)
            .into_iter()
            .for_each(|it| add_if_new(doubts, it));
    }
}

pub(in crate::doubts) fn bracket_of(snapshot: &Snapshot, doubt: &Doubt) -> Bracket {
    match snapshot.text.byte(doubt.span.start as usize) {
        b'{' => Bracket::Curly,
        _ => Bracket::Square,
    }
}

/// The first such group without a mark, if more have one and the file uses the `mark` that means the same.
fn among_marks(snapshot: &Snapshot, bracket: Bracket, mark: Repeat) -> Option<Group> {
    let alike = groups(snapshot).filter(|it| it.0.bracket == bracket);
    let (marked, plain): (Vec<_>, Vec<_>) = alike.partition(|it| it.0.repeat.is_some());
    let mut nodes = snapshot.tree.all_nodes().iter();
    // Brackets round one item have nothing to group, and the tail of a list is repeated.
    let groups_something = |it: &Choices| {
        let items = &it.sequences[0].items;
        it.sequences.len() > 1
            || (items.len() > 1 && items[0].terminal(snapshot).as_deref() != Some(","))
    };
    let plain_groups = plain.iter().filter(|it| groups_something(it.1)).count();
    let is_shown =
        marked.len() > 1 && 2 * marked.len() >= plain.len() && 4 * plain_groups >= 3 * plain.len();
    (is_shown
        && nodes
            .any(|it| it.kind == NodeKind::Repeat(mark) && snapshot.tree.operator(it).is_none()))
    .then(|| plain.iter().map(|it| it.0).min_by_key(|it| it.span.start))?
}

/// Square brackets that are all of a rule, and hold a range or several characters.
fn whole_body(snapshot: &Snapshot, [inner, rule]: &[Choices; 2]) -> Option<Doubt> {
    const FEWEST: usize = 3;
    let group = inner.group.filter(|it| it.bracket == Bracket::Square)?;
    let is_whole =
        rule.group.is_none() && matches!(&rule.sequences[..], [only] if only.span == group.span);
    let members = inner.sequences.iter().map(|it| match it.items[..] {
        [only] => only.terminal(snapshot).map(|_| only),
        _ => None,
    });
    let members: Vec<_> = members.collect::<Option<_>>().filter(|_| is_whole)?;
    let head = snapshot
        .slice(snapshot.tree.rules()[rule.rule].head_span)
        .to_lowercase();
    let is_named_optional = ["opt", "maybe", "modif", "sign", "qualif"]
        .iter()
        .any(|it| head.contains(it));
    let are_characters = members.iter().all(|it| {
        it.terminal(snapshot)
            .is_some_and(|it| it.chars().count() == 1)
    });
    let has_range = members.iter().any(|it| it.is_class(snapshot));
    let is_set = has_range || (members.len() >= FEWEST && are_characters);
    (is_set && !is_named_optional).then(|| WHOLE_BODY.at(group.span).slight_if(!has_range))
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt};

    #[test]
    fn brackets_in_a_file_that_has_marks() {
        check_likeliest(
            "top ::= [item \";\"?]* [item \",\"]+\nitem ::= [\"a\" top | \"b\"]\n",
            "top ::= (item \";\"?)* (item \",\")+\nitem ::= (\"a\" top | \"b\")\n",
        );
        check_no_doubt("top ::= [item \";\"] item*\nitem ::= [\"a\" top] \"b\"?\n");
    }

    #[test]
    fn braces_in_a_file_that_repeats_with_stars() {
        let file = |option| format!("top ::= \"let\" item* {option}\nitem ::= \"a\"* \"b\"*\n");
        check_likeliest(&file("{ \":\" item }"), &file("( \":\" item )?"));
        check_no_doubt(&file("{ \":\" item } [ item ]"));
    }

    #[test]
    fn brackets_before_a_star() {
        check_likeliest(
            "top ::= \"a\" [\",\" top]* [\"b\"]\n",
            "top ::= \"a\" (\",\" top)* [\"b\"]\n",
        );
    }

    #[test]
    fn an_option_that_is_a_whole_rule() {
        let file = |digit| format!("top = digit {{ digit | \"_\" }} \"!\" ;\ndigit = {digit} ;\n");
        check_likeliest(&file("[ \"0\"..\"9\" ]"), &file("( \"0\"..\"9\" )"));
        check_likeliest(
            &file("[\"0\" | \"1\" | \"2\"]"),
            &file("(\"0\" | \"1\" | \"2\")"),
        );
        check_no_doubt(&file("[\"+\" | \"-\"]"));
        check_no_doubt(&file("[\"one\" | \"two\" | \"ten\"]"));
    }

    #[test]
    fn operators_between_like_operands() {
        check_no_doubt("list = item [\",\" | \";\"] list | item\nitem = \"1\"\n");
        check_likeliest(
            "sum = term { [\"+\" | \"-\"] term }\nterm = \"1\" | \"(\" sum \")\"\n",
            "sum = term { (\"+\" | \"-\") term }\nterm = \"1\" | \"(\" sum \")\"\n",
        );
        check_no_doubt(
            "real = digits \"e\" [\"+\" | \"-\"] digits\ndigits = \"1\" | \"1\" digits\n",
        );
    }

    #[test]
    fn optional_braces_show_that_all_braces_group() {
        check_likeliest(
            "s ::= { \"a\" s }? { \"b\" \"c\" }* { \"d\" | \"e\" } \"f\"*\n",
            "s ::= ( \"a\" s )? ( \"b\" \"c\" )* ( \"d\" | \"e\" ) \"f\"*\n",
        );
    }
}
