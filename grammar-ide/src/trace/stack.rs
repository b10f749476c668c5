//! The run of an LL or an LR parser: its stack, its input and its action, move by move.

use grammar_analysis::tables::{Lookahead, LrKind, Move};
use grammar_analysis::{Budget, Symbol};
use serde::Serialize;

use super::{Contents, Input, Trace, remedy};
use crate::page::{Grid, Line, Sentence, code, list, sentence};
use crate::questions::conflicts::describe;
use crate::questions::tables::{Kind, Names, ShiftReduce, useful_tables};
use crate::refusal::{Refusal, TableRefusal};
use crate::wording::{counted, some_of};

const MOST_MOVES: usize = 10_000;
/// The entries shown of the stack and of the input: those next to where they meet.
const MOST_SHOWN: usize = 20;
const MOST_EXPECTED: usize = 12;
const END: &str = "the end of input";

/// The parser before one move, and that move.
#[derive(Serialize)]
pub struct Step {
    stack: String,
    input: String,
    action: String,
}

pub(super) fn predictive(
    names: &Names<'_>,
    input: &Input,
    budget: &mut Budget<'_>,
) -> Result<Trace, Refusal> {
    let (snapshot, grammar) = (names.expanded.snapshot, names.expanded.grammar());
    let tables = useful_tables(snapshot, budget)?;
    if let Some(conflict) = tables
        .ll1_conflicts(1, budget)
        .map_err(TableRefusal::Stopped)?
        .first()
    {
        let reason = describe(snapshot, conflict);
        return Err(remedy::refusal(
            snapshot,
            &tables,
            Kind::Ll1,
            reason,
            budget,
        ));
    }
    let end = names.lookahead(Lookahead::End);
    let mut stack = vec![Symbol::from(grammar.start())];
    let mut run = Run::new(names, input);
    for next in tables.ll1_moves(&input.letters) {
        // Its top is on the left, where the input is read.
        let shown = stack
            .iter()
            .rev()
            .map(|&it| names.symbol(it))
            .chain([end.clone()]);
        let shown = first_few(shown).join(" ");
        let action = match next {
            Move::Predict(id) => {
                stack.pop();
                stack.extend(grammar.production(id).body.iter().rev());
                format!("expand {}", names.production(Some(id)))
            }
            Move::Match => {
                stack.pop();
                format!("match {}", input.texts[run.read])
            }
            _ => String::new(),
        };
        run.add(shown, &next, action)?;
    }
    Ok(run.finish())
}

pub(super) fn shift_reduce(
    names: &Names<'_>,
    kind: LrKind,
    input: &Input,
    budget: &mut Budget<'_>,
) -> Result<Trace, Refusal> {
    let (snapshot, grammar) = (names.expanded.snapshot, names.expanded.grammar());
    let tables = useful_tables(snapshot, budget)?;
    let lr = ShiftReduce::of(names, &tables, kind, budget)?;
    if let Some(conflict) = lr.conflicts(names).into_iter().next() {
        let reason = sentence!["in ", conflict.text];
        return Err(remedy::refusal(
            snapshot,
            &tables,
            Kind::Lr(kind),
            reason,
            budget,
        ));
    }
    // Each entry is a symbol and the state that it led to.
    let has_numbers = input
        .texts
        .iter()
        .any(|it| it.starts_with(|c: char| c.is_ascii_digit()));
    let show = |state: usize| {
        if has_numbers {
            format!("[{state}]")
        } else {
            state.to_string()
        }
    };
    let mut stack = vec![show(0)];
    let mut run = Run::new(names, input);
    for next in lr.table.moves(grammar, &input.letters) {
        let mut shown = first_few(stack.iter().rev().cloned());
        shown.reverse();
        let action = match next {
            Move::Shift(state) => {
                stack.push(format!("{} {}", input.texts[run.read], show(state)));
                format!("shift {state}")
            }
            Move::Reduce(id, state) => {
                let production = grammar.production(id);
                stack.truncate(stack.len() - production.body.len());
                stack.push(format!("{} {}", names.symbol(production.head), show(state)));
                format!("reduce {}: {}", lr.number(id), names.production(Some(id)))
            }
            _ => String::new(),
        };
        run.add(shown.join(" "), &next, action)?;
    }
    Ok(run.finish())
}

/// What both kinds of parser have in common: the input, the steps, and the verdict.
struct Run<'a> {
    names: &'a Names<'a>,
    input: &'a Input,
    read: usize,
    steps: Vec<Step>,
    rejection: Option<Sentence>,
}

impl<'a> Run<'a> {
    fn new(names: &'a Names<'a>, input: &'a Input) -> Self {
        Self {
            names,
            input,
            read: 0,
            steps: Vec::new(),
            rejection: None,
        }
    }

    /// `action` describes the move, unless that is a verdict.
    fn add(&mut self, stack: String, next: &Move, mut action: String) -> Result<(), TableRefusal> {
        if self.steps.len() == MOST_MOVES {
            return Err(TableRefusal::TooManyMoves { limit: MOST_MOVES });
        }
        let rest = &self.input.texts[self.read..];
        let input = first_few(
            rest.iter()
                .cloned()
                .chain([self.names.lookahead(Lookahead::End)]),
        )
        .join(" ");
        match next {
            Move::Match | Move::Shift(_) => self.read += 1,
            Move::Accept => action = "accept".into(),
            Move::Reject(expected) => {
                let show = |it: &Lookahead| {
                    it.terminal()
                        .map_or(END.into(), |it| code(&self.names.symbol(it)))
                };
                let expected = list(
                    &Vec::from_iter(expected.iter().map(show)),
                    "or",
                    MOST_EXPECTED,
                );
                let found = rest.first().map_or(END.into(), |it| code(it));
                self.rejection = Some(sentence![
                    "there is no move on ",
                    found,
                    ", only on ",
                    expected
                ]);
                action = "error".into();
            }
            _ => {}
        }
        self.steps.push(Step {
            stack,
            input,
            action,
        });
        Ok(())
    }

    fn finish(self) -> Trace {
        let row = |it: &Step| {
            Vec::from([&it.stack, &it.input, &it.action].map(|it| Line::default().code(it)))
        };
        let headings = ["Stack", "Input", "Action"].map(Line::of).into();
        let moves = counted(self.steps.len() - 1, "move");
        Trace {
            is_accepted: self.rejection.is_none(),
            headline: match self.rejection {
                Some(reason) => sentence![format!("Rejected after {moves}: "), reason, "."].into(),
                None => Line::of(format!("Accepted after {moves}.")),
            },
            grid: Grid(
                [headings]
                    .into_iter()
                    .chain(self.steps.iter().map(row))
                    .collect(),
            ),
            contents: Contents::Steps(self.steps),
        }
    }
}

fn first_few(entries: impl Iterator<Item = String>) -> Vec<String> {
    some_of(entries, MOST_SHOWN)
}
