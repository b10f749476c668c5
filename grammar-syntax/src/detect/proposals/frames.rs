//! Signs that rules start or end elsewhere than was thought.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Evidence, Proposal, propose};
use crate::chars::{
    arrow_len, find_arrow, is_line_end, is_space, line_comment, line_len, primed_name_len,
    skip_spaces, spaced_name_len,
};
use crate::dialect::{Arrows, Markup, Stated};
use crate::doubts::aligned_lines;
use crate::layout::start::{self, marks_after_head};
use crate::lexer::latex;
use crate::{Key, LineShape, NodeKind, ProblemKind, Role, Roles};

pub(super) fn latex(evidence: &Evidence<'_>) -> Option<Proposal> {
    let is_sign =
        |line: &&str| latex::has_arrow(line) || (line.contains(r"\mid") && line.contains('&'));
    let signs = evidence.unread.iter().copied().filter(is_sign).count();
    (signs > 0).then(|| propose(Key::Markup, "latex").shown_by(signs))
}

/// `P = { S -> a }`
pub(super) fn tuple(evidence: &Evidence<'_>) -> Option<Proposal> {
    let opens_set = |line: &&str| {
        // `Sums (precedence: low -> high)` is a title.
        let opens = |text: &str| {
            text.contains(['{', '='])
                || (text.contains(':') && text.matches('(').count() <= text.matches(')').count())
        };
        find_arrow(line).is_some_and(|at| opens(&line[..at]))
    };
    let is_unread = |line: &&str| {
        opens_set(line) && (evidence.tree.has_weak_arrows() || evidence.unread.contains(line))
    };
    // `atom:number ::=` has a head with a label, and not the name of the set of rules.
    let labels_head = |line: &&str| {
        let (name, rest) = line.split_at(primed_name_len(line));
        let is_used = name.chars().nth(1).is_some() && evidence.tree.names().find(name).is_some();
        is_used && rest.starts_with(':') && !evidence.tree.has_weak_arrows() && opens_set(line)
    };
    if evidence.unread.iter().any(labels_head) {
        return None;
    }
    let is_closed_by_rule = evidence
        .bodies()
        .last()
        .is_some_and(|body| body.matches('}').count() > body.matches('{').count())
        && evidence.lines().any(|line| line.trim_end().ends_with('{'));
    (evidence.lines().any(|line| is_unread(&line)) || is_closed_by_rule)
        .then(|| propose(Key::Markup, "tuple").shown_by(1))
}

/// `# A = b`. With a real arrow, that is a rule which was commented out.
pub(super) fn hash_rules(evidence: &Evidence<'_>) -> Option<Proposal> {
    let is_rule = |line: &&str| {
        line.strip_prefix('#')
            .and_then(|it| marks_after_head(skip_spaces(it)))
            == Some("=")
    };
    let signs = evidence.lines().filter(is_rule).count();
    (evidence.rules().is_empty() && signs >= 3).then(|| propose(Key::Markup, "hash"))
}

/// `S|<VP-.> -> VP .`
pub(super) fn treebank_names(evidence: &Evidence<'_>) -> Option<Proposal> {
    let is_sign = |line: &&&str| {
        let (head, rest) = line.split_once(is_space).unwrap_or_default();
        let is_quoted = head.len() > 2 && head.starts_with(['"', '\'']);
        arrow_len(skip_spaces(rest)).is_some()
            && !skip_spaces(rest).starts_with(':')
            && crate::chars::name_len(head) < head.len()
            && head.is_ascii()
            && !is_quoted
            && !head.contains(['[', '='])
            && !head.starts_with(['|', '{'])
    };
    let signs = evidence.unread.iter().filter(is_sign).count();
    (signs > 0).then(|| propose(Key::Names, "treebank"))
}

/// The marks that follow the head on most lines.
pub(super) fn other_arrow(evidence: &Evidence<'_>) -> Option<Proposal> {
    let lines = evidence.rule_lines();
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    let runs: Vec<_> = lines
        .iter()
        .filter_map(|line| Some((*line, marks_after_head(line)?)))
        .collect();
    for (_, marks) in &runs {
        let ends = marks
            .char_indices()
            .map(|(at, c)| at + c.len_utf8())
            .take(5);
        ends.for_each(|end| *counts.entry(&marks[..end]).or_default() += 1);
    }
    let is_whole = |arrow: &str| {
        let is_followed_by_space = |&&(line, marks): &&(&str, &str)| {
            marks == arrow
                && line
                    .split_once(arrow)
                    .is_some_and(|(_, rest)| rest.is_empty() || rest.starts_with(is_space))
        };
        2 * runs.iter().filter(is_followed_by_space).count() > runs.len()
    };
    // The longest that nearly all have, but not with the `<` or `(` that every body starts with.
    let common = counts
        .into_iter()
        .filter(|&(_, count)| 10 * count >= 7 * runs.len() && 3 * count >= lines.len());
    let (arrow, count) = common.max_by_key(|&(arrow, count)| {
        (
            is_whole(arrow),
            count,
            arrow.ends_with(['>', '=']),
            // `===` is no `=` before a body that starts with `==`.
            arrow.bytes().take_while(|&it| it == b'=').count(),
            std::cmp::Reverse(arrow.len()),
            arrow,
        )
    })?;
    let is_known =
        evidence.arrows(arrow) == evidence.rules().len() && evidence.arrows(arrow) >= count;
    // `::==` is no `::=` before bodies that all start with `=`.
    let lengthens_arrow = arrow_len(arrow).is_some_and(|it| it < arrow.len())
        && arrow.ends_with(['=', '>'])
        && is_whole(arrow)
        && count > 2;
    let is_usual = arrow_len(arrow) == Some(arrow.len())
        || (!evidence.tree.has_weak_arrows()
            && 2 * evidence.rules().len() > lines.len()
            && !lengthens_arrow);
    // One `:: =` among `::=` is a slip.
    if evidence.arrows("::=") > 0 && "::".starts_with(arrow) {
        return None;
    }
    let lengthens_weak_arrow = arrow.len() > 1 && arrow.starts_with(['=', ':']);
    let proposal = propose(Key::Arrow, arrow).shown_by(match () {
        // The rules read well with an `=` too many, so more must outweigh one that is half typed.
        () if lengthens_arrow => 3 * count,
        () if lengthens_weak_arrow => count,
        () => 0,
    });
    (!is_known && !is_usual && count >= 2 && evidence.tree.dialect().markup == Markup::None)
        .then_some(proposal)
}

/// Heads on lines of their own, each above its indented alternatives.
pub(super) fn head_lines(evidence: &Evidence<'_>) -> Option<Proposal> {
    let heads = count_head_lines(evidence)?;
    let proposal = propose(Key::Arrow, "none")
        .and(Key::Lines, "alternatives")
        .shown_by(heads);
    // A bar that is doubled or alone on its line is an operator of the language.
    let with_bars = evidence
        .lines()
        .filter(|line| line.contains('|') && !line.starts_with(['#', '/']));
    let is_operator = |line: &&str| line.contains("||") || line.trim_end() == "|";
    let operators = with_bars.clone().filter(is_operator).count();
    let has_quotes = evidence.text.contains("||'") || evidence.text.contains("||\"");
    Some(
        match operators > 0 && 2 * operators >= with_bars.count() && !has_quotes {
            true => proposal.and(Key::Separator, "none"),
            false => proposal,
        },
    )
}

/// None unless they are most of the lines that are not indented.
fn count_head_lines(evidence: &Evidence<'_>) -> Option<usize> {
    let (text, dialect) = (
        evidence.text.trim_start_matches('\u{FEFF}'),
        evidence.tree.dialect(),
    );
    if evidence.unread.len() < 2 || dialect.markup != Markup::None {
        return None;
    }
    let starts = text.match_indices(is_line_end).map(|(at, _)| at + 1);
    let lines = [0].into_iter().chain(starts).map(|at| &text[at..]);
    let outer = lines.filter(|rest| {
        rest.starts_with(|c: char| !c.is_whitespace() && c != '|')
            && line_comment(&rest[..line_len(rest)], dialect).is_none()
    });
    let is_head = |rest: &&str| {
        start::head_line(rest)
            .is_some_and(|(_, below)| arrow_len(below).is_none() && !below.starts_with([':', '=']))
    };
    let heads = outer.clone().filter(is_head).count();
    (heads >= 2 && 3 * heads >= 2 * outer.count()).then_some(heads)
}

/// `;;` ends nearly every rule, perhaps on a line of its own.
pub(super) fn double_terminator(evidence: &Evidence<'_>) -> Option<Proposal> {
    let is_ended = |rule: &&crate::Rule| {
        let below = evidence.text[rule.span.end as usize..].trim_start();
        evidence.at(rule.span).ends_with(";;") || below[..line_len(below)].trim_end() == ";;"
    };
    let (ended, rules) = (
        evidence.rules().iter().filter(is_ended).count(),
        evidence.rules().len(),
    );
    (ended >= 2 && (ended + 1 >= rules || 100 * ended >= 85 * rules))
        .then(|| propose(Key::Terminator, ";;").shown_by(ended))
}

pub(super) fn no_arrow(evidence: &Evidence<'_>) -> Option<Proposal> {
    let lines = evidence.rule_lines();
    let is_unread =
        4 * evidence.rules().len() < lines.len() && evidence.tree.dialect().markup == Markup::None;
    let with_marks = lines.iter().filter_map(|line| marks_after_head(line));
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    with_marks.for_each(|marks| *counts.entry(marks).or_default() += 1);
    let has_arrow = counts.values().any(|&count| 2 * count > lines.len());
    let proposal = propose(Key::Arrow, "none");
    let is_weighted = 10
        * lines
            .iter()
            .filter(|line| start::leading_weight_len(line) > 0)
            .count()
        >= 9 * lines.len();
    let proposal = if is_weighted {
        proposal.and(Key::Weights, "before")
    } else {
        proposal
    };
    (is_unread && !has_arrow && lines.len() >= 3 && count_head_lines(evidence).is_none())
        .then_some(proposal)
}

/// `digit list = digit, { digit };`
pub(super) fn names_with_spaces(evidence: &Evidence<'_>) -> Option<Proposal> {
    let is_sign = |line: &&str| {
        let (head, rest) = line.split_at(spaced_name_len(line));
        head.contains(is_space)
            && (skip_spaces(rest).starts_with('=') || skip_spaces(rest).starts_with("::="))
    };
    let has_quotes = evidence.text.contains(['"', '\'', '?']);
    let is_iso = evidence.tree.dialect().commas_join && !evidence.unread.is_empty();
    let proposal = propose(Key::Names, "spaces")
        .and(Key::Notation, "quoted")
        .and(Key::Commas, "yes");
    (has_quotes
        && evidence.counts.bracketed_heads == 0
        && (is_iso || evidence.lines().any(|line| is_sign(&line))))
    .then_some(proposal)
}

pub(super) fn free_lines(evidence: &Evidence<'_>) -> Option<Proposal> {
    let dialect = evidence.tree.dialect();
    let is_shared = |rule: &&crate::Rule| {
        let (body, arrow) = (
            evidence.at(crate::Span {
                start: rule.arrow.end,
                ..rule.span
            }),
            evidence.at(rule.arrow),
        );
        let ends = body
            .match_indices([';', '.', ','])
            .filter(|(_, mark)| *mark != "," || arrow.len() > 1);
        ends.map(|(at, _)| skip_spaces(&body[at + 1..]))
            .any(|rest| {
                let near = &rest[..rest.floor_char_boundary(200)];
                start::find(near, dialect, false).is_some_and(|it| {
                    near[it.arrow.range()] == *arrow
                        && !near[..it.arrow.start as usize].contains(is_line_end)
                })
            })
    };
    let shared = evidence.rules().iter().filter(is_shared).count();
    let is_broken =
        !evidence.unread.is_empty() || evidence.problems(ProblemKind::UnclosedBracket) > 0;
    let proposal = propose(Key::Lines, "free");
    if shared > 0 {
        return Some(proposal.shown_by(1));
    }
    // Without terminators, a single line that would be joined may as well have lost its arrow.
    let has_terminators = evidence.counts.endings[0] + evidence.counts.endings[1] > 0;
    (is_broken && dialect.arrows != Arrows::Absent)
        .then(|| proposal.costing(if has_terminators { 0 } else { 10 }))
}

/// A rule without a bar, whose lines make no sense as one body.
pub(super) fn line_alternatives(evidence: &Evidence<'_>) -> Option<Proposal> {
    let (tree, mut roles) = (evidence.tree, None);
    if tree.dialect().arrows == Arrows::Absent {
        return None;
    }
    let mut rules_of: FxHashMap<_, usize> = FxHashMap::default();
    tree.rules()
        .iter()
        .for_each(|rule| *rules_of.entry(rule.head).or_default() += 1);
    let tall = tree.rules().iter().filter(|rule| {
        rule.alternative_indices().len() == 1 && evidence.at(rule.span).contains(is_line_end)
    });
    let (mut signs, mut count) = (0, 0);
    for rule in tall {
        let nodes = tree.nodes(&tree.alternatives(rule)[0]);
        let symbols: Vec<_> = nodes.iter().filter(|node| node.is_symbol()).collect();
        let starts_line = |start: u32| {
            evidence.text[..start as usize]
                .trim_end_matches(is_space)
                .ends_with(is_line_end)
        };
        let firsts: Vec<_> = symbols
            .iter()
            .enumerate()
            .filter(|(at, node)| *at == 0 || starts_line(node.span.start))
            .map(|it| it.1)
            .collect();
        if firsts.len() < 2
            || !aligned_lines(
                evidence.text,
                firsts[1..].iter().map(|node| node.span.start),
            )
        {
            continue;
        }
        let roles = roles.get_or_insert_with(|| Roles::of(tree));
        let needs_itself = rules_of[&rule.head] == 1
            && tree.is_plain(&tree.alternatives(rule)[0])
            && symbols.iter().any(|node| {
                matches!(node.kind, NodeKind::Symbol { .. })
                    && roles.of_node(node.kind) == Some((rule.head, Role::Nonterminal))
            });
        let keywords: FxHashSet<_> = firsts
            .iter()
            .filter_map(|node| roles.of_node(node.kind))
            .filter(|it| it.1 == Role::Terminal)
            .map(|it| it.0)
            .collect();
        signs += usize::from(needs_itself || (keywords.len() == firsts.len() && firsts.len() > 5));
        count += 1;
    }
    // A grammar without any choice would have one word.
    let has_no_choice =
        count > 1 && rules_of.len() == tree.all_alternatives().len() && !tree.has_ebnf();
    let settings = Stated(vec![(Key::Lines, "alternatives".into())]);
    let is_continued = evidence.text.contains("\\\n")
        || evidence.text.contains("\\\r")
        || tree.dialect().commas_join;
    ((signs > 0 || has_no_choice) && !is_continued && evidence.strays(LineShape::NoHead) == 0)
        .then(|| Proposal { settings, bonus: 0 }.shown_by(count))
}
