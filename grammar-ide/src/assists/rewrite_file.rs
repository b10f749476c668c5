//! Offers each [`Rewrite`] of the whole file that has work to do, wherever the cursor is.
//! With "Remove useless symbols",
//!
//! ```text
//! S -> a
//! U -> u
//! ```
//! becomes
//! ```text
//! S -> a
//! ```

use std::sync::OnceLock;

use grammar_analysis::rewrite::Form;

use super::{Action, Cursor, Weights};
use crate::document::Snapshot;
use crate::edit::Options;
use crate::rewrite::Rewrite;

#[derive(Default)]
struct Applicable(OnceLock<Vec<(Rewrite, String)>>);

pub(super) fn offer_main(cursor: &Cursor<'_>) -> Vec<Action> {
    offer(cursor, is_main)
}

pub(super) fn offer_others(cursor: &Cursor<'_>) -> Vec<Action> {
    offer(cursor, |rewrite| !is_main(rewrite))
}

fn is_main(rewrite: Rewrite) -> bool {
    matches!(
        rewrite,
        Rewrite::Form(Form::Simplify | Form::Cnf | Form::Gnf)
    )
}

fn offer(cursor: &Cursor<'_>, is_wanted: fn(Rewrite) -> bool) -> Vec<Action> {
    let rewrites = applicable(cursor.snapshot).iter();
    rewrites
        .filter(|it| is_wanted(it.0))
        .map(|(rewrite, title)| rewrite_file(cursor.snapshot, *rewrite, title.clone()))
        .collect()
}

/// The rewrites that would change the file, with their titles.
pub(super) fn applicable(snapshot: &Snapshot) -> &[(Rewrite, String)] {
    let find = || {
        Rewrite::all()
            .filter_map(|it| Some((it, it.offer(snapshot)?)))
            .collect()
    };
    snapshot.memo.get::<Applicable>().0.get_or_init(find)
}

pub(crate) fn rewrite_file(snapshot: &Snapshot, rewrite: Rewrite, title: String) -> Action {
    let weights = match snapshot.is_weighted() && removes_whole_heads(snapshot, rewrite) {
        true => Weights::Untouched,
        false => Weights::Ratios,
    };
    let run = move |snapshot: &Snapshot, options: &Options| rewrite.run(snapshot, options);
    Action::rewriting(snapshot, title, weights, run).based_on(rewrite.basis(Options::default()))
}

/// Whether the rewrite only deletes heads with all their rules, and leaves the others as they are.
fn removes_whole_heads(snapshot: &Snapshot, rewrite: Rewrite) -> bool {
    let facts = snapshot.facts();
    let staying = match rewrite {
        Rewrite::Form(Form::RemoveUnreachable) => return true,
        Rewrite::Form(Form::RemoveNonGenerating) => &facts.generating,
        Rewrite::Form(Form::Reduce) => &facts.useful,
        _ => return false,
    };
    let mut productions = snapshot.grammar().productions();
    productions.all(|it| !staying.contains(it.head) || facts.generating.covers(it))
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_action, check_not_offered};

    #[test]
    fn the_title_says_where_the_probabilities_cannot_stay() {
        let kept = "S -> 'a' [0.5] | 'b' [0.5]\n";
        check_action(
            "Remove useless symbols",
            &format!("$0{kept}U -> 'u' [1.0]\n"),
            kept,
        );
        let title = "Remove useless symbols (1 of 2 productions), keeping the words' ratios";
        check_action(
            title,
            "$0S -> 'a' [0.5] | 'b' U [0.5]\n",
            "S -> 'a' [1.0]\n",
        );
        let title = "Remove useless symbols (1 of 2 productions), dropping the weights";
        check_action(title, "$0S -> 'a' [0.5] | 'b' U\n", "S -> 'a'\n");
    }

    #[test]
    fn typeset_brackets_are_kept() {
        check_action(
            "Remove left recursion",
            "$0⟨sum⟩ → ⟨sum⟩ + x | x\n",
            "⟨sum⟩ → x ⟨sum'⟩\n⟨sum'⟩ → + x ⟨sum'⟩ | ε\n",
        );
    }

    #[test]
    fn not_for_a_file_that_is_in_the_form() {
        check_not_offered("Remove useless symbols", "$0S -> aS | b\n");
        check_not_offered("Convert to Greibach", "$0S -> aS | b\n");
    }
}
