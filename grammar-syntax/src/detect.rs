//! Decides how a file is read, from its statistics and its settings.
//!
//! The counts settle most files. Those with primed or one-letter heads, escapes
//! or few rules need a second look at the whole text.

use std::borrow::Cow;
use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use crate::chars::{is_capital, is_prime, opens_name};
use crate::layout::{Item, RuleLines, layout};
use crate::lexer::{COMMENT_MARKERS, Kind, Lexer};
use crate::statistics::{Counts, MARKS, Statistics};
use crate::{Dialect, Key, Notation, Spelling, is_compact_name};

/// Up to this many rules, heads such as `aB` are looked at as several symbols.
const LARGEST_EXERCISE: u32 = 100;

pub(crate) fn detect<'a>(
    statistics: &Statistics,
    forced: Option<Notation>,
    weak_arrows: bool,
    whole_text: impl FnOnce() -> Cow<'a, str>,
) -> Dialect {
    let file = LazyCell::new(|| {
        let text = whole_text();
        File {
            items: layout(&text, weak_arrows),
            text,
        }
    });
    let setting = |key| statistics.values(key).next_back();
    let flag = |key| setting(key).map(|value| value == "yes");

    let mut dialect = Dialect::plain(Notation::Quoted);
    let mut counts = statistics.counts;
    let declared = statistics.values(Key::Nonterminals);
    declared
        .filter(|name| name.contains(is_prime))
        .for_each(|name| dialect.define(name));
    if counts.primed_heads > 0 {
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
    if flag(Key::Escapes).unwrap_or(counts.backslash_quotes > 0 && counts.quoting_faults > 0) {
        dialect.escapes = true;
        let escaped = file.count(&dialect);
        dialect.escapes =
            flag(Key::Escapes).unwrap_or(escaped.quoting_faults < counts.quoting_faults);
        if dialect.escapes {
            counts = escaped;
        }
    }

    let stated = forced.or_else(|| Notation::from_name(setting(Key::Notation)?));
    let is_iso = weak_arrows
        && counts.commas > 0
        && counts.quoted_terminals > counts.punctuation - counts.commas;
    let is_quoted = counts.quoted_terminals > counts.punctuation;
    dialect.terminator = match setting(Key::Terminator) {
        Some(mark) => mark.parse().ok(),
        None => terminator(counts, is_quoted || is_iso, |index| {
            file.ending(index, &dialect)
        }),
    };
    let is_iso = is_iso && matches!(dialect.terminator, Some(';' | '.'));
    let is_quoted = is_quoted || is_iso;

    let is_bnf = counts.bracketed_heads > 0 && 2 * counts.bracketed_heads >= counts.rules;
    let compact = || file.compact_dialect(statistics, &dialect, stated.is_some());
    let may_be_compact = counts.compact_heads == counts.rules
        || counts.compact_heads > 0 && counts.rules <= LARGEST_EXERCISE;
    dialect.notation = match stated {
        Some(Notation::Compact) => return compact(),
        Some(notation) => notation,
        None if is_bnf => Notation::Bnf,
        None if is_quoted => Notation::Quoted,
        None if may_be_compact
            && counts.rules > 0
            && let compact = compact()
            && file.reads_better_as(&compact) =>
        {
            return compact;
        }
        None => Notation::Spaced,
    };
    dialect.ebnf = match dialect.notation {
        Notation::Quoted => flag(Key::Ebnf).unwrap_or(true),
        Notation::Bnf => flag(Key::Ebnf).unwrap_or(is_quoted),
        Notation::Compact | Notation::Spaced => false,
    };
    dialect.words_are_text = setting(Key::Words) == Some("text");
    dialect.commas_join = is_iso && dialect.ebnf;
    let markers = statistics
        .values(Key::Terminals)
        .filter(|name| COMMENT_MARKERS.contains(name));
    markers.for_each(|marker| dialect.long_terminals.insert(marker));
    if dialect.notation == Notation::Spaced && counts.bracketed_heads > 0 {
        file.heads()
            .filter(|head| head.starts_with(opens_name))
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
        if ended == counts.rules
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
    text: Cow<'a, str>,
    items: Vec<Item>,
}

impl File<'_> {
    fn rules(&self) -> impl Iterator<Item = RuleLines> {
        self.items.iter().filter_map(|item| match item {
            Item::Rule(lines) => Some(*lines),
            _ => None,
        })
    }

    fn heads(&self) -> impl Iterator<Item = &str> {
        self.rules().map(|rule| &self.text[rule.head.range()])
    }

    fn count(&self, dialect: &Dialect) -> Counts {
        Statistics::with_dialect(&self.text, &self.items, dialect).counts
    }

    fn ending(&self, rule: usize, dialect: &Dialect) -> Option<char> {
        let mut lexer = Lexer::new(dialect);
        lexer.lex(&self.text, self.rules().nth(rule)?);
        let last = &self.text[lexer.tokens.last()?.span.range()];
        last.parse().ok().filter(|mark| MARKS.contains(mark))
    }

    /// Once the notation is `stated`, a head of any shape is a name.
    fn compact_dialect(&self, statistics: &Statistics, so_far: &Dialect, stated: bool) -> Dialect {
        let mut dialect = Dialect {
            escapes: so_far.escapes,
            terminator: so_far.terminator,
            ..Dialect::plain(Notation::Compact)
        };
        let names = self
            .heads()
            .filter(|head| is_compact_name(head) || (stated && !self.is_several_symbols(head)));
        names
            .chain(statistics.values(Key::Nonterminals))
            .for_each(|name| dialect.define(name));
        for name in statistics
            .values(Key::Terminals)
            .chain(statistics.values(Key::Epsilon))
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
                .map(|rule| &self.text[rule.arrow.end as usize..rule.end as usize])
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
        let spaced = Dialect {
            notation: Notation::Spaced,
            ..compact.clone()
        };
        let (mut by_word, mut by_letter) = (Lexer::new(&spaced), Lexer::new(compact));
        let (mut has_two_words, mut glues_a_head) = (false, false);
        let (mut undefined_words, mut undefined_letters) =
            (FxHashSet::default(), FxHashSet::default());
        let is_symbol = |kind| matches!(kind, Kind::Symbol(_) | Kind::Error(_));
        for rule in self.rules() {
            by_word.lex(&self.text, rule);
            let in_plain_rule = !odd_heads.contains(&self.text[rule.head.range()]);
            has_two_words |= by_word
                .tokens
                .windows(2)
                .any(|pair| is_symbol(pair[0].kind) && is_symbol(pair[1].kind));
            for token in by_word
                .tokens
                .iter()
                .filter(|token| token.kind == Kind::Symbol(Spelling::Bare))
            {
                let word = &self.text[token.span.range()];
                if in_plain_rule && odd_heads.contains(word) {
                    return false;
                }
                if compact.whole_names.contains(word) || compact.long_terminals.contains(word) {
                    continue;
                }
                let is_undefined = is_compact_name(word);
                if is_undefined {
                    undefined_words.insert(word);
                }
                by_letter.lex_body(word);
                for part in by_letter.tokens[1..]
                    .iter()
                    .map(|part| &word[part.span.range()])
                {
                    if compact.whole_names.contains(part) {
                        // `A_2` or `E'` beside a defined `A` or `E` is a name that lacks its rule.
                        glues_a_head |= !is_undefined;
                    } else if is_compact_name(part) {
                        undefined_letters.insert(part);
                    }
                }
            }
        }
        if odd_heads.is_empty() {
            !has_two_words || (glues_a_head && undefined_letters.len() <= undefined_words.len())
        } else {
            !has_two_words && glues_a_head
        }
    }
}
