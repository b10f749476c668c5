//! The edits of many steps, each made on the text of the last, as edits of the first text.

use grammar_syntax::Span;

use crate::edit::Edit;

/// One change that the user may accept or leave out.
pub struct Guess {
    /// The titles of the steps that made it.
    pub title: String,
    pub edit: Edit,
}

pub(super) struct Guesses {
    /// With all of them made.
    text: String,
    /// In order. None touches another.
    all: Vec<Guess>,
}

impl Guesses {
    pub(super) fn on(text: String) -> Self {
        Self {
            text,
            all: Vec::new(),
        }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn into_list(self) -> Vec<Guess> {
        self.all
    }

    /// The edits are of the present text.
    pub(super) fn add(&mut self, title: &str, edits: &[Edit]) {
        edits.iter().rev().for_each(|it| self.add_one(title, it));
    }

    /// Where the text of each stands now.
    fn places(&self) -> impl Iterator<Item = Span> {
        self.all
            .iter()
            .scan((0, 0), |(added, removed), Guess { edit, .. }| {
                let start = edit.span.start as usize + *added - *removed;
                (*added, *removed) = (*added + edit.text.len(), *removed + edit.span.len());
                Some(Span::new(start, start + edit.text.len()))
            })
    }

    fn add_one(&mut self, title: &str, edit: &Edit) {
        let places = Vec::from_iter(self.places());
        let first = places.partition_point(|it| it.end < edit.span.start);
        let after = places.partition_point(|it| it.start <= edit.span.end);
        let now = places[first..after].iter().fold(edit.span, |all, it| Span {
            start: all.start.min(it.start),
            end: all.end.max(it.end),
        });
        // An offset after so many changes lies as far behind the last of them in both texts.
        let original = |at: u32, count: usize| match count.checked_sub(1) {
            Some(last) => self.all[last].edit.span.end + (at - places[last].end),
            None => at,
        };
        let span = Span {
            start: original(now.start, first),
            end: original(now.end, after),
        };
        let mut titles = Vec::from_iter(
            self.all[first..after]
                .iter()
                .flat_map(|it| it.title.split('\n')),
        );
        if !titles.contains(&title) {
            titles.push(title);
        }
        let title = titles.join("\n");
        self.text.replace_range(edit.span.range(), &edit.text);
        let text =
            &self.text[now.start as usize..now.end as usize + edit.text.len() - edit.span.len()];
        self.all.splice(
            first..after,
            [Guess {
                title,
                edit: Edit::replace(span, text),
            }],
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::edit::apply;

    #[test]
    fn every_three_edits_compose() {
        const TEXT: &str = "abcd";
        let edits = |length: usize| {
            let spans = (0..=length)
                .flat_map(move |start| (start..=length).map(move |end| Span::new(start, end)));
            spans.flat_map(|span| ["", "XY"].map(|it| Edit::replace(span, it)))
        };
        let mut paths = vec![(TEXT.to_owned(), Vec::new())];
        for _ in 0..3 {
            let longer = paths.iter().flat_map(|(text, path): &(String, Vec<Edit>)| {
                edits(text.len()).map(move |it| {
                    (
                        apply(text, std::slice::from_ref(&it)),
                        [path, &[it][..]].concat(),
                    )
                })
            });
            paths = longer.collect();
        }
        for (text, path) in paths {
            let mut guesses = Guesses::on(TEXT.into());
            path.chunks(1).for_each(|it| guesses.add("", it));
            let composed = Vec::from_iter(guesses.into_list().into_iter().map(|it| it.edit));
            assert!(composed.is_sorted_by(|left, right| left.span.end < right.span.start));
            assert_eq!(apply(TEXT, &composed), text);
        }
    }

    #[test]
    fn a_change_keeps_the_titles_of_its_steps() {
        let mut guesses = Guesses::on("a b".into());
        guesses.add("first", &[Edit::insert(0, "x"), Edit::insert(3, "y")]);
        guesses.add("second", &[Edit::insert(0, "z")]);

        let titles = Vec::from_iter(guesses.into_list().into_iter().map(|it| it.title));
        assert_eq!(titles, ["first\nsecond", "first"]);
    }
}
