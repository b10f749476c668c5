//! The likeliest meaning of a line that is no rule.

use grammar_syntax::{LineShape, Problem, ProblemKind, Span};

use crate::document::Snapshot;
use crate::edit::Edit;
use grammar_analysis::{Nonterminal, Symbol};

/// A rule with another arrow gets the file's own, and the rest of a rule is indented. Any other line
/// that is no rule becomes a comment, unless it has something of a rule.
pub(crate) fn mended_line(snapshot: &Snapshot, problem: &Problem) -> Option<Edit> {
    let shape = match problem.kind {
        ProblemKind::NotARule(shape) => shape,
        ProblemKind::BadDirective => LineShape::NoArrow,
        _ => return None,
    };
    if let Some(edit) = closed_head(snapshot, problem.span) {
        return Some(edit);
    }
    let text = snapshot.slice(problem.span);
    // `item "c" | top` may as well be a second rule of `item`, and `item` alone a heading.
    let may_be_rule = (text.contains('|') || !text.contains(' '))
        && !text.starts_with(['"', '\'', '[', '{', '(']);
    if let Some(edit) = joined_line(snapshot, problem).filter(|_| !may_be_rule) {
        return Some(edit);
    }
    let first = text
        .split(|c: char| c.is_whitespace() || "=:(".contains(c))
        .next()?;
    // Above the rules, `PLUS = +` belongs to a table of tokens.
    let is_in_table = snapshot.tree.rule_before(problem.span.start).is_none()
        && !text[first.len()..].contains(|c: char| c.is_alphanumeric() || "\"'".contains(c));
    let may_be_head = shape == LineShape::WeakArrow && !is_in_table;
    // Quotes and bars show a rule, though only another such line may use its head.
    let has_body = may_be_head
        && ((text.contains(['"', '\'']) && text.contains('|'))
            || holds_symbols(snapshot, &text[first.len()..]));
    let is_used = snapshot
        .symbol_named(first)
        .is_some_and(|it| it.nonterminal().is_some() || may_be_head);
    // `LIST: the list of items` explains a head that has its rule elsewhere.
    let has_rule = |it: Nonterminal| snapshot.rules_of(it).next().is_some();
    let is_new_word =
        |it: &str| it.chars().all(char::is_alphabetic) && snapshot.symbol_named(it).is_none();
    let mut words = text[first.len()..]
        .split([':', '=', ' ', '\t'])
        .filter(|it| !it.is_empty());
    let is_legend = snapshot
        .symbol_named(first)
        .and_then(Symbol::nonterminal)
        .is_some_and(has_rule)
        && (may_be_head
            || words
                .clone()
                .all(|it| it.starts_with(char::is_uppercase) && it.contains(char::is_lowercase)))
        && words.clone().next().is_some()
        && words.all(is_new_word);
    let is_used = is_used && !is_legend;
    let is_name = has_body || (is_used && !is_heading(snapshot, problem.span));
    if shape == LineShape::WeakArrow && is_name {
        return other_arrow(snapshot, problem.span)
            .map(|it| Edit::replace(it, snapshot.style().shown_arrow()));
    }
    let has_arrow =
        text.contains(snapshot.style().shown_arrow()) && text.starts_with(char::is_alphabetic);
    (!is_name
        && !has_arrow
        && !text.starts_with('|')
        && !follows_bar(snapshot, problem.span)
        && !holds_symbols(snapshot, &text))
    .then(|| Edit::comment_out(snapshot, problem.span.start))
}

/// For `<sum ::= …`.
pub(crate) fn closed_head(snapshot: &Snapshot, line: Span) -> Option<Edit> {
    let text = snapshot.slice(line);
    let name = text
        .strip_prefix('<')?
        .split_once(snapshot.style().shown_arrow())?
        .0
        .trim_end();
    let is_name = name.starts_with(char::is_alphabetic)
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || " _-".contains(c));
    is_name.then(|| Edit::insert(line.start + 1 + name.len() as u32, ">"))
}

/// Indents a line of symbols that stands right below a rule, or below another such line.
pub(crate) fn joined_line(snapshot: &Snapshot, problem: &Problem) -> Option<Edit> {
    let (tree, line) = (&snapshot.tree, problem.span);
    let rule = &tree.rules()[tree.rule_before(line.start)?];
    let text = snapshot.slice(line);
    let above = snapshot.line_end(rule.span.end).min(line.start);
    let between = snapshot.slice(Span {
        start: above,
        end: snapshot.line_start(line.start).max(above),
    });
    let is_in_column = snapshot.line_end(rule.arrow.end) < tree.alternatives(rule)[0].span.start;
    let goes_on = |line: &str| {
        !line.trim().is_empty()
            && (is_in_column
                || holds_symbols(snapshot, line)
                || snapshot.symbol_named(line.trim()).is_some())
    };
    // `item "c" | top` has lost its arrow, if nothing else says what `item` is.
    let first = text.split_whitespace().next()?;
    let lacks_rule = match snapshot.symbol_named(first) {
        Some(symbol) => symbol
            .nonterminal()
            .is_some_and(|it| !snapshot.grammar().has_rules(it)),
        None => !is_in_column && first.starts_with(|c: char| c == '<' || c.is_alphabetic()),
    };
    let is_rest = problem.kind == ProblemKind::NotARule(LineShape::NoArrow)
        && !rule.terminated
        && !lacks_rule;
    let indent = snapshot.line_before(rule.span.start);
    (is_rest && goes_on(&text) && between.lines().skip(1).all(goes_on) && indent.trim().is_empty())
        .then(|| Edit::insert(line.start, format!("{indent}    ")))
}

/// Several words of the text are nonterminals or have quotes, and they are most of its words.
fn holds_symbols(snapshot: &Snapshot, text: &str) -> bool {
    let comment = [" //", " #", " /*", " (*"]
        .iter()
        .filter_map(|it| text.find(it))
        .min();
    let words = text[..comment.unwrap_or(text.len())]
        .split(|c: char| c.is_whitespace() || ",;|()[]{}=:?*+".contains(c));
    let words = Vec::from_iter(words.filter(|it| it.contains(char::is_alphanumeric)));
    let is_symbol = |word: &&&str| {
        (word.len() > 2 && word.starts_with(['"', '\'']))
            || snapshot
                .symbol_named(word)
                .is_some_and(|it| it.nonterminal().is_some())
    };
    let symbols = words.iter().filter(is_symbol).count();
    symbols > 1 && 3 * symbols > 2 * words.len()
}

/// What a line has in place of the file's arrow.
pub(crate) fn other_arrow(snapshot: &Snapshot, line: Span) -> Option<Span> {
    let text = snapshot.slice(line);
    let at = text
        .find("->")
        .into_iter()
        .chain(text.find(['=', ':', '→']))
        .min()?;
    let arrow = [
        ":: =", ": :=", ": =", "::\"=\"", "::=", ":=", "::", "==", "->", "=>", "→",
    ]
    .into_iter()
    .find(|it| text[at..].starts_with(it));
    let start = line.start as usize + at;
    Some(Span::new(start, start + arrow.map_or(1, str::len)))
}

pub(super) fn mended_lines(snapshot: &Snapshot) -> Vec<Edit> {
    let problems = snapshot.tree.problems().iter();
    problems
        .filter_map(|it| mended_line(snapshot, it))
        .collect()
}

/// The last text above it ends with a bar, so it is likely the next alternative.
fn follows_bar(snapshot: &Snapshot, line: Span) -> bool {
    let mut above = snapshot.text.bytes_at(line.start as usize).reversed();
    above.find(|it| !it.is_ascii_whitespace()) == Some(b'|')
}

/// A name alone on its line is a heading, unless the line below goes on with a body.
fn is_heading(snapshot: &Snapshot, line: Span) -> bool {
    let mut below = snapshot.text.bytes_at(line.end as usize);
    !snapshot
        .slice(line)
        .trim_end_matches(':')
        .contains([' ', '\t', '=', ':'])
        && below
            .find(|it| !it.is_ascii_whitespace())
            .is_none_or(|it| !b"|:;=-'\"".contains(&it))
}
