//! What detection has asked of the whole text, kept so that an edit can update the answers.
//!
//! Each answer adds up over rules, so it follows from the last one and the rules that changed.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::statistics::{Counts, Statistics};
use crate::layout::{Item, RuleLines};
use crate::lexer::{Kind, Lexer};
use crate::{Dialect, Notation, Spelling, is_compact_name};

/// A text that is laid out, or some whole rules of one.
#[derive(Clone, Copy)]
pub(crate) struct Passage<'a> {
    pub(crate) text: &'a str,
    pub(crate) items: &'a [Item],
}

#[derive(Debug, Default)]
pub(crate) struct Survey {
    heads: OnceLock<Arc<Bag>>,
    counts: ByDialect<Counts>,
    words: ByDialect<Words>,
}

/// How the bodies of a text split into words, and those into the letters of a compact dialect.
#[derive(Clone, Debug, Default)]
pub(super) struct Words {
    /// Rules with two words side by side.
    pub(super) spaced_rules: i64,
    /// Heads that are glued to other characters.
    pub(super) glued_heads: i64,
    /// The names without a rule, if words are left whole and if they are split.
    pub(super) undefined_words: Bag,
    pub(super) undefined_letters: Bag,
}

/// How often each text occurs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Bag(FxHashMap<Box<str>, i64>);

#[derive(Debug, Default)]
struct ByDialect<T>(Mutex<Vec<(Arc<Dialect>, T)>>);

impl Survey {
    /// Each once, in no order. `whole` is called only for an answer that is not known.
    pub(super) fn heads<'a>(
        &self,
        whole: impl FnOnce() -> Passage<'a>,
    ) -> impl Iterator<Item = &str> {
        let heads = self.heads.get_or_init(|| Arc::new(whole().heads()));
        heads.0.keys().map(|it| &**it)
    }

    pub(super) fn counts<'a>(
        &self,
        dialect: &Dialect,
        whole: impl FnOnce() -> Passage<'a>,
    ) -> Counts {
        self.counts.get(dialect, || whole().counts(dialect))
    }

    pub(super) fn words<'a>(
        &self,
        compact: &Dialect,
        whole: impl FnOnce() -> Passage<'a>,
    ) -> Words {
        self.words
            .get(compact, || Words::default().with(whole(), compact, 1))
    }

    /// The answers once `old` is replaced by `new`.
    pub(crate) fn replace(&self, old: Passage<'_>, new: Passage<'_>) -> Self {
        let heads = self.heads.get().cloned().map(|mut heads| {
            if old.heads() != new.heads() {
                let heads = Arc::make_mut(&mut heads);
                new.written_heads().for_each(|head| heads.add(head, 1));
                old.written_heads().for_each(|head| heads.add(head, -1));
            }
            heads
        });
        Self {
            heads: heads.map(OnceLock::from).unwrap_or_default(),
            counts: (self.counts)
                .map(|dialect, counts| counts.replace(old.counts(dialect), new.counts(dialect))),
            words: (self.words).map(|compact, it| it.with(new, compact, 1).with(old, compact, -1)),
        }
    }
}

impl<'a> Passage<'a> {
    pub(super) fn rules(self) -> impl Iterator<Item = RuleLines> {
        self.items.iter().filter_map(|item| match item {
            Item::Rule(lines) => Some(*lines),
            _ => None,
        })
    }

    fn written_heads(self) -> impl Iterator<Item = &'a str> {
        self.rules().map(move |rule| &self.text[rule.head.range()])
    }

    fn heads(self) -> Bag {
        let mut heads = Bag::default();
        self.written_heads().for_each(|head| heads.add(head, 1));
        heads
    }

    fn counts(self, dialect: &Dialect) -> Counts {
        Statistics::of(self.text, self.items, dialect).counts
    }
}

impl Words {
    /// With the passage added `times` times.
    fn with(mut self, passage: Passage<'_>, compact: &Dialect, times: i64) -> Self {
        let spaced = Dialect {
            notation: Notation::Spaced,
            ..compact.clone()
        };
        let (mut by_word, mut by_letter) = (Lexer::new(&spaced), Lexer::new(compact));
        let is_symbol = |kind| matches!(kind, Kind::Symbol(_) | Kind::Error(_));
        for rule in passage.rules() {
            by_word.lex(passage.text, rule);
            let mut pairs = by_word.tokens.windows(2);
            if pairs.any(|pair| is_symbol(pair[0].kind) && is_symbol(pair[1].kind)) {
                self.spaced_rules += times;
            }
            let bare = (by_word.tokens.iter()).filter(|it| it.kind == Kind::Symbol(Spelling::Bare));
            for word in bare.map(|token| &passage.text[token.span.range()]) {
                if compact.whole_names.contains(word) || compact.long_terminals.contains(word) {
                    continue;
                }
                let is_undefined = is_compact_name(word);
                if is_undefined {
                    self.undefined_words.add(word, times);
                }
                by_letter.lex_body(word);
                for part in by_letter.tokens[1..]
                    .iter()
                    .map(|part| &word[part.span.range()])
                {
                    if compact.whole_names.contains(part) {
                        // `A_2` or `E'` beside a defined `A` or `E` is a name that lacks its rule.
                        self.glued_heads += times * i64::from(!is_undefined);
                    } else if is_compact_name(part) {
                        self.undefined_letters.add(part, times);
                    }
                }
            }
        }
        self
    }
}

impl Bag {
    /// How many different texts it holds.
    pub(super) fn distinct(&self) -> usize {
        self.0.len()
    }

    fn add(&mut self, text: &str, times: i64) {
        match self.0.get_mut(text) {
            Some(count) if *count + times == 0 => drop(self.0.remove(text)),
            Some(count) => *count += times,
            None => drop(self.0.insert(text.into(), times)),
        }
    }
}

impl<T: Clone> ByDialect<T> {
    fn get(&self, dialect: &Dialect, find: impl FnOnce() -> T) -> T {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, answer)) = known.iter().find(|it| *it.0 == *dialect) {
            return answer.clone();
        }
        let answer = find();
        known.push((Arc::new(dialect.clone()), answer.clone()));
        answer
    }

    fn map(&self, update: impl Fn(&Dialect, T) -> T) -> Self {
        let known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let updated = (known.iter()).map(|it| (it.0.clone(), update(&it.0, it.1.clone())));
        Self(Mutex::new(updated.collect()))
    }
}
