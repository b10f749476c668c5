//! Signs that rules start or end elsewhere than was thought.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Evidence, Proposal, propose};
use crate::chars::{arrow_len, find_arrow, is_line_end, is_space, skip_spaces, spaced_name_len};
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
    let opens_set =
        |line: &&str| find_arrow(line).is_some_and(|at| line[..at].contains(['{', ':', '=']));
    let is_unread = |line: &&str| {
        opens_set(line) && (evidence.tree.has_weak_arrows() || evidence.unread.contains(line))
    };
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
    (is_unread && !has_arrow && lines.len() >= 3).then_some(proposal)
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
