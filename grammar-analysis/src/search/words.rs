//! Sorted sets of words of one length, and unions of their concatenations.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use crate::{Budget, Stop};

/// Words as bytes, back to back, so that comparing two is one `memcmp`.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Words {
    count: usize,
    width: usize,
    bytes: Vec<u8>,
}

/// Every word of the first set followed by every word of the second.
pub(super) type Product<'a> = [&'a Words; 2];

pub(super) struct Union {
    pub(super) words: Words,
    /// The index of the first word that two products share.
    pub(super) repeated: Option<usize>,
}

impl Words {
    pub(super) fn single(word: &[u8]) -> Self {
        Self {
            count: 1,
            width: word.len(),
            bytes: word.to_vec(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.count
    }

    pub(super) fn byte_size(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<&[u8]> {
        (index < self.count).then(|| &self.bytes[index * self.width..][..self.width])
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..).map_while(|index| self.get(index))
    }

    /// The first `limit` words of the products, which are non-empty and of one length.
    /// `held` is the memory that the caller already uses.
    pub(super) fn union(
        products: &[Product<'_>],
        limit: usize,
        held: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Union, Stop> {
        let width = products
            .first()
            .map_or(0, |[left, right]| left.width + right.width);
        let steps = 3 + 2 * products.len().max(1).ilog2() as usize + width / 16;
        let held = held + products.len() * width;
        budget.spend(products.len() * (8 + steps))?;
        budget.hold(held)?;
        // Each product is sorted as it stands, so merging them sorts the union.
        let mut cursors: BinaryHeap<_> = (products.iter().enumerate())
            .map(|(product, [left, right])| {
                let word = [&left.bytes[..left.width], &right.bytes[..right.width]].concat();
                Reverse((word, product, 0, 0))
            })
            .collect();
        let mut words = Self {
            width,
            ..Self::default()
        };
        let mut repeated = None;
        while let Some(mut least) = cursors.peek_mut() {
            budget.spend(steps)?;
            let Reverse((word, product, in_left, in_right)) = &mut *least;
            if words.count > 0 && words.bytes.ends_with(word) {
                repeated = repeated.or(Some(words.count - 1));
            } else if words.count == limit {
                break;
            } else {
                words.bytes.extend_from_slice(word);
                words.count += 1;
                budget.hold(held + words.bytes.len())?;
            }
            let [left, right] = products[*product];
            *in_right += 1;
            if *in_right == right.count {
                (*in_left, *in_right) = (*in_left + 1, 0);
            }
            if let (Some(start), Some(end)) = (left.get(*in_left), right.get(*in_right)) {
                word[..start.len()].copy_from_slice(start);
                word[start.len()..].copy_from_slice(end);
            } else {
                PeekMut::pop(least);
            }
        }
        words.bytes.shrink_to_fit();
        Ok(Union { words, repeated })
    }
}
