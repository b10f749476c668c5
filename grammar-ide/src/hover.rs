//! Finds what the cursor is on; [`explain`] says what there is to say about it.

use grammar_analysis::Symbol;
use grammar_analysis::parse::Order;
use grammar_analysis::witness::Elision;
use grammar_syntax::characters::Meaning;
use grammar_syntax::{Role, Span};

use crate::document::Snapshot;
use crate::document::occurrences;
use crate::exchange::in_gbnf;
use crate::explain::{self, Depth, pack};
use crate::page::{Line, Page, sentence};
use crate::questions::test_cases;
use crate::wording::shorten;

pub struct Hover {
    pub span: Span,
    pub page: Page,
}

/// An alternative is hovered by the arrow or bar before it, or by its weight.
pub fn hover(snapshot: &Snapshot, offset: u32) -> Option<Hover> {
    if !snapshot.has_grammar() {
        return None;
    }
    // A mouse over the right half of a character reports the position after it.
    let previous = || snapshot.text.byte_to_char(offset as usize).checked_sub(1);
    covering(snapshot, offset)
        .or_else(|| covering(snapshot, snapshot.text.char_to_byte(previous()?) as u32))
}

fn covering(snapshot: &Snapshot, offset: u32) -> Option<Hover> {
    if let Some(found) = occurrences::covering(snapshot, offset) {
        let mut page = explain::symbol(snapshot, found.symbol, Depth::Hover);
        page.notes.extend(abnf_meaning(snapshot, found.symbol));
        return Some(Hover {
            span: found.span,
            page,
        });
    }
    match snapshot.comment_at(offset) {
        Some(comment) => setting(snapshot, comment, offset).or_else(|| test_case(snapshot, offset)),
        None => in_rule(snapshot, offset),
    }
}

/// What a core rule, a code or a string without case matches.
fn abnf_meaning(snapshot: &Snapshot, symbol: Symbol) -> Option<Line> {
    let dialect = snapshot.tree.dialect();
    let terminal = symbol.terminal().filter(|_| dialect.ignores_case())?;
    let name = snapshot.written_name(terminal)?;
    let Meaning::Pattern(pattern) = Meaning::of(name, snapshot.is_class(terminal), dialect) else {
        return None;
    };
    let shown = shorten(in_gbnf(&pattern).into(), 120);
    (shown != snapshot.show(terminal)).then(|| Line::of("It matches ").code(shown).prose("."))
}

fn in_rule(snapshot: &Snapshot, offset: u32) -> Option<Hover> {
    let tree = &snapshot.tree;
    let rule = &tree.rules()[tree.rule_at(offset)?];
    let under_cursor = snapshot
        .text
        .get_char(snapshot.text.byte_to_char(offset as usize))?;
    if rule.broken || offset < rule.arrow.start || under_cursor.is_whitespace() {
        return None;
    }
    let alternatives = tree.alternatives(rule);
    let place = alternatives.partition_point(|it| it.span_with_weight().end <= offset);
    let alternative = alternatives.get(place)?;
    let index = rule.alternative_indices().start + place;
    let mut enclosing = (snapshot.node_after(offset)..alternative.node_indices().end)
        .map(|node| (tree.all_nodes()[node], snapshot.model.node_symbols()[node]))
        .filter(|(node, _)| node.span.start <= offset);
    let inner = enclosing.find_map(|(node, symbol)| {
        let page = match (symbol, snapshot.model.roles.of_node(node.kind)) {
            (Some(helper @ Symbol::Nonterminal(_)), _) => {
                explain::symbol(snapshot, helper, Depth::Hover)
            }
            (_, Some((_, Role::Epsilon))) => explain::epsilon(snapshot, node.span, index),
            _ => return None,
        };
        Some(Hover {
            span: node.span,
            page,
        })
    });
    inner.or_else(|| {
        let from = if offset < rule.arrow.end {
            rule.arrow.start
        } else {
            offset
        };
        let span = Span {
            start: alternative.span.start.min(from),
            ..alternative.span_with_weight()
        };
        Some(Hover {
            span,
            page: explain::alternative(snapshot, index),
        })
    })
}

/// The name of a setting in a `# cfg:` comment.
fn setting(snapshot: &Snapshot, comment: Span, offset: u32) -> Option<Hover> {
    let settings = snapshot.tree.settings().iter();
    let mut after = settings.filter(|it| it.line == comment && offset < it.value_span.start);
    let setting = after.next()?;
    let key = setting.key;
    let before_value = snapshot.slice(Span {
        end: setting.value_span.start,
        ..comment
    });
    let start = comment.start as usize + before_value.rfind(key.name())?;
    let span = Span::new(start, start + key.name().len());
    let mut page = Page::new(Line::default().marked(key.name()).prose(": setting"));
    page.notes.push(Line::of(key.description()));
    span.range()
        .contains(&(offset as usize))
        .then_some(Hover { span, page })
}

/// The test whose word is at `offset`: whether it holds, and the word's derivations.
fn test_case(snapshot: &Snapshot, offset: u32) -> Option<Hover> {
    const ELISION: Elision = Elision {
        opening: 16,
        closing: 4,
        width: 16,
    };
    let (setting, verdict, passes) = test_cases::run_at(snapshot, offset)?;
    let outcome = if passes {
        "This test passes. "
    } else {
        "This test fails. "
    };
    let mut page = Page::new(sentence![outcome, verdict.headline()].into());
    for (label, drawn_tree) in ["Derivation", "Another"]
        .into_iter()
        .zip(verdict.drawn_trees())
    {
        page.row(
            label,
            pack(snapshot, &drawn_tree.stages(Order::Leftmost, ELISION)),
        );
    }
    Some(Hover {
        span: setting.value_span,
        page,
    })
}
