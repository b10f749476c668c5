//! A file's habits, and new text written in them.

mod ebnf;
mod habits;
mod quoting;

pub use habits::Habit;

use crate::chars::{
    ANGLE_BRACKETS, arrow_len, bracketed_name_len, has_subscript, name_len, opens_name,
    primed_name_len,
};
use crate::dialect::NameShape;
use crate::lexer::latex;
use crate::lexer::{Kind, Lexer, quoted_len};
use crate::roles::{EpsilonUse, epsilon_use};
use crate::{Dialect, Notation, Spelling, Standard, conformance, is_compact_name};

/// How to write new text so that it fits a file, and reads back as it was meant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Style {
    /// The dialect that the text will be read in.
    pub reading: Dialect,
    /// With its spaces, as are `bar` and `terminator`.
    pub arrow: String,
    /// Between two alternatives on a line.
    pub bar: String,
    /// After the last alternative.
    pub terminator: String,
    /// Empty in NLTK's notation.
    pub epsilon: String,
    /// The one to try first round a terminal.
    pub quote: char,
    /// Around a name in BNF.
    pub brackets: (char, char),
    /// Before each rule.
    pub indent: String,
    /// LF, CRLF or CR.
    pub newline: &'static str,
    /// Each alternative is a rule of its own.
    pub rule_per_alternative: bool,
    /// Each alternative after the first has its own line, which starts with a bar.
    pub line_per_alternative: bool,
    /// Names may end in primes; NLTK would not load them.
    pub primes: bool,
    /// Before each head: a `#`, or LaTeX's `$`.
    pub opening: String,
    /// What `# cfg: epsilon=` names.
    stated_epsilon: Vec<Box<str>>,
}

impl Style {
    /// The usual way to write a notation.
    pub fn plain(notation: Notation) -> Self {
        Self {
            reading: Dialect::plain(notation),
            arrow: if notation == Notation::Bnf {
                " ::= "
            } else {
                " -> "
            }
            .into(),
            bar: " | ".into(),
            terminator: String::new(),
            epsilon: if notation == Notation::Quoted {
                ""
            } else {
                "ε"
            }
            .into(),
            quote: if notation == Notation::Bnf { '"' } else { '\'' },
            brackets: ANGLE_BRACKETS[0],
            indent: String::new(),
            newline: "\n",
            rule_per_alternative: false,
            line_per_alternative: false,
            primes: notation != Notation::Quoted,
            opening: String::new(),
            stated_epsilon: Vec::new(),
        }
    }

    /// The usual way to write a dialect.
    pub fn of_dialect(dialect: Dialect) -> Self {
        let mut style = Self::plain(dialect.notation);
        style.bar = format!(" {} ", dialect.separator.unwrap_or('|'));
        if let Some(standard) = dialect.standard {
            style.arrow = if standard == Standard::Abnf {
                " = "
            } else {
                " ::= "
            }
            .into();
            (style.epsilon, style.quote) = ("\"\"".into(), '"');
        }
        if dialect.is_latex() {
            (style.arrow, style.bar, style.epsilon) =
                (r" \to ".into(), r" \mid ".into(), r"\varepsilon".into());
        }
        Self {
            reading: dialect,
            ..style
        }
    }

    /// The arrow for a message: without spaces or markup, and never empty.
    pub fn shown_arrow(&self) -> &str {
        Some(self.arrow.trim())
            .filter(|it| !it.is_empty() && !self.reading.is_latex())
            .unwrap_or("->")
    }

    /// A comment line that states these settings, such as `start=S`.
    pub fn setting_line(&self, settings: &str) -> String {
        format!("{} cfg: {settings}", self.reading.comment_marker())
    }

    /// A name that was built with `_` and primes, in the characters that the dialect has.
    pub fn adapt_name(&self, name: &str) -> String {
        match self.reading.standard {
            Some(_) => name.replace('_', "-"),
            None => name.into(),
        }
    }

    /// Whether a rule can have this head, and a body can then name it.
    pub fn is_legal_nonterminal(&self, name: &str) -> bool {
        let is_name =
            |length: usize| length == name.len() && !name.starts_with('/') && !name.contains("->");
        !name.is_empty()
            && epsilon_use(name) == EpsilonUse::Never
            && match self.reading.notation {
                _ if let Some(standard) = self.reading.standard => {
                    conformance::is_legal_name(name, standard)
                        && !(self.reading.ignores_case()
                            && crate::lexer::standards::is_core_rule(name))
                }
                _ if self.reading.is_latex() => !name.contains(char::is_control),
                _ if self.reading.names == NameShape::Treebank => {
                    !name.contains(char::is_whitespace)
                        && !name.starts_with(['"', '\'', '[', '|', '#'])
                }
                Notation::Quoted if self.reading.names == NameShape::Spaces => {
                    is_name(crate::chars::spaced_name_len(name)) && !name.contains("  ")
                }
                Notation::Bnf => {
                    let written = self.nonterminal(name);
                    bracketed_name_len(&written) == Some(written.len())
                        && !name.eq_ignore_ascii_case("empty")
                }
                Notation::Compact => is_compact_name(name),
                Notation::Quoted if !self.primes => is_name(name_len(name)) && !name.contains('$'),
                Notation::Quoted | Notation::Spaced => is_name(primed_name_len(name)),
            }
    }

    /// A name as it is written in a body.
    pub fn nonterminal(&self, name: &str) -> String {
        if self.reading.is_latex() {
            latex::nonterminal(name)
        } else if self.reading.notation == Notation::Bnf {
            format!("{}{name}{}", self.brackets.0, self.brackets.1)
        } else {
            name.to_owned()
        }
    }

    /// Bare where the notation allows. The caller quotes one that shares a nonterminal's name.
    pub fn terminal(&self, name: &str) -> Option<String> {
        let mut lexer = Lexer::new(&self.reading);
        lexer.lex_body(name);
        let is_one_bare_symbol = matches!(lexer.tokens[1..], [token] if token.kind == Kind::Symbol(Spelling::Bare) && token.span.len() == name.len());
        let can_be_bare = is_one_bare_symbol
            && !self.reading.is_latex()
            && !self.reading.ebnf
            && self.reading.notation != Notation::Quoted
            && (self.reading.notation == Notation::Bnf || !name.starts_with(char::is_uppercase))
            && epsilon_use(name) == EpsilonUse::Never
            && arrow_len(name).is_none()
            && !name.starts_with(['#', '\\'])
            && !name.starts_with(opens_name)
            && !name.contains(['"', '\'', '‘', '’', '“', '”', '„']);
        if can_be_bare {
            Some(name.to_owned())
        } else {
            self.quoted(name)
        }
    }

    /// Joins symbols that are already spelled, so that they read back as they are.
    pub fn body<S: AsRef<str>>(&self, symbols: &[S]) -> String {
        if symbols.is_empty() {
            return self.epsilon.clone();
        }
        if self.reading.is_latex()
            || self.reading.standard.is_some()
            || self.reading.names == NameShape::Treebank
        {
            let symbols: Vec<_> = symbols.iter().map(AsRef::as_ref).collect();
            return symbols.join(if self.reading.is_latex() {
                r" \; "
            } else {
                " "
            });
        }
        if self.reading.notation == Notation::Compact
            && symbols.len() > 1
            && !symbols.iter().any(|it| has_subscript(it.as_ref()))
        {
            let glued: String = symbols.iter().map(AsRef::as_ref).collect();
            if self.reads_as(&glued, symbols) {
                return glued;
            }
        }
        let mut body =
            String::with_capacity(symbols.iter().map(|symbol| symbol.as_ref().len() + 1).sum());
        for (index, symbol) in symbols.iter().map(AsRef::as_ref).enumerate() {
            if index > 0 {
                body.push_str(if self.reading.commas_join { ", " } else { " " });
            }
            match self
                .needs_quotes(symbol, symbols.len() == 1)
                .then(|| self.quoted(symbol))
            {
                Some(Some(quoted)) => body.push_str(&quoted),
                _ => body.push_str(symbol),
            }
        }
        body
    }

    /// A bare terminal that was safe where it was written may not be in a new place.
    fn needs_quotes(&self, symbol: &str, alone: bool) -> bool {
        let is_epsilon = || {
            epsilon_use(symbol) != EpsilonUse::Never
                || self.stated_epsilon.iter().any(|it| **it == *symbol)
        };
        let is_lone_quote =
            symbol.starts_with(['"', '\'']) && quoted_len(symbol, self.reading.escapes).is_none();
        (alone
            && self.reading.notation != Notation::Quoted
            && is_epsilon()
            && !self.reading.whole_names.contains(symbol))
            || (symbol.starts_with('#')
                && !(alone && symbol == "#")
                && crate::lexer::classes::code_len(symbol).is_none())
            || symbol == "\\"
            || is_lone_quote
    }

    fn reads_as<S: AsRef<str>>(&self, body: &str, symbols: &[S]) -> bool {
        let spaced = format!(" {body}");
        let mut lexer = Lexer::new(&self.reading);
        lexer.lex_body(&spaced);
        let read = lexer.tokens[1..]
            .iter()
            .map(|token| &spaced[token.span.range()]);
        read.eq(symbols.iter().map(AsRef::as_ref))
            && !body.contains(['"', '\\'])
            && !symbols.iter().any(|it| it.as_ref() == "'")
    }

    /// A whole rule, from its indentation to its terminator, over several lines if that is the habit.
    pub fn rule<S: AsRef<str>>(&self, head: &str, bodies: &[S]) -> String {
        let mut rule = String::new();
        let bar = if self.line_per_alternative {
            self.bar_below(head)
        } else {
            self.bar.clone()
        };
        for (index, body) in bodies.iter().map(AsRef::as_ref).enumerate() {
            if index > 0 && !self.rule_per_alternative {
                rule.push_str(if rule.ends_with(' ') {
                    bar.trim_start_matches(' ')
                } else {
                    &bar
                });
            } else {
                if index > 0 {
                    self.terminate(&mut rule);
                    rule.push_str(self.newline);
                }
                rule.extend([&self.indent, &self.opening, head, &self.arrow]);
            }
            rule.push_str(body);
        }
        self.terminate(&mut rule);
        rule
    }

    /// Names the start symbol. NLTK knows `%start`, and would pass over a comment.
    pub fn start_line(&self, start: &str) -> String {
        let is_nltk = self.reading.notation == Notation::Quoted && self.reading.standard.is_none();
        let start = if start.contains(' ') && !start.starts_with(opens_name) {
            &format!("\"{start}\"")
        } else {
            start
        };
        if is_nltk {
            format!("%start {start}")
        } else {
            self.setting_line(&format!("start={start}"))
        }
    }

    /// A line break and a bar under the arrow that follows `head`. In GBNF the bar must end its line.
    pub fn bar_below(&self, head: &str) -> String {
        use unicode_width::UnicodeWidthStr;
        let width = (head.width() + self.arrow.trim_end().width()).saturating_sub(1);
        let margin = format!(
            "{}{}{:width$}",
            self.newline,
            self.indent,
            "",
            width = (width
                + usize::from(self.arrow.trim().len() == 1 && self.reading.standard.is_some()))
            .min(1000)
        );
        match self.reading.standard {
            Some(Standard::Gbnf) => format!(" |{margin}  "),
            _ if self.reading.has_head_lines() => self.arrow.clone(),
            _ if self.reading.has_line_alternatives() => margin + "  ",
            _ if self.reading.is_latex() => self.bar.clone(),
            _ => format!("{margin}{} ", self.bar.trim()),
        }
    }

    fn terminate(&self, rule: &mut String) {
        let was_spaced = rule.ends_with(' ');
        rule.truncate(rule.trim_end_matches(' ').len());
        if was_spaced && self.terminator.len() == 1 {
            rule.push(' ');
        }
        rule.push_str(&self.terminator);
    }
}
