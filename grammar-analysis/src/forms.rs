//! Which normal forms a grammar is in, each answer with the production that decides it.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::components::Components;
use crate::{Closure, Facts, Grammar, Nonterminal, Production, ProductionId, Symbol};

/// One symbol of one body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    /// The production whose body holds the symbol.
    pub production: ProductionId,
    /// The symbol's index in that body, from 0.
    pub position: usize,
}

/// A production whose shape a normal form does not allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Violation {
    /// The production that breaks the form.
    pub production: ProductionId,
    /// What is wrong with it.
    pub flaw: Flaw,
}

/// How a production breaks a normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The body is ε, and the head is not the start symbol.
    Epsilon,
    /// The body is ε and the head is the start symbol, which occurs in the body of the production
    /// given here.
    EpsilonOnUsedStart(ProductionId),
    /// The body is a single nonterminal.
    Unit,
    /// The body has more than two symbols.
    TooLong,
    /// A terminal at this position, where only a nonterminal may stand.
    MisplacedTerminal(usize),
    /// The body starts with a nonterminal, where Greibach normal form needs a terminal.
    StartsWithNonterminal,
}

/// The productions that are neither `A -> B C`, `A -> a`, nor ε on a start symbol that is in no body.
pub fn cnf_violations(grammar: &Grammar) -> impl Iterator<Item = Violation> {
    violations(grammar, |body| match body {
        [Symbol::Nonterminal(_)] => Some(Flaw::Unit),
        [_] => None,
        [_, _] => misplaced_terminal(body, 0),
        _ => Some(Flaw::TooLong),
    })
}

/// The productions that are neither `A -> a B C ...` nor ε on a start symbol that is in no body.
pub fn gnf_violations(grammar: &Grammar) -> impl Iterator<Item = Violation> {
    violations(grammar, |body| match body[0] {
        Symbol::Nonterminal(_) => Some(Flaw::StartsWithNonterminal),
        Symbol::Terminal(_) => misplaced_terminal(body, 1),
    })
}

/// The first nonterminal that does not end its body. With none, the grammar is right-linear.
pub fn right_linear_violation(grammar: &Grammar) -> Option<Occurrence> {
    nonterminal_away_from(grammar, |body| body.len() - 1)
}

/// The first nonterminal that does not start its body. With none, the grammar is left-linear.
pub fn left_linear_violation(grammar: &Grammar) -> Option<Occurrence> {
    nonterminal_away_from(grammar, |_| 0)
}

/// How many words the language has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// No word.
    Empty,
    /// At least one word, and finitely many.
    Finite,
    /// Infinitely many words.
    Infinite {
        /// A symbol that leads back to the head of its production, while the rest of that body can
        /// add a terminal. Repeating this gives ever longer words.
        pump: Occurrence,
    },
}

/// Decides whether the language is empty, finite or infinite.
pub fn extent(grammar: &Grammar, facts: &Facts) -> Extent {
    if facts.language_is_empty() {
        return Extent::Empty;
    }
    let components = Components::new(grammar.nonterminal_count(), |head| {
        let alternatives = grammar.alternatives(Nonterminal::new(head));
        let useful = alternatives.filter(|&production| facts.is_useful(production));
        useful
            .flat_map(Production::nonterminals)
            .map(Nonterminal::index)
    });
    let has_terminal = derive_a_terminal(grammar, facts);
    let grows = |symbol: Symbol| symbol.nonterminal().is_none_or(|n| has_terminal[n.index()]);
    for production in grammar.productions().filter(|&p| facts.is_useful(p)) {
        let growing = production
            .body
            .iter()
            .filter(|&&symbol| grows(symbol))
            .count();
        let home = components.of(production.head.index());
        let position = production.body.iter().position(|&symbol| {
            let returns = symbol
                .nonterminal()
                .is_some_and(|n| components.of(n.index()) == home);
            returns && growing > usize::from(grows(symbol))
        });
        if let Some(position) = position {
            let pump = Occurrence {
                production: production.id,
                position,
            };
            return Extent::Infinite { pump };
        }
    }
    Extent::Finite
}

/// The nonterminals with A ⇒+ A α: directly, through others, or behind nullable symbols.
#[derive(Clone, Debug)]
pub struct LeftRecursion {
    components: Components,
    /// For each head, one step to each of its left corners that leads back to it.
    steps: Vec<Vec<(Nonterminal, Occurrence)>>,
}

impl LeftRecursion {
    /// Finds the left-recursive nonterminals. `nullable` must be [`Closure::nullable`] of the same
    /// grammar.
    pub fn of(grammar: &Grammar, nullable: &Closure) -> Self {
        let corners = |head| {
            let alternatives = grammar.alternatives(Nonterminal::new(head));
            alternatives.flat_map(|production| left_corners(production, nullable))
        };
        let count = grammar.nonterminal_count();
        let components = Components::new(count, |head| corners(head).map(|(to, _)| to.index()));
        let mut steps = vec![Vec::new(); count];
        let mut seen_from = vec![usize::MAX; count];
        for head in (0..count).filter(|&head| components.on_cycle(head)) {
            steps[head].extend(corners(head).filter(|(to, _)| {
                components.of(to.index()) == components.of(head)
                    && std::mem::replace(&mut seen_from[to.index()], head) != head
            }));
        }
        Self { components, steps }
    }

    /// Whether `nonterminal` is left-recursive.
    pub fn contains(&self, nonterminal: Nonterminal) -> bool {
        self.first_step(nonterminal).is_some()
    }

    /// The left-recursive nonterminals, sorted by index.
    pub fn members(&self) -> impl Iterator<Item = Nonterminal> {
        let all = (0..self.steps.len()).map(Nonterminal::new);
        all.filter(|&nonterminal| self.contains(nonterminal))
    }

    /// Whether both are left-recursive, and each derives a form that starts with the other.
    pub fn are_mutual(&self, a: Nonterminal, b: Nonterminal) -> bool {
        self.contains(a) && self.contains(b) && self.group(a) == self.group(b)
    }

    /// A left corner in a body of `head` that leads back to `head`. `None` if it is not
    /// left-recursive.
    pub fn first_step(&self, head: Nonterminal) -> Option<Occurrence> {
        Some(self.steps.get(head.index())?.first()?.1)
    }

    /// A shortest chain of left corners from `head` back to itself. The symbol at each occurrence
    /// is the head of the next one's production, and all symbols before it are nullable.
    ///
    /// `None` if there is no such chain, or none is found within `step_limit` left corners.
    pub fn witness(&self, head: Nonterminal, step_limit: usize) -> Option<Vec<Occurrence>> {
        let mut came_by = FxHashMap::default();
        let mut pending = VecDeque::from([head]);
        let mut looked_at = 0;
        while !came_by.contains_key(&head) {
            let from = pending.pop_front()?;
            for &(to, step) in &self.steps[from.index()] {
                looked_at += 1;
                if looked_at > step_limit {
                    return None;
                }
                if let Entry::Vacant(slot) = came_by.entry(to) {
                    slot.insert((from, step));
                    pending.push_back(to);
                }
                if to == head {
                    break;
                }
            }
        }
        let back = std::iter::successors(Some(came_by[&head]), |&(from, _)| {
            (from != head).then(|| came_by[&from])
        });
        let mut path: Vec<_> = back.map(|(_, step)| step).collect();
        path.reverse();
        Some(path)
    }

    /// Identifies the set of mutually left-recursive symbols that holds `nonterminal`.
    pub(crate) fn group(&self, nonterminal: Nonterminal) -> usize {
        self.components.of(nonterminal.index())
    }
}

/// The nonterminals of a body that have only nullable symbols before them.
pub(crate) fn left_corners<'a>(
    production: Production<'a>,
    nullable: &'a Closure,
) -> impl Iterator<Item = (Nonterminal, Occurrence)> + 'a {
    let mut open = true;
    production
        .body
        .iter()
        .enumerate()
        .map_while(move |(position, symbol)| {
            let corner = symbol.nonterminal().filter(|_| open)?;
            open = nullable.contains(corner);
            Some((
                corner,
                Occurrence {
                    production: production.id,
                    position,
                },
            ))
        })
}

/// `flaw_of` judges the bodies that are not empty.
fn violations(
    grammar: &Grammar,
    flaw_of: impl Fn(&[Symbol]) -> Option<Flaw>,
) -> impl Iterator<Item = Violation> {
    grammar.productions().filter_map(move |production| {
        let flaw = match production.body {
            [] if production.head != grammar.start() => Flaw::Epsilon,
            [] => Flaw::EpsilonOnUsedStart(*grammar.uses(production.head).first()?),
            body => flaw_of(body)?,
        };
        Some(Violation {
            production: production.id,
            flaw,
        })
    })
}

fn misplaced_terminal(body: &[Symbol], from: usize) -> Option<Flaw> {
    let position = (from..body.len()).find(|&at| body[at].terminal().is_some());
    position.map(Flaw::MisplacedTerminal)
}

fn nonterminal_away_from(
    grammar: &Grammar,
    allowed: impl Fn(&[Symbol]) -> usize,
) -> Option<Occurrence> {
    grammar
        .productions()
        .find_map(|Production { id, body, .. }| {
            let is_away = |&at: &usize| body[at].nonterminal().is_some() && at != allowed(body);
            let position = (0..body.len()).find(is_away)?;
            Some(Occurrence {
                production: id,
                position,
            })
        })
}

/// For each useful nonterminal, whether it derives a word other than ε.
fn derive_a_terminal(grammar: &Grammar, facts: &Facts) -> Vec<bool> {
    let mut found = vec![false; grammar.nonterminal_count()];
    let with_terminal = |p: &Production<'_>| p.body.iter().any(|s| s.terminal().is_some());
    let mut pending: Vec<_> = grammar
        .productions()
        .filter(with_terminal)
        .map(|p| p.id)
        .collect();
    while let Some(id) = pending.pop() {
        let production = grammar.production(id);
        let head = production.head;
        if !found[head.index()] && facts.is_useful(production) {
            found[head.index()] = true;
            pending.extend(grammar.uses(head));
        }
    }
    found
}
