//! The guard on our own output: it must read as the grammar that it was written from.

use grammar_analysis::{Production, Symbol};
use grammar_syntax::{Notation, Style, Tree};

use super::spelling::Spelling;
use crate::exchange::{Exported, NamedGrammar};
use crate::files::MAX_FILE_BYTES;
use crate::ide::model::Model;

/// `write` must give the productions in `order`. Where detection would read its text another way,
/// a `# cfg:` line pins the reading; if even that fails, every terminal is quoted.
pub(super) fn write_checked(
    source: &NamedGrammar,
    order: &[Production<'_>],
    notation: Notation,
    ebnf: bool,
    adapt: impl Fn(Style) -> Style,
    write: impl Fn(&Spelling) -> String,
) -> Result<Exported, String> {
    source.admit()?;
    for quotes_all in [false, true] {
        let mut spelling = Spelling::new(source, notation, ebnf, quotes_all)?;
        spelling.style = adapt(spelling.style);
        let newline = spelling.style.newline;
        let (rules, mut pins) = (write(&spelling), Vec::new());
        if rules.len() > MAX_FILE_BYTES {
            return Err(format!(
                "the result would be over the limit of {} MiB",
                MAX_FILE_BYTES >> 20
            ));
        }
        loop {
            let text = with_pins(&rules, &pins, newline);
            let tree = Tree::parse(&text, None);
            if tree.notation() == notation && reads_as(&tree, source, order, &spelling) {
                return Ok(Exported {
                    text,
                    remarks: spelling.renamed.remarks,
                });
            }
            match next_pin(&tree, source, &spelling).filter(|pin| !pins.contains(pin)) {
                Some(pin) => pins.push(pin),
                None => break,
            }
        }
    }
    Err(format!(
        "it cannot be written in {notation} notation so that it reads back the same"
    ))
}

fn with_pins(rules: &str, pins: &[String], newline: &str) -> String {
    if pins.is_empty() {
        return rules.to_owned();
    }
    let (mark, rules) = rules.split_at(rules.len() - rules.trim_start_matches('\u{feff}').len());
    format!("{mark}# cfg: {}{newline}{rules}", pins.join(" "))
}

fn reads_as(
    tree: &Tree,
    source: &NamedGrammar,
    order: &[Production<'_>],
    spelling: &Spelling,
) -> bool {
    let (model, grammar) = Model::lower(tree);
    let is_same = |read: Symbol, wanted: Symbol| match model.word(read) {
        Some(word) => {
            read.terminal().is_some() == wanted.terminal().is_some()
                && tree.words().name(word) == spelling.renamed.names.of(wanted)
        }
        // EBNF's helpers have no names, and the same constructs give them the same indices.
        None => read == wanted,
    };
    model.is_grammar
        && tree.first_error().is_none()
        && is_same(grammar.start().into(), source.grammar.start().into())
        && grammar.production_count() == order.len()
        && grammar.productions().zip(order).all(|(read, wanted)| {
            is_same(read.head.into(), wanted.head.into())
                && read.body.len() == wanted.body.len()
                && read
                    .body
                    .iter()
                    .zip(wanted.body)
                    .all(|(&read, &wanted)| is_same(read, wanted))
        })
}

/// The setting that undoes the first way in which the reading differs.
fn next_pin(tree: &Tree, source: &NamedGrammar, spelling: &Spelling) -> Option<String> {
    let (read, wanted) = (tree.reading(), &spelling.style.reading);
    Some(if read.notation != wanted.notation || !tree.is_grammar() {
        format!("notation={}", wanted.notation)
    } else if read.terminator.is_some() {
        "terminator=none".to_owned()
    } else if read.ebnf != wanted.ebnf {
        format!("ebnf={}", yes_or_no(wanted.ebnf))
    } else if read.escapes != wanted.escapes {
        format!("escapes={}", yes_or_no(wanted.escapes))
    } else {
        let used = source
            .used_symbols()
            .into_iter()
            .filter_map(Symbol::nonterminal);
        let undefined = used.filter(|&it| !source.grammar.has_rules(it));
        let names: Vec<_> = undefined.map(|it| spelling.of(it)).collect();
        (!names.is_empty()).then(|| format!("nonterminals={}", names.join(",")))?
    })
}

pub(super) fn yes_or_no(flag: bool) -> &'static str {
    if flag { "yes" } else { "no" }
}
