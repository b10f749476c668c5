//! Fills in what no setting states of a dialect, from the file's statistics.
//!
//! The counts settle most files. Those with primed or one-letter heads, escapes
//! or few rules need a second look at the whole text, which a [`Survey`] remembers.

use std::borrow::Cow;
use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::statistics::{Counts, MARKS, Statistics};
use super::survey::{Passage, Survey};
use crate::chars::{is_capital, is_prime, opens_name};
use crate::dialect::{Arrows, NameShape, Operators, Stated};
use crate::layout::{RuleLines, layout, notes};
use crate::lexer::latex;
use crate::lexer::{COMMENT_MARKERS, Kind, Lexer};
use crate::{Dialect, Hints, Key, Notation, Spelling, is_compact_name};

/// Up to this many rules, heads such as `aB` are looked at as several symbols.
const LARGEST_EXERCISE: u32 = 100;

/// `frame` is the dialect that the text was laid out in.
pub(crate) fn complete<'a>(
    frame: &Dialect,
    stated: &Stated,
    statistics: &Statistics,
    survey: &Survey,
    hints: &Hints,
    whole_text: impl FnOnce() -> Cow<'a, str>,
) -> Dialect {
    let whole = LazyCell::new(|| {
        let text = whole_text();
        let mut items = layout(&text, frame);
        notes::find(&text, &mut items, frame, super::SAMPLE_BYTES);
        (text, items)
    });
    let file = File {
        survey,
        whole: &|| Passage {
            text: &whole.0,
            items: &whole.1,
        },
    };
    let stated = &stated.followed_by(&statistics.settings);
    let mut dialect = frame.clone();
    if frame.standard.is_some() {
        file.heads().for_each(|head| dialect.define(head));
        return dialect;
    }
    let mut counts = statistics.counts;
    let declared = stated.values(Key::Nonterminals);
    declared
        .filter(|name| name.contains(is_prime))
        .for_each(|name| dialect.define(name));
    if counts.primed_heads > 0 && frame.names != NameShape::Treebank {
        file.heads()
            .filter(|head| head.contains(is_prime))
            .for_each(|head| dialect.define(head));
        // Among one-letter heads, `aS'A'` holds two primes and no quoted `A`.
        let primes_only = counts.compact_heads == counts.rules;
        counts = file.count(&Dialect {
            primes_only,
            ..dialect.clone()
        });
    }
    let escapes = stated.flag(Key::Escapes);
    if escapes.unwrap_or(counts.backslash_quotes > 0 && counts.quoting_faults > 0) {
        dialect.escapes = true;
        let escaped = file.count(&dialect);
        dialect.escapes = escapes.unwrap_or(escaped.quoting_faults < counts.quoting_faults);
        if dialect.escapes {
            counts = escaped;
        }
    }

    let notation = hints
        .notation
        .or_else(|| Notation::from_name(stated.get(Key::Notation)?));
    let has_weak_arrows = frame.arrows == Arrows::Weak || frame.arrows == Arrows::Only("=".into());
    let commas = stated.flag(Key::Commas);
    let is_iso = commas.unwrap_or(
        has_weak_arrows
            && counts.commas > 0
            && counts.quoted_terminals > counts.punctuation - counts.commas,
    );
    let is_quoted = counts.quoted_terminals > counts.punctuation
        || (frame.names == NameShape::Treebank && counts.quoted_terminals > 0);
    dialect.terminator = match stated.get(Key::Terminator) {
        Some(_) if frame.doubles_terminator => frame.terminator,
        Some(mark) => mark.parse().ok(),
        None if frame.is_latex()
            || frame.names == NameShape::Treebank
            || frame.has_head_lines() =>
        {
            None
        }
        // Without arrows, a few last symbols show nothing.
        None if frame.arrows == Arrows::Absent => {
            let is_on_all =
                |index: &usize| counts.rules > 3 && counts.endings[*index] + 1 >= counts.rules;
            (0..2).find(is_on_all).map(|index| MARKS[index])
        }
        None if frame.shares_lines()
            && let Some(mark) = file.mark_between_rules() =>
        {
            Some(mark)
        }
        None => terminator(counts, is_quoted || is_iso, |index| {
            file.ending(index, &dialect)
        }),
    };
    let is_iso = commas.unwrap_or(is_iso && matches!(dialect.terminator, Some(';' | '.')));
    let is_quoted = is_quoted || is_iso;

    let is_bnf = counts.bracketed_heads > 0 && 2 * counts.bracketed_heads >= counts.rules;
    let compact = || file.compact_dialect(stated, &dialect, notation.is_some() || frame.is_latex());
    let may_be_compact = counts.compact_heads == counts.rules
        || counts.compact_heads > 0 && counts.rules <= LARGEST_EXERCISE;
    let with_notation = |notation| Dialect {
        notation,
        ..dialect.clone()
    };
    let mut dialect = match notation {
        Some(Notation::Compact) => compact(),
        Some(notation) => with_notation(notation),
        // In mathematics each letter is a symbol, unless some head shows otherwise.
        None if frame.is_latex()
            && file.heads().all(|head| {
                head.starts_with('\\') || is_compact_name(&latex::name(head)) || head.len() == 1
            }) =>
        {
            compact()
        }
        None if frame.is_latex() => with_notation(Notation::Spaced),
        None if is_bnf => with_notation(Notation::Bnf),
        None if is_quoted => with_notation(Notation::Quoted),
        None if may_be_compact
            && counts.rules > 0
            && frame.names != NameShape::Treebank
            && let compact = compact()
            && file.reads_better_as(&compact) =>
        {
            compact
        }
        None => with_notation(Notation::Spaced),
    };
    let can_be_strict = matches!(dialect.notation, Notation::Quoted | Notation::Bnf);
    let by_default = dialect.quotes_terminals() || (dialect.brackets_names() && is_quoted);
    dialect.ebnf = stated.flag(Key::Ebnf).unwrap_or(by_default)
        && frame.names != NameShape::Treebank
        && !frame.is_latex();
    dialect.operators = match stated.operators() {
        Some(Operators::Always) if dialect.ebnf && !can_be_strict => Operators::Bare,
        Some(operators) if dialect.ebnf && !dialect.quotes_terminals() => operators,
        _ => Operators::Always,
    };
    dialect.commas_join = is_iso && dialect.has_strict_ebnf();
    dialect.tokens = matches!(dialect.notation, Notation::Quoted | Notation::Spaced)
        && stated
            .flag(Key::Tokens)
            .unwrap_or(counts.rules_beyond_nltk > 0 && frame.names != NameShape::Treebank);
    if dialect.glues_symbols() {
        return dialect;
    }
    let is_split = dialect.splits_punctuation || (dialect.ebnf && !dialect.has_strict_ebnf());
    let kept_whole = stated
        .values(Key::Terminals)
        .filter(|name| is_split || COMMENT_MARKERS.contains(name));
    kept_whole.for_each(|name| dialect.long_terminals.insert(name));
    if dialect.notation == Notation::Spaced && (is_split || counts.bracketed_heads > 0) {
        file.heads()
            .filter(|head| is_split || head.starts_with(opens_name))
            .for_each(|head| dialect.define(head));
    }
    dialect
}

/// `ending` gives the mark that ends the rule with that index.
fn terminator(
    counts: Counts,
    is_quoted: bool,
    ending: impl Fn(usize) -> Option<char>,
) -> Option<char> {
    let [semicolons, stops, commas] = counts.endings;
    for (index, ended) in [semicolons, stops].into_iter().enumerate() {
        // Where terminals are bare, `a ; | b ;` shows that the mark is one of them.
        if ended == 0 || (!is_quoted && counts.inner_endings[index] > 0) {
            continue;
        }
        // One rule may be in the middle of being typed. But in a small file, a start
        // rule without the mark more likely lists statements that end in it.
        let is_typed = || {
            is_quoted
                || counts.unfinished_rules > 0
                || ended > 2
                || (ended == 2 && ending(0).is_some())
        };
        // A few may lack it by mistake. Where terminals are quoted, a bare mark is no terminal anyway.
        let is_on_most = if is_quoted {
            ended > 1 && 2 * ended >= counts.rules
        } else {
            counts.rules >= 8 && 100 * ended >= 85 * counts.rules
        };
        if ended == counts.rules
            || is_on_most
            || (ended + 1 == counts.rules && (commas == 0 || ended > 1) && is_typed())
        {
            return Some(MARKS[index]);
        }
    }
    let is_list = commas > 0
        && counts.rules > 1
        && (commas + 1 >= counts.rules || (commas + 2 == counts.rules && commas > 1))
        && (commas == counts.rules || ending(counts.rules as usize - 1) != Some(','));
    is_list.then_some(',')
}

struct File<'a> {
    survey: &'a Survey,
    /// Lays the text out, at its first call.
    whole: &'a dyn Fn() -> Passage<'a>,
}

impl File<'_> {
    fn text(&self) -> &str {
        (self.whole)().text
    }

    fn rules(&self) -> impl Iterator<Item = RuleLines> {
        (self.whole)().rules()
    }

    fn heads(&self) -> impl Iterator<Item = &str> {
        self.survey.heads(self.whole)
    }

    fn count(&self, dialect: &Dialect) -> Counts {
        self.survey.counts(dialect, self.whole)
    }

    fn ending(&self, rule: usize, dialect: &Dialect) -> Option<char> {
        let mut lexer = Lexer::new(dialect);
        lexer.lex(self.text(), self.rules().nth(rule)?);
        let last = &self.text()[lexer.tokens.last()?.span.range()];
        last.parse().ok().filter(|mark| MARKS.contains(mark))
    }

    /// The mark that ends a rule where another follows on its line.
    fn mark_between_rules(&self) -> Option<char> {
        let mut pairs = self.rules().zip(self.rules().skip(1));
        let (first, _) = pairs.find(|(first, next)| {
            !self.text()[first.end as usize..next.start as usize].contains(['\n', '\r'])
        })?;
        self.text()[..first.end as usize]
            .chars()
            .next_back()
            .filter(|mark| MARKS.contains(mark))
    }

    /// Once the notation is `certain`, a head of any shape is a name.
    fn compact_dialect(&self, stated: &Stated, so_far: &Dialect, certain: bool) -> Dialect {
        let mut dialect = Dialect {
            notation: Notation::Compact,
            ebnf: false,
            ..so_far.for_one_rule()
        };
        let names = self
            .heads()
            .filter(|head| is_compact_name(head) || (certain && !self.is_several_symbols(head)));
        names
            .chain(stated.values(Key::Nonterminals))
            .for_each(|name| dialect.define(name));
        for name in stated
            .values(Key::Terminals)
            .chain(stated.values(Key::Epsilon))
        {
            dialect.long_terminals.insert(name);
        }
        dialect
    }

    /// `aB` or `CB`: a few symbols that all stand in some body, one of them a capital.
    fn is_several_symbols(&self, head: &str) -> bool {
        let bodies = || {
            self.rules()
                .take(LARGEST_EXERCISE as usize)
                .map(|rule| &self.text()[rule.arrow.end as usize..rule.end as usize])
        };
        head.len() <= 3
            && head.contains(is_capital)
            && head.chars().all(|c| bodies().any(|body| body.contains(c)))
    }

    /// No alternative has two words, or some word glues a head to other characters
    /// and splitting leaves no more undefined symbols than not splitting.
    fn reads_better_as(&self, compact: &Dialect) -> bool {
        let odd_heads: FxHashSet<&str> =
            self.heads().filter(|head| !is_compact_name(head)).collect();
        if !odd_heads.iter().all(|head| self.is_several_symbols(head)) {
            return false;
        }
        let words = self.survey.words(compact, self.whole);
        let (has_two_words, glues_a_head) = (words.spaced_rules > 0, words.glued_heads > 0);
        if odd_heads.is_empty() {
            let splits_well =
                words.undefined_letters.distinct() <= words.undefined_words.distinct();
            !has_two_words || (glues_a_head && splits_well)
        } else {
            !has_two_words && glues_a_head && !self.uses_as_word(&odd_heads, compact)
        }
    }

    /// The rule of some other head has one of these as a word.
    fn uses_as_word(&self, heads: &FxHashSet<&str>, compact: &Dialect) -> bool {
        let spaced = Dialect {
            notation: Notation::Spaced,
            ..compact.clone()
        };
        let (text, mut lexer) = (self.text(), Lexer::new(&spaced));
        let mut others = self
            .rules()
            .filter(|rule| !heads.contains(&text[rule.head.range()]));
        others.any(|rule| {
            lexer.lex(text, rule);
            let mut bare =
                (lexer.tokens.iter()).filter(|it| it.kind == Kind::Symbol(Spelling::Bare));
            bare.any(|it| heads.contains(&text[it.span.range()]))
        })
    }
}
