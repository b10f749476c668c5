//! The checker rejects a damaged proof.

use grammar_analysis::proof::{
    self, Argument, Case, Claim, Dfa, DfaState, Inclusions, Induction, NoOverlap, Piece, Step,
    check,
};
use grammar_analysis::{Budget, Symbol, search};

use crate::fixture::Fixture;
use crate::proofs::{BOUNDED, NESTED, REGULAR, operands, over_one_alphabet};

pub fn proof_of(texts: [&str; 2], steps: u64) -> Option<Inclusions> {
    let (grammars, terminals) = over_one_alphabet(texts);
    search::prove_inclusions(operands(&grammars, &terminals), &mut Budget::steps(steps))
}

/// Damages the proof at each place where `damage` says that it did, one place at a time.
fn assert_rejected(pairs: &[[&str; 2]], damage: impl Fn(&mut Induction, usize) -> Option<()>) {
    let mut count = 0;
    for &texts in pairs {
        let Inclusions {
            pair,
            induction,
            holds,
        } = proof_of(texts, 50_000_000).unwrap();
        assert_eq!(holds, [true; 2]);
        for place in 0..induction.claims.len() {
            let mut damaged = induction.clone();
            if damage(&mut damaged, place).is_some() && damaged != induction {
                let holds = check::inclusions(&pair, &damaged, &mut Budget::unlimited());
                assert_eq!(holds, Ok([false; 2]), "{texts:?} at {place}");
                count += 1;
            }
        }
    }
    assert!(count > 0);
}

fn cases(claim: &mut Claim) -> Option<&mut Vec<Case>> {
    match &mut claim.step {
        Step::Alternatives { cases, .. } | Step::Replace { cases, .. } => Some(cases),
        _ => None,
    }
}

#[test]
fn a_missing_case_or_citation() {
    assert_rejected(NESTED, |proof, at| {
        cases(&mut proof.claims[at])?.pop().map(drop)
    });
    assert_rejected(NESTED, |proof, at| {
        cases(&mut proof.claims[at])?
            .iter_mut()
            .find_map(|it| it.claim.take())
            .map(drop)
    });
    assert_rejected(NESTED, |proof, at| {
        cases(&mut proof.claims[at])?.first_mut()?.claim = Some(usize::MAX);
        Some(())
    });
    assert_rejected(NESTED, |proof, at| {
        proof.claims[at].right.clear();
        Some(())
    });
}

#[test]
fn an_automaton_that_is_too_small_or_malformed() {
    let damaged = |change: fn(&mut Dfa)| {
        assert_rejected(REGULAR, |proof, at| match &mut proof.claims[at].step {
            Step::Between(dfa) => {
                change(dfa);
                Some(())
            }
            _ => None,
        });
    };
    damaged(|dfa| _ = dfa.states[0].edges.pop());
    damaged(|dfa| dfa.states[0].edges[0].1 = 99);
    damaged(|dfa| dfa.states.clear());
    assert_rejected(REGULAR, |proof, _| {
        proof.lower_bounds.clear();
        Some(())
    });
}

#[test]
fn a_lower_bound_that_is_too_large() {
    // Each word of the bound follows from itself by `S -> S`, and only from itself.
    let mut proof = proof_of(["S -> a", "S -> S | S S | a | ε"], 1_000_000).unwrap();
    let everything = Dfa {
        states: vec![DfaState {
            accepting: true,
            edges: (0..2)
                .map(|it| (grammar_analysis::Terminal::new(it), 0))
                .collect(),
        }],
    };
    proof
        .induction
        .lower_bounds
        .insert(proof.pair.starts[1], everything);
    let holds = check::inclusions(&proof.pair, &proof.induction, &mut Budget::unlimited());
    assert_eq!(holds, Ok([false; 2]));
}

#[test]
fn counts_that_are_too_many_or_too_few() {
    assert_rejected(BOUNDED, |proof, at| {
        proof.counts.sets.values_mut().nth(at)?.pop().map(drop)
    });
    assert_rejected(BOUNDED, |proof, at| {
        let linear = proof.counts.sets.values_mut().nth(at)?.first_mut()?;
        linear.periods.extend([vec![1, 0], vec![0, 1]]);
        linear.base.fill(0);
        Some(())
    });
    assert_rejected(BOUNDED, |proof, _| {
        proof.counts.letters.reverse();
        Some(())
    });
}

#[test]
fn a_circle_that_makes_no_progress() {
    let Inclusions { pair, .. } = proof_of(["S -> S | a | b", "S -> a"], 1_000_000).unwrap();
    let [own, other] = pair.starts.map(|it| vec![Symbol::from(it)]);
    let claim = |step| Claim {
        left: own.clone(),
        right: vec![other.clone()],
        step,
    };
    let replace = |piece, form: &[Symbol], case| Step::Replace {
        pieces: vec![Piece {
            length: 1,
            claim: piece,
        }],
        cases: vec![Case {
            form: form.to_vec(),
            claim: case,
        }],
    };
    // The claim as its own piece; and as its own case.
    for step in [replace(Some(0), &other, None), replace(None, &own, Some(0))] {
        let proof = Induction {
            claims: vec![claim(step)],
            ..Induction::default()
        };
        assert_eq!(
            check::inclusions(&pair, &proof, &mut Budget::unlimited()),
            Ok([false; 2])
        );
    }
}

#[test]
fn a_circle_that_shrinks_the_derivation_and_then_takes_another() {
    // Unfolding `S` to `T` and folding it back would show that `a` is `b`.
    let Inclusions { pair, .. } = proof_of(["S -> T; T -> a | b", "S -> b"], 1_000_000).unwrap();
    let [own, other] = pair.starts.map(|it| vec![Symbol::from(it)]);
    let body = pair
        .grammar
        .alternatives(pair.starts[0])
        .next()
        .unwrap()
        .body
        .to_vec();
    let claim = |left: &[Symbol], right: &[Symbol], step| Claim {
        left: left.to_vec(),
        right: vec![right.to_vec()],
        step,
    };
    let case = |form: &[Symbol], claim| {
        vec![Case {
            form: form.to_vec(),
            claim: Some(claim),
        }]
    };
    let pieces = vec![Piece {
        length: 1,
        claim: Some(2),
    }];
    let claims = vec![
        claim(
            &own,
            &other,
            Step::Alternatives {
                position: 0,
                cases: case(&body, 1),
            },
        ),
        claim(
            &body,
            &other,
            Step::Replace {
                pieces,
                cases: case(&own, 0),
            },
        ),
        claim(&body, &own, Step::Derived),
    ];
    let proof = Induction {
        claims,
        ..Induction::default()
    };
    assert_eq!(
        check::inclusions(&pair, &proof, &mut Budget::unlimited()),
        Ok([false; 2])
    );
}

#[test]
fn a_damaged_proof_of_unambiguity() {
    let grammar =
        Fixture::new("S -> A | B | c S c; A -> a A b | a b; B -> a B b b | a b b").grammar;
    let proof = proof::no_overlap(&grammar, &mut Budget::steps(10_000_000))
        .unwrap()
        .unwrap();
    let damages: [fn(&mut NoOverlap); 5] = [
        |proof| _ = proof.excluded.pop(),
        |proof| proof.excluded.iter_mut().for_each(|it| it.1 = 0),
        |proof| proof.excluded[0].1 = 99,
        |proof| {
            let Argument::Regular(regular) = &mut proof.arguments[0] else {
                panic!()
            };
            regular.upper_bounds[0][1].states[0].edges.clear();
        },
        |proof| {
            let Some(Argument::Weighing(weighing)) = proof.arguments.last_mut() else {
                panic!()
            };
            weighing.ranges.iter_mut().for_each(|it| it.least = Some(0));
        },
    ];
    for (index, damage) in damages.iter().enumerate() {
        let mut damaged = proof.clone();
        damage(&mut damaged);
        assert_eq!(
            check::no_overlap(&grammar, &damaged, &mut Budget::unlimited()),
            Ok(false),
            "{index}"
        );
    }
}
