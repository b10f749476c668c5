//! An automaton as a regular expression, or as a table where that would be too long.

use std::collections::BTreeMap;

use grammar_analysis::Terminal;
use grammar_analysis::proof::Dfa;

use crate::wording::counted;

const LONGEST_EXPRESSION: usize = 100;
const MOST_STATES: usize = 40;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Atom,
}

/// The text of ε is empty.
#[derive(Clone)]
struct Expression(String, Binding);

impl Expression {
    fn within(&self, outer: Binding) -> String {
        match self.0.as_str() {
            "" if outer == Binding::Choice => "ε".into(),
            text if self.1 < outer => format!("({text})"),
            text => text.into(),
        }
    }

    fn or(&self, other: &Self) -> Self {
        let [one, other] = [self, other].map(|it| it.within(Binding::Choice));
        Self(format!("{one} | {other}"), Binding::Choice)
    }

    fn then(&self, other: &Self) -> Self {
        if self.0.is_empty() || other.0.is_empty() {
            return if self.0.is_empty() { other } else { self }.clone();
        }
        let [one, other] = [self, other].map(|it| it.within(Binding::Sequence));
        Self(format!("{one} {other}"), Binding::Sequence)
    }
}

/// A phrase for the words of `dfa`, and the rows of its table if the phrase refers to one.
pub(super) fn show(dfa: &Dfa, letter: &dyn Fn(Terminal) -> String) -> (String, Vec<String>) {
    if let Some(expression) = expression(dfa, letter) {
        return (expression, Vec::new());
    }
    if dfa.states.len() > MOST_STATES {
        let size = counted(dfa.states.len(), "state");
        return (
            format!("the language of an automaton with {size}"),
            Vec::new(),
        );
    }
    let rows = dfa.states.iter().enumerate().map(|(index, state)| {
        let edges = state
            .edges
            .iter()
            .map(|it| format!("on {} to {}", letter(it.0), it.1));
        let parts = state
            .accepting
            .then(|| "accepts".to_owned())
            .into_iter()
            .chain(edges);
        format!("    state {index}: {}", Vec::from_iter(parts).join(", "))
    });
    (
        "the language of this automaton, from state 0".into(),
        rows.collect(),
    )
}

/// Eliminates the states one by one, those with the fewest edges first.
fn expression(dfa: &Dfa, letter: &dyn Fn(Terminal) -> String) -> Option<String> {
    let count = dfa.states.len();
    if count > MOST_STATES {
        return None;
    }
    let (start, end, empty) = (count, count + 1, Expression(String::new(), Binding::Atom));
    let mut edges = BTreeMap::from([((start, 0), empty.clone())]);
    let add = |edges: &mut BTreeMap<_, Expression>, ends, new: Expression| {
        let both = edges.get(&ends).map_or(new.clone(), |old| old.or(&new));
        (both.0.chars().count() <= LONGEST_EXPRESSION).then(|| drop(edges.insert(ends, both)))
    };
    for (index, state) in dfa.states.iter().enumerate() {
        for &(terminal, target) in &state.edges {
            let mut shown = letter(terminal);
            // A bare terminal must not look like an operator.
            if shown.contains(['(', ')', '|', '*']) && !shown.starts_with(['"', '\'', '[']) {
                shown = format!("'{shown}'");
            }
            add(
                &mut edges,
                (index, target),
                Expression(shown, Binding::Atom),
            )?;
        }
        if state.accepting {
            edges.insert((index, end), empty.clone());
        }
    }
    let mut left = Vec::from_iter((0..count).rev());
    while !left.is_empty() {
        let paths = |&state: &usize| {
            let others = edges.keys().filter(|it| it.0 != it.1);
            others.clone().filter(|it| it.0 == state).count()
                * others.filter(|it| it.1 == state).count()
        };
        let state = left.remove((0..left.len()).min_by_key(|&it| paths(&left[it]))?);
        let repeated = edges.remove(&(state, state));
        let repeated = repeated.map(|it| Expression(it.within(Binding::Atom) + "*", Binding::Atom));
        let into = Vec::from_iter(edges.extract_if(.., |ends, _| ends.1 == state));
        let out = Vec::from_iter(edges.extract_if(.., |ends, _| ends.0 == state));
        for ((from, _), before) in &into {
            for ((_, to), after) in &out {
                let path = before.then(repeated.as_ref().unwrap_or(&empty)).then(after);
                add(&mut edges, (*from, *to), path)?;
            }
        }
    }
    Some(
        edges
            .get(&(start, end))
            .map_or("∅".into(), |it| it.within(Binding::Choice)),
    )
}
