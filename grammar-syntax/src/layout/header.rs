//! Header lines with a label, such as `Start symbol: S` and `T = {a, b}`.

use unicode_normalization::UnicodeNormalization;

/// What the label says that the line lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Label {
    Start,
    Terminals,
    Nonterminals,
    Productions,
}

/// Parts of the words for each, in the languages in which courses are most often taught.
/// The first that fits counts.
const STEMS: &[(Label, &str)] = &[
    (
        Label::Start,
        "start axiom initial inicial inizial begin root goal начальн",
    ),
    (
        Label::Nonterminals,
        "nonterm noterm naoterm neterm nichtterm variab variav нетерм",
    ),
    (
        Label::Terminals,
        "termina alphabet alfabet sigma token терминал",
    ),
    (
        Label::Productions,
        "produc produk produz rules regla regra regle regol правил",
    ),
];

/// The label and the value of `label = value` or `label: value`.
pub(super) fn split(line: &str) -> Option<(&str, &str)> {
    let (label, value) = line.split_once(['=', ':'])?;
    let value = value.trim_start_matches([':', '=']).trim();
    Some((label.trim(), value)).filter(|_| label.contains(char::is_alphabetic))
}

pub(super) fn label(text: &str) -> Option<Label> {
    let letters = text
        .nfd()
        .filter(|c| c.is_alphabetic() && !unicode_normalization::char::is_combining_mark(*c));
    let letters: String = letters.flat_map(char::to_lowercase).collect();
    let by_stem = STEMS
        .iter()
        .find(|(_, stems)| stems.split(' ').any(|stem| letters.contains(stem)));
    match &*letters {
        "t" | "σ" | "vt" => Some(Label::Terminals),
        "n" | "v" | "vn" => Some(Label::Nonterminals),
        _ => by_stem.map(|it| it.0),
    }
}

/// The members of `{a, b}`, `a,b` or `a b`.
pub(super) fn members(list: &str) -> impl Iterator<Item = &str> {
    let members = list.split(|c: char| c.is_whitespace() || ",;{}".contains(c));
    members.filter(|member| !member.is_empty())
}

/// The parts of `(N, T, P, S)` that stand outside any braces.
pub(super) fn tuple_parts(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let parts = text.split(move |c: char| {
        depth = match c {
            '{' => depth + 1,
            '}' => (depth - 1).max(0),
            _ => depth,
        };
        depth > 0 || ",(){}⟨⟩".contains(c)
    });
    parts.map(str::trim).filter(|part| !part.is_empty())
}
