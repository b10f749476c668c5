//! What the token `EOF` means for the start symbol and for the language.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Element, Rule, walk};

pub(super) struct EndOfInput<'a> {
    /// The first rule that uses `EOF`, itself or through others. One that no other rule uses is preferred.
    pub(super) start: Option<&'a str>,
    /// A rule in which more can follow `EOF`. Without one, leaving `EOF` out keeps the language.
    pub(super) followed_in: Option<&'a str>,
}

type Edges<'a> = FxHashMap<&'a str, Vec<&'a str>>;

impl<'a> EndOfInput<'a> {
    pub(super) fn of(rules: &[&'a Rule]) -> Self {
        let (mut users, mut used) = (Edges::default(), Edges::default());
        let (mut followed, mut ends) = (Vec::new(), Vec::new());
        for rule in rules {
            let head = rule.name.as_str();
            walk(
                &rule.alternatives,
                false,
                &mut |element, is_followed| match element {
                    Element::Eof => ends.push((head, is_followed)),
                    Element::Rule(name) => {
                        followed.extend(is_followed.then_some(name.as_str()));
                        if name != head {
                            users.entry(name).or_default().push(head);
                            used.entry(head).or_default().push(name);
                        }
                    }
                    _ => {}
                },
            );
        }
        let reaching = closure(ends.iter().map(|(head, _)| *head).collect(), &users);
        let heads = rules.iter().map(|rule| rule.name.as_str());
        let followed = closure(followed, &used);
        Self {
            start: heads
                .filter(|head| reaching.contains(head))
                .min_by_key(|head| users.contains_key(head)),
            followed_in: ends
                .into_iter()
                .find(|(head, is_followed)| *is_followed || followed.contains(head))
                .map(|(head, _)| head),
        }
    }
}

fn closure<'a>(mut pending: Vec<&'a str>, edges: &Edges<'a>) -> FxHashSet<&'a str> {
    let mut reached = FxHashSet::default();
    while let Some(name) = pending.pop() {
        if reached.insert(name) {
            pending.extend(edges.get(name).into_iter().flatten());
        }
    }
    reached
}
