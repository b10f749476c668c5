//! A bar within a line, in a file whose lines are its alternatives.

use grammar_syntax::{Key, Span};

use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::bare_terminals;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};

static BAR_IN_LINE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, _| {
        match snapshot.tree.dialect().separator {
        Some(_) => "`|` is read as parting alternatives, but each has a line of its own here, so it may be a terminal",
        None => "`|` is read as a terminal, like this file's other bars, but may part alternatives",
    }
    .into()
    },
    settlements: |snapshot, _| {
        let terminal =
            Settlement::setting(snapshot, "Read every `|` as a terminal", "separator=none");
        let bar = Settlement::setting(snapshot, "Read `|` as parting alternatives", "separator=|");
        match snapshot.tree.dialect().separator {
            Some(_) => vec![bar.confirming(), terminal],
            None => vec![terminal.confirming(), bar],
        }
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let tree = &snapshot.tree;
    if !tree.dialect().has_head_lines()
        || tree.dialect().quotes_terminals()
        || !is_informal(snapshot)
        || tree.stated(Key::Separator).next().is_some()
    {
        return;
    }
    let pairs = tree
        .rules()
        .iter()
        .flat_map(|it| tree.alternatives(it).array_windows());
    let bars = pairs.filter_map(|[left, right]| {
        let gap = snapshot.slice(Span {
            start: left.span.end,
            end: right.span.start,
        });
        let at = left.span.end as usize + gap.find('|').filter(|_| !gap.contains(['\n', '\r']))?;
        Some(Span::new(at, at + 1))
    });
    let terminals =
        bare_terminals(snapshot, |it| it == "|").map(|it| snapshot.model.first_span(it));
    let is_among_symbols = |bar: &Span| {
        (snapshot.alternative_at(bar.start))
            .is_some_and(|it| tree.all_alternatives()[it].span != *bar)
    };
    let first = bars.chain(terminals.filter(is_among_symbols)).next();
    if let Some(bar) = first.filter(|&bar| !doubts.iter().any(|it| it.span.contains(bar))) {
        doubts.push(BAR_IN_LINE.at(bar));
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt};

    #[test]
    fn a_bar_within_a_line() {
        let file = |more| format!("test\n  atom\n  not test\n{more}atom\n  name\n  ( test )\n");
        for (more, setting) in [
            ("  yes | no\n", "|"),
            ("  test || atom\n  test | atom\n", "none"),
        ] {
            let text = file(more);
            check_likeliest(&text, &format!("# cfg: separator={setting}\n{text}"));
        }
        check_no_doubt(&file("  test || atom\n  |\n"));
    }
}
