//! The steps of a proof that a grammar is unambiguous.

use grammar_analysis::proof::{Approximation, Argument, NoOverlap, Overlap, Range, Weighing};
use grammar_analysis::search::UnambiguityProof;
use grammar_analysis::tables::{Lookahead, predictions};
use grammar_analysis::witness::FirstFollow;
use grammar_analysis::{Facts, ProductionId, Symbol};

use super::{automata, show_letter, show_nonterminal, side_by_side, text_of};
use crate::document::characters::Expanded;
use crate::wording::counted;

pub fn steps(expanded: Expanded<'_>, proof: &UnambiguityProof) -> String {
    let by_table = |table: &str| {
        [
            "A parse tree is a rightmost derivation, which a shift-reduce parser retraces move by move.".to_owned(),
            format!("The {table} table lists every move that can be right in each state, for each next terminal."),
            "No cell of that table has two moves.".into(),
            "So each word has at most one run of the parser, and at most one tree.".into(),
        ]
    };
    let numbered = |steps: &[String]| {
        let steps = steps.iter().enumerate();
        Vec::from_iter(steps.map(|(index, step)| format!("{}. {step}", index + 1)))
    };
    let writer = Writer(expanded);
    text_of(match proof {
        _ if expanded.analysis().facts.language_is_empty() => {
            numbered(&["The start symbol derives no word, so no word has two trees.".into()])
        }
        UnambiguityProof::Ll1 => writer.ll1(),
        UnambiguityProof::Lalr1 => numbered(&by_table("LALR(1)")),
        UnambiguityProof::Lr1 => numbered(&by_table("canonical LR(1)")),
        UnambiguityProof::ReversedLr1 => {
            let mirror =
                "Reverse every body. That mirrors each word and each tree, so take that grammar.";
            numbered(&[&[mirror.to_owned()][..], &by_table("canonical LR(1)")].concat())
        }
        UnambiguityProof::NoOverlap(proof) => writer.no_overlap(proof),
        _ => numbered(&[
            "The language is finite, so the words of every nonterminal can be listed.".into(),
            "Built from the shortest up, no word arises in two ways.".into(),
        ]),
    })
}

struct Writer<'a>(Expanded<'a>);

impl Writer<'_> {
    fn form(&self, form: &[Symbol]) -> String {
        side_by_side(form.iter().map(|&symbol| match symbol {
            Symbol::Terminal(it) => show_letter(self.0, it),
            Symbol::Nonterminal(it) => show_nonterminal(self.0, it),
        }))
    }

    fn production(&self, id: ProductionId) -> String {
        let production = self.0.grammar().production(id);
        format!(
            "{} -> {}",
            self.form(&[production.head.into()]),
            self.form(production.body)
        )
    }

    fn ll1(&self) -> Vec<String> {
        let whole = self.0.grammar();
        let mut builder = whole.empty_builder();
        let is_useful = |it: &_| self.0.analysis().facts.is_useful(*it);
        let useful = Vec::from_iter(whole.productions().filter(is_useful));
        useful
            .iter()
            .for_each(|it| _ = builder.add(it.head, it.body));
        let grammar = builder.finish(whole.start());
        let facts = Facts::of(&grammar);
        let mut lines = vec![
            "1. A parse tree is a leftmost derivation. At each step, an alternative can be right only if".into(),
            "   the next terminal can begin it, or can follow its head while it derives ε.".into(),
            "2. No two alternatives of one head have such a terminal in common.".into(),
        ];
        if let Some(sets) = FirstFollow::of(&grammar, &facts) {
            let choices = grammar
                .nonterminals()
                .filter(|&it| self.0.spelled_by(it).is_none());
            let choices = choices
                .map(|it| grammar.alternatives(it))
                .filter(|it| it.len() > 1);
            for production in choices.flatten() {
                let next = predictions(&grammar, &facts.nullable, &sets, production);
                let letters = Vec::from_iter(next.iter().filter_map(|it| it.terminal()));
                let members = self.0.members(&letters);
                let end = next.contains(&Lookahead::End).then(|| "the end".to_owned());
                let next = members.iter().map(|it| self.0.show_in_rule(it)).chain(end);
                let shown = self.production(useful[production.id.index()].id);
                lines.push(format!(
                    "  {shown}    before {}",
                    Vec::from_iter(next).join(", ")
                ));
            }
        }
        lines.push(
            "3. So each word has at most one leftmost derivation, and at most one tree.".into(),
        );
        lines
    }

    fn no_overlap(&self, proof: &NoOverlap) -> Vec<String> {
        let mut lines = vec![
            "Two trees of one word would have a topmost node at which they differ. There, either two".into(),
            "alternatives derive the same word, or a nonterminal of one body can end in two places.".into(),
            "The steps exclude every such case. Two bodies of terminals alone need no step.".into(),
        ];
        for (index, argument) in proof.arguments.iter().enumerate() {
            let number = index + 1;
            lines.push(String::new());
            match argument {
                Argument::Regular(regular) => lines.extend(self.approximation(number, regular)),
                Argument::Weighing(weighing) => lines.extend(self.weighing(number, weighing)),
                Argument::Lr1 { reversed } => lines.push(format!(
                    "{number}. Taken as a grammar of their own, the bodies in each of these cases are LR(1){}:",
                    if *reversed { " from right to left" } else { "" }
                )),
            }
            let own = proof.excluded.iter().filter(|it| it.1 == index);
            lines.extend(own.map(|it| format!("  {}", self.excluded(it.0, argument))));
        }
        lines
    }

    fn excluded(&self, overlap: Overlap, argument: &Argument) -> String {
        let body = |id| self.0.grammar().production(id).body;
        match overlap {
            Overlap::Vertical(ids) => {
                let [one, other] = ids.map(|id| match argument {
                    Argument::Weighing(it) => {
                        format!("{} ({})", self.production(id), range(it.range_of(body(id))))
                    }
                    _ => self.production(id),
                });
                format!("{one}  and  {other}  share no word.")
            }
            Overlap::Horizontal(id, position) => format!(
                "In {}  the {} at position {} can end in only one place.",
                self.production(id),
                self.form(&body(id)[position..=position]),
                position + 1
            ),
        }
    }

    fn approximation(&self, number: usize, regular: &Approximation) -> Vec<String> {
        let letter = |it| show_letter(self.0, it);
        let pairs = regular
            .brackets
            .iter()
            .map(|it| format!("{} … {}", letter(it[0]), letter(it[1])));
        let pairs = Vec::from_iter(pairs).join(" and ");
        let mut lines = vec![match pairs.is_empty() {
            true => format!(
                "{number}. By induction over the rules, all words lie in these regular languages:"
            ),
            false => format!(
                "{number}. Every body balances the brackets {pairs}, so a word shows which belong together."
            ),
        }];
        for (depth, bounds) in regular.upper_bounds.iter().enumerate() {
            let within = match depth {
                0 => "brackets".to_owned(),
                _ => format!("more than {} of brackets", counted(depth, "pair")),
            };
            lines.extend((!pairs.is_empty()).then(|| {
                format!("   Without what stands within {within}, all words lie in these regular languages:")
            }));
            for &head in self.0.analysis().facts.useful.members() {
                let (words, table) = automata::show(&bounds[head.index()], &letter);
                lines.push(format!("  {} ⊆ {words}", self.form(&[head.into()])));
                lines.extend(table);
            }
        }
        lines.push(
            "   With those languages in place of the nonterminals, their automata show:".into(),
        );
        lines
    }

    fn weighing(&self, number: usize, weighing: &Weighing) -> Vec<String> {
        let weights = weighing.weights.iter();
        let weights =
            weights.map(|&(it, weight)| format!("{weight} for each {}", show_letter(self.0, it)));
        let weights = Vec::from_iter(weights).join(", ");
        let mut lines = vec![format!(
            "{number}. Let a word weigh {weights}. By induction over the rules:"
        )];
        for &head in self.0.analysis().facts.useful.members() {
            let range = range(weighing.ranges[head.index()]);
            lines.push(format!(
                "  A word of {} weighs {range}.",
                self.form(&[head.into()])
            ));
        }
        lines.push("   Words of different weights differ:".into());
        lines
    }
}

fn range(range: Range) -> String {
    match (range.least, range.most) {
        (Some(least), Some(most)) if least == most => least.to_string(),
        (Some(least), Some(most)) => format!("{least} to {most}"),
        (Some(least), None) => format!("at least {least}"),
        (None, Some(most)) => format!("at most {most}"),
        (None, None) => "anything".into(),
    }
}
