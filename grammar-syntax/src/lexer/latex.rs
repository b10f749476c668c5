//! Rules as LaTeX source: `S &\to a \; S \mid \varepsilon \\`.

use super::{BARE, Kind, Lexer};
use crate::Spelling;
use crate::chars::{self, is_line_end, is_prime, letter_len, prefix_len, skip_spaces};

const ARROWS: [&str; 8] = [
    r"\to",
    r"\rightarrow",
    r"\longrightarrow",
    r"\Rightarrow",
    r"\Longrightarrow",
    r"\mapsto",
    r"\Coloneqq",
    r"\coloneqq",
];
const BARS: [&str; 5] = [r"\mid", r"\vert", r"\|", r"\textbar", "|"];
/// They only make room, or switch to mathematics.
const FILLERS: [&str; 19] = [
    r"\\",
    r"\;",
    r"\,",
    r"\:",
    r"\!",
    r"\ ",
    r"\quad",
    r"\qquad",
    r"\item",
    r"\newline",
    r"\nonumber",
    r"\[",
    r"\]",
    r"\(",
    r"\)",
    r"\left",
    r"\right",
    r"\big",
    r"\enspace",
];
/// Characters that take a command in text, as `escape` writes them.
const COMMANDS: [(char, &str); 8] = [
    ('\\', r"\textbackslash{}"),
    ('^', r"\textasciicircum{}"),
    ('~', r"\textasciitilde{}"),
    ('<', r"\textless{}"),
    ('>', r"\textgreater{}"),
    ('|', r"\textbar{}"),
    ('`', r"\textasciigrave{}"),
    ('\'', r"\textquotesingle{}"),
];
/// Bounds the search for a closer.
const LONGEST_GROUP: usize = 4000;

/// `\name`, a backslash with one other character, or one character.
fn command(text: &str) -> &str {
    let length = match text.strip_prefix('\\') {
        Some(name) if !chars::at_line_end(name) => {
            1 + prefix_len(name, |c| c.is_ascii_alphabetic()).max(letter_len(name))
        }
        _ => letter_len(text),
    };
    &text[..length]
}

/// `{…}` with the groups inside it, on one line.
fn group_len(text: &str) -> Option<usize> {
    let (mut depth, mut escaped) = (0, false);
    let line = text
        .char_indices()
        .take(LONGEST_GROUP)
        .take_while(|&(_, c)| text.starts_with('{') && !is_line_end(c));
    for (at, c) in line {
        match c {
            '{' if !escaped => depth += 1,
            '}' if !escaped && depth == 1 => return Some(at + 1),
            '}' if !escaped => depth -= 1,
            _ => {}
        }
        escaped = c == '\\' && !escaped;
    }
    None
}

/// Spaces, `&`, `$`, `\\` and their like, on one line.
pub(crate) fn filler_len(text: &str) -> usize {
    let mut rest = text;
    loop {
        let next = skip_spaces(rest);
        let length = match command(next) {
            "&" | "$" | "~" => 1,
            "{" if next.starts_with("{}") => 2,
            r"\\" if next[2..].starts_with('[') => next
                .bytes()
                .take(12)
                .position(|it| it == b']')
                .filter(|&at| !next[..at].contains(is_line_end))
                .map_or(2, |at| at + 1),
            filler if FILLERS.contains(&filler) => filler.len(),
            _ => return text.len() - next.len(),
        };
        rest = &next[length..];
    }
}

/// `\begin{align*}` or `\end{align*}`, or the group that lets pages break inside them.
pub(crate) fn environment_len(text: &str) -> Option<usize> {
    let mut group = [r"\begingroup\allowdisplaybreaks", r"\endgroup"].into_iter();
    if let Some(part) = group.find(|it| text.starts_with(it)) {
        return Some(part.len());
    }
    let name = Some(command(text)).filter(|it| matches!(*it, r"\begin" | r"\end"))?;
    let length = name.len() + group_len(&text[name.len()..])?;
    Some(length + group_len(&text[length..]).unwrap_or(0))
}

pub(crate) fn arrow_len(text: &str) -> Option<usize> {
    let own = Some(command(text)).filter(|it| ARROWS.contains(it));
    own.map(str::len).or_else(|| chars::arrow_len(text))
}

/// Some arrow in the text is a command.
pub(crate) fn has_arrow(text: &str) -> bool {
    text.match_indices('\\')
        .any(|(at, _)| ARROWS.contains(&command(&text[at..])))
}

pub(crate) fn continues(line: &str, indented: bool) -> bool {
    let rest = &line[filler_len(line)..];
    BARS.contains(&command(rest))
        || arrow_len(rest).is_some()
        || (!rest.is_empty() && (indented || line.starts_with('&')))
}

pub(crate) fn head_len(text: &str) -> Option<usize> {
    let word = || Some(word_len(text, false)).filter(|&length| length > 0);
    wrapped(text).map(|(_, length)| length).or_else(word)
}

/// A symbol in a font, or between `\langle` and `\rangle`.
fn wrapped(text: &str) -> Option<(Spelling, usize)> {
    let name = command(text);
    let spelling = match name {
        r"\texttt" | r"\mathtt" => Spelling::Quoted,
        r"\textit" | r"\mathit" | r"\emph" | r"\textsl" => Spelling::Bracketed,
        r"\text" | r"\textbf" | r"\mathbf" | r"\textrm" | r"\mathrm" | r"\textsf" | r"\mathsf"
        | r"\mbox" => Spelling::Bare,
        r"\langle" => {
            let near = &text[..text.floor_char_boundary(200)];
            let end = near[..chars::line_len(near)].find(r"\rangle")?;
            return Some((Spelling::Bracketed, end + r"\rangle".len()));
        }
        _ => return None,
    };
    Some((spelling, name.len() + group_len(&text[name.len()..])?))
}

/// A run of letters and digits, or with `one_letter` only the first, with its subscript and primes.
fn word_len(text: &str, one_letter: bool) -> usize {
    if !text.starts_with(char::is_alphanumeric) {
        return 0;
    }
    let mut end = if one_letter {
        letter_len(text)
    } else {
        prefix_len(text, char::is_alphanumeric)
    };
    loop {
        let rest = &text[end..];
        let index = |rest: &str| {
            group_len(rest).or_else(|| {
                rest.starts_with(char::is_alphanumeric)
                    .then(|| letter_len(rest))
            })
        };
        end += match rest.strip_prefix('_').and_then(index) {
            Some(length) => 1 + length,
            None if rest.starts_with(is_prime) => letter_len(rest),
            None if rest.starts_with(r"^\prime") => r"^\prime".len(),
            None => return end,
        };
    }
}

/// The name of a symbol: `A_12` for `A_{12}`, `a#` for `\texttt{a\#}`.
pub(crate) fn name(token: &str) -> String {
    let (mut name, mut rest) = (String::new(), token);
    while !rest.is_empty() {
        let next = command(rest);
        let mut length = next.len();
        match next {
            _ if let Some((character, written)) =
                COMMANDS.iter().find(|it| rest.starts_with(it.1)) =>
            {
                name.push(*character);
                length = written.len();
            }
            "{" | "}" if token.len() > 1 => {}
            "^" if rest.starts_with(r"^\prime") => {}
            r"\prime" => name.push('\''),
            r"\rangle" if token.starts_with(r"\langle") => name = name.trim().to_owned(),
            _ if wrapped(rest).is_some() => {}
            _ if next.len() == 2
                && next.starts_with('\\')
                && !next.ends_with(char::is_alphabetic) =>
            {
                name += &next[1..]
            }
            _ => name += next,
        }
        rest = &rest[length..];
    }
    name
}

/// A name as LaTeX text, in which it can run no command.
pub fn escape(name: &str) -> String {
    let mut escaped = String::with_capacity(name.len());
    for c in name.chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' | ' ' => escaped.extend(['\\', c]),
            _ if let Some((_, written)) = COMMANDS.iter().find(|it| it.0 == c) => {
                escaped += written
            }
            // Two in a row would fuse into a dash or a low quote.
            '-' | ',' if escaped.ends_with(c) => escaped.extend(['{', '}', c]),
            _ if c.is_control() => escaped += &escape(&c.escape_default().to_string()),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// `S`, `E'`, `A_1` and `C_a` are set as mathematics, other names in italics. So is `A1`, or it would look like `A_1`.
pub fn nonterminal(name: &str) -> String {
    let unprimed = name.trim_end_matches('\'');
    let primes = &name[unprimed.len()..];
    let is_plain =
        |index: &&str| !index.is_empty() && index.chars().all(|c| c.is_ascii_alphanumeric());
    match unprimed.strip_prefix(|c: char| c.is_ascii_alphabetic()) {
        Some("") => name.to_owned(),
        Some(rest) if let Some(index) = rest.strip_prefix('_').filter(is_plain) => {
            format!("{}_{{{index}}}{primes}", &name[..1])
        }
        _ => format!(r"\textit{{{}}}", escape(name)),
    }
}

/// A terminal, in typewriter type.
pub fn terminal(name: &str) -> String {
    format!(r"\texttt{{{}}}", escape(name))
}

impl Lexer<'_> {
    /// `rest` starts with no filler.
    pub(super) fn latex_token(&self, rest: &str, starts_line: bool) -> (Kind, usize) {
        let first = command(rest);
        let weight = rest.strip_prefix(r"[\text").and_then(|inner| {
            let length = group_len(inner)?;
            let is_number = super::number_len(&inner[1..]) + 2 == length && length > 2;
            (is_number && inner[length..].starts_with(']')).then_some(length + 7)
        });
        if BARS.contains(&first) {
            (Kind::Bar, first.len())
        } else if starts_line && let Some(length) = arrow_len(rest) {
            (Kind::Bar, length)
        } else if let Some(length) = weight.or_else(|| self.weight_len(rest, true)) {
            (Kind::Weight, length)
        } else if let Some((spelling, length)) = wrapped(rest) {
            (Kind::Symbol(spelling), length)
        } else {
            let declared = self
                .dialect
                .whole_names
                .longest_prefix(rest)
                .max(self.dialect.long_terminals.longest_prefix(rest));
            let word = word_len(rest, self.dialect.glues_symbols());
            (BARE, word.max(declared.unwrap_or(0)).max(first.len()))
        }
    }
}
