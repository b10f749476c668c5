//! Is the grammar LL(1), LR(0), SLR(1), LALR(1), LR(1), unambiguous? And each conflict, in words.

use grammar_analysis::search::{UnambiguityProof, Verdict};
use grammar_analysis::tables::{Choice, Conflict, Lookahead, Lr, Tables};
use grammar_analysis::{Budget, Stop};

use super::{SEARCH_STEPS, ambiguity};
use crate::document::Snapshot;
use crate::document::model::Shape;
use crate::page::{Line, Sentence, code, list, sentence};

const MOST_CHOICES: usize = 4;
const MOST_LOOKAHEADS: usize = 8;
/// The conflicts among which one without an opaque terminal is looked for.
const CONFLICTS_TRIED: usize = 50;

/// Follows the sentence of such a conflict.
pub const FROM_MERGING: &str =
    "; only LALR's merging of states makes this conflict, and LR(1) does not have it";

/// Why the grammar is not in a class, or `None` if it is.
type Obstacle = Result<Option<Sentence>, Stop>;

/// The lines of a grammar's summary: a label, and `yes`, `no` or `undecided` with its reason.
pub fn classes(snapshot: &Snapshot, budget: &mut Budget<'_>) -> [(&'static str, Line); 6] {
    let lines = budget.within(2 * SEARCH_STEPS, |budget| verdicts(snapshot, budget));
    lines.map(|(label, verdict)| (label, verdict.into()))
}

fn verdicts(snapshot: &Snapshot, budget: &mut Budget<'_>) -> [(&'static str, Sentence); 6] {
    let expanded = snapshot.expanded();
    let (grammar, doubt) = (expanded.grammar(), expanded.doubt());
    let mut answer = budget.within(SEARCH_STEPS / 4, |budget| {
        ambiguity::search(snapshot, None, budget)
    });
    let is_ambiguous = matches!(answer, Verdict::Refuted(_));
    let [ll1, lr0, slr1, lalr1, lr1] = Tables::new(grammar, budget).map_or_else(
        |stop| [stop; 5].map(Err),
        |tables| first_conflicts(snapshot, &tables, is_ambiguous, budget),
    );
    // The search had less to spend on the tables.
    if let (Verdict::Undecided(_), Ok(None), None) = (&answer, &lr1, &doubt) {
        answer = Verdict::Proved(match lalr1 {
            Ok(None) => UnambiguityProof::Lalr1,
            _ => UnambiguityProof::Lr1,
        });
    }
    let line = |conflict: Obstacle| match conflict {
        Ok(Some(reason)) => sentence!["no: ", reason],
        _ if is_ambiguous => "no: the grammar is ambiguous".into(),
        Ok(None) => (doubt.clone()).map_or("yes".into(), |doubt| sentence!["undecided: ", doubt]),
        Err(stop) => format!("undecided: {stop}").into(),
    };
    let verdict = match answer {
        Verdict::Refuted(_) => "no",
        Verdict::Proved(_) => "yes",
        _ => "undecided",
    };
    [
        ("LL(1)", line(ll1)),
        ("LR(0)", line(lr0)),
        ("SLR(1)", line(slr1)),
        ("LALR(1)", line(lalr1)),
        ("LR(1)", line(lr1)),
        (
            "Unambiguous",
            sentence![verdict, ": ", ambiguity::reason(snapshot, &answer)],
        ),
    ]
}

fn first_conflicts(
    snapshot: &Snapshot,
    tables: &Tables,
    is_ambiguous: bool,
    budget: &mut Budget<'_>,
) -> [Obstacle; 5] {
    let ll1 = first_certain(snapshot, |limit| tables.ll1_conflicts(limit, budget));
    let ll1 = ll1.map(|conflict| Some(describe(snapshot, &conflict?)));
    // Where the answer is known, a conflict to show is worth only a little work.
    let share = budget.left() / if is_ambiguous { 100 } else { 1 };
    let [lr0, slr1, lalr1, lr1] = budget.within(share, |budget| match tables.lr(budget) {
        Ok(lr) => lr_obstacles(snapshot, &lr, budget),
        Err(stop) => [stop; 4].map(Err),
    });
    [ll1, lr0, slr1, lalr1, lr1]
}

/// Those of LR(0), SLR(1), LALR(1) and LR(1).
fn lr_obstacles(snapshot: &Snapshot, lr: &Lr<'_>, budget: &mut Budget<'_>) -> [Obstacle; 4] {
    let lr0 = first_certain(snapshot, |limit| lr.lr0_conflicts(limit, budget));
    let lr0 = lr0.map(|conflict| {
        let (place, choices) = conflict.map(|it| (place(snapshot, &it), choices(snapshot, &it)))?;
        Some(sentence![
            place,
            ", the parser can ",
            choices,
            ", and may not look ahead"
        ])
    });
    let is_slr1 = lr.is_slr1(budget);
    let lalr1 = first_certain(snapshot, |limit| lr.lalr1_conflicts(limit, budget));
    let reason = match lalr1 {
        Ok(Some(_)) => Some("it has the conflicts of LALR(1)"),
        _ if snapshot.expanded().opaque().is_some() => None,
        _ => Some("FOLLOW sets are too coarse to choose its reductions"),
    };
    let slr1 = is_slr1.map(|is_slr1| reason.filter(|_| !is_slr1).map(Sentence::from));
    let conflict = match lalr1 {
        Ok(Some(conflict)) => conflict,
        Ok(None) => return [lr0, slr1, Ok(None), Ok(None)],
        Err(stop) => return [lr0, slr1, Err(stop), Err(stop)],
    };
    let half = budget.left() / 2;
    let from_merging = budget.within(half, |it| {
        lr.are_from_merging(std::slice::from_ref(&conflict), it)
    });
    let lr1 = match from_merging.as_deref() {
        Ok([false]) => Ok(Some("the conflict of LALR(1) remains".into())),
        _ => first_certain(snapshot, |limit| lr.lr1_conflicts(limit, budget))
            .map(|it| Some(describe(snapshot, &it?))),
    };
    let remark = if from_merging == Ok(vec![true]) {
        FROM_MERGING
    } else {
        ""
    };
    [
        lr0,
        slr1,
        Ok(Some(sentence![describe(snapshot, &conflict), remark])),
        lr1,
    ]
}

/// `find` gives the first conflicts, up to a limit.
fn first_certain(
    snapshot: &Snapshot,
    find: impl FnOnce(usize) -> Result<Vec<Conflict>, Stop>,
) -> Result<Option<Conflict>, Stop> {
    let has_opaque = snapshot.expanded().opaque().is_some();
    let conflicts = find(if has_opaque { CONFLICTS_TRIED } else { 1 })?;
    Ok(conflicts.into_iter().find(|it| is_certain(snapshot, it)))
}

/// Its example holds no opaque terminal, and nothing of a rule with a syntax error.
pub fn is_certain(snapshot: &Snapshot, conflict: &Conflict) -> bool {
    let next = conflict.lookaheads[0].terminal();
    let mut letters = conflict.example.prefix.iter().copied().chain(next);
    letters.all(|letter| snapshot.expanded().is_known(letter))
}

/// ``after `a b`, with `c` next, the parser can reduce by … or shift in …``
pub fn describe(snapshot: &Snapshot, conflict: &Conflict) -> Sentence {
    let expanded = snapshot.expanded();
    let show = |lookaheads: &[Lookahead]| {
        let letters = Vec::from_iter(lookaheads.iter().filter_map(|it| it.terminal()));
        let members = expanded.members(&letters).into_iter();
        let end = lookaheads.contains(&Lookahead::End);
        let shown = members.map(|member| code(&expanded.show_in_word(&member)));
        Vec::from_iter(shown.chain(end.then(|| "the end of input".into())))
    };
    let (next, others) = conflict.lookaheads.split_at(1);

    let others = match &show(others)[..] {
        [] => Sentence::default(),
        others => sentence!["; likewise on ", list(others, "and", MOST_LOOKAHEADS)],
    };
    sentence![
        place(snapshot, conflict),
        ", with ",
        show(next).remove(0),
        " next, the parser can ",
        choices(snapshot, conflict),
        others
    ]
}

fn place(snapshot: &Snapshot, conflict: &Conflict) -> Sentence {
    let expanded = snapshot.expanded();
    let example = &conflict.example;
    match (&example.prefix[..], example.elided) {
        ([], false) => "at the start".into(),
        ([], true) => "after a very long input".into(),
        (prefix, false) => sentence!["after ", code(&expanded.show_word(prefix))],
        (prefix, true) => sentence!["after ", code(&format!("… {}", expanded.show_word(prefix)))],
    }
}

fn choices(snapshot: &Snapshot, conflict: &Conflict) -> Sentence {
    let choices = conflict.choices.iter().map(|&it| show_choice(snapshot, it));
    list(&Vec::from_iter(choices), "or", MOST_CHOICES)
}

/// A verb phrase.
pub fn show_choice(snapshot: &Snapshot, choice: Choice) -> Sentence {
    let (Some(id), expanded) = (choice.production(), snapshot.expanded()) else {
        return "accept".into();
    };
    let spelled = expanded.grammar().production(id);
    if let Some(terminal) = expanded.spelled_by(spelled.head) {
        let goes_on = !matches!(choice, Choice::Reduce(_)) && !spelled.body.is_empty();
        let verb = if goes_on { "read on in " } else { "leave " };
        return sentence![verb, code(&snapshot.show(terminal))];
    }
    let production = snapshot.grammar().production(id);
    let head = snapshot.show(production.head);
    let whole = || code(&snapshot.show_production(production.id));
    match (choice, snapshot.model.construct(production.head)) {
        (Choice::Shift { position, .. }, None) => {
            let position = expanded.written_position(production.body, position);
            let (read, rest) = production.body.split_at(position);
            let read = (!read.is_empty()).then(|| snapshot.show_body(read) + " ");
            let (arrow, rest) = (snapshot.style().shown_arrow(), snapshot.show_body(rest));
            let item = format!("{head} {arrow} {}• {rest}", read.unwrap_or_default());
            sentence!["shift in ", code(&item)]
        }
        (Choice::Predict(_), None) => sentence!["expand ", whole()],
        (_, None) => sentence!["reduce by ", whole()],
        (Choice::Shift { .. }, Some(_)) => sentence!["shift in ", code(&head)],
        (_, Some(_)) if production.body.is_empty() => sentence!["leave ", code(&head)],
        (_, Some(construct)) => {
            // A repetition's body ends with the helper that repeats it, which the user did not write.
            let repeats = matches!(construct.shape, Shape::Star | Shape::Plus);
            let own = &production.body[..production.body.len() - usize::from(repeats)];
            let verb = if matches!(choice, Choice::Predict(_)) {
                "take"
            } else {
                "finish"
            };
            sentence![
                verb,
                " ",
                code(&snapshot.show_body(own)),
                " in ",
                code(&head)
            ]
        }
    }
}
