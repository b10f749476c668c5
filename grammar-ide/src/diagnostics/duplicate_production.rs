//! An alternative that its head already has.
//!
//! Why: It counts once, so another was probably meant.
//!
//! ```cfg
//! S -> ab | c | ab
//! ```
//!
//! Fixes: remove it.

use super::{Definition, Each, Severity, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit::Options;

pub(super) static DEFINITION: Definition = Definition {
    marks_dead_code: true,
    ..Definition::for_each(
        "duplicate-production",
        Severity::Warning,
        Each::Alternative(check),
    )
};

fn check(snapshot: &Snapshot, alternative: usize, sink: &mut Sink<'_>) {
    let (tree, id) = (
        &snapshot.tree,
        snapshot.model.alternative_productions()[alternative],
    );
    let first = snapshot.model.source(id);
    if first == alternative || tree.rule(tree.rule_of(alternative)).broken {
        return;
    }
    sink.report(snapshot.alternative_span(alternative), |finding| {
        let first = snapshot.alternative_span(first);
        finding.about(snapshot.grammar().production(id).head);
        finding.relate(first, "first written here");
        finding.fixes(|| {
            let options = Options {
                duplicate: Some(alternative),
                ..Options::default()
            };
            let remove =
                move |it: &Snapshot| Ok(crate::edit::write(it, options.input(it), &options)?.edits);
            [Action::new("Remove this duplicate", remove).unless(snapshot.read_whole())]
        });
        let line = snapshot.line_number(first.start);
        format!(
            "`{}` is already on line {line}",
            snapshot.show_production(id)
        )
    });
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::document::Snapshot;
    use crate::exchange::{Format, export};
    use crate::fixture::{check, check_action, found};

    #[test]
    fn marks_the_later_one() {
        check(
            Code::DuplicateProduction,
            "
            S -> ab | c
            S -> ab
                 ^^ `S -> ab` is already on line 1
            ",
        );
        assert_eq!(
            found("S -> ab | c\nS -> a b # again\nS -> cS"),
            ["duplicate-production 2:6 S"]
        );
    }

    #[test]
    fn the_fix_keeps_its_comment() {
        check_action(
            "Remove this duplicate",
            "S -> ab | c\nS -> $0a b # again\nS -> cS",
            "S -> ab | c\n# again\nS -> cS",
        );
    }

    #[test]
    fn the_fix_gives_the_first_one_the_sum_of_the_weights() {
        check_action(
            "Remove this duplicate",
            "S -> 'a' [0.1] | 'b' [.7] | $0'a' [0.2]\n",
            "S -> 'a' [0.3] | 'b' [.7]\n",
        );
    }

    #[test]
    fn not_across_heads() {
        check(Code::DuplicateProduction, "S -> ab | cT\nT -> ab");
    }

    #[test]
    fn the_weights_of_a_repeated_production_add_up() {
        let snapshot = Snapshot::new("S -> 'a' [0.5] | 'a' [0.25] | 'b' [.25]\n", None);
        assert_eq!(
            export(&snapshot, Format::Nltk).unwrap().text,
            "S -> 'a' [0.75] | 'b' [0.25]\n"
        );
    }
}
