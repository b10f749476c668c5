//! Tests claims on a few words each, so that the search follows only those that look true.

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::components::Components;
use crate::search::random::Sampler;
use crate::witness::first_follow::{is_nullable, leading};
use crate::{Budget, Closure, Grammar, Nonterminal, ProductionId, Stop, Symbol, Terminal};

/// An interned sentential form. A word is a form too.
pub(super) type FormId = usize;
/// One bit for each sample word of a form.
pub(super) type Hits = u64;

/// The positions in a form are the bits of a `u64`.
pub(super) const LONGEST_FORM: usize = 63;

const WORDS_OF_A_FORM: usize = 16;
const WORDS_OF_A_NONTERMINAL: usize = 40;
const DRAWS_OF_A_NONTERMINAL: usize = 128;
const MOST_CHART_BYTES: usize = 24 << 20;

pub(super) struct Samples<'a> {
    grammar: &'a Grammar,
    sampler: Sampler<'a>,
    nullable: Closure,
    /// All productions, and for each symbol those that can begin with it or derive ε.
    order: Order,
    orders: FxHashMap<Option<Symbol>, Rc<Order>>,
    forms: IndexSet<Rc<[Symbol]>, FxBuildHasher>,
    /// For each form, some of its words, the shortest first.
    words: Vec<Option<Rc<[FormId]>>>,
    charts: Vec<Option<Rc<Chart>>>,
    chart_bytes: usize,
}

/// Productions in groups, each after those that it can begin with, and whether it is left-recursive.
type Order = Vec<(Vec<ProductionId>, bool)>;

/// Which parts of one form each nonterminal derives.
pub(super) struct Chart {
    form: Rc<[Symbol]>,
    /// For each start and each nonterminal, a bit for each end.
    ends: Vec<u64>,
    width: usize,
}

impl Chart {
    #[inline]
    pub(super) fn ends(&self, symbols: &[Symbol], start: usize) -> u64 {
        let mut places = 1u64 << start;
        for &symbol in symbols {
            let mut next = 0;
            while places != 0 {
                let at = places.trailing_zeros() as usize;
                places &= places - 1;
                next |= match symbol {
                    Symbol::Nonterminal(it) => self.ends[at * self.width + it.index()],
                    _ if self.form.get(at) == Some(&symbol) => 2 << at,
                    _ => 0,
                };
            }
            if next == 0 {
                return 0;
            }
            places = next;
        }
        places
    }

    #[inline]
    pub(super) fn is_derived_by(&self, symbols: &[Symbol]) -> bool {
        self.ends(symbols, 0) >> self.form.len() == 1
    }
}

impl<'a> Samples<'a> {
    pub(super) fn new(grammar: &'a Grammar, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let nullable = Closure::nullable(grammar);
        let alternatives = |head| grammar.alternatives(Nonterminal::new(head));
        let components = Components::new(grammar.nonterminal_count(), |head| {
            let corners = alternatives(head).flat_map(|it| leading(it.body, &nullable));
            corners.filter_map(|it| Some(it.nonterminal()?.index()))
        });
        let group = |component| {
            let heads = Vec::from_iter(components.members(component));
            let productions = heads.iter().rev().flat_map(|&it| alternatives(it));
            (
                productions.map(|it| it.id).collect(),
                components.on_cycle(heads[0]),
            )
        };
        Ok(Self {
            grammar,
            sampler: Sampler::new(grammar, budget)?,
            order: (0..components.count()).map(group).collect(),
            orders: FxHashMap::default(),
            nullable,
            forms: IndexSet::default(),
            words: Vec::new(),
            charts: Vec::new(),
            chart_bytes: 0,
        })
    }

    pub(super) fn intern(&mut self, form: &[Symbol]) -> FormId {
        self.known(form).unwrap_or_else(|| {
            self.words.push(None);
            self.charts.push(None);
            self.forms.insert_full(form.into()).0
        })
    }

    pub(super) fn known(&self, form: &[Symbol]) -> Option<FormId> {
        self.forms.get_index_of(form)
    }

    pub(super) fn form(&self, id: FormId) -> &Rc<[Symbol]> {
        &self.forms[id]
    }

    /// `None` if the form is too long for one.
    pub(super) fn chart(
        &mut self,
        id: FormId,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Rc<Chart>>, Stop> {
        if self.charts[id].is_some() || self.forms[id].len() > LONGEST_FORM {
            return Ok(self.charts[id].clone());
        }
        let (form, width) = (self.forms[id].clone(), self.grammar.nonterminal_count());
        let mut chart = Chart {
            form: form.clone(),
            ends: vec![0; (form.len() + 1) * width],
            width,
        };
        for start in (0..=form.len()).rev() {
            if let Some(own) = form.get(start).and_then(|it| it.nonterminal()) {
                chart.ends[start * width + own.index()] = 2 << start;
            }
            let mut work = 6 + width / 4;
            for (productions, is_recursive) in
                self.order_before(form.get(start).copied(), budget)?.iter()
            {
                let mut has_grown = true;
                while std::mem::take(&mut has_grown) {
                    for production in productions.iter().map(|&id| self.grammar.production(id)) {
                        let found = chart.ends(production.body, start);
                        let known = &mut chart.ends[start * width + production.head.index()];
                        has_grown |= *is_recursive && found & !*known != 0;
                        *known |= found;
                        work += 2 + found.count_ones() as usize;
                    }
                }
            }
            budget.spend(work)?;
        }
        self.chart_bytes += 80 + size_of_val(&chart.ends[..]);
        if self.chart_bytes > MOST_CHART_BYTES {
            self.charts.fill(None);
            self.chart_bytes = 0;
        }
        self.charts[id] = Some(Rc::new(chart));
        Ok(self.charts[id].clone())
    }

    fn order_before(
        &mut self,
        next: Option<Symbol>,
        budget: &mut Budget<'_>,
    ) -> Result<Rc<Order>, Stop> {
        if let Some(known) = self.orders.get(&next) {
            return Ok(known.clone());
        }
        budget.spend(8 * self.grammar.size())?;
        let (mut order, mut beginners) = (Order::new(), FxHashSet::from_iter(next));
        for (productions, is_recursive) in &self.order {
            let all = productions.iter().map(|&id| self.grammar.production(id));
            let begins = |body, beginners: &FxHashSet<_>| {
                leading(body, &self.nullable)
                    .iter()
                    .any(|it| beginners.contains(it))
            };
            // The heads of a group begin with each other.
            if all
                .clone()
                .any(|it| begins(it.body, &beginners) || Some(it.head.into()) == next)
            {
                beginners.extend(all.clone().map(|it| Symbol::from(it.head)));
            }
            let vanishes = |body: &[Symbol]| body.iter().all(|&it| is_nullable(it, &self.nullable));
            let kept = all.filter(|it| begins(it.body, &beginners) || vanishes(it.body));
            let kept = Vec::from_iter(kept.map(|it| it.id));
            order.extend((!kept.is_empty()).then_some((kept, *is_recursive)));
        }
        Ok(self.orders.entry(next).or_insert(Rc::new(order)).clone())
    }

    /// Whether one of `sources` derives the form.
    pub(super) fn is_derived(
        &mut self,
        id: FormId,
        sources: &[FormId],
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        budget.spend(8 * sources.len())?;
        let chart = self.chart(id, budget)?;
        Ok(chart.is_some_and(|chart| {
            sources
                .iter()
                .any(|&it| chart.is_derived_by(&self.forms[it]))
        }))
    }

    pub(super) fn derives(
        &mut self,
        head: Nonterminal,
        word: &[Terminal],
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        budget.spend(30 + word.len())?;
        let word = self.intern(&Vec::from_iter(word.iter().map(|&it| it.into())));
        let head = self.intern(&[head.into()]);
        self.is_derived(word, &[head], budget)
    }

    /// The terminals in the sample words of `head`.
    pub(super) fn letters(
        &mut self,
        head: Nonterminal,
        budget: &mut Budget<'_>,
    ) -> Result<BTreeSet<Terminal>, Stop> {
        let head = self.intern(&[head.into()]);
        let words = self.words(head, budget)?;
        let symbols = words.iter().flat_map(|&it| self.forms[it].iter());
        Ok(symbols.filter_map(|it| it.terminal()).collect())
    }

    /// Whether `source` derives every sample word of the form, which has some.
    pub(super) fn looks_within(
        &mut self,
        id: FormId,
        source: &[Symbol],
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        let words = self.words(id, budget)?;
        for &word in words.iter() {
            budget.spend(6 + 2 * source.len())?;
            if !self
                .chart(word, budget)?
                .is_some_and(|it| it.is_derived_by(source))
            {
                return Ok(false);
            }
        }
        Ok(!words.is_empty())
    }

    /// Which sample words of the form `source` derives.
    pub(super) fn hits(
        &mut self,
        id: FormId,
        source: &[Symbol],
        budget: &mut Budget<'_>,
    ) -> Result<Hits, Stop> {
        let (words, mut hits) = (self.words(id, budget)?, 0);
        budget.spend(words.len() * (3 + source.len()))?;
        for (index, &word) in words.iter().enumerate() {
            let is_hit = match &self.charts[word] {
                Some(chart) => chart.is_derived_by(source),
                None => self
                    .chart(word, budget)?
                    .is_some_and(|it| it.is_derived_by(source)),
            };
            hits |= Hits::from(is_hit) << index;
        }
        Ok(hits)
    }

    /// A bit for each sample word of the form.
    pub(super) fn all(&mut self, id: FormId, budget: &mut Budget<'_>) -> Result<Hits, Stop> {
        Ok((1 << self.words(id, budget)?.len()) - 1)
    }

    pub(super) fn words(
        &mut self,
        id: FormId,
        budget: &mut Budget<'_>,
    ) -> Result<Rc<[FormId]>, Stop> {
        if let Some(words) = &self.words[id] {
            return Ok(words.clone());
        }
        let form = self.forms[id].clone();
        let drawn = match *form {
            [Symbol::Nonterminal(head)] => self.draw(head, budget)?,
            _ => self.combine(&form, budget)?,
        };
        let mut words = IndexSet::with_hasher(FxBuildHasher);
        for word in drawn.iter().filter(|it| it.len() <= LONGEST_FORM) {
            budget.spend(30 + 2 * word.len())?;
            if words.len() < WORDS_OF_A_NONTERMINAL {
                words.insert(self.intern(word));
            }
        }
        let mut words = Vec::from_iter(words);
        words.sort_by_key(|&it| self.forms[it].len());
        Ok(self.words[id].insert(words.into()).clone())
    }

    /// Words from each alternative in turn, of growing length.
    fn draw(
        &mut self,
        head: Nonterminal,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Vec<Symbol>>, Stop> {
        let all = self.grammar.alternatives(head).map(|it| it.id);
        let usable = Vec::from_iter(all.filter(|&it| self.sampler.is_usable(it)));
        let mut words = Vec::new();
        for (index, &first) in usable
            .iter()
            .cycle()
            .take(DRAWS_OF_A_NONTERMINAL)
            .enumerate()
        {
            let extra = if index < usable.len() {
                0
            } else {
                1 + index % 7 + index / 48
            };
            let tree = self.sampler.tree(first, extra, budget)?;
            words.push(
                self.sampler
                    .word(&tree)
                    .into_iter()
                    .map(Symbol::from)
                    .collect(),
            );
        }
        Ok(words)
    }

    /// Words in which one nonterminal of `form` has any of its words, and the others short ones.
    fn combine(
        &mut self,
        form: &[Symbol],
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Vec<Symbol>>, Stop> {
        let mut choices = Vec::new();
        for &symbol in form {
            let own = self.intern(&[symbol]);
            choices.push(match symbol {
                Symbol::Terminal(_) => Rc::from([own]),
                Symbol::Nonterminal(_) => self.words(own, budget)?,
            });
        }
        if choices.iter().any(|it| it.is_empty()) {
            return Ok(Vec::new());
        }
        let varied = Vec::from_iter((0..form.len()).filter(|&at| choices[at].len() > 1));
        let mut words = Vec::new();
        for round in 0..if varied.is_empty() {
            1
        } else {
            WORDS_OF_A_FORM
        } {
            let mut word = Vec::new();
            budget.spend(10 + 5 * form.len())?;
            for (at, own) in choices.iter().enumerate() {
                let among = match round {
                    0 => 1,
                    _ if varied[round % varied.len()] == at => 2 + 2 * round,
                    _ => 1 + round % 3 * (round / 4 + 1),
                };
                let chosen = own[self.sampler.random.below(among.min(own.len()))];
                word.extend_from_slice(&self.forms[chosen]);
            }
            words.push(word);
        }
        Ok(words)
    }
}
