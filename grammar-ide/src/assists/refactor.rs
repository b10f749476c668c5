//! Refactorings of the symbol, the selection or the rule at the cursor.

use grammar_analysis::forms::Occurrence;
use grammar_analysis::rewrite as theory;
use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::{Alternative, Rule, Span};

use super::{Action, Kind, precedence};
use crate::document::Snapshot;
use crate::edit;
use crate::wording::counted;

pub(super) fn offer(snapshot: &Snapshot, selection: Span, actions: &mut Vec<Action>) {
    let Some(index) = rule_on_line(snapshot, selection.start) else {
        return;
    };
    let (rule, head) = (
        &snapshot.tree.rules()[index],
        snapshot.model.rule_heads()[index],
    );
    if rule.broken {
        return;
    }
    actions.extend(extract(snapshot, rule, selection).map(|it| it.of_kind(Kind::Extract)));
    let inlines = inline(snapshot, rule, head, selection)
        .into_iter()
        .flatten();
    actions.extend(inlines.map(|it| it.of_kind(Kind::Inline)));
    let of_the_rule = [
        precedence::layer,
        remove_left_recursion,
        left_factor,
        join,
        split,
    ];
    let of_the_rule = of_the_rule
        .into_iter()
        .filter_map(|action| action(snapshot, head));
    actions.extend(of_the_rule.map(|it| it.of_kind(Kind::Rewrite)));
}

/// `E -> E + T | T` becomes `E -> T E'` and `E' -> + T E' | ε`.
pub fn remove_left_recursion(snapshot: &Snapshot, head: Nonterminal) -> Option<Action> {
    snapshot.analysis.left_recursion().contains(head).then(|| {
        let title = format!("Remove the left recursion of `{}`", snapshot.show(head));
        Action::rewrite(snapshot, title, move |it| {
            theory::remove_left_recursion_of(it, head, &Default::default())
        })
    })
}

/// `S -> a b | a c` becomes `S -> a S'` and `S' -> b | c`.
pub fn left_factor(snapshot: &Snapshot, head: Nonterminal) -> Option<Action> {
    theory::can_left_factor(snapshot.grammar(), head).then(|| {
        let title = format!("Left-factor `{}`", snapshot.show(head));
        Action::rewrite(snapshot, title, move |it| {
            theory::left_factor_rule(it, head, &Default::default())
        })
    })
}

fn join(snapshot: &Snapshot, head: Nonterminal) -> Option<Action> {
    let count = snapshot.rules_of(head).count();
    (count > 1).then(|| {
        let title = format!(
            "Join the {} of `{}` into one",
            counted(count, "rule"),
            snapshot.show(head)
        );
        Action::new(title, move |it| Ok(edit::join_rules(it, head)?.edits))
            .unless(snapshot.read_whole())
    })
}

fn split(snapshot: &Snapshot, head: Nonterminal) -> Option<Action> {
    snapshot
        .rules_of(head)
        .any(|rule| rule.alternative_indices().len() > 1)
        .then(|| {
            let title = format!(
                "Split `{}` into one rule for each alternative",
                snapshot.show(head)
            );
            Action::new(title, move |it| Ok(edit::split_rules(it, head)?.edits))
                .unless(snapshot.read_whole())
        })
}

/// On the `B` of `A -> a B`, with `B -> b | c`, gives `A -> a b | a c`.
fn inline(
    snapshot: &Snapshot,
    rule: &Rule,
    head: Nonterminal,
    selection: Span,
) -> [Option<Action>; 2] {
    let (symbol, occurrence) = match nonterminal_at(snapshot, selection) {
        Some(found) => found,
        None if rule.head_span.touches(selection) => (head, None),
        None => return [None, None],
    };
    let (grammar, name) = (snapshot.grammar(), snapshot.show(symbol));
    let here = occurrence
        .filter(|at| {
            grammar.has_rules(symbol)
                && grammar.production(at.production).unit_target() != Some(head)
        })
        .map(|at| {
            Action::rewrite(snapshot, format!("Inline `{name}` here"), move |it| {
                theory::inline_occurrence(it, at, &Default::default())
            })
        });
    let everywhere = theory::can_inline_everywhere(grammar, symbol).then(|| {
        let removal = if symbol == grammar.start() {
            ""
        } else {
            " and remove its rule"
        };
        let title = format!("Inline `{name}` everywhere{removal}");
        Action::rewrite(snapshot, title, move |it| {
            theory::inline_everywhere(it, symbol, &Default::default())
        })
    });
    [here, everywhere]
}

/// With `b c` selected, `A -> a b c` becomes `A -> a D_1` and `D_1 -> b c`.
fn extract(snapshot: &Snapshot, rule: &Rule, selection: Span) -> Option<Action> {
    let overlaps = |span: Span| span.start < selection.end && selection.start < span.end;
    if selection.is_empty()
        || selection.start < rule.arrow.end
        || selection.end > snapshot.line_end(rule.span.end)
    {
        return None;
    }
    let (alternatives, productions) = (
        snapshot.tree.all_alternatives(),
        snapshot.model.alternative_productions(),
    );
    let chosen: Vec<_> = rule
        .alternative_indices()
        .filter(|&it| overlaps(alternatives[it].span))
        .collect();
    if let [only] = chosen[..]
        && snapshot.tree.is_plain(&alternatives[only])
    {
        let symbols: Vec<_> = symbols(snapshot, &alternatives[only]).collect();
        let first = symbols.iter().position(|&(span, _)| overlaps(span))?;
        let last = symbols.iter().rposition(|&(span, _)| overlaps(span))?;
        let id = productions[only];
        let moved = &snapshot.grammar().production(id).body[first..=last];
        return (!matches!(moved, [Symbol::Nonterminal(_)])).then(|| {
            let title = format!("Extract `{}` into a new rule", snapshot.show_body(moved));
            Action::rewrite(snapshot, title, move |it| {
                theory::extract_symbols(it, id, first..last + 1, &Default::default())
            })
        });
    }
    let title = match chosen[..] {
        [] => return None,
        [only] if !selection.contains(alternatives[only].span) => return None,
        _ => format!(
            "Extract {} into a new rule",
            counted(chosen.len(), "alternative")
        ),
    };
    let ids: Vec<_> = chosen.iter().map(|&it| productions[it]).collect();
    Some(Action::rewrite(snapshot, title, move |it| {
        theory::extract_alternatives(it, &ids, &Default::default())
    }))
}

/// The cursor may be in a rule's indentation or in its trailing comment.
fn rule_on_line(snapshot: &Snapshot, offset: u32) -> Option<usize> {
    let index = snapshot.tree.rule_before(snapshot.line_end(offset))?;
    (snapshot.line_start(offset) <= snapshot.tree.rules()[index].span.end).then_some(index)
}

/// The nonterminal of a body at the cursor, and its place unless that is inside EBNF.
fn nonterminal_at(
    snapshot: &Snapshot,
    selection: Span,
) -> Option<(Nonterminal, Option<Occurrence>)> {
    let index = snapshot.alternative_at(selection.start)?;
    let written = symbols(snapshot, &snapshot.tree.all_alternatives()[index]);
    // Between two symbols that touch, the cursor is on the second.
    let at_cursor = written
        .clone()
        .filter(|&(span, symbol)| span.contains(selection) && symbol.nonterminal().is_some());
    let (span, symbol) = at_cursor.last()?;
    let spans: Vec<_> = written.filter(|it| it.1 == symbol).map(|it| it.0).collect();
    let production = snapshot.model.alternative_productions()[index];
    let body = snapshot.grammar().production(production).body;
    let positions: Vec<_> = (0..body.len()).filter(|&at| body[at] == symbol).collect();
    let place = spans
        .iter()
        .position(|&it| it == span)
        .filter(|_| spans.len() == positions.len());
    let occurrence = place.map(|place| Occurrence {
        production,
        position: positions[place],
    });
    Some((symbol.nonterminal()?, occurrence))
}

/// The terminals and nonterminals that an alternative writes.
fn symbols<'a>(
    snapshot: &'a Snapshot,
    alternative: &Alternative,
) -> impl Iterator<Item = (Span, Symbol)> + Clone + use<'a> {
    let nodes = snapshot.tree.nodes(alternative).iter();
    let nodes = nodes.zip(&snapshot.model.node_symbols()[alternative.node_indices()]);
    let written = nodes.filter(|(node, _)| node.is_symbol());
    written.filter_map(|(node, &symbol)| Some((node.span, symbol?)))
}
