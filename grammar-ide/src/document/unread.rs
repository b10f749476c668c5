//! Why a file, or a part of it, could not be read.

use grammar_syntax::{LineShape, MAX_NESTING, Problem, ProblemKind, Span};

use super::foreign::Sample;
use super::{MAX_FILE_BYTES, Snapshot};
use crate::refusal::Refusal;
use crate::wording::{shorten, thousands};

impl Snapshot {
    /// Refuses if an answer about the whole grammar could be wrong.
    pub fn read_whole(&self) -> Result<(), Refusal> {
        self.read_at_all()?;
        self.read_from(0)?;
        match self.tree.rules() {
            [] => Err(Refusal::NoRules),
            _ => Ok(()),
        }
    }

    /// Refuses with the first syntax error at or after `offset`.
    pub(crate) fn read_from(&self, offset: u32) -> Result<(), Refusal> {
        let mut problems = self.tree.problems().iter();
        match problems.find(|it| it.kind.is_error() && it.span.start >= offset) {
            Some(problem) => Err(Refusal::SyntaxError {
                line: self.line_number(problem.span.start),
                message: message(self, problem),
            }),
            None => Ok(()),
        }
    }

    /// Refuses a file that is not read as a grammar.
    pub fn read_at_all(&self) -> Result<(), Refusal> {
        if self.is_too_large() {
            Err(Refusal::FileTooLarge {
                limit: MAX_FILE_BYTES,
            })
        } else if self.model.is_grammar {
            Ok(())
        } else if let Some(foreign) = self.foreign {
            Err(Refusal::Foreign {
                format: foreign.format.name,
                line: self.line_number(foreign.offset),
                is_importable: foreign.format.importer.is_some(),
            })
        } else {
            Err(Refusal::NotAGrammar {
                reason: why_no_grammar(self).1,
            })
        }
    }

    /// The `:literal` of `atom:literal ::= …`, or the `%` of `list% ::= …`, and the arrow after it.
    pub(crate) fn head_label(&self, start: u32) -> Option<(Span, &'static str)> {
        const LONGEST: usize = 200;
        const ARROWS: [&str; 6] = ["::=", ":=", "->", "→", "=>", "="];
        let is_in_name = |c: char| c.is_alphanumeric() || "_-<>'".contains(c);
        // Many rules may share a line, so only its start is looked at.
        let near = self
            .text
            .chars_at(self.text.byte_to_char(start as usize))
            .take(LONGEST);
        let line = String::from_iter(near.take_while(|it| !matches!(it, '\n' | '\r')));
        let label = line.trim_start_matches(is_in_name);
        let rest = label.strip_prefix([':', '%', '!', '?', '*', '+', '@', '~', '&'])?;
        let rest = match label.starts_with(':') {
            true => rest.trim_start_matches(is_in_name),
            false => rest,
        };
        let next = rest.split_whitespace().next()?;
        let arrow = ARROWS.into_iter().find(|&it| it == next)?;
        let offset = |tail: &str| start as usize + line.len() - tail.len();
        (label.len() < line.len() && rest.starts_with(char::is_whitespace))
            .then(|| (Span::new(offset(label), offset(rest)), arrow))
    }

    /// Of a file that is no grammar: where the line that shows it starts.
    pub(crate) fn telling_offset(&self) -> u32 {
        self.foreign
            .map_or_else(|| why_no_grammar(self).0, |it| it.offset)
    }
}

/// The start of the line that shows it, and the reason.
fn why_no_grammar(snapshot: &Snapshot) -> (u32, String) {
    let tree = &snapshot.tree;
    let telling = |problem: &&Problem| {
        use LineShape::*;
        matches!(
            problem.kind,
            ProblemKind::Features | ProblemKind::NotARule(Tuple | Numbered | SeveralSymbols)
        )
    };
    let mostly_telling =
        2 * tree.problems().iter().filter(telling).count() >= tree.problems().len();
    let first_rule = tree.rules().first().map(|rule| rule.span.start);
    let is_stray = |problem: &&Problem| matches!(problem.kind, ProblemKind::NotARule(_));
    let first_stray = tree
        .problems()
        .iter()
        .find(is_stray)
        .map(|it| it.span.start);
    let first = first_rule.into_iter().chain(first_stray).min().unwrap_or(0);
    let line = |offset| snapshot.line_number(offset);
    let sample = Sample::of(snapshot.text.chunks());
    if let Some((at, format)) = sample.data_format() {
        return (at, format!("it is {format}, as line {} shows", line(at)));
    }
    let settings = sample.settings();
    let strays = tree.problems().iter().filter(is_stray).count();
    match (
        tree.problems().iter().find(telling),
        settings,
        first_rule,
        first_stray,
    ) {
        _ if tree.looks_like_a_tuple() => (first, format!("line {}: {TUPLE}", line(first))),
        (_, Some((at, sign)), ..) => (
            at,
            format!("it is a file of settings: line {} {sign}", line(at)),
        ),
        (Some(problem), ..) if mostly_telling => {
            let at = problem.span.start;
            (
                at,
                format!("line {}: {}", line(at), message(snapshot, problem)),
            )
        }
        (.., None, _) => (
            first,
            format!(
                "from line {} on, no line has a name and an arrow, as in `S -> a S b`",
                line(first)
            ),
        ),
        (.., Some(at), _) if tree.has_weak_arrows() && strays < tree.rules().len() => (
            at,
            format!(
                "from line {} on, its only arrows are `=` or `:`, and few of the names before them are used in a body",
                line(at)
            ),
        ),
        (.., stray) => {
            let at = stray
                .into_iter()
                .chain(tree.notes().first().map(|it| it.span.start))
                .min()
                .unwrap_or(first);
            (
                at,
                format!(
                    "few of its lines are rules like `S -> a S b`; line {} is the first that is not",
                    line(at)
                ),
            )
        }
    }
}

const TUPLE: &str = "this is part of a 4-tuple (N, T, P, S), whose sets belong above the rules, and whose rules need an arrow, as in `P = {S -> a S b}`";

/// What was expected at a syntax error.
pub(crate) fn message(snapshot: &Snapshot, problem: &Problem) -> String {
    let first = snapshot
        .text
        .char(snapshot.text.byte_to_char(problem.span.start as usize));
    let (arrow, marker) = (
        snapshot.style().shown_arrow(),
        snapshot.tree.dialect().comment_marker(),
    );
    match problem.kind {
        ProblemKind::UnclosedQuote => format!("expected a closing {first} before the end of the line"),
        ProblemKind::UnclosedBracket => format!("expected `{}` to close this `{first}`; if it is a terminal, quote it", closer(first)),
        ProblemKind::UnopenedBracket => format!("this `{first}` closes no bracket; if it is a terminal, quote it"),
        ProblemKind::UnclosedComment => format!("expected `*{}` to close this comment", closer(first)),
        ProblemKind::MisplacedWeight => "expected `|` or the end of the rule after this weight: a weight ends its alternative".into(),
        ProblemKind::TooDeep => format!("brackets and operators are nested more than {MAX_NESTING} levels deep here"),
        ProblemKind::Features => "symbols with features, like `NP[NUM=?n]`, make this a feature grammar; only plain context-free rules are read".into(),
        ProblemKind::NotARule(_) if snapshot.tree.dialect().has_head_lines() => {
            format!("this line is not a rule: expected a name alone on its line, with its alternatives indented below it. Start a comment with `{marker}`")
        }
        ProblemKind::NotARule(_) if let Some((label, _)) = snapshot.head_label(problem.span.start) => {
            format!("expected the arrow after the head; a label or a mark such as `{}` is not read", shorten(snapshot.slice(label), 40))
        }
        ProblemKind::NotARule(LineShape::NoArrow) => format!(
            "this line is not a rule: expected a name and an arrow, as in `S {arrow} a`. Start a comment with `{marker}`, and indent a line that continues a rule"
        ),
        ProblemKind::NotARule(LineShape::WeakArrow) => format!("this line is not a rule: expected the arrow `{arrow}` after the name, as in the file's other rules"),
        ProblemKind::NotARule(LineShape::NoHead) => format!("expected a rule's head before this, as in `S {arrow} a | b`"),
        ProblemKind::NotARule(LineShape::SeveralSymbols) => {
            "a head of several symbols belongs to a Chomsky type 0 or 1 grammar; a context-free rule has one nonterminal before its arrow".into()
        }
        ProblemKind::NotARule(LineShape::BadHead) => "expected the name of a nonterminal before the arrow: letters, digits, `_` or `-`, without quotes".into(),
        ProblemKind::NotARule(LineShape::Tuple) => TUPLE.into(),
        ProblemKind::NotARule(LineShape::Numbered) => "expected one name between the rule's number and its arrow".into(),
ProblemKind::BadCount => format!("expected a count of at most {}, the smaller number first", thousands(u32::MAX as usize)),
ProblemKind::BadCharacterCode => "expected a character code such as `%x41`, `%x30-39` or `%d13.10`, or a string such as `%s\"Ab\"`".into(),
ProblemKind::Redefinition => "this name already has a rule, which llama.cpp would silently replace; join the two with `|`".into(),
        _ => "expected `%start` and one name; there is no other `%` line".into(),
    }
}

pub(crate) fn closer(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        '‘' => '’',
        '“' | '„' => '”',
        other => other,
    }
}
