//! The evidence for detection, gathered by lexing the text as if it were quoted.
//!
//! Counts add up over rules, so an edit updates them without a look at the rest.

use crate::chars::{is_prime, name_len, opens_name};
use crate::dialect::Stated;
use crate::layout::{Item, RuleLines, looks_like_tuple};
use crate::lexer::{Kind, Lexer, Token};
use crate::roles::{EpsilonUse, epsilon_use};
use crate::{Dialect, Notation, NoteKind, Span, Spelling, is_compact_name, settings};

/// The characters that may end rules, in the order of [`Counts::endings`].
pub(crate) const MARKS: [char; 3] = [';', '.', ','];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Statistics {
    pub(crate) counts: Counts,
    /// Only those that the lexer depends on.
    pub(crate) settings: Stated,
}

macro_rules! counts {
    ($($(#[$doc:meta])* $field:ident,)*) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub(crate) struct Counts {
            $($(#[$doc])* pub(crate) $field: u32,)*
            /// Rules that end in each of [`MARKS`].
            pub(crate) endings: [u32; 3],
            /// Alternatives that do, other than a rule's last.
            pub(crate) inner_endings: [u32; 3],
        }

        impl Counts {
            /// The counts once the `old` part of the text is replaced by the `new`.
            pub(crate) fn replace(self, old: Self, new: Self) -> Self {
                Self {
                    $($field: self.$field - old.$field + new.$field,)*
                    endings: [0, 1, 2].map(|at| self.endings[at] - old.endings[at] + new.endings[at]),
                    inner_endings: [0, 1, 2].map(|at| self.inner_endings[at] - old.inner_endings[at] + new.inner_endings[at]),
                }
            }
        }
    };
}

counts! {
    rules,
    /// Rules whose arrow is more than `=` or `:`.
    real_arrows,
    /// Rules that stop at their arrow or at a bar.
    unfinished_rules,
    /// Lines that are no rule, titles included.
stray_lines,
/// Dividers, header lines and the like.
frame_lines,
/// Line breaks inside rules, other than after a backslash.
joined_lines,
/// Rules that NLTK would not load.
rules_beyond_nltk,
/// `T = {a, b}`, taken for a rule.
    tuple_lines,
    bracketed_heads,
    compact_heads,
    primed_heads,
    quoted_terminals,
    /// Bare, and neither an EBNF operator nor a rule's last token.
    punctuation,
    commas,
    /// Quoted terminals that end in a backslash, as `"\"` does.
    backslash_quotes,
    /// Unclosed quotes and backslashes outside quotes.
    quoting_faults,
}

impl Statistics {
    pub(crate) fn of(text: &str, items: &[Item], dialect: &Dialect) -> Self {
        let mut counts = Counts::default();
        let (mut found, mut problems) = (Vec::new(), Vec::new());
        let mut read =
            |comment: Span| settings::read_comment(text, comment, &mut found, &mut problems);
        let mut lexer = Lexer::new(dialect);
        for &item in items {
            match item {
                Item::Rule(lines) => {
                    lexer.lex(text, lines);
                    counts.count_head(text, lines);
                    counts.count_body(text, &lexer.tokens);
                    counts.joined_lines += lexer.line_starts().len() as u32;
                    counts.rules_beyond_nltk += u32::from(is_beyond_nltk(text, lines, &lexer));
                    lexer.comments.iter().copied().for_each(&mut read);
                }
                Item::Comment(span) => read(span),
                Item::Stray(..) | Item::Note(_, NoteKind::Title) => counts.stray_lines += 1,
                Item::Note(..) => counts.frame_lines += 1,
                Item::UnclosedComment(_) | Item::Directive(_) => {}
            }
        }
        let relevant = found
            .into_iter()
            .filter(|setting| setting.key.shapes_dialect());
        let settings = relevant.map(|setting| (setting.key, setting.name(Notation::Spaced).into()));
        Self {
            counts,
            settings: Stated(settings.collect()),
        }
    }
}

impl Counts {
    fn count_head(&mut self, text: &str, lines: RuleLines) {
        let head = &text[lines.head.range()];
        self.rules += 1;
        self.real_arrows += u32::from(lines.arrow.len() > 1);
        self.bracketed_heads += u32::from(head.starts_with(opens_name));
        self.compact_heads += u32::from(is_compact_name(head));
        self.primed_heads += u32::from(name_len(head) < head.len() && head.contains(is_prime));
        if lines.arrow.len() == 1 {
            let body = text[lines.arrow.end as usize..lines.end as usize].trim_end();
            let is_list = body.contains(',') && body.ends_with(['}', ')']);
            self.tuple_lines += u32::from(is_list && looks_like_tuple(body));
        }
    }

    fn count_body(&mut self, text: &str, tokens: &[Token]) {
        let mark_of = |token: &Token| {
            MARKS
                .iter()
                .position(|&mark| text[token.span.range()].chars().eq([mark]))
        };
        for (index, token) in tokens.iter().enumerate() {
            let (symbol, next) = (&text[token.span.range()], tokens.get(index + 1));
            match token.kind {
                Kind::Symbol(Spelling::Quoted) => {
                    // `""` spells ε in any notation.
                    self.quoted_terminals += u32::from(symbol.chars().nth(2).is_some());
                    self.backslash_quotes +=
                        u32::from(symbol.ends_with("\\\"") || symbol.ends_with("\\'"));
                }
                Kind::Symbol(Spelling::Bare) if is_punctuation(symbol) => {
                    match (mark_of(token), next) {
                        (Some(mark), None) => self.endings[mark] += 1,
                        (mark, _) => {
                            self.punctuation += 1;
                            self.commas += u32::from(symbol == ",");
                            self.quoting_faults += u32::from(symbol == "\\");
                            if let (
                                Some(mark),
                                Some(Token {
                                    kind: Kind::Bar, ..
                                }),
                            ) = (mark, next)
                            {
                                self.inner_endings[mark] += 1;
                            }
                        }
                    }
                }
                Kind::Error(_) => self.quoting_faults += 1,
                Kind::Arrow | Kind::Bar => self.unfinished_rules += u32::from(next.is_none()),
                _ => {}
            }
        }
    }
}

#[inline]
fn is_punctuation(symbol: &str) -> bool {
    !symbol.contains(|c: char| c.is_alphanumeric() || c == '_')
        && !matches!(symbol, "/" | "?" | "*" | "+")
        && !symbol.starts_with('/')
        && epsilon_use(symbol) == EpsilonUse::Never
}

/// A rule that is only unfinished does not count, so that typing it changes nothing.
#[inline]
fn is_beyond_nltk(text: &str, lines: RuleLines, lexer: &Lexer<'_>) -> bool {
    let is_foreign = |token: &Token| match token.kind {
        Kind::Close(_)
        | Kind::Repeat(_)
        | Kind::Count
        | Kind::Prefix
        | Kind::Terminator
        | Kind::Symbol(Spelling::Class) => true,
        Kind::Symbol(Spelling::Bare) => token.span.len() == 1 && &text[token.span.range()] == ";",
        _ => false,
    };
    &text[lines.arrow.range()] != "->"
        || lexer
            .line_starts()
            .iter()
            .any(|&at| lexer.tokens[at].kind == Kind::Bar)
        || lexer.tokens.iter().any(is_foreign)
}
