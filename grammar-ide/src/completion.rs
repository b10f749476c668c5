//! What can be typed at the cursor: symbols and ε in a rule, settings in a `# cfg:` comment.

use std::borrow::Cow;

use grammar_analysis::Symbol;
use grammar_syntax::{Key, Span};

use crate::diagnostics::Code;
use crate::document::Snapshot;
use crate::document::occurrences;
use crate::matching::{Fit, fit};
use crate::wording::shorten;

/// The editor asks again as the word grows.
const MOST_ITEMS: usize = 200;
/// Characters looked at before the cursor.
const LOOK_BACK: usize = 500;
const OPENERS: [(char, char); 5] = [('\'', '\''), ('"', '"'), ('‘', '’'), ('“', '”'), ('<', '>')];

#[derive(Clone, Debug, Default)]
pub struct Completions {
    /// What an item replaces: the part of a word that is typed already.
    pub span: Span,
    /// The best first.
    pub items: Vec<Item>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub text: String,
    /// What the editor should match against the typed part.
    pub filter: String,
    pub kind: Kind,
    pub detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Nonterminal,
    Terminal,
    Keyword,
    Setting,
    Value,
}

impl Completions {
    /// Whether typing `character` should open the list by itself. In a body it is most often
    /// a terminal, and the list would be in the way.
    pub fn is_invited_by(&self, snapshot: &Snapshot, character: &str) -> bool {
        let is_in_comment = snapshot
            .comment_at(self.span.end.saturating_sub(1))
            .is_some();
        let opens_name = character == "<" && snapshot.tree.dialect().brackets_names();
        let is_keyword = |item: &Item| item.kind == Kind::Keyword && !self.span.is_empty();
        is_in_comment || opens_name || self.items.iter().any(is_keyword)
    }
}

pub fn complete(snapshot: &Snapshot, offset: u32) -> Completions {
    let cursor = snapshot.text.byte_to_char(offset as usize);
    let far = snapshot.text.char_to_byte(cursor.saturating_sub(LOOK_BACK)) as u32;
    let line = Span {
        start: snapshot.line_start(offset).max(far),
        end: offset,
    };
    let before = snapshot.slice(line);
    let site = |typed| Site {
        snapshot,
        typed,
        offset,
    };
    if let Some(comment) = offset
        .checked_sub(1)
        .and_then(|last| snapshot.comment_at(last))
    {
        let text = snapshot.slice(Span {
            start: comment.start.max(line.start),
            end: offset,
        });
        return in_comment(snapshot, &text, offset);
    }
    let indented = before.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
    if let Some(directive) = indented
        .strip_prefix('%')
        .filter(|_| snapshot.tree.rule_at(offset).is_none())
    {
        return match directive.trim_start().strip_prefix("start ") {
            Some(name) => site(name.trim_start()).symbols(|symbol| symbol.nonterminal().map(|_| 0)),
            None => site(indented).words([("%start ".into(), "The start symbol.")], Kind::Keyword),
        };
    }
    // A file with no rule yet may still become a grammar; any other has nothing to offer.
    if !snapshot.has_grammar() {
        return Completions::default();
    }
    let rule = snapshot
        .tree
        .rule_before(offset)
        .map(|rule| &snapshot.tree.rules()[rule]);
    let is_indented = indented.len() < before.len() && indented.is_empty();
    let body = rule
        .filter(|rule| rule.arrow.end <= offset && (line.start <= rule.span.end || is_indented));
    let Some(rule) = body else {
        // A symbol that still lacks a rule is the likeliest head.
        let has_rules = |head| usize::from(snapshot.grammar().has_rules(head));
        return site(indented).symbols(|symbol| symbol.nonterminal().map(has_rules));
    };
    let body = &before[rule.arrow.end.saturating_sub(line.start) as usize..];
    let site = site(typed_symbol(snapshot, body, offset));
    let mut found = site.symbols(|symbol| Some(usize::from(symbol.terminal().is_some())));
    found.items.extend(site.core_rules());
    found.items.extend(site.epsilon());
    found
}

/// The end of `body` that is the beginning of a symbol.
fn typed_symbol<'a>(snapshot: &Snapshot, body: &'a str, offset: u32) -> &'a str {
    let dialect = snapshot.tree.dialect();
    let from = |start: u32| &body[body.len().saturating_sub((offset - start) as usize)..];
    if dialect.brackets_names()
        && let Some(open) = body
            .rfind('<')
            .filter(|&at| !body[at..].contains(['>', '|', '"']))
    {
        let is_operator = body[open + 1..].starts_with([' ', '=']);
        if !is_operator {
            return &body[open..];
        }
    }
    let ends_word =
        |c: char| c.is_whitespace() || c == '|' || (dialect.ebnf && "()[]{}?*+,".contains(c));
    let word = body.rsplit(ends_word).next().unwrap_or_default();
    // In ABNF a slash or a count may touch the name.
    let word = match dialect.ignores_case() && !word.starts_with(['"', '%']) {
        true => (word.rsplit('/').next().unwrap_or_default()).trim_start_matches(char::is_numeric),
        false => word,
    };
    match offset
        .checked_sub(1)
        .and_then(|last| occurrences::covering(snapshot, last))
    {
        // In `aSb`, each terminal is finished as soon as it is typed.
        Some(it)
            if dialect.glues_symbols()
                && it.symbol.terminal().is_some()
                && it.span.end == offset =>
        {
            ""
        }
        Some(it) => from(it.span.start),
        None => word,
    }
}

fn in_comment(snapshot: &Snapshot, comment: &str, offset: u32) -> Completions {
    let site = |typed| Site {
        snapshot,
        typed,
        offset,
    };
    let text = comment
        .trim_start_matches(['#', '/', '-', ';', '%'])
        .trim_start();
    let Some(settings) = text.strip_prefix("cfg:") else {
        let starts_setting = !text.is_empty() && "cfg".starts_with(text);
        return site(text).words(
            starts_setting.then(|| ("cfg: ".into(), "Settings of this file.")),
            Kind::Setting,
        );
    };
    let terminals = |symbol: Symbol| symbol.terminal().map(|_| 0);
    let typed = settings
        .rsplit([' ', '\t', '=', ','])
        .next()
        .unwrap_or_default();
    let before = &settings[..settings.len() - typed.len()];
    if before
        .split_whitespace()
        .any(|word| [Key::Accept.name(), Key::Reject.name()].contains(&word))
    {
        let mut found = site(typed).symbols(terminals);
        // A test names its terminals without quotes.
        for item in found
            .items
            .iter_mut()
            .filter(|item| !typed.starts_with(['"', '\'']) && !item.filter.contains(' '))
        {
            item.text.clone_from(&item.filter);
        }
        return found;
    }
    if before
        .split_whitespace()
        .any(|word| word == Key::Equals.name())
    {
        return site(typed).words(std::iter::empty(), Kind::Value);
    }
    let key = before
        .rsplit_once('=')
        .filter(|_| before.trim_end().ends_with(['=', ',']));
    let Some((key, _)) = key else {
        let ending = |key| {
            if matches!(key, Key::Accept | Key::Reject | Key::Equals) {
                " "
            } else {
                "="
            }
        };
        let keys = Key::all()
            .iter()
            .map(|&key| ([key.name(), ending(key)].concat().into(), key.description()));
        return site(typed).words(keys, Kind::Setting);
    };
    let key = key.split_whitespace().next_back();
    let values = |values: &mut dyn Iterator<Item = &'static str>| {
        site(typed).words(values.map(|it| (it.into(), "")), Kind::Value)
    };
    match Key::all()
        .iter()
        .copied()
        .find(|known| Some(known.name()) == key)
    {
        Some(Key::Start) => site(typed).symbols(|symbol| symbol.nonterminal().map(|_| 0)),
        Some(Key::Terminals) => site(typed).symbols(|symbol| {
            symbol.nonterminal().map_or(Some(1), |it| {
                (!snapshot.grammar().has_rules(it)).then_some(0)
            })
        }),
        Some(Key::Nonterminals | Key::Epsilon) => site(typed).symbols(terminals),
        Some(Key::Allow | Key::AllowFile) => values(&mut Code::ALL.iter().map(|code| code.name())),
        Some(key) => values(&mut key.choices().iter().copied()),
        None => Completions::default(),
    }
}

/// The cursor, and the part of a word before it.
struct Site<'a> {
    snapshot: &'a Snapshot,
    typed: &'a str,
    offset: u32,
}

impl Site<'_> {
    fn span(&self) -> Span {
        Span {
            start: self.offset - self.typed.len() as u32,
            end: self.offset,
        }
    }

    fn words<'a>(
        &self,
        words: impl IntoIterator<Item = (Cow<'a, str>, &'a str)>,
        kind: Kind,
    ) -> Completions {
        let fitting = words
            .into_iter()
            .filter(|(word, _)| fit(word, self.typed).is_some());
        let items = fitting.map(|(word, detail)| Item {
            text: word.to_string(),
            filter: word.into_owned(),
            kind,
            detail: detail.into(),
        });
        Completions {
            span: self.span(),
            items: items.collect(),
        }
    }

    /// The symbols that have a `rank` and fit what is typed; a lower rank comes first.
    fn symbols(&self, rank: impl Fn(Symbol) -> Option<usize>) -> Completions {
        let snapshot = self.snapshot;
        let is_bnf = snapshot.tree.dialect().brackets_names();
        let opener = OPENERS
            .into_iter()
            .find(|&(open, _)| self.typed.starts_with(open) && (open != '<' || is_bnf));
        let (opening, typed) = self
            .typed
            .split_at(opener.map_or(0, |(open, _)| open.len_utf8()));
        let mut span = self.span();
        // An editor closes a quote or a bracket as soon as it is opened.
        let next = snapshot
            .text
            .get_char(snapshot.text.byte_to_char(self.offset as usize));
        span.end += opener
            .filter(|&(_, close)| next == Some(close))
            .map_or(0, |(_, close)| close.len_utf8() as u32);

        let unfinished = self.unfinished();
        let suits = |symbol: Symbol| {
            opener.is_none_or(|(open, _)| (open == '<') == symbol.nonterminal().is_some())
        };
        let candidates = snapshot
            .written_symbols()
            .filter(|&symbol| suits(symbol) && Some(symbol) != unfinished);
        let mut ranked: Vec<(Fit, usize, Symbol)> = candidates
            .filter_map(|symbol| Some((fit(&snapshot.name(symbol), typed)?, rank(symbol)?, symbol)))
            .collect();
        ranked.sort_unstable();
        let items = ranked
            .into_iter()
            .take(MOST_ITEMS)
            .map(|(.., symbol)| Item {
                text: spelling(snapshot, symbol),
                filter: [opening, &snapshot.name(symbol)].concat(),
                kind: if symbol.terminal().is_some() {
                    Kind::Terminal
                } else {
                    Kind::Nonterminal
                },
                detail: detail(snapshot, symbol),
            });
        Completions {
            span,
            items: items.collect(),
        }
    }

    /// The symbol that exists only because it is being typed.
    fn unfinished(&self) -> Option<Symbol> {
        let here =
            occurrences::at(self.snapshot, self.offset).filter(|_| !self.typed.is_empty())?;
        (occurrences::of(self.snapshot, here.symbol).len() == 1).then_some(here.symbol)
    }

    /// Those of ABNF's that the file does not name yet.
    fn core_rules(&self) -> Vec<Item> {
        let standard = self.snapshot.tree.dialect().standard;
        let names = standard.iter().flat_map(|it| it.core_rules());
        let names = names.map(|it| it.to_ascii_uppercase());
        let unused = names.filter(|it| self.snapshot.symbol_named(it).is_none());
        let words = unused.map(|it| (it.into(), "core rule"));
        self.words(words, Kind::Terminal).items
    }

    /// In the file's spelling. NLTK has none but the empty alternative.
    fn epsilon(&self) -> Option<Item> {
        let text = match self.snapshot.style().epsilon.as_str() {
            "" if self.snapshot.tree.dialect().quotes_terminals() => return None,
            "" => "ε",
            spelling => spelling,
        };
        let filter = [text, "epsilon", "\\epsilon", "lambda", "empty"]
            .into_iter()
            .find(|name| name.starts_with(self.typed))?;
        Some(Item {
            text: text.into(),
            filter: filter.into(),
            kind: Kind::Keyword,
            detail: "the empty word".into(),
        })
    }
}

fn spelling(snapshot: &Snapshot, symbol: Symbol) -> String {
    match symbol {
        Symbol::Nonterminal(_) => snapshot.style().nonterminal(&snapshot.name(symbol)),
        Symbol::Terminal(terminal) => snapshot.spelling(terminal).into_owned(),
    }
}

/// The beginning of a nonterminal's first rule.
fn detail(snapshot: &Snapshot, symbol: Symbol) -> String {
    let Symbol::Nonterminal(head) = symbol else {
        return "terminal".into();
    };
    let Some(rule) = snapshot
        .model
        .first_rule(head)
        .map(|rule| &snapshot.tree.rules()[rule])
    else {
        return "undefined".into();
    };
    let body = snapshot
        .text
        .byte_slice(rule.arrow.start as usize..rule.span.end as usize);
    let opening: String = body.chars().take(100).collect();
    shorten(
        opening
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .into(),
        60,
    )
    .into_owned()
}
