//! The page of the whole grammar: its language, its flaws, and the forms and classes it is in.

use grammar_analysis::forms::{self, Extent};
use grammar_analysis::{Budget, Facts, Nonterminal, ProductionId};

use super::writing::{self, LINE_WIDTH};
use super::{Depth, examples, negative, properties};
use crate::caveats;
use crate::document::Snapshot;
use crate::page::{Line, Page};
use crate::questions::conflicts;
use crate::refusal::Refusal;

/// Refuses a file with a syntax error, since any verdict on it might be wrong.
pub fn summary(snapshot: &Snapshot, budget: &mut Budget<'_>) -> Result<Page, Refusal> {
    snapshot.read_whole()?;
    let has_ebnf = snapshot.model.has_helpers();
    let notation = format!(
        "Grammar in {} notation{}",
        snapshot.tree.dialect().name(),
        if has_ebnf { ", with EBNF" } else { "" }
    );
    let mut page = Page::new(Line::of(notation));
    language(snapshot, &mut page);
    page.new_section();
    flaws(snapshot, &mut page);
    page.new_section();
    normal_forms(snapshot, &mut page);
    if !snapshot.facts().language_is_empty() {
        page.new_section();
        parser_classes(snapshot, budget, &mut page);
    }
    if has_ebnf {
        page.notes.push(Line::of(
            "Forms and classes are those of the grammar with its EBNF expanded.",
        ));
    }
    page.notes
        .extend(caveats::of_all_rules(snapshot).into_iter().map(Line::from));
    Ok(page)
}

fn language(snapshot: &Snapshot, page: &mut Page) {
    let (grammar, start) = (snapshot.grammar(), snapshot.grammar().start());
    page.row("Start symbol", [writing::item(snapshot, start)]);
    page.row("Size", [Line::of(snapshot.size().to_string())]);
    let expanded = snapshot.expanded();
    match forms::extent(expanded.grammar(), &expanded.analysis().facts) {
        Extent::Empty => {
            let reasons = negative::blocks(snapshot, start, Depth::Hover);
            page.row("Language", [Line::of("empty")].into_iter().chain(reasons));
        }
        _ if let Some(doubt) = expanded.doubt()
            && !matches!(
                forms::extent(expanded.modelled(), &Facts::of(expanded.modelled())),
                Extent::Infinite { .. }
            ) =>
        {
            page.row("Language", [Line::of("undecided: ").then(doubt.into())]);
        }
        Extent::Finite => page.row("Language", [Line::of("finite")]),
        Extent::Infinite { pump } => {
            let head = expanded.grammar().production(pump.production).head;
            let line = Line::of("infinite: ").then(match expanded.spelled_by(head) {
                Some(terminal) => writing::item(snapshot, terminal),
                None => written(snapshot, pump.production),
            });
            page.row("Language", [line.prose(" can repeat")]);
        }
    }
    if let Some(word) = snapshot.shortest_words().derivation(grammar, start) {
        page.row(
            "Shortest word",
            writing::derivation(snapshot, &word, Depth::Hover),
        );
    }
    page.row("Words", examples::words(snapshot, start, Depth::Full));
}

fn flaws(snapshot: &Snapshot, page: &mut Page) {
    let grammar = snapshot.grammar();
    let named = snapshot.named();
    let all_properties: Vec<_> = named
        .clone()
        .map(|it| (it, properties(snapshot, it)))
        .collect();
    for label in [
        "Undefined",
        "Non-generating",
        "Unreachable",
        "Useless",
        "Nullable",
        "Cyclic",
    ] {
        let members = all_properties
            .iter()
            .filter(|(_, traits)| traits.iter().any(|it| it.eq_ignore_ascii_case(label)));
        page.row(
            label,
            names(snapshot, members.map(|&(member, _)| member).collect()),
        );
    }
    let recursion = snapshot.analysis.left_recursion();
    page.row(
        "Left-recursive",
        names(
            snapshot,
            named.filter(|&it| recursion.contains(it)).collect(),
        ),
    );
    let is_named = |it| !snapshot.model.is_helper(it);
    let units = grammar
        .productions()
        .filter(|it| is_named(it.head) && it.unit_target().is_some_and(is_named));
    let count = units.clone().count();
    let units = units.map(|unit| Line::default().code(snapshot.show_production(unit.id)));
    page.row(
        "Unit productions",
        (count > 0).then(|| writing::list(units, count, 2 * LINE_WIDTH)),
    );
}

fn normal_forms(snapshot: &Snapshot, page: &mut Page) {
    let grammar = snapshot.grammar();
    let verdict = |yes: &str, violation: Option<ProductionId>| match violation {
        None => [Line::of(yes)],
        Some(production) => [Line::of("no: ").then(written(snapshot, production))],
    };
    let useless = grammar
        .productions()
        .find(|&it| !snapshot.facts().is_useful(it));
    page.row("Reduced", verdict("yes", useless.map(|it| it.id)));
    page.row(
        "Chomsky (CNF)",
        verdict(
            "yes",
            forms::cnf_violations(grammar)
                .next()
                .map(|it| it.production),
        ),
    );
    page.row(
        "Greibach (GNF)",
        verdict(
            "yes",
            forms::gnf_violations(grammar)
                .next()
                .map(|it| it.production),
        ),
    );
    let regular = match snapshot.expanded().opaque() {
        Some(_) => "yes",
        None => "yes, so the language is regular",
    };
    page.row(
        "Right-linear",
        verdict(
            regular,
            forms::right_linear_violation(grammar).map(|it| it.production),
        ),
    );
    page.row(
        "Left-linear",
        verdict(
            regular,
            forms::left_linear_violation(grammar).map(|it| it.production),
        ),
    );
}

fn parser_classes(snapshot: &Snapshot, budget: &mut Budget<'_>, page: &mut Page) {
    for (label, verdict) in conflicts::classes(snapshot, budget) {
        page.row(label, [verdict]);
    }
    let mut productions = snapshot.grammar().productions();
    if productions.any(|it| !snapshot.facts().is_useful(it)) {
        page.notes.push(Line::of(
            "The LL and LR verdicts leave useless productions aside.",
        ));
    }
}

/// The user's alternative that gives the production, or holds the EBNF that does.
fn written(snapshot: &Snapshot, id: ProductionId) -> Line {
    let source = snapshot.model.alternative_productions()[snapshot.model.source(id)];
    writing::production(snapshot, source, None)
}

fn names(snapshot: &Snapshot, members: Vec<Nonterminal>) -> Option<Line> {
    let items = members
        .iter()
        .map(|&member| writing::item(snapshot, member));
    (!members.is_empty()).then(|| writing::list(items, members.len(), 3 * LINE_WIDTH))
}
