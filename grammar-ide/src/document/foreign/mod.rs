//! Recognizes the files of other tools, which would be misread as ours.
//!
//! Only the top of a file is looked at, so the cost does not grow with the grammar. A format is
//! data: see [`formats`].

mod formats;
mod program;
mod sample;
mod settings;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use grammar_syntax::{Key, Tree};
use regex_lite::Regex;

use formats::{FORMATS, PROGRAM};
pub(crate) use sample::Sample;

/// More than all the clues of one format together.
const PROOF_WEIGHT: usize = 16;

/// A needle such as `=` is on every line of some grammars, and a pattern is slow.
const LINES_PER_SIGN: usize = 50;

/// A file in another tool's format.
#[derive(Clone, Copy)]
pub(crate) struct Foreign {
    pub(crate) format: &'static Format,
    /// The start of the line that tells.
    pub(crate) offset: u32,
}

pub(crate) struct Format {
    /// It completes "this is".
    pub(crate) name: &'static str,
    pub(crate) importer: Option<Importer>,
    extensions: &'static [&'static str],
    /// What a line of every such file has, mostly the head of a rule. An extension stands in for it.
    rule: Option<Sign>,
    /// One is enough: no notation of ours has it.
    proofs: &'static [Sign],
    /// One needs another, a habit or the extension. The most telling comes first.
    clues: &'static [Sign],
    /// Plain EBNF has these too, so they only back a clue.
    habits: &'static [Sign],
    /// With this in the file, clues are not enough.
    unless: Option<Sign>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Importer {
    Antlr,
    Bison,
    Jflap,
    Lark,
}

/// Something that a line has. Lines are matched without their indentation.
struct Sign {
    /// Text that every match holds. Most files lack it, and never pay for the pattern.
    needle: &'static str,
    pattern: &'static str,
    /// It is matched against the text as written, not with quotes and comments blanked.
    is_verbatim: bool,
}

/// The format of a file that must not be read as a grammar. A stated notation settles that it is one.
pub(crate) fn recognize(sample: &Sample, tree: &Tree) -> Option<Foreign> {
    let extension = tree.hints().extension.as_deref();
    if is_stated(tree) {
        return None;
    }
    let program = || {
        Some(Foreign {
            format: &PROGRAM,
            offset: sample.program()?,
        })
    };
    identify(sample, extension).or_else(program).or_else(|| {
        // What reads well may be plain EBNF, whatever the file is called.
        let format = by_extension(extension?)?;
        let error = tree.first_error().map(|problem| problem.span.start);
        let is_unread = (error.is_some() || !tree.is_grammar()) && sample.settings().is_none();
        is_unread.then(|| Foreign {
            format,
            offset: sample.first_line(),
        })
    })
}

/// If the text of `earlier` was in no other format, that of `tree` is surely in none.
/// The two have their first `common_bytes` in common.
pub(crate) fn stays_unrecognized(earlier: &Tree, tree: &Tree, common_bytes: u32) -> bool {
    let extension = tree.hints().extension.as_deref();
    is_stated(tree)
        || (common_bytes as usize > sample::SAMPLE_BYTES
            && !is_stated(earlier)
            && extension.and_then(by_extension).is_none())
}

fn is_stated(tree: &Tree) -> bool {
    let hints = tree.hints();
    hints.notation.is_some()
        || hints.standard.is_some()
        || matches!(hints.extension.as_deref(), Some("abnf" | "gbnf"))
        || tree.settings_of(Key::Notation).next().is_some()
}

/// The format with the most evidence, if that is enough. Of equals, the first in the list.
pub(crate) fn identify(sample: &Sample, extension: Option<&str>) -> Option<Foreign> {
    if sample.starts_with_section() {
        return None;
    }
    let found = FORMATS.iter().rev().filter_map(|format| {
        let (weight, offset) = format.evidence(sample, extension)?;
        Some((weight, Foreign { format, offset }))
    });
    Some(found.max_by_key(|(weight, _)| *weight)?.1)
}

pub(crate) fn by_extension(extension: &str) -> Option<&'static Format> {
    FORMATS.iter().find(|it| it.extensions.contains(&extension))
}

impl Format {
    /// Its weight, and the line that tells most.
    fn evidence(&self, sample: &Sample, extension: Option<&str>) -> Option<(usize, u32)> {
        let has_extension = extension.is_some_and(|it| self.extensions.contains(&it));
        let has = |sign: &Sign| sign.find(sample).is_some();
        if !has_extension && !self.rule.as_ref().is_none_or(has) {
            return None;
        }
        let find = |signs: &[Sign]| Vec::from_iter(signs.iter().filter_map(|it| it.find(sample)));
        let (proofs, clues) = (find(self.proofs), find(self.clues));
        if proofs.is_empty() && clues.is_empty() {
            return None;
        }
        let backing = find(self.habits).len() + usize::from(has_extension);
        let weight = PROOF_WEIGHT * proofs.len() + clues.len() + backing;
        let telling = match proofs.into_iter().min() {
            Some(first) => first,
            None if weight < 2 || self.unless.as_ref().is_some_and(has) => return None,
            None if sample.settings().is_some() => return None,
            None => clues[0],
        };
        Some((weight, telling))
    }
}

impl Sign {
    /// The start of the first line that has it.
    fn find(&self, sample: &Sample) -> Option<u32> {
        *sample
            .found
            .borrow_mut()
            .entry(self.pattern)
            .or_insert_with(|| {
                let mut lines = sample
                    .lines_with(self.needle, self.is_verbatim)
                    .take(LINES_PER_SIGN);
                Some(
                    lines
                        .find(|(_, line)| compiled(self.pattern).is_match(line))?
                        .0,
                )
            })
    }
}

/// Each pattern is compiled once, when a file first has its needle.
fn compiled(pattern: &'static str) -> &'static Regex {
    static ALL: OnceLock<rustc_hash::FxHashMap<&str, OnceLock<Regex>>> = OnceLock::new();
    let all = ALL.get_or_init(|| signs().map(|it| (it.pattern, OnceLock::new())).collect());
    all[pattern].get_or_init(|| Regex::new(pattern).expect("a test compiles every pattern"))
}

fn signs() -> impl Iterator<Item = &'static Sign> {
    FORMATS.iter().flat_map(|format| {
        let single = format.rule.iter().chain(&format.unless);
        single.chain(
            [format.proofs, format.clues, format.habits]
                .into_iter()
                .flatten(),
        )
    })
}
