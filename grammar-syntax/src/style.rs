//! A file's habits, and new text written in them.

use ropey::Rope;

use crate::chars::{
    ANGLE_BRACKETS, arrow_len, bracketed_name_len, is_line_end, is_space, name_len, opens_name,
    primed_name_len,
};
use crate::lexer::{Kind, Lexer, quoted_len};
use crate::roles::{EpsilonUse, epsilon_use};
use crate::{Dialect, Key, NodeKind, Notation, Role, Roles, Span, Spelling, Tree, is_compact_name};

/// Habits are judged from this many rules.
const SAMPLE: usize = 200;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Style {
    pub reading: Dialect,
    /// With its spaces, as are `bar` and `terminator`.
    pub arrow: String,
    pub bar: String,
    pub terminator: String,
    /// Empty in NLTK's notation.
    pub epsilon: String,
    pub quote: char,
    /// Around a name in BNF.
    pub brackets: (char, char),
    pub indent: String,
    pub newline: &'static str,
    /// Each alternative is a rule of its own.
    pub rule_per_alternative: bool,
    /// Each alternative after the first has its own line, which starts with a bar.
    pub line_per_alternative: bool,
    /// Names may end in primes; NLTK would not load them.
    pub primes: bool,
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
            stated_epsilon: Vec::new(),
        }
    }

    pub fn of(tree: &Tree, roles: &Roles, text: &Rope) -> Self {
        let mut style = Self {
            reading: tree.dialect().clone(),
            ..Self::plain(tree.notation())
        };
        let first_line = text.line(0);
        let mut ending = first_line.chars_at(first_line.len_chars()).reversed();
        style.newline = match (ending.next(), ending.next()) {
            (Some('\n'), Some('\r')) => "\r\n",
            (Some('\r'), _) => "\r",
            _ => "\n",
        };
        style.primes |= tree.statistics.counts.primed_heads > 0;
        style.stated_epsilon = tree
            .settings_of(Key::Epsilon)
            .map(|setting| setting.value.clone())
            .collect();
        style.learn_symbols(tree, roles, text);
        style.learn_layout(tree, text);
        style
    }

    fn learn_symbols(&mut self, tree: &Tree, roles: &Roles, text: &Rope) {
        let nodes = tree.all_nodes().iter();
        let is_epsilon = |kind| {
            matches!(kind, NodeKind::Symbol { alone: true, .. })
                && matches!(roles.of_node(kind), Some((_, Role::Epsilon)))
        };
        if let Some(node) = nodes.clone().find(|node| is_epsilon(node.kind)) {
            self.epsilon = node.span.text(text).into();
        } else if let Some(stated) = self.stated_epsilon.first() {
            self.epsilon = stated.to_string();
        } else if tree
            .all_alternatives()
            .iter()
            .any(|alternative| alternative.span.is_empty())
        {
            self.epsilon.clear();
        } else if self.reading.notation == Notation::Bnf && self.reading.ebnf {
            self.epsilon = "\"\"".into();
        }
        let mut quoted = nodes.filter(|node| {
            matches!(
                node.kind,
                NodeKind::Symbol {
                    spelling: Spelling::Quoted,
                    ..
                }
            )
        });
        if let Some(node) = quoted.next() {
            self.quote = if node.span.text(text).starts_with(['\'', '‘', '’']) {
                '\''
            } else {
                '"'
            };
        }
    }

    fn learn_layout(&mut self, tree: &Tree, text: &Rope) {
        let rules = || tree.rules().iter().take(SAMPLE).filter(|rule| !rule.broken);
        let Some(first) = rules().next() else { return };
        let opener = text.char(text.byte_to_char(first.span.start as usize));
        let brackets = ANGLE_BRACKETS.into_iter().find(|it| it.0 == opener);
        self.brackets = brackets.unwrap_or(self.brackets);
        let pad = |is_spaced: bool| if is_spaced { " " } else { "" };
        let line = Span::new(
            text.line_to_byte(text.byte_to_line(first.span.start as usize)),
            first.span.start as usize,
        );
        self.indent = Some(line.text(text).replace('\u{FEFF}', ""))
            .filter(|it| it.chars().all(is_space))
            .unwrap_or_default();
        let before = first.head_span.end < first.arrow.start;
        let after = before || tree.alternatives(first)[0].span.start > first.arrow.end;
        self.arrow = format!("{}{}{}", pad(before), first.arrow.text(text), pad(after));
        if let Some(rule) = rules().find(|rule| rule.terminated)
            && let Some(mark) = self.reading.terminator
        {
            let is_spaced = text.byte(rule.span.end as usize - 2) == b' ';
            self.terminator = format!("{}{mark}", pad(is_spaced));
        }

        let (mut inline, mut broken_lines, mut tight) = (0, 0, 0);
        for pair in rules().flat_map(|rule| tree.alternatives(rule).windows(2).take(SAMPLE)) {
            let gap = Span {
                start: pair[0].span_with_weight().end,
                end: pair[1].span.start,
            }
            .text(text);
            *(if gap.contains(is_line_end) {
                &mut broken_lines
            } else {
                &mut inline
            }) += 1;
            tight += usize::from(gap == "|");
        }
        let repeated = rules()
            .zip(rules().skip(1))
            .filter(|(rule, next)| rule.head == next.head)
            .count();
        self.rule_per_alternative = repeated > inline + broken_lines;
        self.line_per_alternative = broken_lines > inline;
        if 2 * tight > inline {
            self.bar = "|".into();
        }
    }

    /// Whether a rule can have this head, and a body can then name it.
    pub fn is_legal_nonterminal(&self, name: &str) -> bool {
        let is_name =
            |length: usize| length == name.len() && !name.starts_with('/') && !name.contains("->");
        !name.is_empty()
            && epsilon_use(name) == EpsilonUse::Never
            && match self.reading.notation {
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

    pub fn nonterminal(&self, name: &str) -> String {
        if self.reading.notation == Notation::Bnf {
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

    /// None if no quotes can hold it.
    pub fn quoted(&self, name: &str) -> Option<String> {
        let escapes = self.reading.escapes;
        let enclose = |(open, close): (char, char)| {
            let inner = if escapes {
                name.replace('\\', "\\\\")
                    .replace(open, &format!("\\{open}"))
            } else {
                name.to_owned()
            };
            Some(format!("{open}{inner}{close}"))
                .filter(|token| quoted_len(token, escapes) == Some(token.len()))
        };
        let quotes = [
            (self.quote, self.quote),
            ('"', '"'),
            ('\'', '\''),
            ('“', '”'),
        ];
        quotes
            .into_iter()
            .find_map(enclose)
            .filter(|_| !name.is_empty())
    }

    /// Joins symbols that are already spelled, so that they read back as they are.
    pub fn body<S: AsRef<str>>(&self, symbols: &[S]) -> String {
        if symbols.is_empty() {
            return self.epsilon.clone();
        }
        if self.reading.notation == Notation::Compact && symbols.len() > 1 {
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
            || (symbol.starts_with('#') && !(alone && symbol == "#"))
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
                rule.extend([&self.indent, head, &self.arrow]);
            }
            rule.push_str(body);
        }
        self.terminate(&mut rule);
        rule
    }

    /// Names the start symbol. NLTK knows `%start`, and would pass over a comment.
    pub fn start_line(&self, start: &str) -> String {
        let is_nltk = self.reading.notation == Notation::Quoted;
        [if is_nltk { "%start " } else { "# cfg: start=" }, start].concat()
    }

    /// A line break and a bar under the arrow that follows `head`.
    pub fn bar_below(&self, head: &str) -> String {
        use unicode_width::UnicodeWidthStr;
        let width = (head.width() + self.arrow.trim_end().width()).saturating_sub(1);
        format!(
            "{}{}{:width$}| ",
            self.newline,
            self.indent,
            "",
            width = width.min(1000)
        )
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
