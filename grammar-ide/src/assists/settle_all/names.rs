//! The likeliest meaning of a name without a rule. A slip for a head, or a rule still to be written, has none.

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::{Notation, is_keyword, is_possible_epsilon, unbracketed};

use crate::document::Snapshot;
use crate::doubts::{Settlement, is_garbled_epsilon, is_rare_epsilon};
use crate::edit::Edit;
use crate::spelling::nearest;

/// A name with one of these parts is left to a lexer.
const LEXICAL: &str =
    "ident name num int float digit letter char string literal const newline space eof bool token";

const MANY_KEYWORDS: usize = 5;
const MANY_TOKENS: usize = 12;
/// Two names that start with so many letters alike may be one.
const LONG_STEM: usize = 7;
/// Each is compared with every head.
const MOST_NAMES: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    /// `<item>`, where `item` has a rule.
    Head,
    Epsilon,
    Terminal,
}

/// The names that have a likely meaning.
pub(super) fn guessed(snapshot: &Snapshot) -> impl Iterator<Item = (Nonterminal, Meaning)> {
    let habits = Habits::of(snapshot);
    undefined(snapshot)
        .filter_map(move |(symbol, name)| Some((symbol, habits.meaning(symbol, name)?)))
}

fn undefined(snapshot: &Snapshot) -> impl Iterator<Item = (Nonterminal, &str)> {
    let symbols = snapshot
        .named()
        .filter(|&it| !snapshot.grammar().has_rules(it));
    symbols
        .filter_map(|it| Some((it, snapshot.written_name(it)?)))
        .take(MOST_NAMES)
}

/// Unlike `identifier_list` or `const_decl`, which are rules still to be written.
fn is_lexical(name: &str) -> bool {
    const PHRASES: &str = "exp expr expression list decl declaration stmt statement def definition conversion assignment";
    let name = name.to_lowercase();
    LEXICAL.split(' ').any(|it| name.contains(it))
        && !PHRASES.split(' ').any(|it| name.ends_with(it))
}

fn has_lower_case(name: &str) -> bool {
    name.contains(char::is_lowercase)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Case {
    Lower,
    Capitalised,
    Capitals,
}

fn case(name: &str) -> Case {
    match (name.starts_with(char::is_uppercase), has_lower_case(name)) {
        (false, _) => Case::Lower,
        (true, true) => Case::Capitalised,
        (true, false) => Case::Capitals,
    }
}

/// How a file names its rules, and what it leaves without one.
struct Habits<'a> {
    snapshot: &'a Snapshot,
    heads: Vec<&'a str>,
    /// Many keywords have no rule, so other simple words in this case are keywords too.
    keyword_case: Option<Case>,
    /// It is a grammar of sentences, whose words have no quotes.
    has_bare_lexicon: bool,
    /// Many names have no rule, though nearly every rule is in use: a lexer supplies them.
    leaves_out_tokens: bool,
}

impl<'a> Habits<'a> {
    fn of(snapshot: &'a Snapshot) -> Self {
        let heads: Vec<_> = snapshot
            .heads()
            .filter_map(|it| snapshot.written_name(it))
            .collect();
        let keywords = undefined(snapshot).filter(|it| is_keyword(&it.1.to_lowercase()));
        let cases: Vec<_> = keywords.map(|it| case(it.1)).collect();
        let unreached = snapshot
            .heads()
            .filter(|&it| !snapshot.facts().reachable.contains(it));
        Self {
            snapshot,
            leaves_out_tokens: undefined(snapshot).count()
                >= MANY_TOKENS.max(4 * unreached.count()),
            keyword_case: cases
                .first()
                .copied()
                .filter(|_| cases.len() >= MANY_KEYWORDS),
            has_bare_lexicon: snapshot.tree.notation() == Notation::Spaced && heads.contains(&"NP"),
            heads,
        }
    }

    fn meaning(&self, symbol: Nonterminal, name: &str) -> Option<Meaning> {
        let (snapshot, tree) = (self.snapshot, &self.snapshot.tree);
        let written = snapshot.style().nonterminal(name);
        match () {
            () if tree
                .settings()
                .iter()
                .any(|it| it.name(tree.notation()) == name) =>
            {
                None
            }
            () if unbracketed(name).is_some_and(|it| self.heads.contains(&it)) => {
                Some(Meaning::Head)
            }
            () if !written.ends_with('>') && written.contains([' ', ',']) => None,
            () if !tree.has_nltk_rules() && is_like_epsilon(snapshot, symbol, name) => {
                Some(Meaning::Epsilon)
            }
            () => (self.is_like_terminal(symbol, name) && !self.is_slip(name))
                .then_some(Meaning::Terminal),
        }
    }

    fn is_like_terminal(&self, symbol: Nonterminal, name: &str) -> bool {
        let (tree, heads) = (&self.snapshot.tree, || self.heads.iter().copied());
        let is_in_capitals = name.len() > 1 && !has_lower_case(name);
        // Whoever has a rule for `if`, or for one letter, names nonterminals so.
        let is_unlike_heads = |is_so: fn(&str) -> bool| {
            is_so(name) && !tree.dialect().brackets_names() && !heads().any(is_so)
        };
        match () {
            // Beside `NP` and `VP`, capitals name phrases.
            () if tree.has_nltk_rules() => {
                is_in_capitals
                    && !self.heads.contains(&"NP")
                    && 5 * heads().filter(|it| !has_lower_case(it)).count() < self.heads.len()
            }
            () if self.has_bare_lexicon => self.is_word(symbol, name),
            () if self.leaves_out_tokens && is_like_a_token(name) => true,
            () if self.has_prefix_of_tokens(name) => true,
            () => {
                (is_in_capitals && heads().any(has_lower_case))
                    || is_lexical(name)
                    || matches!(name, "True" | "False" | "None")
                    || (name == "id" && !heads().any(|it| it.starts_with("ident")))
                    || (self.keyword_case == Some(case(name))
                        && name.chars().all(char::is_alphabetic))
                    || is_unlike_heads(|it| is_keyword(&it.to_lowercase()))
                    || (is_unlike_heads(|it| it.len() == 1) && !is_possible_epsilon(name))
            }
        }
    }

    /// Several names without a rule start as it does, with `T`, `tk_` or the like, and no head does.
    fn has_prefix_of_tokens(&self, name: &str) -> bool {
        fn prefix(name: &str) -> Option<&str> {
            let (at, _) = name
                .char_indices()
                .skip(1)
                .take(2)
                .find(|it| it.1 == '_' || it.1.is_uppercase())?;
            Some(&name[..at]).filter(|_| has_lower_case(&name[at..]))
        }
        let is_alike = |other: &str| prefix(other).is_some() && prefix(other) == prefix(name);
        undefined(self.snapshot).filter(|it| is_alike(it.1)).count() > 2
            && !self.heads.iter().any(|it| is_alike(it))
    }

    /// It stands only in rules that list single words, none of which has a rule.
    fn is_word(&self, symbol: Nonterminal, name: &str) -> bool {
        let grammar = self.snapshot.grammar();
        let uses = grammar
            .productions()
            .filter(|it| it.body.contains(&symbol.into()));
        let mut siblings = uses.flat_map(|it| grammar.alternatives(it.head));
        !matches!(name, "NP" | "VP" | "PP")
            && siblings.all(|it| {
                !self.snapshot.name(it.head).ends_with('P')
                    && it.nonterminals().all(|it| !grammar.has_rules(it))
            })
    }

    /// Several names without a rule are in capitals.
    fn has_tokens(&self) -> bool {
        let (snapshot, is_token) = (self.snapshot, |name: &str| {
            name.len() > 1 && is_like_a_token(name)
        });
        let terminals = snapshot
            .grammar()
            .terminals()
            .filter(|&it| is_token(&snapshot.name(it)));
        terminals.count() + undefined(snapshot).filter(|it| is_token(it.1)).count() > 2
    }

    /// Among tokens in capitals, one may well be named as a head is.
    fn is_slip(&self, name: &str) -> bool {
        let (snapshot, heads) = (self.snapshot, self.heads.iter().copied());
        let may_be_token = !has_lower_case(name) && self.has_tokens();
        let is_unused = |head: Nonterminal| {
            let mut others = snapshot
                .grammar()
                .productions()
                .filter(|it| it.head != head);
            head != snapshot.grammar().start() && others.all(|it| !it.body.contains(&head.into()))
        };
        // `integer` may mean `int`, if nothing else uses that.
        let abbreviates = |head: Nonterminal| {
            let head_name = snapshot.name(head);
            let common = name
                .chars()
                .zip(head_name.chars())
                .take_while(|(own, other)| own == other)
                .count();
            let is_part = common > 2 && common == head_name.len().min(name.len());
            let lexical = |name: &str| {
                LEXICAL
                    .split(' ')
                    .find(|it| name.to_lowercase().starts_with(it))
            };
            (is_part
                || common >= LONG_STEM
                || lexical(name).is_some_and(|it| Some(it) == lexical(&head_name)))
                && is_unused(head)
        };
        snapshot.heads().any(abbreviates)
            || nearest(
                name,
                heads.filter(|it| !may_be_token || !has_lower_case(it)),
            )
            .is_some()
    }
}

/// It is in capitals, perhaps after a short prefix, as `PLUS`, `tPLUS` and `t_PLUS` are.
fn is_like_a_token(name: &str) -> bool {
    name.contains(char::is_uppercase) && !name.chars().skip(1).any(char::is_lowercase)
}

/// It is a word for ε, and only stands alone, beside something longer.
fn is_like_epsilon(snapshot: &Snapshot, symbol: Nonterminal, name: &str) -> bool {
    let grammar = snapshot.grammar();
    let uses = || {
        grammar
            .productions()
            .filter(move |it| it.body.contains(&symbol.into()))
    };
    let siblings = || uses().flat_map(|it| grammar.alternatives(it.head));
    let is_plain = (is_possible_epsilon(name) && name != "E") || is_garbled_epsilon(name);
    // A language may have `void` or `null` as a keyword, which one rule would use.
    let is_rare =
        is_rare_epsilon(name) && (!is_keyword(&name.to_lowercase()) || uses().count() > 1);
    (is_plain || is_rare)
        && uses().all(|it| it.body.len() == 1)
        && siblings().any(|it| {
            if is_plain {
                it.body.len() > 1
            } else {
                it.body.contains(&it.head.into())
                    || (uses().count() > 2 && it.body != [symbol.into()])
            }
        })
}

/// Settles all names that have this meaning.
pub(super) fn settlement(snapshot: &Snapshot, wanted: Meaning) -> Option<Settlement> {
    let symbols: Vec<_> = guessed(snapshot)
        .filter(|it| it.1 == wanted)
        .map(|it| it.0)
        .collect();
    let written = |it: &Nonterminal| snapshot.style().nonterminal(&snapshot.name(*it));
    let names = Vec::from_iter(symbols.iter().map(written));
    names.first()?;
    let (title, setting) = match wanted {
        Meaning::Head => {
            return Some(Settlement::edits(
                "Write each name as its head is written",
                without_brackets(snapshot, &symbols),
            ));
        }
        Meaning::Epsilon => (
            "Read a name without a rule as ε",
            format!("epsilon={}", names.join(" epsilon=")),
        ),
        Meaning::Terminal => (
            "Read names without a rule as terminals",
            format!("terminals={}", names.join(",")),
        ),
    };
    Some(Settlement::setting(snapshot, title, &setting))
}

fn without_brackets(snapshot: &Snapshot, symbols: &[Nonterminal]) -> Vec<Edit> {
    let nodes = snapshot
        .tree
        .all_nodes()
        .iter()
        .zip(snapshot.model.node_symbols());
    let uses = nodes.filter(|(node, symbol)| {
        node.is_symbol()
            && symbol
                .and_then(Symbol::nonterminal)
                .is_some_and(|it| symbols.contains(&it))
    });
    let edits = uses.filter_map(|(node, _)| {
        let name = unbracketed(&snapshot.slice(node.span))?.to_owned();
        // Only the brackets part `<a><b>`.
        let touches = snapshot
            .text
            .get_byte(node.span.end as usize)
            .is_some_and(|it| it == b'<' || it.is_ascii_alphanumeric());
        Some(Edit::replace(
            node.span,
            if touches { name + " " } else { name },
        ))
    });
    edits.collect()
}
