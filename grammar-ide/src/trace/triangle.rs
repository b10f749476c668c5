//! The CYK triangle, with the longest part on top and the word beneath.

use grammar_analysis::forms::cnf_violations;
use grammar_analysis::parse::Triangle;
use grammar_analysis::{Budget, Origin, Production};

use super::{Contents, Input, Trace, remedy};
use crate::page::{Grid, Line, code, sentence};
use crate::questions::tables::Names;
use crate::refusal::{Refusal, TableRefusal};
use crate::wording::some_of;

const LONGEST_WORD: usize = 100;
/// The nonterminals that a cell of the text shows.
const MOST_IN_A_CELL: usize = 12;

pub(super) fn trace(
    names: &Names<'_>,
    input: &Input,
    budget: &mut Budget<'_>,
) -> Result<Trace, Refusal> {
    require_chomsky_form(names)?;
    let (grammar, length) = (names.expanded.grammar(), input.letters.len());
    if length > LONGEST_WORD {
        return Err(TableRefusal::WordTooLong {
            limit: LONGEST_WORD,
        }
        .into());
    }
    let triangle = Triangle::of(grammar, &input.letters, budget).map_err(TableRefusal::Stopped)?;
    let cell = |start, size| {
        let mut heads = Vec::from_iter(triangle.cell(start..start + size));
        heads.sort_by_key(|&it| names.expanded.snapshot.model.first_rule(it));
        Vec::from_iter(heads.into_iter().map(|it| names.symbol(it)))
    };
    let row = |size| Vec::from_iter((0..=length - size).map(|start| cell(start, size)));
    let rows = Vec::from_iter((1..=length).map(row));

    let (start, is_accepted) = (code(&names.symbol(grammar.start())), triangle.is_accepted());
    let headline = match (length, is_accepted) {
        (0, true) => sentence![
            "Accepted: the word is empty, and ",
            start,
            " has an ε-production."
        ],
        (0, false) => sentence![
            "Rejected: the word is empty, and ",
            start,
            " has no ε-production."
        ],
        (_, true) => sentence!["Accepted: ", start, " is in the top cell."],
        (_, false) => sentence!["Rejected: ", start, " is not in the top cell."],
    };
    Ok(Trace {
        is_accepted,
        headline: headline.into(),
        grid: grid(&rows, input),
        contents: Contents::Triangle(rows),
    })
}

/// Each row starts with the length of its parts.
fn grid(rows: &[Vec<Vec<String>>], input: &Input) -> Grid {
    let set = |heads: &Vec<String>| match &heads[..] {
        [] => Line::of("∅"),
        _ => Line::default().code(format!(
            "{{{}}}",
            some_of(heads.iter().cloned(), MOST_IN_A_CELL).join(", ")
        )),
    };
    let row = |(index, cells): (usize, &Vec<Vec<String>>)| {
        Vec::from_iter(
            [Line::of((index + 1).to_string())]
                .into_iter()
                .chain(cells.iter().map(set)),
        )
    };
    let word = input.texts.iter().map(|it| Line::default().code(it));
    let word = (!rows.is_empty()).then(|| [Line::default()].into_iter().chain(word).collect());
    Grid(rows.iter().enumerate().rev().map(row).chain(word).collect())
}

fn require_chomsky_form(names: &Names<'_>) -> Result<(), TableRefusal> {
    let (expanded, snapshot) = (names.expanded, names.expanded.snapshot);
    let refusal = |reason, remedy| TableRefusal::DoesNotFit {
        class: "in Chomsky normal form, which CYK needs",
        reason,
        remedy,
    };
    let helper = snapshot
        .grammar()
        .nonterminals()
        .find(|&it| snapshot.model.is_helper(it));
    let violation = cnf_violations(snapshot.grammar()).next();
    let flaw = match (helper, violation) {
        (Some(helper), _) => Some(sentence![code(&snapshot.show(helper)), " is EBNF"]),
        (_, Some(it)) => Some(sentence![
            "it has ",
            code(&snapshot.show_production(it.production))
        ]),
        (None, None) => None,
    };
    if let Some(flaw) = flaw {
        return Err(refusal(flaw.to_string(), remedy::chomsky_form(snapshot)));
    }
    let grammar = expanded.grammar();
    let mut written = grammar
        .productions()
        .take(snapshot.grammar().production_count());
    let is_pattern = |it: &Production<'_>| {
        it.nonterminals()
            .any(|it| expanded.spelled_by(it).is_some() && grammar.origin(it) != Origin::Class)
    };
    match written.find(is_pattern) {
        Some(it) => {
            let reason = sentence![
                code(&snapshot.show_production(it.id)),
                " holds a pattern, which stands for rules of its own"
            ];
            Err(refusal(reason.to_string(), None))
        }
        None => Ok(()),
    }
}
