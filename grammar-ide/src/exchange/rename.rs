//! New names for the symbols that a format cannot hold. A name that it can hold never changes.

use grammar_analysis::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use super::named::{NamedGrammar, Names};
use crate::page::printable;
use crate::refusal::{ExportRefusal, Refusal};
use crate::wording::kind;

/// What a format allows as a name.
pub(super) trait Naming {
    fn allows(&self, symbol: Symbol, name: &str) -> bool;

    /// The allowed name closest to `name`.
    fn stem(&self, symbol: Symbol, name: &str) -> String;

    /// What to try, for `attempt` = 0, 1, ..., when `stem` is taken. None when names run out.
    fn variant(&self, _: Symbol, stem: &str, attempt: usize) -> Option<String> {
        Some(format!("{stem}_{}", attempt + 1))
    }

    /// `Rule` and `rule` would be one name.
    fn ignores_case(&self) -> bool {
        false
    }
}

pub(super) struct Renamed {
    pub(super) names: Names,
    /// One for each change.
    pub(super) remarks: Vec<String>,
}

/// Gives distinct, allowed names, or the first symbol for which there was none left.
pub(super) fn rename(source: &NamedGrammar, naming: &impl Naming) -> Result<Renamed, Symbol> {
    let mut taken = FxHashSet::default();
    let mut claim = |symbol: Symbol, name: &str| {
        let key = match naming.ignores_case() {
            true => name.to_ascii_lowercase(),
            false => name.to_owned(),
        };
        naming.allows(symbol, name) && taken.insert((symbol.terminal().is_some(), key))
    };
    let mut unnamed = source.used_symbols();
    // EBNF that stays EBNF needs no name.
    unnamed.retain(|&it| it.nonterminal().is_none_or(|it| !source.is_ebnf(it)));
    unnamed.retain(|&symbol| !claim(symbol, source.names.of(symbol)));

    let (mut names, mut remarks) = (source.names.clone(), Vec::new());
    // Counting on from the last attempt keeps many names with one stem linear.
    let mut attempts = FxHashMap::<_, usize>::default();
    for symbol in unnamed {
        let old = source.names.of(symbol);
        let stem = naming.stem(symbol, old);
        let attempt = attempts.entry((kind(symbol), stem.clone())).or_default();
        let mut new = stem.clone();
        while !claim(symbol, &new) {
            new = naming.variant(symbol, &stem, *attempt).ok_or(symbol)?;
            *attempt += 1;
        }
        let old = printable(old.into());
        remarks.push(format!("renamed the {} `{old}` to `{new}`", kind(symbol)));
        names.set(symbol, new);
    }
    Ok(Renamed { names, remarks })
}

/// For formats that never run out of names.
pub(super) fn rename_freely(
    source: &NamedGrammar,
    naming: &impl Naming,
) -> Result<Renamed, Refusal> {
    rename(source, naming).map_err(|symbol| {
        ExportRefusal::NoNameLeft {
            name: source.names.of(symbol).into(),
        }
        .into()
    })
}

/// `name` in the characters that `keeps` accepts, with `_` for each run of others.
pub(super) fn identifier(name: &str, keeps: impl Fn(char) -> bool, if_empty: &str) -> String {
    let name = name.replace(['\'', '’', '′'], " prime ");
    let words: Vec<&str> = name
        .split(|c| !keeps(c))
        .filter(|word| !word.is_empty())
        .collect();
    if words.is_empty() {
        if_empty.to_owned()
    } else {
        words.join("_")
    }
}
