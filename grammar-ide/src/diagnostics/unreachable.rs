//! A head that the start symbol never reaches.
//!
//! Why: Its rules have no effect.
//!
//! ```cfg
//! S -> a
//! T -> bS
//! ```
//!
//! Fixes: remove it, or make it the start symbol.

use grammar_analysis::Nonterminal;

use super::shared::useless::{MOST_CAUSES, remove, useless_heads};
use super::{Definition, Finding, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit::Edit;

pub(super) static DEFINITION: Definition = Definition {
    marks_dead_code: true,
    ..Definition::new("unreachable", Severity::Warning, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let facts = snapshot.facts();
    for head in useless_heads(snapshot).filter(|&it| !facts.reachable.contains(it)) {
        sink.report(snapshot.definition(head), |finding| {
            finding.about(head);
            finding.fixes(|| [remove(snapshot, head)]);
            describe(snapshot, head, finding)
        });
    }
}

fn describe(snapshot: &Snapshot, head: Nonterminal, finding: &mut Finding<'_>) -> String {
    let (grammar, tree) = (snapshot.grammar(), &snapshot.tree);
    let mut users = Vec::new();
    for &production in grammar.uses(head) {
        // The head of the written rule, since a use inside EBNF is in a helper's production.
        let user = snapshot.model.rule_heads()[tree.rule_of(snapshot.model.source(production))];
        if user == head || users.contains(&user) {
            continue;
        }
        users.push(user);
        if users.len() > MOST_CAUSES {
            break;
        }
        let cause = format!("`{}` uses it, but is unreachable", snapshot.show(user));
        finding.relate(snapshot.production_span(production), cause);
    }
    let shown = users
        .iter()
        .take(MOST_CAUSES)
        .map(|&user| format!("`{}`", snapshot.show(user)));
    let shown: Vec<_> = shown
        .chain((users.len() > MOST_CAUSES).then(|| "…".into()))
        .collect();
    let cause = match users[..] {
        [] if grammar.uses(head).is_empty() => "no rule uses it".into(),
        [] => "no rule but its own uses it".into(),
        _ => format!("only unreachable rules use it ({})", shown.join(", ")),
    };
    finding.fixes(|| users.is_empty().then(|| make_start(snapshot, head)));
    let (name, start) = (snapshot.show(head), snapshot.show(grammar.start()));
    format!("`{name}` is unreachable from the start symbol `{start}`: {cause}")
}

/// Changes the language, and says so: the first rule is not always the one meant to start.
fn make_start(snapshot: &Snapshot, head: Nonterminal) -> Action {
    let name = snapshot.style().nonterminal(&snapshot.name(head));
    let edit = match snapshot.start_setting() {
        Some(setting) => Edit::replace(setting.value_span, name),
        None => Edit::first_line(snapshot, &snapshot.style().start_line(&name)),
    };
    let title = format!(
        "Make `{}` the start symbol (changes the language)",
        snapshot.show(head)
    );
    Action::edit(title, edit).last_resort()
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, check_action, check_not_offered};

    #[test]
    fn says_who_uses_it() {
        check(
            Code::Unreachable,
            "
            S -> AB | b
            A -> a
            B -> B
            C -> cC
            ^ `C` is unreachable from the start symbol `S`: no rule but its own uses it
            ",
        );
        check(
            Code::Unreachable,
            "
            S -> a
            T -> bU
            ^ `T` is unreachable from the start symbol `S`: no rule uses it
            U -> u
            ^ `U` is unreachable from the start symbol `S`: only unreachable rules use it (`T`)
            ",
        );
    }

    #[test]
    fn an_unused_head_can_become_the_start() {
        check_action(
            "Make `T` the start",
            "S -> a\n$0T -> bS",
            "# cfg: start=T\nS -> a\nT -> bS",
        );
        check_not_offered("Make `U` the start", "S -> a\nT -> bU\n$0U -> u");
    }

    #[test]
    fn not_when_a_setting_names_the_start() {
        check(Code::Unreachable, "# cfg: start=T\nS -> a\nT -> bS");
    }
}
