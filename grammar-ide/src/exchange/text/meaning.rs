//! The read-back check of a transcription: rules as regular expressions over characters and rules.
//!
//! Expressions are interned in a normal form, in which `"ab"` equals `"a" "b"` and `[ab]` equals
//! `"a" | "b"`. Equal forms have equal languages, whatever the dialect.

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::characters::{CharSet, Meaning, Pattern};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::Transcription;
use crate::document::Snapshot;

type Id = usize;

#[derive(PartialEq, Eq, Hash)]
enum Expression {
    Set(CharSet),
    Rule(String),
    Opaque(String),
    /// Of no sequences, and not of one part.
    Sequence(Vec<Id>),
    /// Sorted, of no choices, and with at most one set.
    Choice(Vec<Id>),
    Repeat(Id, u32, Option<u32>),
}

#[derive(Default)]
struct Expressions(IndexSet<Expression>);

/// A file, the meaning of each of its terminals, and the name that each rule should have.
struct Side<'a> {
    snapshot: &'a Snapshot,
    terminals: Vec<Id>,
    name: &'a dyn Fn(Nonterminal) -> String,
}

/// `result` has the start symbol and the rules of the file that was transcribed.
pub(super) fn is_kept(transcription: &Transcription<'_>, result: &Snapshot) -> bool {
    let mut all = Expressions::default();
    let old = all.rules(transcription.snapshot, &transcription.meanings, &|it| {
        transcription.names.of(it).into()
    });
    old == all.rules(result, &result.meanings(), &|it| result.name(it).into())
}

impl Expressions {
    /// The start symbol, and the expression of each head.
    fn rules(
        &mut self,
        snapshot: &Snapshot,
        meanings: &[Meaning],
        name: &dyn Fn(Nonterminal) -> String,
    ) -> (String, FxHashMap<String, Id>) {
        let grammar = snapshot.grammar();
        let terminals = grammar.terminals().map(|it| match &meanings[it.index()] {
            Meaning::Token => self.pattern(&Pattern::literal(&snapshot.name(it))),
            Meaning::Pattern(pattern) => self.pattern(pattern),
            Meaning::Opaque => self.intern(Expression::Opaque(snapshot.name(it).into())),
        });
        let side = Side {
            snapshot,
            terminals: terminals.collect(),
            name,
        };
        let rule = |head| {
            let bodies = grammar.alternatives(head).map(|it| it.body);
            (name(head), self.bodies(&side, bodies))
        };
        (name(grammar.start()), snapshot.heads().map(rule).collect())
    }

    fn bodies<'b>(&mut self, side: &Side<'_>, bodies: impl Iterator<Item = &'b [Symbol]>) -> Id {
        let choices = bodies.map(|body| {
            let parts = body.iter().map(|&it| self.symbol(side, it)).collect();
            self.sequence(parts)
        });
        let choices = choices.collect();
        self.choice(choices)
    }

    fn symbol(&mut self, side: &Side<'_>, symbol: Symbol) -> Id {
        match symbol {
            Symbol::Terminal(it) => side.terminals[it.index()],
            Symbol::Nonterminal(it) if let Some(construct) = side.snapshot.model.construct(it) => {
                let once = self.bodies(side, construct.choices.iter().map(Vec::as_slice));
                let count = construct.shape.count();
                count.map_or(once, |count| self.repeat(once, count.min, count.max))
            }
            Symbol::Nonterminal(it) => self.intern(Expression::Rule((side.name)(it))),
        }
    }

    fn pattern(&mut self, pattern: &Pattern) -> Id {
        let mut all = |parts: &[Pattern]| parts.iter().map(|it| self.pattern(it)).collect();
        match pattern {
            Pattern::Set(set) => self.intern(Expression::Set(set.clone())),
            Pattern::Sequence(parts) => {
                let parts = all(parts);
                self.sequence(parts)
            }
            Pattern::Choice(parts) => {
                let parts = all(parts);
                self.choice(parts)
            }
            Pattern::Repeat { pattern, min, max } => {
                let once = self.pattern(pattern);
                self.repeat(once, *min, *max)
            }
        }
    }

    fn sequence(&mut self, parts: Vec<Id>) -> Id {
        let flat = parts.iter().flat_map(|id| match &self.0[*id] {
            Expression::Sequence(inner) => &inner[..],
            _ => std::slice::from_ref(id),
        });
        match Vec::from_iter(flat.copied()) {
            flat if flat.len() == 1 => flat[0],
            flat => self.intern(Expression::Sequence(flat)),
        }
    }

    fn choice(&mut self, parts: Vec<Id>) -> Id {
        let flat = parts.iter().flat_map(|id| match &self.0[*id] {
            Expression::Choice(inner) => &inner[..],
            _ => std::slice::from_ref(id),
        });
        let (mut others, mut ranges) = (Vec::new(), Vec::new());
        for &id in flat {
            match &self.0[id] {
                Expression::Set(set) => ranges.extend(set.code_points()),
                _ => others.push(id),
            }
        }
        if !ranges.is_empty() {
            others.push(self.intern(Expression::Set(CharSet::of(ranges))));
        }
        others.sort_unstable();
        others.dedup();
        match others[..] {
            [only] => only,
            _ => self.intern(Expression::Choice(others)),
        }
    }

    fn repeat(&mut self, once: Id, min: u32, max: Option<u32>) -> Id {
        match &self.0[once] {
            _ if max == Some(0) => self.sequence(Vec::new()),
            Expression::Sequence(parts) if parts.is_empty() => once,
            _ => self.intern(Expression::Repeat(once, min, max)),
        }
    }

    fn intern(&mut self, expression: Expression) -> Id {
        self.0.insert_full(expression).0
    }
}
