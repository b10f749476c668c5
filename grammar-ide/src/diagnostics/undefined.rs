//! `undefined-symbol`: a use of a nonterminal that has no rule.

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::{Notation, Span};

use super::{Code, Finding, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit::Edit;
use crate::wording::counted;

/// Longer names are not compared for typing mistakes.
const LONGEST_COMPARED: usize = 200;

pub(super) fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let grammar = snapshot.grammar();
    if let Some(setting) = snapshot
        .start_setting()
        .filter(|_| !grammar.has_rules(grammar.start()))
    {
        sink.report(Code::UndefinedSymbol, setting.value_span, |finding| {
            finding.about(grammar.start());
            finding.fixes(|| {
                rename(snapshot, grammar.start(), setting.value_span)
                    .into_iter()
                    .chain([add_rule(snapshot, grammar.start())])
            });
            format!(
                "the start symbol `{}` has no rule",
                snapshot.show(grammar.start())
            )
        });
    }
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    let users = undefined(snapshot).flat_map(|symbol| grammar.uses(symbol).iter().copied());
    for alternative in snapshot.alternatives_with(users) {
        if tree.rules()[tree.rule_of(alternative)].broken {
            continue;
        }
        for node in tree.all_alternatives()[alternative].node_indices() {
            let span = tree.all_nodes()[node].span;
            if let Some(Symbol::Nonterminal(used)) = model.node_symbols()[node]
                && !grammar.has_rules(used)
            {
                sink.report(Code::UndefinedSymbol, span, |finding| {
                    describe(snapshot, used, span, finding)
                });
            }
        }
    }
}

/// The candidate that a slip of the fingers or of case would explain best.
pub(super) fn nearest<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let most = (name.chars().count() / 3).min(2);
    let letters = |text: &str| {
        text.bytes().fold(0u128, |set, byte| {
            set | 1 << (byte.to_ascii_lowercase() % 128)
        })
    };
    let (lowercase, own_letters) = (name.to_lowercase(), letters(name));
    // An edit adds one letter and removes one at most: a cheap way to pass over most names.
    let is_close = |other: &&str| {
        other.len().abs_diff(name.len()) <= 2 * most
            && (letters(other) ^ own_letters).count_ones() as usize <= 2 * most + 2
    };
    let distances = candidates
        .filter(|_| name.len() <= LONGEST_COMPARED)
        .filter(is_close)
        .map(|other| {
            (
                strsim::osa_distance(&lowercase, &other.to_lowercase()),
                other,
            )
        });
    distances
        .filter(|&(distance, _)| distance <= most)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, other)| other)
}

fn undefined(snapshot: &Snapshot) -> impl Iterator<Item = Nonterminal> {
    snapshot
        .grammar()
        .nonterminals()
        .filter(|&it| !snapshot.grammar().has_rules(it) && snapshot.model.name(it).is_some())
}

fn describe(
    snapshot: &Snapshot,
    symbol: Nonterminal,
    span: Span,
    finding: &mut Finding<'_>,
) -> String {
    finding.about(symbol);
    finding.fixes(|| {
        let rename = rename(snapshot, symbol, span);
        let all: Vec<_> = undefined(snapshot).collect();
        let one = declare(
            snapshot,
            format!("Make `{}` a terminal", snapshot.show(symbol)),
            &[symbol],
        );
        let all = declare(
            snapshot,
            format!(
                "Make all {} terminals",
                counted(all.len(), "undefined symbol")
            ),
            &all,
        )
        .filter(|_| all.len() > 1);
        let remove = super::useless::remove(snapshot, symbol);
        rename
            .into_iter()
            .chain([add_rule(snapshot, symbol)])
            .chain(one)
            .chain(all)
            .chain([remove])
    });
    let hint = if snapshot.name(symbol) == "/" {
        "; only `|` separates alternatives"
    } else {
        ""
    };
    format!(
        "`{}` has no rule, so it derives nothing{hint}",
        snapshot.show(symbol)
    )
}

fn rename(snapshot: &Snapshot, symbol: Nonterminal, span: Span) -> Option<Action> {
    let heads = snapshot
        .heads()
        .filter_map(|head| snapshot.model.name(head))
        .map(|word| snapshot.tree.names().text(word));
    let name = snapshot
        .style()
        .nonterminal(nearest(&snapshot.name(symbol), heads)?);
    Some(Action::edit(
        format!("Change to `{name}`"),
        Edit::replace(span, &name),
    ))
}

/// The new rule derives nothing until its body is written, so the language stays the same.
fn add_rule(snapshot: &Snapshot, symbol: Nonterminal) -> Action {
    let (style, rules) = (snapshot.style(), snapshot.tree.rules());
    let first_use = snapshot
        .tree
        .rule_at(snapshot.model.first_span(symbol).start);
    let last_sibling =
        first_use.and_then(|rule| snapshot.rules_of(snapshot.model.rule_heads()[rule]).last());
    let end = last_sibling
        .or(rules.last())
        .map_or(snapshot.text.len_bytes() as u32, |rule| {
            snapshot.line_end(rule.span.end)
        });
    let head = style.nonterminal(&snapshot.name(symbol));
    let rule = style.rule(&head, &[&head]);
    Action::edit(
        format!("Add a rule for `{}`", snapshot.show(symbol)),
        Edit::insert(end, [style.newline, &rule].concat()),
    )
}

/// NLTK would pass over a setting, so where terminals are quoted these get quotes.
fn declare(snapshot: &Snapshot, title: String, symbols: &[Nonterminal]) -> Option<Action> {
    let style = snapshot.style();
    if snapshot.tree.notation() != Notation::Quoted {
        let names: Vec<_> = symbols
            .iter()
            .map(|&symbol| style.nonterminal(&snapshot.name(symbol)))
            .collect();
        return Some(Action::setting(
            snapshot,
            title,
            &format!("terminals={}", names.join(",")),
        ));
    }
    let nodes = snapshot
        .tree
        .all_nodes()
        .iter()
        .zip(snapshot.model.node_symbols());
    let uses = nodes.filter_map(|(node, symbol)| {
        Some((
            node.span,
            symbol
                .and_then(Symbol::nonterminal)
                .filter(|it| symbols.binary_search(it).is_ok())?,
        ))
    });
    let edits =
        uses.map(|(span, symbol)| Some(Edit::replace(span, style.quoted(&snapshot.name(symbol))?)));
    Some(Action::edits(title, edits.collect::<Option<_>>()?))
}
