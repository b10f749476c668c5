//! Values grouped by a dense key, in two flat arrays.

use rustc_hash::FxHashMap;

/// A list of values for each key.
#[derive(Clone, Debug)]
pub struct Groups<T> {
    starts: Vec<u32>,
    values: Vec<T>,
    /// A group that was edited lives here instead.
    edited: FxHashMap<usize, Vec<T>>,
}

impl<T: Copy> Groups<T> {
    /// A counting sort: each group keeps the order of `pairs`, which is walked twice.
    pub fn new(keys: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; keys + 2];
        pairs.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut values = match pairs.clone().next() {
            Some((_, filler)) => vec![filler; starts[keys + 1] as usize],
            None => Vec::new(),
        };
        pairs.for_each(|(key, value)| {
            values[starts[key + 1] as usize] = value;
            starts[key + 1] += 1;
        });
        Self {
            starts,
            values,
            edited: FxHashMap::default(),
        }
    }

    /// A key past those that it was made with has no values yet.
    #[inline]
    pub fn get(&self, key: usize) -> &[T] {
        if !self.edited.is_empty()
            && let Some(group) = self.edited.get(&key)
        {
            return group;
        }
        unedited(&self.starts, &self.values, key)
    }

    /// The first call for a key copies its group.
    pub fn edit(&mut self, key: usize) -> &mut Vec<T> {
        let copy = || unedited(&self.starts, &self.values, key).to_vec();
        self.edited.entry(key).or_insert_with(copy)
    }
}

#[inline]
fn unedited<'a, T>(starts: &[u32], values: &'a [T], key: usize) -> &'a [T] {
    match starts.get(key..key + 2) {
        Some(&[start, end]) => &values[start as usize..end as usize],
        _ => &[],
    }
}
