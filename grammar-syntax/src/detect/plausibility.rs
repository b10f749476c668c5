//! Whether a file is a grammar at all.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::dialect::Arrows;
use crate::roles::{EpsilonUse, epsilon_use};
use crate::unbracketed;
use crate::{Key, Name, Node, NodeKind, Rule, Spelling, Tree, is_compact_name};

impl Tree {
    /// False for INI files, game settings and the like. A stated notation settles it.
    pub fn is_grammar(&self) -> bool {
        let counts = self.statistics.counts;
        let (rules, strays) = (counts.rules, counts.stray_lines);
        let is_forced = self.hints.notation.is_some() || self.hints.standard.is_some();
        if is_forced
            || self
                .settings_of(Key::Notation)
                .chain(self.settings_of(Key::Arrow))
                .next()
                .is_some()
        {
            return true;
        }
        match &self.dialect.arrows {
            _ if rules == 0 => strays + counts.frame_lines == 0,
            Arrows::Only(arrow) if !matches!(&**arrow, "=" | ":") && !arrow.starts_with("::=") => {
                rules > 2 * strays && (self.is_connected() || self.is_exercise())
            }
            Arrows::Absent => {
                rules > 2 * strays
                    && self.has_base_case()
                    && (self.is_connected() || self.is_exercise())
            }
            Arrows::Weak | Arrows::Only(_)
                if counts.real_arrows < rules
                    || self.dialect.standard == Some(crate::Standard::Abnf) =>
            {
                let is_plain = self.has_grammar_extension()
                    || self.heads_are_used()
                    || self.has_choices_of_terminals();
                (rules > strays + counts.frame_lines
                    || self.has_header_settings()
                    || (rules > 3 && self.is_connected())
                    || (rules > strays && self.dialect.has_strict_ebnf())
                    || (rules >= 20 && self.heads_are_used()))
                    && !self.looks_like_a_tuple()
                    && is_plain
            }
            _ => strays < 10 || strays < 4 * rules || (rules > 2 && self.is_connected()),
        }
    }

    /// Its `=` lines are the sets of a 4-tuple, such as `T = {a, b}`.
    pub fn looks_like_a_tuple(&self) -> bool {
        let counts = self.statistics.counts;
        4 * counts.tuple_lines >= counts.rules.max(1) && !self.dialect.ebnf
    }

    /// Its rules are written as NLTK's are, where quotes hold a word and nothing else.
    #[doc(hidden)]
    pub fn has_nltk_rules(&self) -> bool {
        self.dialect.quotes_terminals() && self.statistics.counts.rules_beyond_nltk == 0
    }

    /// Nothing in it is beyond NLTK, so it must mean what it means there.
    pub(super) fn could_be_nltk(&self) -> bool {
        let counts = self.statistics.counts;
        let is_name = |text: &str| crate::chars::name_len(text) == text.len();
        let has_only_names = || {
            self.all_nodes().iter().all(|node| match node.kind {
                NodeKind::Symbol {
                    word,
                    spelling: Spelling::Bare,
                    ..
                } => is_name(self.names.text(word)),
                _ => true,
            })
        };
        let has_only_rules =
            counts.stray_lines + counts.frame_lines == 0 && self.first_error().is_none();
        let is_one_a_line = || {
            self.rules()
                .iter()
                .all(|rule| rule.span.start == rule.head_span.start)
                && counts.joined_lines == 0
        };
        self.has_nltk_rules() && has_only_rules && is_one_a_line() && has_only_names()
    }

    /// More is asked of a file that seemed to be none at first.
    pub(super) fn is_surely_grammar(&self) -> bool {
        self.statistics.counts.real_arrows > 0
            || self.has_grammar_extension()
            || self.is_connected()
            || self.is_exercise()
            || self.has_choices_of_terminals()
            || (self.dialect.has_strict_ebnf() && self.heads_are_used())
    }

    fn has_grammar_extension(&self) -> bool {
        matches!(
            self.hints.extension.as_deref(),
            Some("bnf" | "ebnf" | "abnf" | "gbnf")
        )
    }

    /// `x = "a" | "b";`, or ABNF's character codes: no file of settings has those.
    fn has_choices_of_terminals(&self) -> bool {
        let has_choice = self.all_alternatives().len() > self.rules().len() || self.has_ebnf();
        let has_terminals =
            self.statistics.counts.quoted_terminals > 0 || self.first_class().is_some();
        let is_marked = self.dialect.terminator.is_some() || self.dialect.standard.is_some();
        has_choice
            && has_terminals
            && is_marked
            && self.statistics.counts.stray_lines + self.statistics.counts.frame_lines == 0
            && self.problems().iter().all(|it| !it.kind.is_doubt())
    }

    /// By head: the names in its bodies.
    fn uses(&self) -> FxHashMap<Name, Vec<Name>> {
        let mut uses: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for rule in self.rules() {
            let nodes = self.alternatives(rule).iter().flat_map(|it| self.nodes(it));
            uses.entry(rule.head)
                .or_default()
                .extend(nodes.filter_map(|node| {
                    match node.kind {
                        NodeKind::Symbol {
                            word,
                            spelling: Spelling::Bare | Spelling::Bracketed,
                            ..
                        } => Some(
                            unbracketed(self.names.text(word))
                                .and_then(|it| self.names.find(it))
                                .unwrap_or(word),
                        ),
                        _ => None,
                    }
                }));
        }
        uses
    }

    /// A third of the heads stand in some body; in a file of settings, next to none do.
    fn heads_are_used(&self) -> bool {
        let uses = self.uses();
        let used: FxHashSet<_> = uses
            .values()
            .flatten()
            .filter(|it| uses.contains_key(it))
            .collect();
        3 * used.len() >= uses.len()
    }

    /// Some body has no head in it. In a list of sentences, each has the first word of another.
    fn has_base_case(&self) -> bool {
        let heads: FxHashSet<_> = self.rules().iter().map(|it| it.head).collect();
        let is_head =
            |it: &Node| matches!(it.kind, NodeKind::Symbol { word, .. } if heads.contains(&word));
        let mut bodies = self.all_alternatives().iter().map(|it| self.nodes(it));
        self.dialect.glues_symbols() || bodies.any(|it| !it.iter().any(is_head))
    }

    /// Lines such as `S a S b`: one of them is recursive, and all but one have a few letters and no word.
    fn is_exercise(&self) -> bool {
        const MOST_RULES: usize = 20;
        const MOST_SYMBOLS: usize = 6;
        let is_letter = |node: &Node| {
            matches!(node.kind, NodeKind::Symbol { word, .. } if {
                let name = self.names.text(word);
                name.chars().nth(1).is_none() || epsilon_use(name) != EpsilonUse::Never
            })
        };
        let is_terse = |rule: &&Rule| {
            let mut bodies = self.alternatives(rule).iter().map(|it| self.nodes(it));
            is_compact_name(self.names.text(rule.head))
                && bodies.all(|it| it.len() <= MOST_SYMBOLS && it.iter().all(is_letter))
        };
        let terse = self
            .rules()
            .iter()
            .take(MOST_RULES)
            .filter(is_terse)
            .count();
        match &self.dialect.arrows {
            Arrows::Absent => {
                terse >= 3
                    && terse + 1 >= self.rules().len()
                    && self.uses().iter().any(|(head, names)| names.contains(head))
            }
            // With a mark for an arrow, two such lines are enough.
            Arrows::Only(arrow) => {
                &**arrow == ">"
                    && terse >= 2
                    && terse == self.rules().len()
                    && self.heads_are_used()
            }
            Arrows::Usual | Arrows::Weak => false,
        }
    }

    /// Nearly every head is used by another. Without a telling arrow, nothing less sets rules apart from prose or commands.
    fn is_connected(&self) -> bool {
        let uses = self.uses();
        let by_others = uses
            .iter()
            .flat_map(|(head, names)| names.iter().filter(move |&name| name != head));
        let used: FxHashSet<_> = by_others.filter(|it| uses.contains_key(it)).collect();
        let is_recursive = || uses.iter().any(|(head, names)| names.contains(head));
        5 * (used.len() + 1) >= 4 * uses.len()
            && (used.len() > 1 || is_recursive())
            && (uses.len() > 1 || self.dialect.arrows != Arrows::Absent)
    }
}
