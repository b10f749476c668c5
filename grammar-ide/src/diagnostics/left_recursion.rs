//! A ⇒+ A α.
//!
//! Why: A top-down parser would loop, and llama.cpp refuses the grammar.
//!
//! ```cfg
//! # cfg: expect=gnf
//! S -> Sa | b
//! ```
//!
//! Fixes: remove the left recursion.

use grammar_analysis::forms::Occurrence;
use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::Standard;

use super::{Definition, Finding, Severity, Sink};
use crate::assists::remove_left_recursion;
use crate::document::Snapshot;

pub(super) static DEFINITION: Definition = Definition {
    enabled_by: &["ll1", "gnf"],
    in_standards: &[(Standard::Gbnf, Severity::Warning)],
    ..Definition::new("left-recursion", Severity::Off, check)
};

/// The search for a way back to the head gives up after this many steps.
const SEARCH_STEPS: usize = 1000;
/// How many steps of a derivation a message shows, and how many symbols of each.
const MOST_STEPS: usize = 6;
const LONGEST_FORM: usize = 20;

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let recursion = snapshot.analysis.left_recursion();
    let consequence = match snapshot.tree.dialect().standard {
        Some(Standard::Gbnf) => ", so llama.cpp refuses the grammar or never returns",
        _ => "",
    };
    for head in snapshot.heads().filter(|&head| recursion.contains(head)) {
        sink.report(snapshot.definition(head), |finding| {
            let whole = recursion.witness(head, SEARCH_STEPS);
            let steps = whole.unwrap_or_else(|| recursion.first_step(head).into_iter().collect());
            finding.about(head);
            finding.fixes(|| remove_left_recursion(snapshot, head));
            format!(
                "`{}` is left-recursive{consequence}: {}",
                snapshot.show(head),
                derivation(snapshot, head, &steps, finding)
            )
        });
    }
}

/// `S ⇒ W S x ⇒* S x`. Steps that do not get back to `head` end in an ellipsis.
fn derivation(
    snapshot: &Snapshot,
    head: Nonterminal,
    steps: &[Occurrence],
    finding: &mut Finding<'_>,
) -> String {
    let mut form = vec![Symbol::from(head)];
    let mut text = snapshot.show(head).into_owned();
    for step in steps.iter().take(MOST_STEPS) {
        let production = snapshot.grammar().production(step.production);
        let (vanishing, staying) = production.body.split_at(step.position);
        form = staying
            .iter()
            .chain(&form[1..])
            .take(LONGEST_FORM)
            .copied()
            .collect();
        if vanishing.is_empty() {
            text += " ⇒ ";
        } else {
            let whole: Vec<_> = vanishing
                .iter()
                .chain(&form)
                .take(LONGEST_FORM)
                .copied()
                .collect();
            text += &format!(" ⇒ {} ⇒* ", snapshot.show_body(&whole));
        }
        text += &snapshot.show_body(&form);
        if !snapshot.model.is_helper(production.head) {
            let why = match vanishing {
                [] => String::new(),
                _ => format!(", where `{}` can vanish", snapshot.show_body(vanishing)),
            };
            let shown = snapshot.show_production(production.id);
            finding.relate(
                snapshot.production_span(production.id),
                format!("by `{shown}`{why}"),
            );
        }
    }
    if form[0] != head.into() {
        text += &format!(" ⇒ … ⇒ {} …", snapshot.show(head));
    }
    text
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{check, messages};

    #[test]
    fn shows_its_derivation() {
        check(
            Code::LeftRecursion,
            "
            # cfg: expect=gnf
            S -> W S x | A y
            ^ `S` is left-recursive: S ⇒ W S x ⇒* S x
            W -> w | ε
            A -> B a | a
            ^ `A` is left-recursive: A ⇒ B a ⇒ A b a
            B -> A b
            ^ `B` is left-recursive: B ⇒ A b ⇒ B a b
            ",
        );
    }

    #[test]
    fn in_gbnf_it_says_what_llama_cpp_does() {
        check(
            Code::LeftRecursion,
            r#"
            # cfg: notation=gbnf
            root ::= root "+" [0-9] | [0-9]
            ^^^^ `root` is left-recursive, so llama.cpp refuses the grammar or never returns: root ⇒ root "+" [0-9]
            "#,
        );
    }

    #[test]
    fn is_off_unless_the_file_expects_a_form() {
        check(
            Code::LeftRecursion,
            "S -> W S x | A y\nW -> w | ε\nA -> B a | a\nB -> A b",
        );
    }

    #[test]
    fn a_long_way_round_is_cut() {
        let ring: String = (0..2000)
            .map(|i| format!("A{i} -> A{} 'x' | 'y'\n", (i + 1) % 2000))
            .collect();
        let found = messages(Code::LeftRecursion, &format!("# cfg: expect=gnf\n{ring}"));
        assert_eq!(found.len(), 2000);
        assert_eq!(found[0], "`A0` is left-recursive: A0 ⇒ A1 'x' ⇒ … ⇒ A0 …");
    }
}
