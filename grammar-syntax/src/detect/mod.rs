//! Chooses the dialect of a file.
//!
//! Statistics give a first reading. Whatever looks odd in it proposes a few settings, and those
//! are kept under which the file makes more sense. So detection states what the user could have
//! stated, and never overrides the user. A file that NLTK can load keeps its first reading.

mod defaults;
mod evidence;
mod plausibility;
mod proposals;
mod score;
mod statistics;
mod survey;

pub(crate) use defaults::complete;
pub(crate) use statistics::Statistics;
pub(crate) use survey::{Passage, Survey};

use std::sync::Arc;

use crate::chars::is_line_end;
use crate::dialect::Stated;
use crate::{Hints, Key, Tree, settings};
use evidence::Evidence;
use score::Score;

/// Proposals are made and judged on this many bytes at the start of a file.
pub(crate) const SAMPLE_BYTES: usize = 64 << 10;
/// A file needs no more settings than this.
const MOST_ROUNDS: usize = 8;

/// The start of the text, in whole lines if it can be.
fn sample(text: &str) -> &str {
    let near = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    match near.rfind(is_line_end) {
        Some(end) if near.len() < text.len() || text.len() >= SAMPLE_BYTES => &near[..end],
        _ => near,
    }
}

/// What detection makes of a text.
pub(crate) struct Choice {
    /// The settings under which to read it.
    pub(crate) stated: Stated,
    /// Its tree, if the sample is the whole text.
    pub(crate) tree: Option<Tree>,
    pub(crate) first_reading: Arc<Tree>,
}

pub(crate) fn choose(text: &str, hints: &Hints) -> Choice {
    choose_with(text, hints, |_| None)
}

/// `reread` may give the sample's first reading for less than a parse, from that of an earlier text.
pub(crate) fn choose_with(
    text: &str,
    hints: &Hints,
    reread: impl FnOnce(&str) -> Option<Tree>,
) -> Choice {
    let sample = sample(text);
    let by_user = stated_by_user(sample, hints);
    let first = reread(sample)
        .filter(|it| *it.stated == by_user)
        .unwrap_or_else(|| Tree::read(sample, hints, by_user.clone()));
    let best = if first.could_be_nltk() {
        first.clone()
    } else {
        improve(sample, hints, &by_user, first.clone())
    };
    Choice {
        stated: (*best.stated).clone(),
        tree: (sample.len() == text.len()).then_some(best),
        first_reading: Arc::new(first),
    }
}

fn stated_by_user(sample: &str, hints: &Hints) -> Stated {
    let mut stated = hints.dialect().followed_by(&settings::of_dialect(sample));
    let forced = hints
        .standard
        .map(|it| it.name())
        .or(hints.notation.map(|it| it.name()));
    stated
        .0
        .extend(forced.map(|name| (Key::Notation, name.into())));
    stated
}

/// Takes the best proposal, again and again, while that helps.
fn improve(sample: &str, hints: &Hints, by_user: &Stated, first: Tree) -> Tree {
    let mut best: Option<Tree> = None;
    for _ in 0..MOST_ROUNDS {
        let current = best.as_ref().unwrap_or(&first);
        let is_new = |(key, value): &(Key, Box<str>)| current.stated.get(*key) != Some(value);
        let is_open = |(key, value): &(Key, Box<str>)| {
            current.stated.get(*key).is_none_or(|it| it == &**value)
        };
        let mut proposals = proposals::of(&Evidence::of(sample, current));
        proposals
            .retain(|it| it.settings.0.iter().all(is_open) && it.settings.0.iter().any(is_new));
        if proposals.is_empty() {
            break;
        }
        let score = Score::of(sample, current);
        let gains = proposals.into_iter().map(|proposal| {
            let chosen =
                Stated(current.stated.0[..current.stated.0.len() - by_user.0.len()].into());
            let tree = Tree::read(
                sample,
                hints,
                chosen.followed_by(&proposal.settings).followed_by(by_user),
            );
            (
                Score::of(sample, &tree).gain_over(&score) + proposal.bonus,
                tree,
            )
        });
        match gains.reduce(|best, next| if next.0 > best.0 { next } else { best }) {
            Some((1.., tree)) => best = Some(tree),
            _ => break,
        }
    }
    // What is no grammar under any settings is best described as it first seemed.
    best.filter(|best| best.is_grammar() && (first.is_grammar() || best.is_surely_grammar()))
        .unwrap_or(first)
}
