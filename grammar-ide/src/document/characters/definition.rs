//! What each written terminal is made of.

use grammar_analysis::{Symbol, Terminal};
use grammar_syntax::characters::{CharSet, Meaning, Pattern};
use rustc_hash::FxHashMap;

use super::pattern::{Piece, Rules};
use crate::document::Snapshot;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Definition {
    /// A token that no class can match, since it is not one character.
    Token(Box<str>),
    Opaque(Box<str>),
    Characters(Rules),
}

impl Snapshot {
    /// What each terminal stands for.
    pub fn meanings(&self) -> Vec<Meaning> {
        let doubled = doubled_backslashes(self);
        let meaning = |terminal| match (self.written_name(terminal), doubled.get(&terminal)) {
            (None, _) | (_, Some([true, true])) => Meaning::Opaque,
            (Some(name), Some([false, true])) => Meaning::Pattern(Pattern::literal(name)),
            (Some(name), _) => Meaning::of(name, self.is_class(terminal), self.tree.dialect()),
        };
        self.grammar().terminals().map(meaning).collect()
    }
}

impl Definition {
    /// One for each terminal. With `as_text`, a token stands for its characters.
    pub(super) fn all(snapshot: &Snapshot, as_text: bool) -> Vec<Self> {
        let define = |(terminal, meaning)| {
            let Some(name) = snapshot.written_name(terminal) else {
                return Self::opaque(snapshot, terminal);
            };
            let rules = match meaning {
                Meaning::Token if !as_text && name.chars().count() != 1 => {
                    return Self::Token(name.into());
                }
                Meaning::Token => Rules::of(&Pattern::literal(name)),
                Meaning::Pattern(pattern) => Rules::of(&pattern),
                Meaning::Opaque => None,
            };
            rules.map_or_else(|| Self::opaque(snapshot, terminal), Self::Characters)
        };
        let terminals = snapshot.grammar().terminals();
        terminals.zip(snapshot.meanings()).map(define).collect()
    }

    pub(super) fn opaque(snapshot: &Snapshot, terminal: Terminal) -> Self {
        Self::Opaque(snapshot.name(terminal).into())
    }

    pub(super) fn sets(&self) -> impl Iterator<Item = &CharSet> + Clone {
        let rules = match self {
            Self::Characters(rules) => Some(rules),
            Self::Token(_) | Self::Opaque(_) => None,
        };
        rules.into_iter().flat_map(Rules::sets)
    }

    /// Its set, if it always matches one character.
    pub(super) fn single_set(&self) -> Option<&CharSet> {
        match self {
            Self::Characters(Rules { body, .. }) => match &body[..] {
                [Piece::Set(set)] => Some(set),
                _ => None,
            },
            Self::Token(_) | Self::Opaque(_) => None,
        }
    }
}

/// Where quotes have escapes, `"\n"` and `"\\n"` get one name, though only the first is a line end.
/// For each terminal with such a name: whether it is written the first way, and the second.
fn doubled_backslashes(snapshot: &Snapshot) -> FxHashMap<Terminal, [bool; 2]> {
    let (dialect, mut found) = (
        snapshot.tree.dialect(),
        FxHashMap::<_, [bool; 2]>::default(),
    );
    if !(dialect.words_are_text && dialect.escapes && dialect.standard.is_none()) {
        return found;
    }
    for (node, symbol) in (snapshot.tree.all_nodes().iter()).zip(snapshot.model.node_symbols()) {
        let Some(Symbol::Terminal(terminal)) = *symbol else {
            continue;
        };
        let written = snapshot.slice(node.span);
        let controls = written.match_indices(['n', 'r', 't']);
        for (at, _) in controls.filter(|_| !snapshot.is_class(terminal)) {
            let backslashes = at - written[..at].trim_end_matches('\\').len();
            if backslashes > 0 {
                found.entry(terminal).or_default()[usize::from(backslashes > 1)] = true;
            }
        }
    }
    found
}
