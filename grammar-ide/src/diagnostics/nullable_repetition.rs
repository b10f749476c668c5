//! `*`, `+` or `{n,}` on something that can be empty.
//!
//! Why: llama.cpp may refuse it as left recursion, and older versions overflow their stack.
//!
//! ```cfg
//! # cfg: notation=gbnf
//! root ::= ( "a"? )*
//! ```
//!
//! Fixes: repeat only what is not empty.

use grammar_analysis::rewrite::remove_cycle;
use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::{Count, Standard};
use indexmap::IndexSet;

use super::{Definition, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::document::model::Shape;
use crate::edit::{Edit, Options, Target};
use crate::llama::{self, Repetition, is_nullable};

pub(super) static DEFINITION: Definition = Definition {
    in_standards: &[(Standard::Gbnf, Severity::Warning)],
    ..Definition::new("nullable-repetition", Severity::Off, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    for repetition in llama::nullable_repetitions(snapshot) {
        sink.report(repetition.span, |finding| {
            finding.fixes(|| {
                in_place(snapshot, &repetition).or_else(|| by_new_rules(snapshot, &repetition))
            });
            format!(
                "`{}` repeats what can be empty: {}",
                snapshot.show(repetition.helper),
                llama::ON_NULLABLE_REPETITION
            )
        });
    }
}

/// `( a? b* )+` becomes `( a | b )*`: under a star, the parts of a nullable body can come alone.
fn in_place(snapshot: &Snapshot, repetition: &Repetition<'_>) -> Option<Action> {
    let (model, grammar, span) = (&snapshot.model, snapshot.grammar(), repetition.span);
    // Other EBNF would share out the weights in another way.
    if snapshot.is_weighted()
        || !snapshot.tree.comments_in(span).is_empty()
        || snapshot.read_whole().is_err()
    {
        return None;
    }
    let mut pending = Vec::from_iter(repetition.construct.choices.iter().rev().map(Vec::as_slice));
    let (mut parts, mut opened) = (IndexSet::new(), IndexSet::<Nonterminal>::new());
    while let Some(body) = pending.pop() {
        match *body {
            _ if !is_nullable(snapshot, body) => drop(parts.insert(body)),
            [Symbol::Nonterminal(only)] if !opened.insert(only) => {}
            [Symbol::Nonterminal(only)] => match model.construct(only) {
                Some(it) if it.shape.count().is_some_and(|it| it.max == Some(0)) => {}
                Some(it) => pending.extend(it.choices.iter().rev().map(Vec::as_slice)),
                None if grammar.has_rules(only) => {
                    let bodies = Vec::from_iter(grammar.alternatives(only).map(|it| it.body));
                    pending.extend(bodies.into_iter().rev());
                }
                None => return None,
            },
            _ => pending.extend(body.chunks(1).rev()),
        }
    }
    let (source, options) = (snapshot.text.to_string(), Options::default());
    let target = Target::new(snapshot, &source, grammar, &options);
    let choices = Vec::from_iter(parts.iter().map(|it| target.body(it)));
    let is_atom = parts.len() == 1 && matches!(*parts[0], [only] if model.name(only).is_some());
    let text = match choices.is_empty() {
        true => snapshot.visible_epsilon().to_owned(),
        false => snapshot
            .style()
            .repetition(&choices, Count::ANY, is_atom, false),
    };
    Some(Action::new(TITLE, move |_| {
        Ok(vec![Edit::replace(span, text.clone())])
    }))
}

/// Goes through the writer of rules, which keeps the comments inside the repetition.
fn by_new_rules(snapshot: &Snapshot, repetition: &Repetition<'_>) -> Option<Action> {
    let choices = repetition.construct.choices.clone();
    let star = snapshot.model.helper_for(Shape::Star, choices)?;
    Some(Action::rewrite(snapshot, TITLE, move |it| {
        remove_cycle(it, star, &Default::default())
    }))
}

const TITLE: &str = "Repeat only what is not empty";

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, check_action, found};

    #[test]
    fn only_a_repetition_without_a_bound_loops() {
        check(
            Code::NullableRepetition,
            r#"
            # cfg: notation=gbnf
            root ::= ws+ "a" ws{2,} ws{2,3} ws? ( ws "b" )*
                     ^^^
                             ^^^^^^
            ws ::= " "*
            "#,
        );
    }

    #[test]
    fn the_fix_opens_whatever_can_be_empty() {
        for (before, after) in [
            (r#"( "a"? )*"#, r#""a"*"#),
            (r#"( "" | "a" "b" )+"#, r#"( "a" "b" )*"#),
            (r#"( "a"{0,3} "c"{0} ws ){2,}"#, r#"( "a" | " " ws )*"#),
            (r#"( "" )*"#, r#""""#),
        ] {
            let file =
                |body| format!("# cfg: notation=gbnf\nroot ::= {body}\nws ::= \" \" ws | \"\"");
            let marked = format!("$0{before}");
            check_action("Repeat only", &file(&*marked), &file(after));
        }
    }

    #[test]
    fn a_comment_inside_stays() {
        let text = "# cfg: notation=gbnf\nroot ::= $0( \"a\"? # why\n )*";
        let fixed = crate::fixture::after("Repeat only", text);
        assert!(fixed.contains("# why"), "{fixed}");
        assert!(!found(&fixed).concat().contains("repetition"), "{fixed}");
    }

    #[test]
    fn it_is_said_once() {
        let text = "# cfg: notation=gbnf\nroot ::= \"b\" ( \"a\"? )*";
        assert_eq!(found(text), ["nullable-repetition 2:14 -"]);
    }
}
