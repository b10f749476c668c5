//! Takes the likeliest reading at every doubtful spot of a file, in one step.
//!
//! Where that is the present reading, the doubt stays: confirming it on a guess could hide a mistake.
//!
//! ```cfg
//! list ::= item list | $        # cfg: epsilon=$
//! item = "[a-z]+"          ->   list ::= item list | $
//!                               item ::= /[a-z]+/
//! ```

mod brackets;
mod guesses;
mod lines;
mod names;

use grammar_analysis::Nonterminal;
use grammar_syntax::Span;
use rustc_hash::FxHashSet;

use super::Action;
use crate::document::Snapshot;
use crate::doubts::{Doubt, Settlement, UNREACHABLE};
use crate::edit::{Edit, apply, coalesce};
use crate::guard::Basis;
pub(crate) use brackets::{bracket_names, opens_marked_name};
pub use guesses::Guess;
use guesses::Guesses;
use lines::mended_lines;
pub(crate) use lines::{closed_head, joined_line, mended_line, other_arrow};
use names::Meaning;

/// Each step reads the file again.
const MOST_STEPS: usize = 100;
pub(super) const LARGEST_FILE: usize = 256 << 10;
const MOST_SLIPS: usize = 8;
/// Nobody ticks more, and each costs a pass over the others.
const MOST_GUESSES_A_STEP: usize = 300;

/// None unless it does more than the fix of one spot.
pub(crate) fn settle_all(snapshot: &Snapshot) -> Option<Action> {
    if snapshot.text.len_bytes() > LARGEST_FILE {
        return None;
    }
    let mut symbols = FxHashSet::default();
    let doubts = snapshot
        .unsettled()
        .into_iter()
        .filter(|it| it.symbol.is_none_or(|it| symbols.insert(it)));
    let doubts = doubts
        .take(MOST_STEPS)
        .filter(|it| it.likelier_reading(snapshot).is_some());
    let spots = doubts.take(2).count()
        + mended_lines(snapshot).len()
        + names::guessed(snapshot).take(2).count();
    let action = Action::guessing("Take the likeliest reading at every doubtful spot", guesses);
    // Once its heads are read, a file may show any number of others.
    (spots > 1 || !snapshot.has_grammar()).then(|| action.based_on(Basis::Settlement).last_resort())
}

/// The same, if it gives a meaning to this name without a rule.
pub(crate) fn settle_all_with(snapshot: &Snapshot, name: Nonterminal) -> Option<Action> {
    settle_all(snapshot).filter(|_| names::guessed(snapshot).any(|it| it.0 == name))
}

fn guesses(original: &Snapshot) -> Vec<Guess> {
    let errors = |it: &Snapshot| {
        it.tree
            .problems()
            .iter()
            .filter(|it| it.kind.is_error())
            .count()
    };
    let (mut latest, mut tried) = (None, FxHashSet::default());
    let mut guesses = Guesses::on(original.text.to_string());
    for _ in 0..MOST_STEPS {
        let snapshot = latest.as_ref().unwrap_or(original);
        let Some(step) = next_step(snapshot, &mut tried) else {
            break;
        };
        let title = step.title.clone();
        let edits = Action::from(step).resolve(snapshot).unwrap_or_default();
        let mut next = Snapshot::read(&apply(guesses.text(), &edits), original.tree.hints());
        next.lacks_epsilon = original.lacks_epsilon;
        let header_start = |it: &Snapshot| it.header_start().map(|it| it.value.clone());
        let keeps_start =
            title.ends_with("the start symbol") || header_start(&next) == header_start(snapshot);
        if next.has_grammar()
            && (errors(&next) <= errors(snapshot) || !snapshot.has_grammar())
            && keeps_start
        {
            guesses.add(
                &title,
                &coalesce(&snapshot.text, edits, MOST_GUESSES_A_STEP),
            );
            latest = Some(next);
        }
    }
    guesses.into_list()
}

/// Lines come first and the start symbol late, since each step can change what the later ones see.
/// Nothing in `tried` is tried again, so that a step which does not help is left out.
fn next_step(snapshot: &Snapshot, tried: &mut FxHashSet<String>) -> Option<Settlement> {
    if let Some(step) = brackets::settlement(snapshot).filter(|_| tried.insert("brackets".into())) {
        return Some(step);
    }
    let lines = mended_lines(snapshot);
    if !lines.is_empty() && tried.insert(format!("{} lines", lines.len())) {
        return Some(Settlement::edits("Mend the lines that are no rules", lines));
    }
    let names_with = |meaning: Meaning, tried: &mut FxHashSet<String>| {
        names::settlement(snapshot, meaning).filter(|_| tried.insert(format!("{meaning:?}")))
    };
    if let Some(step) =
        names_with(Meaning::Head, tried).or_else(|| names_with(Meaning::Epsilon, tried))
    {
        return Some(step);
    }
    let mut doubts = snapshot.unsettled();

    doubts.sort_by_key(|it| it.code() == UNREACHABLE);
    let line = |at| {
        snapshot.slice(Span {
            start: snapshot.line_start(at),
            end: snapshot.line_end(at),
        })
    };
    // A doubt in a third of the rules shows a notation that is not read, and settling each by itself would hide that.
    let is_systematic = |doubt: &Doubt| {
        let alike = doubts
            .iter()
            .filter(|it| it.is_like(doubt) && it.symbol.is_none())
            .count();
        alike > MOST_SLIPS
            && 3 * alike > snapshot.tree.rules().len()
            && doubt
                .likelier_reading(snapshot)
                .is_some_and(|it| is_local(&it, doubt))
    };
    let mut untried = doubts
        .iter()
        .filter(|it| tried.insert(it.message(snapshot) + &line(it.span.start)))
        .filter(|it| !is_systematic(it));
    let step = untried.find_map(|first| with_its_like(snapshot, first, &doubts));
    step.or_else(|| names_with(Meaning::Terminal, tried))
}

/// It changes only the spot in doubt.
fn is_local(settlement: &Settlement, doubt: &Doubt) -> bool {
    matches!(&settlement.edits[..], [only] if only.span.touches(doubt.span) && only.span.start > 0)
}

/// The doubt's likeliest settlement, joined with those of its kind. Taken one by one, the first
/// could remove the sign that shows the others.
fn with_its_like(snapshot: &Snapshot, first: &Doubt, doubts: &[Doubt]) -> Option<Settlement> {
    let is_setting = |it: &Settlement| it.edits.iter().any(|it| it.span.end == 0);
    let mut step = first.likelier_reading(snapshot)?;
    if is_setting(&step) || first.code() == UNREACHABLE {
        return Some(step);
    }
    let alike = doubts
        .iter()
        .filter(|it| it.is_like(first))
        .take(MOST_STEPS);
    for other in alike.filter_map(|it| it.likelier_reading(snapshot)) {
        let is_free = |edit: &Edit| step.edits.iter().all(|it| !it.span.touches(edit.span));
        if !is_setting(&other) && other.edits.iter().all(is_free) {
            step.pins_notation |= other.pins_notation;
            step.edits.extend(other.edits);
        }
    }
    step.edits.sort_by_key(|it| it.span.start);
    Some(step)
}

#[cfg(test)]
mod tests {
    use crate::fixture::{after, check_not_offered, found, offered};

    #[test]
    fn settles_doubts_lines_names_and_the_start_symbol() {
        let settled = after(
            "Take the likeliest",
            "$0digit ::= \"[0-9]\"\nrest ::= digit rest | \"!\" | $\nsign = \"+\" | \"-\"\nprogram ::= sign rest number\n",
        );
        assert_eq!(
            settled,
            "# cfg: terminals=number\n%start program\n# cfg: epsilon=$\ndigit ::= /[0-9]/\nrest ::= digit rest | \"!\" | $\nsign ::= \"+\" | \"-\"\nprogram ::= sign rest number\n"
        );
        assert_eq!(found(&settled), ["nullable 5:1 rest"]);
    }

    #[test]
    fn leaves_what_may_be_a_mistake() {
        let rest = "top ::= \"a\" = itme | \"b\" unwritten top\nitem \"c\" | top\n";
        let settled = after(
            "Take the likeliest",
            &format!("{rest}item ::= $0\"[a-z]\" | \"[0-9]\"\n"),
        );
        assert_eq!(settled, format!("{rest}item ::= /[a-z]/ | /[0-9]/\n"));
    }

    #[test]
    fn one_fix_does_not_hide_the_others_of_its_kind() {
        let file = |open, close| {
            format!(
                "stmt ::= \"if\" {open}cond{close} stmt | \"do\" {open}cond{close} | \"skip\"+\ncond ::= \"x\"\n"
            )
        };
        assert_eq!(
            after(
                "Take the likeliest",
                &file("(", ")").replacen('(', "$0(", 1)
            ),
            file("\"(\"", "\")\"")
        );
    }

    #[test]
    fn a_line_of_symbols_never_becomes_a_comment() {
        let file = |indent, arrow| {
            format!(
                "top ::= \"do\" step item\n{indent}\"then\" top item\nitem ::= \"x\"\nstep {arrow} item top\n"
            )
        };
        assert_eq!(
            after("Take the likeliest", &file("$0", "=")),
            file("    ", "::=")
        );
    }

    #[test]
    fn a_legend_of_the_heads_does_not_become_rules() {
        let file = |mark| {
            format!(
                "TOP -> go LIST\nLIST -> x LIST | x\n{mark}TOP = start\n{mark}LIST = many things\nREST -> y\n"
            )
        };
        assert_eq!(
            after(
                "Take the likeliest",
                &file("").replacen("TOP =", "$0TOP =", 1)
            ),
            file("# ")
        );
    }

    #[test]
    fn not_for_one_spot() {
        check_not_offered("Take the likeliest", "S -> aA | $0$\nA -> bA | $");
    }

    #[test]
    fn gives_names_without_a_rule_their_meaning() {
        let rules = |rest| {
            format!(
                "list ::= item {rest}\nrest ::= \",\" list | empty\nitem ::= \"x\" | else | unwritten | lsit\n"
            )
        };
        assert_eq!(
            after("Take the likeliest", &rules("$0<rest>")),
            format!(
                "# cfg: terminals=else\n# cfg: epsilon=empty\n{}",
                rules("rest")
            )
        );
        let phrases = "S -> NP VP\nNP -> Name | Det Noun\nVP -> sleeps\nName -> Ann | Bob\n";
        assert_eq!(
            after("Take the likeliest", &phrases.replace("Ann", "$0Ann")),
            format!("# cfg: terminals=Ann,Bob\n{phrases}")
        );
    }

    #[test]
    fn mends_rules_above_the_first() {
        let rules = "top ::= name PLUS top | name\nrest ::= \"a\" top\nlast ::= \"b\" rest\n";
        let settled = after(
            "Take the likeliest",
            &format!("$0letter = \"x\" | \"y\"\nname = letter name | letter\n{rules}"),
        );
        assert!(
            settled.ends_with(&format!(
                "letter ::= \"x\" | \"y\"\nname ::= letter name | letter\n{rules}"
            )),
            "{settled}"
        );
        assert!(!settled.contains("# letter"), "{settled}");
    }

    #[test]
    fn keywords_do_not_take_an_unwritten_rule_with_them() {
        let rules = "stmt ::= If test Then stmt Else stmt Fi | While test Do stmt Wend | pipeline \";\"\ntest ::= \"x\"\n";
        assert_eq!(
            after("Take the likeliest", &rules.replace("If", "$0If")),
            format!("# cfg: terminals=If,Then,Else,Fi,While,Do,Wend\n{rules}")
        );
    }

    #[test]
    fn declares_tokens_but_no_rule_still_to_be_written() {
        assert_eq!(
            after(
                "Take the likeliest",
                "top ::= $0TPlus | TStar | TDash | \"x\" number_list\n"
            ),
            "# cfg: terminals=TPlus,TStar,TDash\ntop ::= TPlus | TStar | TDash | \"x\" number_list\n"
        );
    }

    #[test]
    fn a_step_with_many_edits_gives_few_guesses() {
        let file = |open, close| {
            String::from_iter((0..400).map(|i| {
                format!(
                    "{open}n{i}{close} ::= a {open}n{}{close} | b\n",
                    (i + 1) % 400
                )
            }))
        };
        let (snapshot, actions) = offered("Take the likeliest", &format!("$0{}", file('＜', '＞')));
        let edits = actions[0].resolve(&snapshot).unwrap();
        assert!(edits.len() <= super::MOST_GUESSES_A_STEP);
        assert_eq!(
            crate::edit::apply(&file('＜', '＞'), &edits),
            file('<', '>')
        );
    }
}
