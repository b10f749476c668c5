//! The page of a nonterminal, a terminal or an EBNF construct.

use grammar_analysis::witness::{UnitChains, reaching};
use grammar_analysis::{Nonterminal, Symbol, Terminal};

use super::{Depth, examples, finish, likeliest, lookahead, negative, writing};
use crate::document::Snapshot;
use crate::document::model::Shape;
use crate::page::{Line, Page};
use crate::wording::{counted, thousands};

pub fn symbol(snapshot: &Snapshot, symbol: Symbol, depth: Depth) -> Page {
    let page = match symbol {
        Symbol::Nonterminal(it) => nonterminal(snapshot, it, depth),
        Symbol::Terminal(it) => terminal(snapshot, it, depth),
    };
    finish(snapshot, page)
}

/// `useful`, or each way in which it is not; then `nullable` and `cyclic`, if it is.
pub fn properties(snapshot: &Snapshot, nonterminal: Nonterminal) -> Vec<&'static str> {
    let facts = snapshot.facts();
    let is_defined = snapshot.grammar().has_rules(nonterminal);
    let generates = facts.generating.contains(nonterminal);
    let is_reached = facts.reachable.contains(nonterminal);
    let is_useful = facts.useful.contains(nonterminal);
    let traits = [
        (is_useful, "useful"),
        (!is_defined, "undefined"),
        (is_defined && !generates, "non-generating"),
        (!is_reached, "unreachable"),
        (generates && is_reached && !is_useful, "useless"),
        (facts.nullable.contains(nonterminal), "nullable"),
        (snapshot.analysis.cycles().contains(nonterminal), "cyclic"),
    ];
    traits
        .into_iter()
        .filter_map(|(holds, name)| holds.then_some(name))
        .collect()
}

fn nonterminal(snapshot: &Snapshot, it: Nonterminal, depth: Depth) -> Page {
    let (grammar, analysis) = (snapshot.grammar(), &snapshot.analysis);
    let kind = match snapshot
        .model
        .construct(it)
        .map(|construct| construct.shape)
    {
        Some(Shape::Group) => "choice",
        Some(Shape::Optional) => "optional",
        Some(Shape::Star) => "zero or more",
        Some(Shape::Plus) => "one or more",
        Some(Shape::Count(_)) => "counted repetition",
        Some(Shape::Difference) => "difference, not analysed",
        None if it == grammar.start() => "nonterminal, start symbol",
        None => "nonterminal",
    };
    let traits = properties(snapshot, it).join(", ");
    let mut page = Page::new(
        Line::default()
            .marked(snapshot.show(it))
            .prose(format!(": {kind}, {traits}")),
    );
    match snapshot.shortest_words().derivation(grammar, it) {
        Some(word) => page.row("Shortest word", writing::derivation(snapshot, &word, depth)),
        None => page.row("Derives no word", negative::blocks(snapshot, it, depth)),
    }
    page.row(
        "Likeliest word",
        likeliest::word(snapshot, it, depth).unwrap_or_default(),
    );
    if it != grammar.start() {
        uses(snapshot, it.into(), depth, &mut page);
        let label = if snapshot.facts().reachable.contains(it) {
            "In no word"
        } else {
            "Not reached"
        };
        page.row(label, negative::approaches(snapshot, it, depth));
    }
    if let Some(cycle) = analysis.cycles().derivation(grammar, it) {
        page.row("Cycle", writing::derivation(snapshot, &cycle, depth));
    }
    page.row("Unit chains", unit_chains(snapshot, it, depth));
    page.row("Words", examples::words(snapshot, it, depth));
    if grammar.has_rules(it) {
        lookahead::first(snapshot, &[it.into()], depth, &mut page);
    }
    lookahead::follow(snapshot, it.into(), depth, &mut page);
    page
}

fn terminal(snapshot: &Snapshot, it: Terminal, depth: Depth) -> Page {
    let symbol = Symbol::from(it);
    let nodes = snapshot.model.node_symbols().iter();
    let written = counted(nodes.filter(|&&node| node == Some(symbol)).count(), "use");
    let is_useful = snapshot.analysis.contexts().length(it).is_some();
    let remark = if is_useful { "" } else { ", in no word" };
    let mut page = Page::new(
        Line::default()
            .marked(snapshot.show(it))
            .prose(format!(": terminal, {written}{remark}")),
    );
    uses(snapshot, symbol, depth, &mut page);
    if !is_useful {
        let holders = snapshot
            .grammar()
            .productions()
            .filter(|it| it.body.contains(&symbol));
        let reasons =
            holders.map(|holder| negative::useless_production(snapshot, holder.id, Some(symbol)));
        page.row(
            "In no word",
            writing::first_lines(reasons, depth.pick(4, 100)),
        );
    }
    lookahead::follow(snapshot, symbol, depth, &mut page);
    page
}

/// How the start symbol reaches it, and a word that needs it.
fn uses(snapshot: &Snapshot, symbol: Symbol, depth: Depth, page: &mut Page) {
    let (grammar, analysis) = (snapshot.grammar(), &snapshot.analysis);
    let write = |found| writing::derivation(snapshot, found, depth);
    let path = reaching(grammar, &snapshot.facts().reachable, symbol);
    let word = analysis
        .contexts()
        .derivation(grammar, analysis.shortest_words(), symbol);
    page.row("Reached by", path.iter().flat_map(write));
    page.row("Used in a word", word.iter().flat_map(write));
}

fn unit_chains(snapshot: &Snapshot, source: Nonterminal, depth: Depth) -> Vec<Line> {
    let chains = UnitChains::of(snapshot.grammar(), source);
    let mut targets = chains
        .targets()
        .iter()
        .filter(|&&it| !snapshot.model.is_helper(it));
    let mut lines = Vec::new();
    while lines.len() < depth.pick(3, 100)
        && let Some(&target) = targets.next()
    {
        let chain = chains.derivation(snapshot.grammar(), target);
        lines.extend(
            chain
                .iter()
                .flat_map(|chain| writing::derivation(snapshot, chain, depth)),
        );
    }
    let rest = targets.count();
    lines.extend((rest > 0).then(|| Line::of(format!("and {} more", thousands(rest)))));
    lines
}
