//! A rule as lines of atoms, the pieces that formatting moves and never alters.

use std::ops::Range;

use crate::chars::{at_line_end, is_line_end, is_space, line_len, skip_spaces};
use crate::{NodeKind, ProblemKind, Rule, Span, Spelling, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Head,
    Arrow,
    /// Between the rule's alternatives, not those of a group.
    Bar,
    /// A symbol that a space before it would turn into something else, such as a comment.
    Clinging,
    Weight,
    Terminator,
    Comment,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Atom {
    pub(super) kind: Kind,
    pub(super) span: Span,
    /// The brackets around it; a group's own bars and brackets stand outside.
    pub(super) depth: usize,
}

pub(super) struct RuleText<'a> {
    /// Its whole lines.
    pub(super) span: Span,
    pub(super) indent: &'a str,
    pub(super) head: &'a str,
    pub(super) arrow: &'a str,
    tree: &'a Tree,
    atoms: Vec<Atom>,
    lines: Vec<(Span, Range<usize>)>,
}

impl<'a> RuleText<'a> {
    /// `None` for a rule that is left alone: a broken one, or one that shares a line with more than a comment after it.
    pub(super) fn of(text: &'a str, tree: &'a Tree, rule: &Rule) -> Option<Self> {
        let before = text[..rule.span.start as usize].trim_end_matches(is_space);
        let end = rule.span.end as usize + line_len(&text[rule.span.end as usize..]);
        let span = Span::new(before.len(), end);
        let shares_line = !(before.is_empty() || before.ends_with(is_line_end))
            || tree
                .rule_before(span.end)
                .is_some_and(|last| tree.rules()[last].span != rule.span)
            || tree
                .notes()
                .binary_search_by_key(&rule.span.end, |note| note.span.start)
                .is_ok();
        let symbols = tree
            .alternatives(rule)
            .iter()
            .flat_map(|it| tree.nodes(it))
            .filter(|it| it.is_symbol());
        let mut pieces = tree
            .comments_in(span)
            .iter()
            .copied()
            .chain(symbols.map(|it| it.span));
        let has_tall_piece = pieces.any(|it| text[it.range()].contains(is_line_end));
        // In LaTeX `&` aligns the rules, and without an arrow a tab may be what parts the symbols.
        if rule.broken
            || shares_line
            || has_tall_piece
            || rule.arrow.is_empty()
            || tree.dialect().is_latex()
        {
            return None;
        }
        let mut found = Self {
            span,
            indent: text[before.len()..rule.span.start as usize].trim_start_matches('\u{FEFF}'),
            head: &text[rule.span.to(rule.head_span).range()],
            arrow: &text[rule.arrow.range()],
            tree,
            atoms: Vec::new(),
            lines: Vec::new(),
        };
        let mut known = known_atoms(text, tree, rule, span).into_iter().peekable();
        let mut depth = 0;
        for line in super::lines(text, span) {
            let (first, mut at) = (found.atoms.len(), line.start as usize);
            loop {
                let rest = skip_spaces(text.get(at..line.end as usize)?);
                at = line.end as usize - rest.len();
                let Some(mark) = rest.chars().next() else {
                    break;
                };
                let atom = match known.next_if(|(span, _)| span.start as usize == at) {
                    Some((span, kind)) => Atom { kind, span, depth },
                    None if found.atoms.len() == first
                        && found.arrow.len() > 1
                        && rest.starts_with(found.arrow) =>
                    {
                        Atom {
                            kind: Kind::Arrow,
                            span: Span::new(at, at + found.arrow.len()),
                            depth,
                        }
                    }
                    None => punctuation(
                        if tree.dialect().is_separator(mark) {
                            '|'
                        } else {
                            mark
                        },
                        at,
                        &mut depth,
                    ),
                };
                at = atom.span.end as usize;
                found.atoms.push(atom);
            }
            if let [
                Atom {
                    kind: Kind::Comment,
                    ..
                },
                _,
                ..,
            ] = found.atoms[first..]
            {
                return None;
            }
            found.lines.push((line, first..found.atoms.len()));
        }
        Some(found)
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = (Span, &[Atom])> {
        self.lines
            .iter()
            .map(|(span, atoms)| (*span, &self.atoms[atoms.clone()]))
    }

    /// Its arrow stands in one column with those of its neighbours.
    pub(super) fn aligns(&self, text: &str) -> bool {
        self.arrow_is_on_first_line() && !self.has_tight_colon(text) && !self.body_starts_below()
    }

    pub(super) fn arrow_is_on_first_line(&self) -> bool {
        self.lines[0].1.len() > 1
    }

    /// `name:`, as in yacc.
    pub(super) fn has_tight_colon(&self, text: &str) -> bool {
        self.arrow == ":" && text[self.atoms[0].span.end as usize..].starts_with(':')
    }

    pub(super) fn body_starts_below(&self) -> bool {
        let first_line = self.atoms[self.lines[0].1.clone()].iter();
        self.lines.len() > 1 && first_line.filter(|atom| atom.kind != Kind::Comment).count() == 2
    }

    pub(super) fn has_leading_bars(&self) -> bool {
        self.lines()
            .any(|(_, atoms)| atoms.first().is_some_and(|atom| atom.kind == Kind::Bar))
    }

    pub(super) fn space_between(&self, text: &str, left: Atom, right: Atom) -> bool {
        left.span.end < right.span.start
            || match (left.kind, right.kind) {
                (_, Kind::Clinging) => false,
                (Kind::Head, Kind::Arrow) => !self.has_tight_colon(text),
                (Kind::Bar, Kind::Bar) => !self.is_doubtful(text, left.span.to(right.span)),
                (Kind::Arrow | Kind::Bar, _) | (_, Kind::Bar | Kind::Weight) => true,
                _ => false,
            }
    }

    /// `a || b` may be meant as a terminal; parting the bars would hide the doubt.
    fn is_doubtful(&self, text: &str, bars: Span) -> bool {
        if at_line_end(skip_spaces(&text[bars.end as usize..])) {
            return false;
        }
        let problems = self.tree.problems();
        let index = problems.partition_point(|problem| problem.span.start < bars.start);
        problems
            .get(index)
            .is_some_and(|it| it.span == bars && it.kind == ProblemKind::DoubleBar)
    }
}

/// The atoms that the tree has spans for, in order.
fn known_atoms(text: &str, tree: &Tree, rule: &Rule, lines: Span) -> Vec<(Span, Kind)> {
    let mut atoms = vec![
        (rule.span.to(rule.head_span), Kind::Head),
        (rule.arrow, Kind::Arrow),
    ];
    for alternative in tree.alternatives(rule) {
        for node in tree.nodes(alternative) {
            if let NodeKind::Symbol {
                spelling, alone, ..
            } = node.kind
            {
                let clings = spelling == Spelling::Bare && clings(text, node.span, alone);
                atoms.push((node.span, if clings { Kind::Clinging } else { Kind::Other }));
            }
        }
        atoms.extend(
            alternative
                .weight
                .filter(|weight| weight.start >= rule.arrow.end)
                .map(|weight| (weight, Kind::Weight)),
        );
    }
    let heads = tree.repeated_heads();
    let heads = heads[heads.partition_point(|head| head.start < lines.start)..].iter();
    atoms.extend(
        heads
            .take_while(|head| head.start < lines.end)
            .map(|&head| (head, Kind::Head)),
    );
    atoms.extend(
        tree.comments_in(lines)
            .iter()
            .map(|&comment| (comment, Kind::Comment)),
    );
    if rule.terminated {
        atoms.push((
            Span {
                start: rule.span.end
                    - tree.dialect().terminator_len(&text[rule.span.range()]) as u32,
                ..rule.span
            },
            Kind::Terminator,
        ));
    }
    atoms.sort_by_key(|(span, _)| span.start);
    atoms
}

fn clings(text: &str, symbol: Span, alone: bool) -> bool {
    let rest = &text[symbol.start as usize..];
    match rest.as_bytes() {
        [b'#', ..] => !(alone && symbol.len() == 1),
        [b'/', b'/', ..] | [b'[', b'0'..=b'9' | b'.', ..] => true,
        _ => rest.starts_with(['"', '\'', '‘', '’', '“', '”', '„']),
    }
}

fn punctuation(mark: char, at: usize, depth: &mut usize) -> Atom {
    let (kind, own_depth) = match mark {
        '|' if *depth == 0 => (Kind::Bar, 0),
        '|' => (Kind::Other, *depth - 1),
        '(' | '[' | '{' => {
            *depth += 1;
            (Kind::Other, *depth - 1)
        }
        ')' | ']' | '}' => {
            *depth = depth.saturating_sub(1);
            (Kind::Other, *depth)
        }
        _ => (Kind::Other, *depth),
    };
    Atom {
        kind,
        span: Span::new(at, at + mark.len_utf8()),
        depth: own_depth,
    }
}
