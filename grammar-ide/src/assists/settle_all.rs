//! Takes the likeliest reading at every doubtful spot of a file, in one step.
//!
//! Where that is the present reading, the doubt stays: confirming it on a guess could hide a mistake.
//!
//! ```cfg
//! list ::= item list | $        # cfg: epsilon=$
//! item = "[a-z]+"          ->   list ::= item list | $
//!                               item ::= /[a-z]+/
//! ```

use grammar_syntax::{LineShape, Problem, ProblemKind, Span};
use rustc_hash::FxHashSet;

use super::Action;
use crate::document::Snapshot;
use crate::doubts::{Doubt, Settlement, UNREACHABLE};
use crate::edit::{Edit, apply};
use crate::guard::Basis;
use crate::spelling::nearest;

/// Each step reads the file again.
const MOST_STEPS: usize = 100;
const LARGEST_FILE: usize = 256 << 10;
const MOST_SLIPS: usize = 8;
/// A name with one of these parts is left to a lexer. Any other may be a rule that is still to be written.
const LEXICAL: [&str; 14] = [
    "ident", "name", "num", "int", "float", "digit", "letter", "char", "string", "literal",
    "const", "newline", "space", "eof",
];

/// None unless it does more than the fix of one spot.
pub(crate) fn settle_all(snapshot: &Snapshot) -> Option<Action> {
    let mut symbols = FxHashSet::default();
    let doubts = snapshot
        .unsettled()
        .into_iter()
        .filter(|it| it.symbol.is_none_or(|it| symbols.insert(it)));
    let doubts = doubts
        .take(MOST_STEPS)
        .filter(|it| it.likelier_reading(snapshot).is_some());
    let spots = doubts.take(2).count()
        + mended_lines(snapshot).len()
        + usize::from(lexer_names(snapshot).is_some());
    let action = Action::new(
        "Take the likeliest reading at every doubtful spot",
        |snapshot| {
            let source = snapshot.text.to_string();
            let whole = Edit::replace(Span::new(0, source.len()), settled(snapshot));
            Ok(Vec::from_iter(whole.trimmed(&source)))
        },
    );
    (spots > 1 && snapshot.text.len_bytes() <= LARGEST_FILE)
        .then(|| action.based_on(Basis::Settlement).last_resort())
}

fn settled(original: &Snapshot) -> String {
    let errors = |it: &Snapshot| {
        it.tree
            .problems()
            .iter()
            .filter(|it| it.kind.is_error())
            .count()
    };
    let (mut latest, mut tried) = (None, FxHashSet::default());
    for _ in 0..MOST_STEPS {
        let snapshot = latest.as_ref().unwrap_or(original);
        let Some(step) = next_step(snapshot, &mut tried) else {
            break;
        };
        let edits = Action::from(step).resolve(snapshot).unwrap_or_default();
        let mut next = Snapshot::read(
            &apply(&snapshot.text.to_string(), &edits),
            original.tree.hints(),
        );
        next.lacks_epsilon = original.lacks_epsilon;
        if next.has_grammar() && errors(&next) <= errors(snapshot) {
            latest = Some(next);
        }
    }
    latest.as_ref().unwrap_or(original).text.to_string()
}

/// Lines come first and the start symbol late, since each step can change what the later ones see.
/// Nothing in `tried` is tried again, so that a step which does not help is left out.
fn next_step(snapshot: &Snapshot, tried: &mut FxHashSet<String>) -> Option<Settlement> {
    let lines = mended_lines(snapshot);
    if !lines.is_empty() && tried.insert(format!("{} lines", lines.len())) {
        return Some(Settlement::edits("", lines));
    }
    let mut doubts = snapshot.unsettled();
    doubts.sort_by_key(|it| it.code() == UNREACHABLE);
    let line = |at| {
        snapshot.slice(Span {
            start: snapshot.line_start(at),
            end: snapshot.line_end(at),
        })
    };
    // A doubt in a third of the rules shows a notation that is not read, and settling each would hide that.
    let is_systematic = |doubt: &Doubt| {
        let alike = doubts
            .iter()
            .filter(|it| it.is_like(doubt) && it.symbol.is_none())
            .count();
        alike > MOST_SLIPS && 3 * alike > snapshot.tree.rules().len()
    };
    let mut untried = doubts
        .iter()
        .filter(|it| !is_systematic(it))
        .filter(|it| tried.insert(it.message(snapshot) + &line(it.span.start)));
    let step = untried.find_map(|first| with_its_like(snapshot, first, &doubts));
    step.or_else(|| lexer_names(snapshot).filter(|_| tried.insert("names".into())))
}

/// The doubt's likeliest settlement, joined with those of its kind that keep to other lines.
fn with_its_like(snapshot: &Snapshot, first: &Doubt, doubts: &[Doubt]) -> Option<Settlement> {
    let likeliest = |it: &Doubt| it.likelier_reading(snapshot);
    let is_local = |it: &Settlement, doubt: &Doubt| matches!(&it.edits[..], [only] if only.span.touches(doubt.span) && only.span.start > 0);
    let mut step = likeliest(first)?;
    if is_local(&step, first) {
        for doubt in doubts.iter().filter(|it| it.is_like(first)) {
            let end = step.edits.last().map_or(0, |it| it.span.end);
            let other = likeliest(doubt).filter(|it| {
                is_local(it, doubt) && snapshot.line_start(it.edits[0].span.start) > end
            });
            step.pins_notation |= other.as_ref().is_some_and(|it| it.pins_notation);
            step.edits.extend(other.into_iter().flat_map(|it| it.edits));
        }
    }
    Some(step)
}

/// A rule with another arrow gets the file's own. Any other line that is no rule becomes a comment,
/// unless it may be a rule with a mistake in it.
pub(crate) fn mended_line(snapshot: &Snapshot, problem: &Problem) -> Option<Edit> {
    let shape = match problem.kind {
        ProblemKind::NotARule(shape) => shape,
        ProblemKind::BadDirective => LineShape::NoArrow,
        _ => return None,
    };
    let text = snapshot.slice(problem.span);
    let first = text
        .split(|c: char| c.is_whitespace() || "=:(".contains(c))
        .next()?;
    let is_name = snapshot
        .symbol_named(first)
        .is_some_and(|it| it.nonterminal().is_some() || shape == LineShape::WeakArrow);
    if shape == LineShape::WeakArrow && is_name {
        return other_arrow(snapshot, problem.span)
            .map(|it| Edit::replace(it, snapshot.style().shown_arrow()));
    }
    let marker = format!("{} ", snapshot.tree.dialect().comment_marker());
    let has_arrow =
        text.contains(snapshot.style().shown_arrow()) && text.starts_with(char::is_alphabetic);
    (!is_name && !has_arrow && !text.starts_with('|'))
        .then(|| Edit::insert(problem.span.start, marker))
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
        ":: =", ": :=", ": =", "::\"=\"", "::=", ":=", "::", "->", "=>", "→",
    ]
    .into_iter()
    .find(|it| text[at..].starts_with(it));
    let start = line.start as usize + at;
    Some(Span::new(start, start + arrow.map_or(1, str::len)))
}

fn mended_lines(snapshot: &Snapshot) -> Vec<Edit> {
    let problems = snapshot.tree.problems().iter();
    problems
        .filter_map(|it| mended_line(snapshot, it))
        .collect()
}

/// Declares the names without a rule that a lexer would supply, but not one that is declared already, or a slip for a head.
fn lexer_names(snapshot: &Snapshot) -> Option<Settlement> {
    let (tree, grammar) = (&snapshot.tree, snapshot.grammar());
    let heads = || snapshot.heads().filter_map(|it| snapshot.written_name(it));
    let is_stated = |name: &str| {
        tree.settings()
            .iter()
            .any(|it| it.name(tree.notation()) == name)
    };
    let has_lower_case = |name: &str| name.contains(char::is_lowercase);
    let is_lexical = |name: &str| {
        (name.len() > 1 && !has_lower_case(name) && heads().any(has_lower_case))
            || LEXICAL.iter().any(|it| name.to_lowercase().contains(it))
    };
    let undefined = snapshot
        .named()
        .filter(|&it| !grammar.has_rules(it))
        .filter_map(|it| snapshot.written_name(it));
    let names =
        undefined.filter(|it| is_lexical(it) && !is_stated(it) && nearest(it, heads()).is_none());
    let names: Vec<_> = names
        .map(|it| snapshot.style().nonterminal(it))
        .filter(|it| it.ends_with('>') || !it.contains([' ', ',']))
        .collect();
    (!names.is_empty() && !tree.has_nltk_rules())
        .then(|| Settlement::setting(snapshot, "", &format!("terminals={}", names.join(","))))
}

#[cfg(test)]
mod tests {
    use crate::fixture::{after, check_not_offered, found};

    #[test]
    fn settles_doubts_lines_names_and_the_start_symbol() {
        let settled = after(
            "Take the likeliest",
            "$0digit ::= \"[0-9]\"\nrest ::= digit rest | \"!\" | $\nsign = \"+\" | \"-\"\nprogram ::= sign rest number\n",
        );
        assert_eq!(
            settled,
            "# cfg: terminals=number\n%start program\n# cfg: epsilon=$\ndigit ::= /[0-9]/\nrest ::= digit rest | \"!\" | $\nsign ::= \"+\" | \"-\"\nprogram ::= sign rest number\n"
        );
        assert_eq!(found(&settled), ["nullable 5:1 rest"]);
    }

    #[test]
    fn leaves_what_may_be_a_mistake() {
        let rest = "top ::= \"a\" = itme | \"b\" unwritten top\nitem \"c\" | top\n";
        let settled = after(
            "Take the likeliest",
            &format!("{rest}item ::= $0\"[a-z]\" | \"[0-9]\"\n"),
        );
        assert_eq!(settled, format!("{rest}item ::= /[a-z]/ | /[0-9]/\n"));
    }

    #[test]
    fn not_for_one_spot() {
        check_not_offered("Take the likeliest", "S -> aA | $0$\nA -> bA | $");
    }
}
