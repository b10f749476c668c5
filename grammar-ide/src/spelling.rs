//! Finds the name that a misspelled one was meant to be.

/// Longer names are not compared for typing mistakes.
const LONGEST_COMPARED: usize = 200;

/// The candidate at the least edit distance, ignoring case, if it is close enough to be a typo.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let most = (name.chars().count() / 3).min(2);
    let letters = |text: &str| {
        text.bytes().fold(0u128, |set, byte| {
            set | 1 << (byte.to_ascii_lowercase() % 128)
        })
    };
    let (lowercase, own_letters) = (name.to_lowercase(), letters(name));
    // One edit changes the set of a name's letters by two at most, which rules out most names cheaply.
    let is_close = |other: &&str| {
        other.len().abs_diff(name.len()) <= 2 * most
            && (letters(other) ^ own_letters).count_ones() as usize <= 2 * most + 2
    };
    let distances = candidates
        .filter(|_| name.len() <= LONGEST_COMPARED)
        .filter(is_close)
        .map(|other| {
            (
                strsim::osa_distance(&lowercase, &other.to_lowercase()),
                other,
            )
        });
    distances
        .filter(|&(distance, _)| distance <= most)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, other)| other)
}
