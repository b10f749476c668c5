//! How well a name matches what was typed, for completion and workspace symbols.

/// The best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Whole,
    Prefix,
    PrefixInAnyCase,
    /// Its letters are there, in order.
    Scattered,
}

pub fn fit(name: &str, typed: &str) -> Option<Fit> {
    if let Some(rest) = name.strip_prefix(typed) {
        return Some(if rest.is_empty() {
            Fit::Whole
        } else {
            Fit::Prefix
        });
    }
    let same = |left: char, right: char| match left.is_ascii() {
        true => left.eq_ignore_ascii_case(&right),
        false => left.to_lowercase().eq(right.to_lowercase()),
    };
    let (mut letters, mut fit) = (name.chars(), Fit::PrefixInAnyCase);
    for wanted in typed.chars() {
        if letters.position(|letter| same(letter, wanted))? > 0 {
            fit = Fit::Scattered;
        }
    }
    Some(fit)
}
