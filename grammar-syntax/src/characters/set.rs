//! Sets of Unicode characters.

/// A set of Unicode scalar values, as sorted ranges that do not touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet(Vec<(char, char)>);

impl CharSet {
    /// The characters in these inclusive ranges of code points. Surrogates are no characters.
    pub fn of(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut ranges = Vec::from_iter(ranges);
        ranges.sort_unstable();
        let mut merged: Vec<(u32, u32)> = Vec::new();
        for (low, high) in ranges.into_iter().filter(|(low, high)| low <= high) {
            match merged.last_mut() {
                Some(last) if low <= last.1.saturating_add(1) => last.1 = last.1.max(high),
                _ => merged.push((low, high)),
            }
        }
        let halves = merged.into_iter().flat_map(|(low, high)| {
            [
                (low, high.min(0xD7FF)),
                (low.max(0xE000), high.min(char::MAX.into())),
            ]
        });
        let halves = halves.filter(|(low, high)| low <= high);
        let as_chars = |(low, high)| Some((char::from_u32(low)?, char::from_u32(high)?));
        Self(halves.filter_map(as_chars).collect())
    }

    /// Its inclusive ranges, in order.
    pub fn ranges(&self) -> &[(char, char)] {
        &self.0
    }

    /// The same ranges, as code points.
    pub fn code_points(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        self.0.iter().map(|&(low, high)| (low.into(), high.into()))
    }

    /// Its characters, in order.
    pub fn chars(&self) -> impl Iterator<Item = char> + Clone {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    /// How many characters it has.
    pub fn len(&self) -> usize {
        let sizes = self.code_points().map(|(low, high)| high - low + 1);
        sizes.sum::<u32>() as usize
    }

    /// Whether it has no character.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it has this character.
    pub fn contains(&self, c: char) -> bool {
        let index = self.0.partition_point(|&(_, high)| high < c);
        self.0.get(index).is_some_and(|&(low, _)| low <= c)
    }

    /// All other characters.
    pub fn complement(&self) -> Self {
        let (mut gaps, mut next) = (Vec::new(), 0);
        for (low, high) in self.code_points() {
            gaps.extend(low.checked_sub(1).map(|before| (next, before)));
            next = high + 1;
        }
        Self::of(gaps.into_iter().chain([(next, u32::MAX)]))
    }
}

impl From<char> for CharSet {
    fn from(c: char) -> Self {
        Self(vec![(c, c)])
    }
}
