//! A head that the start symbol never reaches. If another head looks like the real start, it is
//! [said once](#which-head-is-the-start).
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
use grammar_syntax::Standard;

use super::shared::doubts::report_doubts;
use super::shared::useless::{MOST_CAUSES, remove};
use super::{Definition, Each, Finding, Route, Severity, Sink, Tracked};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::doubts::UNREACHABLE;
use crate::edit::Edit;

pub(super) static DEFINITION: Definition = Definition {
    marks_dead_code: true,
    // An RFC has many entry points.
    in_standards: &[(Standard::Abnf, Severity::Hint)],
    each: Some(Each::Head(check_head)),
    route: Route::FreshIf(Tracked::may_have_doubts),
    ..Definition::new(UNREACHABLE, Severity::Warning, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    if snapshot
        .open_doubts()
        .iter()
        .any(|it| it.code() == UNREACHABLE)
    {
        report_doubts(snapshot, sink);
        sink.close();
    }
}

fn check_head(snapshot: &Snapshot, head: Nonterminal, sink: &mut Sink<'_>) {
    if snapshot.facts().reachable.contains(head) {
        return;
    }
    sink.report(snapshot.definition(head), |finding| {
        finding.about(head);
        finding.fixes(|| [remove(snapshot, head)]);
        describe(snapshot, head, finding)
    });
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
    let can_start = users.is_empty() && tree.dialect().fixed_start().is_none();
    finding.fixes(|| can_start.then(|| make_start(snapshot, head)));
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
    use crate::fixture::{after, check, check_action, check_not_offered, found, messages, offered};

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

    const BOTTOM_UP: &str = "<digit> ::= \"0\" | \"1\"\n<num> ::= \"n\" <digit> | <digit> <num>\n<sum> ::= <num> \"+\" <num>\n";

    #[test]
    fn a_file_written_bottom_up_gets_one_question() {
        check(Code::Unreachable, "
            <digit> ::= 0 | 1
            ^^^^^^^ `<digit>` is the start symbol because its rule is first, but 2 of the 3 nonterminals are unreachable from it; is `<sum>` the start symbol?
            <num> ::= <digit> | <digit> <num>
            <sum> ::= <num> + <num>
            ");
        let (_, actions) = offered("", &format!("$0{BOTTOM_UP}"));
        assert_eq!(actions[0].title, "Make `<sum>` the start symbol");
        assert_eq!(actions[0].kind, crate::assists::Kind::Fix);
    }

    #[test]
    fn the_likeliest_start_symbols_come_first() {
        let starts =
            |rules: &str| {
                let titles = offered("", &format!("$0digit ::= '0' | '1'\n{rules}"))
                    .1
                    .into_iter()
                    .map(|it| it.title);
                Vec::from_iter(titles.filter_map(|it| {
                    Some(it.strip_prefix("Make `")?.split('`').next()?.to_owned())
                }))
            };
        assert_eq!(
            starts("loop ::= 'do' stmt\nstmt ::= loop | block | digit\nblock ::= '{' stmt '}'\n"),
            ["block", "stmt", "loop"]
        );
        assert_eq!(
            starts("stmt ::= 'do' stmt | digit\nunit ::= stmt '.'\n")[0],
            "unit"
        );
        assert_eq!(
            starts("stmt ::= 'do' sum\nsum ::= stmt | digit\nprogram ::= unwritten\n")[0],
            "program"
        );
    }

    #[test]
    fn the_question_is_answered_either_way() {
        let marked = format!("$0{BOTTOM_UP}");
        assert_eq!(found(&after("Make `<sum>`", &marked)), [""; 0]);
        for title in ["Keep `<digit>`", "Allow unreachable in this rule"] {
            assert_eq!(
                found(&after(title, &marked)),
                ["unreachable 3:1 num", "unreachable 4:1 sum"]
            );
        }
    }

    #[test]
    fn the_head_that_reaches_most_is_proposed() {
        for (rules, head) in [
            ("a -> 'a'\nb -> a a\nc -> b b\nd -> c c\nspare -> b a", "d"),
            ("a -> 'a'\nd -> c c\nspare -> b a\nc -> b b\nb -> a a", "d"),
            (
                "a -> 'a'\nb -> a a | '(' program ')'\nprogram -> b b",
                "program",
            ),
            ("a -> 'a'\nb -> a a\nc -> ( b 'x' )+", "c"),
        ] {
            assert_eq!(found(rules), [format!("unreachable 1:1 {head}")], "{rules}");
        }
    }

    #[test]
    fn no_question_if_the_start_is_plain_or_no_head_could_take_its_place() {
        for (rules, count) in [
            ("S -> a\nA -> aB\nB -> bS", 2),
            ("S_0 -> a\nA -> aB\nB -> b", 2),
            ("START_SYMBOL -> 'a'\nx -> 'a' y\ny -> 'b'", 2),
            ("# cfg: start=D\nD -> a\nA -> aB\nB -> bD", 2),
            ("D -> aE\nE -> e\nA -> aB\nB -> bD", 2),
            ("D -> d\nA -> a\nB -> b\nC -> c", 3),
        ] {
            let messages = messages(Code::Unreachable, rules);
            assert_eq!(messages.len(), count, "{rules}");
            assert!(messages.iter().all(|it| !it.ends_with('?')), "{rules}");
        }
    }

    #[test]
    fn a_long_chain_with_many_unused_heads_is_one_question() {
        let chain =
            (1..5000).map(|i| format!("n{i} -> 'x' n{}\nspare{i} -> 'y' n{}\n", i - 1, i / 2));
        let rules = format!("n0 -> 'x'\n{}last -> 'x' n4999\n", String::from_iter(chain));
        assert_eq!(found(&rules), ["unreachable 1:1 last"]);
    }

    #[test]
    fn not_when_a_setting_names_the_start() {
        check(Code::Unreachable, "# cfg: start=T\nS -> a\nT -> bS");
    }

    #[test]
    fn a_keyword_is_no_start_symbol() {
        let rules = "PROGRAM ::= 'program'\nprogram ::= PROGRAM body\nbody ::= 'x' | 'x' body\n";
        assert_eq!(found(rules), ["unreachable 1:1 program"]);
    }
}
