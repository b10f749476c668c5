//! A short, seeded run of the fuzz target's checks.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::invariants::check_script;
use crate::samples::SAMPLES;

const LINES: &str = "S -> aSb | A\n§E' → + T E'\r\n§<a b> ::= <c> \"x\"\r§e : ( 'x' | e )* ;\n§\
    N -> 'n' [0.5] \\\n§  | ε\n§# cfg: terminals=id epsilon=$\n§%start S\n§(* c\n§*) T = t .\n";
const SCRAPS: &str = "@§@§@§~§ § §\n§\r§|§->§:§=§S§A_1§a§'§\"§\\§“§#§//§/*§*/§(§)§[§]§{§}§*§;§,§.§<§>§\
    %§😀§\u{301}§\u{a0}§\u{feff}";

fn piece() -> impl Strategy<Value = &'static str> {
    let one_of = |list: &'static str| select(list.split('§').collect::<Vec<_>>());
    prop_oneof![1 => one_of(LINES), 3 => one_of(SCRAPS)]
}

#[test]
fn the_first_real_arrow_is_seen_after_a_backslash() {
    check_script("t : x = = = =\nu : x @~\\\nE'->E'@");
}

#[test]
fn a_comma_that_ends_an_unfinished_rule_is_part_of_it() {
    for end in [",", "; ,", "(* why *) ,"] {
        check_script(&format!(
            "a = 'x' , b ;\nb = 'y' , 'z' ;\nc = 'w' , a {end}"
        ));
    }
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_edit_of_any_dialect_keeps_the_invariants(
        sample in select(SAMPLES),
        edits in prop::collection::vec((any::<Index>(), 0..4usize, piece()), 1..4),
    ) {
        let mut script: Vec<String> = sample.1.chars().map(String::from).collect();
        for (place, deleted, new) in edits {
            let at = place.index(script.len());
            let old = script.drain(at..script.len().min(at + deleted)).collect::<String>();
            script.insert(at, format!("@{}~{}@", old.replace(['@', '~'], ""), new.replace('@', "")));
        }
        check_script(&script.concat());
    }

    #[test]
    fn any_text_and_any_edit_keep_the_invariants(pieces in prop::collection::vec(piece(), 0..50)) {
        check_script(&pieces.concat());
    }
}
