//! The alphabet, split into the sets of characters that one or two grammars tell apart.

use std::collections::BTreeSet;
use std::ops::Range;

use grammar_analysis::Terminal;
use grammar_syntax::characters::CharSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::definition::Definition;
use super::quoting::is_visible;
use crate::document::Snapshot;

#[derive(Clone, Debug)]
pub(super) enum Letter {
    /// A set, and the character that stands for it in a word.
    Characters(CharSet, char),
    Token(Box<str>),
    Opaque(Box<str>),
}

/// Readable letters come first, so a search finds the most readable of its shortest words.
pub(super) struct Letters {
    pub(super) is_text: bool,
    /// In an alphabet for listing words, the letters that stand for more characters than their own.
    pub(super) samples: Vec<Terminal>,
    all: Vec<Letter>,
    /// Sorted and disjoint.
    ranges: Vec<(char, char, Terminal)>,
    /// The tokens, then the opaque letters.
    named: [FxHashMap<Box<str>, Terminal>; 2],
}

/// The most ranges in all classes together, after the split. Later classes become opaque.
const MOST_RANGES: usize = 500_000;
/// A larger set is listed by a few samples.
const LARGEST_LISTED: usize = 256;
const SAMPLES: usize = 3;

impl Letters {
    /// The letters of the files, each given with the definitions of its terminals.
    pub(super) fn of(files: &mut [(&Snapshot, Vec<Definition>)], is_text: bool) -> Self {
        let cuts = Cuts::of(files.iter().flat_map(|it| &it.1).flat_map(Definition::sets));
        let mut ranges = 0;
        for (snapshot, definitions) in files.iter_mut() {
            for (terminal, definition) in snapshot.grammar().terminals().zip(definitions) {
                let sets = FxHashSet::from_iter(definition.sets().filter(|set| set.len() > 2));
                let own: usize = sets
                    .iter()
                    .flat_map(|it| cuts.within(it))
                    .map(|it| it.len())
                    .sum();
                if ranges + own > MOST_RANGES {
                    *definition = Definition::opaque(snapshot, terminal);
                } else {
                    ranges += own;
                }
            }
        }
        let definitions = files.iter().flat_map(|it| &it.1);
        let sets = FxHashSet::from_iter(definitions.clone().flat_map(Definition::sets));
        let names = definitions.filter_map(|definition| match definition {
            Definition::Token(name) => Some((false, name)),
            Definition::Opaque(name) => Some((true, name)),
            Definition::Characters(_) => None,
        });
        let named = BTreeSet::from_iter(names).into_iter();
        let named = named.map(|(is_opaque, name)| match is_opaque {
            true => Letter::Opaque(name.clone()),
            false => Letter::Token(name.clone()),
        });
        let atoms = cuts.atoms(sets.into_iter()).into_iter();
        let mut atoms =
            Vec::from_iter(atoms.filter_map(|set| Some((*readable(&set).first()?, set))));
        atoms.sort_by_key(|&(shown, _)| (obscurity(shown), shown));
        let atoms = atoms
            .into_iter()
            .map(|(shown, set)| Letter::Characters(set, shown));
        Self::new(atoms.chain(named).collect(), is_text)
    }

    /// A letter for each character, as far as that keeps a grammar of this `size` within bounds.
    pub(super) fn listed(&self, size: usize) -> Self {
        let most = (MOST_RANGES / size.max(1)).clamp(1, LARGEST_LISTED);
        let (mut all, mut samples) = (Vec::new(), Vec::new());
        for letter in &self.all {
            let single = |c: char| Letter::Characters(c.into(), c);
            match letter {
                Letter::Characters(set, _) if set.len() <= most => {
                    all.extend(set.chars().map(single))
                }
                Letter::Characters(set, _) => {
                    let first = all.len();
                    all.extend(readable(set).into_iter().take(most).map(single));
                    samples.extend((first..all.len()).map(Terminal::new));
                }
                Letter::Token(_) | Letter::Opaque(_) => all.push(letter.clone()),
            }
        }
        Self {
            samples,
            ..Self::new(all, self.is_text)
        }
    }

    fn new(all: Vec<Letter>, is_text: bool) -> Self {
        let (mut ranges, mut named) = (Vec::new(), [FxHashMap::default(), FxHashMap::default()]);
        for (index, letter) in all.iter().enumerate() {
            let terminal = Terminal::new(index);
            match letter {
                Letter::Characters(set, _) => {
                    ranges.extend(
                        set.ranges()
                            .iter()
                            .map(|&(low, high)| (low, high, terminal)),
                    );
                }
                Letter::Token(name) => named[0].extend([(name.clone(), terminal)]),
                Letter::Opaque(name) => named[1].extend([(name.clone(), terminal)]),
            }
        }
        ranges.sort_unstable();
        Self {
            is_text,
            samples: Vec::new(),
            all,
            ranges,
            named,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.all.len()
    }

    pub(super) fn get(&self, letter: Terminal) -> &Letter {
        &self.all[letter.index()]
    }

    pub(super) fn of_char(&self, c: char) -> Option<Terminal> {
        let index = self.ranges.partition_point(|range| range.1 < c);
        self.ranges.get(index).filter(|it| it.0 <= c).map(|it| it.2)
    }

    pub(super) fn of_name(&self, name: &str, is_opaque: bool) -> Option<Terminal> {
        self.named[usize::from(is_opaque)].get(name).copied()
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.named.iter().flatten().map(|(name, _)| &**name)
    }

    /// The letters that make up `set`, in order.
    pub(super) fn members(&self, set: &CharSet) -> Vec<Terminal> {
        let inside = set.ranges().iter().flat_map(|&(low, high)| {
            let first = self.ranges.partition_point(|range| range.0 < low);
            self.ranges[first..]
                .iter()
                .take_while(move |it| it.0 <= high)
        });
        Vec::from_iter(BTreeSet::from_iter(inside.map(|range| range.2)))
    }

    /// The characters of those letters that are sets.
    pub(super) fn union(&self, letters: impl IntoIterator<Item = Terminal>) -> CharSet {
        let sets = letters.into_iter().filter_map(|it| match self.get(it) {
            Letter::Characters(set, _) => Some(set),
            Letter::Token(_) | Letter::Opaque(_) => None,
        });
        CharSet::of(sets.flat_map(CharSet::code_points))
    }
}

/// The code points at which some set starts or stops. No set divides the interval between two.
pub(super) struct Cuts(Vec<u32>);

impl Cuts {
    pub(super) fn of<'a>(sets: impl Iterator<Item = &'a CharSet>) -> Self {
        let ranges = sets.flat_map(CharSet::code_points);
        let cuts = BTreeSet::from_iter(ranges.flat_map(|(low, high)| [low, high + 1]));
        Self(Vec::from_iter(cuts))
    }

    /// The indices of the intervals in `set`.
    fn within(&self, set: &CharSet) -> impl Iterator<Item = Range<usize>> {
        let index = |cut| self.0.partition_point(|&other| other < cut);
        (set.code_points()).map(move |(low, high)| index(low)..index(high + 1))
    }

    /// The fewest disjoint sets of which each of `sets` is a union, by partition refinement.
    pub(super) fn atoms<'a>(&self, sets: impl Iterator<Item = &'a CharSet>) -> Vec<CharSet> {
        const OUTSIDE: usize = 0;
        let (mut blocks, mut last) = (vec![OUTSIDE; self.0.len()], OUTSIDE);
        for set in sets {
            let mut parted = FxHashMap::default();
            for interval in self.within(set).flatten() {
                blocks[interval] = *parted.entry(blocks[interval]).or_insert_with(|| {
                    last += 1;
                    last
                });
            }
        }
        let intervals = self.0.windows(2).map(|pair| (pair[0], pair[1] - 1));
        let mut inside = Vec::from_iter(
            blocks
                .into_iter()
                .zip(intervals)
                .filter(|it| it.0 != OUTSIDE),
        );
        inside.sort_unstable();
        let atoms = inside.chunk_by(|a, b| a.0 == b.0);
        Vec::from_iter(atoms.map(|atom| CharSet::of(atom.iter().map(|it| it.1))))
    }
}

/// A few of the set's characters, the most readable first.
fn readable(set: &CharSet) -> Vec<char> {
    let starts = set.ranges().iter().take(16);
    let mut chars = Vec::from_iter(starts.flat_map(|&(low, high)| (low..=high).take(256)));
    chars.sort_by_key(|&c| obscurity(c));
    chars.truncate(SAMPLES);
    chars
}

fn obscurity(c: char) -> u8 {
    match c {
        'a'..='z' => 0,
        '0'..='9' => 1,
        'A'..='Z' => 2,
        '!'..='~' => 3,
        _ if c.is_lowercase() && c >= 'à' => 4,
        _ if is_visible(c) => 5,
        ' ' => 6,
        _ => 7,
    }
}
