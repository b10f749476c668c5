use std::collections::BTreeSet;

use grammar_analysis::witness::*;
use grammar_analysis::{Facts, Grammar, Nonterminal, Symbol};
use proptest::prelude::*;

use super::naive::{Pattern, Replay, steps_to, word_by};
use crate::fixture::Fixture;
use crate::random;

/// Replays the derivation, and checks its outlines against the forms.
fn replay(
    grammar: &Grammar,
    derivation: Option<Derivation<'_>>,
    from: Nonterminal,
) -> Option<Replay> {
    let derivation = derivation?;
    assert_eq!(derivation.start(), from.into());
    let replay = Replay::of(grammar, &derivation);
    for (opening, closing, width) in [(1, 0, 1), (1, 1, 2), (2, 2, 5), (999, 0, 999)] {
        let outline = derivation.outline(Elision {
            opening,
            closing,
            width,
        });
        assert!(fits(&outline, &replay, 0, width), "{outline:?}");
        let shown = outline
            .iter()
            .filter(|stage| matches!(stage, Stage::Step(..)))
            .count();
        assert!(shown >= replay.steps.len().min(opening + closing));
        assert!(shown <= opening + closing + 3);
    }
    Some(replay)
}

/// The stages are the forms from `index` on, and each gap hides two steps or more.
fn fits(stages: &[Stage], replay: &Replay, index: usize, width: usize) -> bool {
    match stages {
        [Stage::End(parts)] => {
            index == replay.steps.len() && shows(parts, replay.last(), None, width)
        }
        [Stage::Gap, rest @ ..] => {
            (index + 2..replay.forms.len()).any(|next| fits(rest, replay, next, width))
        }
        [Stage::Step(parts, id), rest @ ..] => {
            replay.steps.get(index).is_some_and(|&(position, applied)| {
                applied == *id
                    && shows(parts, &replay.forms[index], Some(position), width)
                    && fits(rest, replay, index + 1, width)
            })
        }
        _ => false,
    }
}

fn shows(parts: &[Part], form: &[Symbol], mark: Option<usize>, width: usize) -> bool {
    fn matches(parts: &[Part], form: &[Symbol], at: usize, mark: Option<usize>) -> bool {
        let rest = |at| matches(&parts[1..], form, at, mark);
        match parts.first() {
            None => at == form.len(),
            Some(Part::Gap) => (at + 1..=form.len()).any(rest),
            Some(Part::Symbol(symbol)) => {
                form.get(at) == Some(symbol) && mark != Some(at) && rest(at + 1)
            }
            Some(Part::Marked(symbol)) => {
                form.get(at) == Some(symbol) && mark.is_none_or(|mark| mark == at) && rest(at + 1)
            }
        }
    }
    let symbols = parts.iter().filter(|&&part| part != Part::Gap).count();
    symbols == form.len().min(width) && matches(parts, form, 0, mark)
}

fn symbols(grammar: &Grammar) -> Vec<Symbol> {
    let terminals = grammar.terminals().map(Symbol::from);
    terminals
        .chain(grammar.nonterminals().map(Symbol::from))
        .collect()
}

fn steps(replay: &Option<Replay>) -> Option<u64> {
    replay.as_ref().map(|replay| replay.cost().1)
}

proptest! {
    #![proptest_config(random::seeded(400))]

    #[test]
    fn words_and_epsilon_derivations_are_shortest(text in random::grammar_text()) {
        let grammar = &Fixture::new(&text).grammar;
        let (words, epsilons) = (Shortest::words(grammar), Shortest::epsilon_derivations(grammar));
        for head in grammar.nonterminals() {
            let word = replay(grammar, words.derivation(grammar, head), head);
            prop_assert_eq!(word.as_ref().map(Replay::cost), word_by(grammar, head, &|_| true));
            prop_assert_eq!(words.word(grammar, head, 999).is_some(), word.is_some());
            let opening = words.word(grammar, head, 999).map(|word| word[..word.len().min(2)].to_vec());
            prop_assert_eq!(&words.openings(grammar, 2)[head.index()], &opening);
            let to_epsilon = replay(grammar, epsilons.derivation(grammar, head), head);
            prop_assert_eq!(steps(&to_epsilon), steps_to(grammar, head, (false, &[], false)));
            prop_assert!(to_epsilon.is_none_or(|to_epsilon| to_epsilon.last().is_empty()));
        }
    }

    #[test]
    fn contexts_give_the_shortest_word_that_uses_something(text in random::grammar_text()) {
        let grammar = &Fixture::new(&text).grammar;
        let (start, words) = (grammar.start(), &Shortest::words(grammar));
        let contexts = Contexts::of(grammar, words);
        for symbol in symbols(grammar) {
            let found = replay(grammar, contexts.derivation(grammar, words, symbol), start);
            let holds = |id| {
                let production = grammar.production(id);
                symbol == production.head.into() || production.body.contains(&symbol)
            };
            prop_assert_eq!(found.as_ref().map(Replay::cost), word_by(grammar, start, &holds));
            let Some(found) = found else { continue };
            prop_assert!(found.steps.iter().any(|step| holds(step.1)));
            if let Symbol::Nonterminal(head) = symbol {
                let (before, after) = contexts.around(grammar, words, head, 999).unwrap();
                let word = [before, words.word(grammar, head, 999).unwrap(), after].concat();
                prop_assert_eq!(word.into_iter().map(Symbol::from).collect::<Vec<_>>(), found.last());
            }
        }
        for id in grammar.productions().map(|production| production.id) {
            let found = replay(grammar, contexts.derivation_by(grammar, words, id), start);
            prop_assert_eq!(found.as_ref().map(Replay::cost), word_by(grammar, start, &|used| used == id));
            prop_assert!(found.is_none_or(|found| found.steps.iter().any(|step| step.1 == id)));
        }
    }

    #[test]
    fn paths_take_the_fewest_steps(text in random::grammar_text()) {
        let grammar = &Fixture::new(&text).grammar;
        let (start, facts) = (grammar.start(), Facts::of(grammar));
        for symbol in symbols(grammar) {
            let found = replay(grammar, reaching(grammar, &facts.reachable, symbol), start);
            let least = if symbol == start.into() { Some(0) } else { steps_to(grammar, start, (true, &[symbol], true)) };
            prop_assert_eq!(steps(&found), least);
            prop_assert!(found.is_none_or(|found| found.last().contains(&symbol)));
        }
        for head in grammar.nonterminals() {
            let chains = UnitChains::of(grammar, head);
            for target in grammar.nonterminals().filter(|&target| target != head) {
                let units = Pattern {
                    states: 2,
                    read: &|_, symbol| (symbol == target.into()).then_some(1),
                    apply: &|state, id| (grammar.production(id).body.len() == 1).then_some(state),
                    by_length: false,
                };
                let found = replay(grammar, chains.derivation(grammar, target), head);
                prop_assert_eq!(steps(&found), units.least(grammar, head, 1).map(|cost| cost.1));
                prop_assert_eq!(chains.targets().contains(&target), found.is_some());
                prop_assert!(found.is_none_or(|found| found.last() == [target.into()]));
            }
        }
    }

    #[test]
    fn cycles_take_the_fewest_steps(text in random::grammar_text()) {
        let grammar = &Fixture::new(&text).grammar;
        let cycles = Cycles::of(grammar, &Facts::of(grammar).nullable);
        for head in grammar.nonterminals() {
            let found = replay(grammar, cycles.derivation(grammar, head), head);
            prop_assert_eq!(steps(&found), steps_to(grammar, head, (false, &[head.into()], false)));
            prop_assert_eq!(cycles.contains(head), found.is_some());
            let outline = cycles.outline(grammar, head, Elision::BRIEF);
            prop_assert_eq!(outline.is_some(), found.is_some());
            if let (Some(found), Some(outline)) = (found, outline) {
                prop_assert_eq!(found.last(), [head.into()]);
                prop_assert!(fits(&outline, &found, 0, Elision::BRIEF.width));
            }
        }
    }

    #[test]
    fn first_and_follow_are_their_definitions(text in random::grammar_text()) {
        let grammar = &Fixture::new(&text).grammar;
        let (start, facts, epsilons) = (grammar.start(), Facts::of(grammar), &Shortest::epsilon_derivations(grammar));
        let table = FirstFollow::of(grammar, &facts).unwrap();
        for head in grammar.nonterminals() {
            let first = first_of(grammar, &facts.nullable, &[head.into()]);
            prop_assert_eq!(&table.first(head).collect::<Vec<_>>(), &first);
            prop_assert_eq!(table.follow(head), follow_of(grammar, &facts, head));
            for terminal in grammar.terminals() {
                let found = replay(grammar, beginning(grammar, epsilons, head, terminal), head);
                prop_assert_eq!(steps(&found), steps_to(grammar, head, (false, &[terminal.into()], true)));
                prop_assert_eq!(first.contains(&terminal), found.is_some());
                prop_assert!(found.is_none_or(|found| found.last()[0] == terminal.into()));
            }
        }
        for symbol in symbols(grammar) {
            let follow = follow_of(grammar, &facts, symbol);
            let witness = |next| replay(grammar, following(grammar, epsilons, &facts.reachable, symbol, next), start);
            for terminal in grammar.terminals() {
                let (found, pair) = (witness(Some(terminal)), [symbol, terminal.into()]);
                prop_assert_eq!(steps(&found), steps_to(grammar, start, (true, &pair, true)));
                prop_assert_eq!(follow.terminals.contains(&terminal), found.is_some());
                prop_assert!(found.is_none_or(|found| found.last().windows(2).any(|two| two == pair)));
            }
            let ending = Pattern {
                states: 2,
                read: &|_, last| Some(usize::from(last == symbol)),
                apply: &|state, _| Some(state),
                by_length: false,
            };
            let least = if symbol == start.into() { Some(0) } else { ending.least(grammar, start, 1).map(|cost| cost.1) };
            let found = witness(None);
            prop_assert_eq!((steps(&found), follow.end), (least, least.is_some()));
            prop_assert!(found.is_none_or(|found| found.last().ends_with(&[symbol])));
        }
    }

    #[test]
    fn a_blocked_set_is_closed(text in random::grammar_text()) {
        let grammar = &Fixture::new(&text).grammar;
        let facts = Facts::of(grammar);
        for head in grammar.nonterminals() {
            let found: Vec<_> = blocks(grammar, &facts.generating, head).collect();
            prop_assert_eq!(found.is_empty(), word_by(grammar, head, &|_| true).is_some());
            let (mut set, mut listed) = (BTreeSet::from_iter(found.first().map(|_| head)), Vec::new());
            for block in found {
                match block {
                    Block::NoRules(member) => prop_assert!(set.contains(&member) && !grammar.has_rules(member)),
                    Block::Alternative { production, blocker } => {
                        prop_assert!(grammar.production(production).body.contains(&blocker.into()));
                        set.insert(blocker);
                        listed.push(production);
                    }
                }
            }
            listed.sort();
            let all = grammar.productions().filter(|production| set.contains(&production.head));
            prop_assert_eq!(listed, all.map(|production| production.id).collect::<Vec<_>>());
        }
    }

    #[test]
    fn approaches_list_every_way_in(text in random::grammar_text()) {
        let grammar = &Fixture::new(&text).grammar;
        let facts = Facts::of(grammar);
        for head in grammar.nonterminals() {
            let found: Vec<_> = approaches(grammar, &facts, head).collect();
            let useless = facts.generating.contains(head) && !facts.useful.contains(head);
            prop_assert_eq!(found.is_empty(), facts.reachable.contains(head) && !useless);
            let (mut set, mut listed) = (BTreeSet::from_iter(found.first().map(|_| head)), Vec::new());
            for approach in found {
                match approach {
                    Approach::Unused(member) => prop_assert!(set.contains(&member) && grammar.uses(member).is_empty()),
                    Approach::Through { production, used } => {
                        set.insert(grammar.production(production).head);
                        listed.push((used, production));
                    }
                    Approach::Blocked { production, used, blocker } => {
                        prop_assert!(grammar.production(production).body.contains(&blocker.into()));
                        prop_assert_eq!(word_by(grammar, blocker, &|_| true), None);
                        listed.push((used, production));
                    }
                }
            }
            listed.sort();
            prop_assert!(!set.contains(&grammar.start()));
            let all = set.iter().flat_map(|&used| {
                grammar.productions().filter(move |p| p.body.contains(&used.into())).map(move |p| (used, p.id))
            });
            prop_assert_eq!(listed, all.collect::<Vec<_>>());
        }
    }
}
