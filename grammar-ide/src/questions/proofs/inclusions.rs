//! The steps of a proof that one language includes another.

use grammar_analysis::parse::{Order, Parser};
use grammar_analysis::proof::{Case, Claim, Form, Inclusions, Linear, Piece, Step};
use grammar_analysis::{Budget, Grammar, Nonterminal, Origin, Symbol, Terminal};

use super::{automata, side_by_side, text_of};

const DERIVATION_STEPS: u64 = 1_000_000;
const LONGEST_DERIVATION: usize = 8;

/// How the symbols of two grammars over shared terminals are shown.
pub struct Names<'a> {
    pub files: [&'a str; 2],
    pub terminal: &'a dyn Fn(Terminal) -> String,
    /// Takes the grammar's index, and one of its nonterminals.
    pub nonterminal: &'a dyn Fn(usize, Nonterminal) -> String,
}

/// How the proof goes, as a phrase.
pub fn method(proof: &Inclusions) -> String {
    let uses =
        |is_kind: fn(&Step) -> bool| proof.induction.claims.iter().any(|it| is_kind(&it.step));
    let methods = [
        (
            "induction on its words",
            uses(|it| matches!(it, Step::Alternatives { .. } | Step::Replace { .. })),
        ),
        (
            "comparing finite automata",
            uses(|it| matches!(it, Step::Between(_))),
        ),
        ("counting letters", uses(|it| matches!(it, Step::Counted))),
    ];
    let used = methods
        .iter()
        .filter(|it| it.1)
        .map(|it| format!("by {}", it.0));
    Vec::from_iter(used).join(" and ")
}

pub fn steps(proof: &Inclusions, names: &Names<'_>) -> String {
    // `S₁` with a mark below would read as `S₁₁`.
    let has_subscript = proof.pair.grammar.nonterminals().any(|it| {
        let (side, own) = proof.pair.source(it);
        (names.nonterminal)(side, own).ends_with(|it| matches!(it, '₀'..='₉'))
    });
    let marks @ [one, two] = if has_subscript {
        ["¹", "²"]
    } else {
        ["₁", "₂"]
    };
    let mut writer = Writer {
        proof,
        names,
        marks,
        marked: with_markers(&proof.pair.grammar),
        lines: Vec::new(),
    };
    let [first, second] = names.files;
    writer.lines.extend([
        format!(
            "Nonterminals marked {one} are those of {first}, and those marked {two} of {second}."
        ),
        "α ⊆ β says that β derives every word that α derives.".into(),
        String::new(),
    ]);
    for (index, claim) in proof.induction.claims.iter().enumerate() {
        writer.claim(index + 1, claim);
    }
    writer.lower_bounds();
    writer.counts();
    writer.conclusion();
    text_of(writer.lines)
}

/// The grammar with a terminal for each nonterminal, so that a sentential form can be parsed.
fn with_markers(grammar: &Grammar) -> Grammar {
    let mut builder = grammar.empty_builder();
    for production in grammar.productions() {
        builder.add(production.head, production.body);
    }
    for nonterminal in grammar.nonterminals() {
        let marker = builder.new_terminal();
        builder.add(nonterminal, &[marker.into()]);
    }
    builder.finish(grammar.start())
}

struct Writer<'a> {
    proof: &'a Inclusions,
    names: &'a Names<'a>,
    /// They tell the nonterminals of the two files apart.
    marks: [&'static str; 2],
    marked: Grammar,
    lines: Vec<String>,
}

impl Writer<'_> {
    fn form(&self, form: &[Symbol]) -> String {
        side_by_side(form.iter().map(|&symbol| match symbol {
            Symbol::Terminal(it) => (self.names.terminal)(it),
            Symbol::Nonterminal(it) => {
                let (side, own) = self.proof.pair.source(it);
                (self.names.nonterminal)(side, own) + self.marks[side]
            }
        }))
    }

    fn right(&self, claim: &Claim) -> String {
        Vec::from_iter(claim.right.iter().map(|it| self.form(it))).join(" ∪ ")
    }

    fn statement(&self, claim: &Claim) -> String {
        format!("{} ⊆ {}", self.form(&claim.left), self.right(claim))
    }

    /// The rule from which an induction gets the words of `head`.
    fn rule(&self, head: Nonterminal) -> String {
        let alternatives = self.proof.pair.grammar.alternatives(head);
        let bodies = Vec::from_iter(alternatives.map(|it| self.form(it.body)));
        format!(
            "    by {} -> {}",
            self.form(&[head.into()]),
            bodies.join(" | ")
        )
    }

    fn claim(&mut self, number: usize, claim: &Claim) {
        let opening = format!("{number}. {}", self.statement(claim));
        let (left, right) = (self.form(&claim.left), self.right(claim));
        match &claim.step {
            Step::Derived => {
                let derivation = self.derivation(&claim.right, &claim.left);
                self.lines.push(format!("{opening}, since {derivation}."));
            }
            Step::Counted => self.lines.push(format!(
                "{opening}: both have their letters in order, and each choice of exponents for {left} is matched by one for {right}, in the list below."
            )),
            Step::Between(dfa) => {
                let (words, table) = automata::show(dfa, self.names.terminal);
                self.lines.push(format!("{opening}, since a regular language lies between them: {words}"));
                self.lines.extend(table);
                self.lines.push(format!("  Its automaton, run over the rules, accepts every word of {left}."));
                self.lines.push(format!("  {right} has all its words, by the regular languages listed below."));
            }
            Step::Alternatives { position, cases } => {
                let head = self.form(&claim.left[*position..=*position]);
                let which = match claim.left.iter().filter(|&it| *it == claim.left[*position]).count() {
                    1 => head,
                    _ => format!("the {head} at position {}", position + 1),
                };
                self.lines.push(match cases.is_empty() {
                    true => format!("{opening}, since {which} derives no word."),
                    false => format!("{opening}. Take each alternative of {which}:"),
                });
                self.cases(claim, cases);
            }
            Step::Replace { pieces, cases } => {
                let reasons = pieces.iter().filter_map(|&Piece { claim, .. }| {
                    let cited = &self.proof.induction.claims[claim?];
                    Some(format!("{} by {}", self.statement(cited), claim? + 1))
                });
                let mut reasons = Vec::from_iter(reasons);
reasons.dedup();
self.lines.push(match reasons.join(", and ") {
                    none if none.is_empty() => format!("{opening}:"),
                    reasons => format!("{opening}. In it, {reasons}. That leaves:"),
                });
                self.cases(claim, cases);
            }
        }
    }

    fn cases(&mut self, claim: &Claim, cases: &[Case]) {
        for case in cases {
            let reason = match case.claim {
                Some(cited) => format!("by {}", cited + 1),
                None if claim.right.contains(&case.form) => "stands on the right".into(),
                None => format!("since {}", self.derivation(&claim.right, &case.form)),
            };
            self.lines
                .push(format!("  {}    {reason}", self.form(&case.form)));
        }
    }

    /// How one of the `sources` derives `form`.
    fn derivation(&self, sources: &[Form], form: &[Symbol]) -> String {
        let shown = match self.derived_forms(sources, form) {
            Some(forms) if forms.len() <= LONGEST_DERIVATION => {
                return Vec::from_iter(forms.iter().map(|it| self.form(it))).join(" ⇒ ");
            }
            Some(forms) => self.form(&forms[0]),
            None => "the right".into(),
        };
        format!("{shown} ⇒* {}", self.form(form))
    }

    fn derived_forms(&self, sources: &[Form], form: &[Symbol]) -> Option<Vec<Form>> {
        let own = &self.proof.pair.grammar;
        let mut builder = self.marked.empty_builder();
        for production in self.marked.productions() {
            builder.add(production.head, production.body);
        }
        let start = builder.new_nonterminal(Origin::Given);
        sources.iter().for_each(|it| _ = builder.add(start, it));
        let grammar = builder.finish(start);
        let word = form.iter().map(|&symbol| match symbol {
            Symbol::Terminal(it) => it,
            Symbol::Nonterminal(it) => Terminal::new(own.terminal_count() + it.index()),
        });
        let budget = &mut Budget::steps(DERIVATION_STEPS);
        let forest = Parser::new(&grammar)
            .parse(&Vec::from_iter(word), budget)
            .ok()??;
        let tree = forest
            .trees(1, budget)
            .ok()?
            .pop()
            .filter(|it| !it.is_truncated())?;
        let (mut forms, mut current) = (Vec::new(), vec![Symbol::from(start)]);
        for (node, place) in tree.steps(Order::Leftmost) {
            let production = grammar.production(tree.nodes()[node].production?);
            if production.head == start || production.id.index() < own.production_count() {
                current.splice(place..=place, production.body.iter().copied());
                forms.push(current.clone());
            }
        }
        Some(forms)
    }

    fn lower_bounds(&mut self) {
        let bounds = &self.proof.induction.lower_bounds;
        if bounds.is_empty() {
            return;
        }
        self.lines.extend([
            String::new(),
            "These nonterminals derive at least these words. By induction on its length, each such word".into(),
            "divides along an alternative into shorter words that are listed for the symbols there.".into(),
        ]);
        for (&head, dfa) in bounds {
            let (words, table) = automata::show(dfa, self.names.terminal);
            self.lines
                .push(format!("  {} ⊇ {words}", self.form(&[head.into()])));
            self.lines.extend(table);
            self.lines.push(self.rule(head));
        }
    }

    fn counts(&mut self) {
        let counts = &self.proof.induction.counts;
        if counts.sets.is_empty() {
            return;
        }
        let order = side_by_side(
            counts
                .letters
                .iter()
                .map(|&it| (self.names.terminal)(it) + "*"),
        );
        self.lines.extend([
            String::new(),
            format!("All words lie in {order}, so the counts of its letters determine a word."),
            "By induction over the rules, these are the words of each nonterminal, where each variable".into(),
            "of an exponent is any number from 0:".into(),
        ]);
        for (&head, set) in &counts.sets {
            let words = Vec::from_iter(set.iter().map(|it| self.powers(it)));
            self.lines.push(format!(
                "  {} = {}",
                self.form(&[head.into()]),
                words.join("  ∪  ")
            ));
            self.lines.push(self.rule(head));
        }
    }

    /// `a^i b^(i+j+1)`
    fn powers(&self, linear: &Linear) -> String {
        let variable = |index: usize| match "ijklmn".get(index..=index) {
            Some(name) => name.to_owned(),
            None => format!("n{index}"),
        };
        let letters = self.proof.induction.counts.letters.iter().enumerate();
        side_by_side(letters.filter_map(|(at, &letter)| {
            let periods = linear.periods.iter().rev().enumerate();
            let mut terms =
                Vec::from_iter(periods.filter_map(|(index, period)| match period[at] {
                    0 => None,
                    1 => Some(variable(index)),
                    factor => Some(format!("{factor}{}", variable(index))),
                }));
            terms.extend((linear.base[at] > 0).then(|| linear.base[at].to_string()));
            let letter = (self.names.terminal)(letter);
            match terms.join("+").as_str() {
                "" => None,
                "1" => Some(letter),
                exponent if exponent.len() == 1 => Some(format!("{letter}^{exponent}")),
                exponent => Some(format!("{letter}^({exponent})")),
            }
        }))
    }

    fn conclusion(&mut self) {
        let Inclusions {
            pair,
            induction,
            holds,
        } = self.proof;
        self.lines.push(String::new());
        let cites =
            |it: &Claim| matches!(it.step, Step::Alternatives { .. } | Step::Replace { .. });
        if induction.claims.iter().any(cites) {
            self.lines.extend([
                "Wherever a step leads back to itself, the word has become shorter, or the same word has a".into(),
                "smaller derivation. So all steps hold by induction.".into(),
            ]);
        }
        for side in (0..2).filter(|&side| holds[side]) {
            let [own, other] = [side, 1 - side].map(|it| vec![Symbol::from(pair.starts[it])]);
            let is_goal = |it: &Claim| it.left == own && it.right == std::slice::from_ref(&other);
            let step = induction
                .claims
                .iter()
                .position(is_goal)
                .unwrap_or_default()
                + 1;
            let [own, other] = [side, 1 - side].map(|it| self.names.files[it]);
            self.lines
                .push(format!("By {step}, {other} derives every word of {own}."));
        }
    }
}
