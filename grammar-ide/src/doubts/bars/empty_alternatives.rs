//! An alternative with no text, where the bar beside it may be a stray or a terminal.

use grammar_syntax::{Bracket, NodeKind, Repeat, Role, Span};

use crate::document::Snapshot;
use crate::doubts::remarks::prose::says_empty;
use crate::doubts::shape::{Choices, Sequence, bar_between, choices, rule_around, rules};
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::is_mark;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// Nobody means a list of more members to be empty.
const LONG_LIST: usize = 6;

/// The last bar of `value ::= name | number |`, in a file that has other ways to write "nothing".
static STRAY_BAR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "an empty alternative is read beside this bar, but nothing else shows that this may be left out, so the bar may be a stray".into()
    },
    settlements: |snapshot, doubt| {
        let delete = Settlement::edit("Delete this bar", Edit::replace(doubt.span, ""));
        vec![
            delete.only_if_sure(!doubt.is_slight),
            spell_out(snapshot, doubt.span),
        ]
    },
};

/// A line `| // old_form`, whose alternative was commented out without its bar.
static BAR_BEFORE_COMMENT: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "an empty alternative is read after this bar, but the comment there may be an alternative that was taken out".into()
    },
    settlements: STRAY_BAR.settlements,
};

/// `items:` and below it `| item items`, as yacc's users write a list.
static LEADING_BAR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "no empty alternative is read before this bar, since the head has its line to itself, but one may be meant".into()
    },
    settlements: |snapshot, doubt| {
        let rule = rule_around(snapshot, doubt.span);
        let epsilon =
            rule.map(|it| Edit::insert(it.arrow.end, format!(" {}", snapshot.visible_epsilon())));
        vec![
            Settlement::edits("Write an empty first alternative", Vec::from_iter(epsilon))
                .only_if_sure(!doubt.is_slight),
            Settlement::edit("Delete this bar", Edit::replace(doubt.span, " ")).confirming(),
        ]
    },
};

/// The middle bar of `op -> & | | | ^`, or the `|=` of `op -> += | |=`.
static BAR_AS_TERMINAL: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = snapshot.slice(doubt.span);
        format!("an empty alternative is read before this bar, but `{text}` may be a terminal")
    },
    settlements: |snapshot, doubt| {
        let keep = Settlement::keep(snapshot, "Keep the empty alternative", doubt.span);
        Settlement::quote(snapshot, doubt.span)
            .into_iter()
            .chain([keep])
            .collect()
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !is_informal(snapshot) || snapshot.tree.dialect().glues_symbols() {
        return;
    }
    leading_bars(snapshot, doubts);
    if !choices(snapshot).iter().any(has_empty) {
        return;
    }
    let (spells_epsilon, has_options) = (spells_epsilon(snapshot), has_options(snapshot));

    // Several rules with a single empty alternative show the file's way to write ε.
    let is_habit = rules(snapshot)
        .filter(|it| looks_optional(snapshot, it) && has_empty(it))
        .count()
        > 1;
    for of in choices(snapshot).iter().filter(|it| has_empty(it)) {
        let rule = snapshot.tree.rules()[of.rule].span;
        let lines = Span {
            end: snapshot.line_end(rule.end),
            ..rule
        };
        let mut bars = doubts.iter().filter(|it| lines.contains(it.span));
        if bars.any(|it| {
            snapshot
                .slice(it.span)
                .starts_with(['|', '#', '/', '\\', '(', '<'])
        }) {
            continue;
        }
        let terminals = Vec::from_iter(
            (1..of.sequences.len()).filter_map(|at| bar_as_terminal(snapshot, of, at)),
        );
        let commented =
            (1..of.sequences.len()).filter_map(|at| bar_before_comment(snapshot, of, at));
        doubts.extend(commented.map(|it| BAR_BEFORE_COMMENT.at(it)));
        if !terminals.is_empty() {
            doubts.extend(terminals.into_iter().map(|it| BAR_AS_TERMINAL.at(it)));
        } else if (((spells_epsilon || has_options) && !is_habit) || of.sequences.len() > LONG_LIST)
            && !looks_optional(snapshot, of)
            && snapshot.tree.comments_in(lines).is_empty()
        {
            let strays =
                (0..of.sequences.len()).filter_map(|at| bar_beside_empty(snapshot, of, at));
            doubts.extend(strays.take(1).map(|it| STRAY_BAR.at(it).slight_if(true)));
        }
    }
}

/// Where the rule has no other base case, or most other rules of several lines start beside their heads.
fn leading_bars(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let leading_bar = |of: &Choices| {
        bar_between(
            snapshot,
            snapshot.tree.rules()[of.rule].arrow.end,
            of.sequences[0].span.start,
        )
    };
    let is_tall = |it: &&Choices| {
        let rule = snapshot.tree.rules()[it.rule].span;
        snapshot.line_end(rule.start) < rule.end
    };
    let (leading, others): (Vec<_>, Vec<_>) = rules(snapshot)
        .filter(is_tall)
        .partition(|it| leading_bar(it).is_some());
    let are_few = (1..others.len()).contains(&(2 * leading.len()))
        && !has_options(snapshot)
        && !spells_epsilon(snapshot);
    for of in leading {
        let head = snapshot.model.rule_heads()[of.rule];
        let recurs = |it: &Sequence| {
            it.items
                .iter()
                .any(|it| it.nonterminal(snapshot) == Some(head))
        };
        let needs_base = of.sequences.iter().all(recurs) && snapshot.rules_of(head).count() == 1;
        let bar = leading_bar(of).filter(|_| needs_base || are_few);
        doubts.extend(bar.map(|it| LEADING_BAR.at(it).slight_if(!needs_base)));
    }
}

fn has_empty(of: &Choices) -> bool {
    of.sequences.len() > 1 && of.sequences.iter().any(|it| it.items.is_empty())
}

fn spells_epsilon(snapshot: &Snapshot) -> bool {
    let mut nodes = snapshot.tree.all_nodes().iter();
    nodes.any(|it| {
        matches!(
            snapshot.model.roles.of_node(it.kind),
            Some((_, Role::Epsilon))
        )
    })
}

fn has_options(snapshot: &Snapshot) -> bool {
    snapshot.tree.all_nodes().iter().any(|it| match it.kind {
        NodeKind::Group { bracket, .. } => bracket != Bracket::Round,
        kind => matches!(kind, NodeKind::Repeat(Repeat::Optional | Repeat::Star)),
    })
}

/// It is a small group, a list that ends in nothing, or named as something that may be missing.
fn looks_optional(snapshot: &Snapshot, of: &Choices) -> bool {
    const PARTS: &str = "opt maybe tail rest more list else ' prime _";
    let head = snapshot.model.rule_heads()[of.rule];
    let name = snapshot.name(head).to_lowercase();
    let mut items = of.sequences.iter().flat_map(|it| &it.items);
    if of.group.is_some() {
        return of.sequences.len() < 4;
    }
    PARTS
        .split(' ')
        .any(|it| name.ends_with(it) || name.starts_with(it))
        || (of.sequences.len() < 4 && items.any(|it| it.nonterminal(snapshot) == Some(head)))
}

/// The bar before the sequence with this index.
fn bar_before(snapshot: &Snapshot, of: &Choices, at: usize) -> Option<Span> {
    bar_between(
        snapshot,
        of.sequences[at - 1].span.end,
        of.sequences.get(at)?.span.start,
    )
}

/// It starts its line, and the rest of that is a comment made mostly of symbols.
fn bar_before_comment(snapshot: &Snapshot, of: &Choices, at: usize) -> Option<Span> {
    let empty = Some(&of.sequences[at])
        .filter(|it| it.items.is_empty())?
        .span;
    let line = Span {
        start: snapshot.line_start(empty.start),
        end: snapshot.line_end(empty.start),
    };
    let text = snapshot.slice(line);
    let (indent, rest) = text.split_once('|')?;
    let comment = rest
        .trim_start()
        .strip_prefix("//")
        .or(rest.trim_start().strip_prefix('#'))?;
    let (symbols, others): (Vec<_>, Vec<_>) = comment.split_whitespace().partition(|it| {
        snapshot
            .symbol_named(it.trim_matches(['"', '\'', '?', '*', '+']))
            .is_some()
    });
    let bar = line.start as usize + indent.len();
    (indent.trim().is_empty() && symbols.len() > others.len() && !says_empty(comment))
        .then(|| Span::new(bar, bar + 1))
}

fn bar_beside_empty(snapshot: &Snapshot, of: &Choices, at: usize) -> Option<Span> {
    of.sequences[at]
        .items
        .is_empty()
        .then(|| bar_before(snapshot, of, at.max(1)))?
}

/// It follows an empty sequence, and another follows it or it touches a mark. The rule lists marks.
fn bar_as_terminal(snapshot: &Snapshot, of: &Choices, at: usize) -> Option<Span> {
    let (left, right) = (&of.sequences[at - 1], &of.sequences[at]);
    let bar = bar_before(snapshot, of, at).filter(|_| left.items.is_empty())?;
    let is_marks = |text: &str| is_mark(text) && !text.contains(['"', '\'']);
    let lists_marks = of
        .sequences
        .iter()
        .filter(|it| is_marks(&snapshot.slice(it.span)))
        .count()
        * 4
        > 3 * of.sequences.len();
    match right.items[..] {
        // `|||` is more than one bar.
        [] if lists_marks && snapshot.text.byte(bar.start as usize - 1) != b'|' => Some(bar),
        [mark]
            if lists_marks
                && mark.span.start == bar.end
                && is_marks(&snapshot.slice(mark.span)) =>
        {
            Some(bar.to(mark.span))
        }
        _ => None,
    }
}

fn spell_out(snapshot: &Snapshot, bar: Span) -> Settlement {
    let alternatives = snapshot.tree.all_alternatives();
    let next = alternatives.partition_point(|it| it.span.start < bar.end);
    let text = match alternatives.get(next).is_some_and(|it| it.span.is_empty()) {
        true => format!("| {}", snapshot.visible_epsilon()),
        false => format!("{} |", snapshot.visible_epsilon()),
    };
    Settlement::edit("Write the empty alternative out", Edit::replace(bar, text)).confirming()
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_likeliest, check_no_doubt, check_no_guess};

    #[test]
    fn a_stray_bar_in_a_file_with_options() {
        let file = |body| format!("top ::= value [\",\" top]\nvalue ::= {body}\n");
        check_likeliest(&file("\"a\" | \"b\" |"), &file("\"a\" | \"b\" "));
        check_likeliest(&file("| \"a\" | \"b\""), &file(" \"a\" | \"b\""));
        check_doubt(
            "top ::= \"a\"? value\nvalue ::= \"b\" $0|\n",
            "Write the empty",
            "top -> a_opt value",
        );
        check_no_doubt(&file("\"a\" value |"));
        check_no_doubt("top ::= value \",\" top | value\nvalue ::= \"a\" | \"b\" |\n");
    }

    #[test]
    fn an_alternative_that_was_commented_out() {
        let file = |bar, comment| format!("top ::= \"a\" top\n  {bar} // {comment}\n  | \"b\"\n");
        check_likeliest(&file("|", "\"b\" top"), &file("", "\"b\" top"));
        check_no_doubt(&file("|", "top may stop here"));
    }

    #[test]
    fn a_list_that_needs_an_empty_first_alternative() {
        let file = |first| format!("items ::={first}\n  | \"a\" items\n");
        check_likeliest(&file(""), &file(" ε"));
        check_no_doubt("items ::=\n  | \"a\" items\n  | \"b\"\n");
    }

    #[test]
    fn a_bar_among_marks() {
        check_doubt("op -> + | $0| | *\n", "Write '|'", "op -> '+' | '|' | '*'");
        check_doubt(
            "op -> += | $0|= | ^=\n",
            "Write '|='",
            "op -> '+=' | '|=' | '^='",
        );
    }

    #[test]
    fn a_stray_bar_in_a_long_list() {
        check_no_guess("sign ::= \"a\" | \"b\" | \"c\" | \"d\" | \"e\" | \"f\" | \"g\" |\n");
        check_no_guess("test ::= \"x\" ( | \"<\" | \">\" | \"=\") \"y\"?\n");
    }
}
