//! Whether a symbol is a terminal, a nonterminal or ε. That depends on the
//! whole file's heads and settings, so it is no part of the tree.

use crate::chars::{is_capital, primed_name_len};
use crate::{Key, Name, NodeKind, Notation, Spelling, Tree, is_compact_name, tokens};

/// What a symbol is in the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It has a rule, or should have one.
    Nonterminal,
    /// It stands for itself.
    Terminal,
    /// The empty word.
    Epsilon,
}

/// Some authors write this for ε; to others it is a terminal.
pub fn is_possible_epsilon(name: &str) -> bool {
    matches!(
        name,
        "$" | "#"
            | "~"
            | "?"
            | "&"
            | "."
            | "€"
            | "e"
            | "Λ"
            | "∈"
            | "∊"
            | "є"
            | "Є"
            | "^"
            | "empty"
            | "E"
            | "EMPTY"
            | "Empty"
    )
}

/// The role of each name of one tree.
#[derive(Clone, Debug)]
pub struct Roles {
    notation: Notation,
    /// By name.
    facts: Vec<NameFacts>,
    head_shapes: [bool; 3],
}

#[derive(Clone, Copy, Debug)]
struct NameFacts {
    is_head: bool,
    is_token: bool,
    is_empty: bool,
    bare: Role,
    bracketed: Role,
    is_bracketed_epsilon: bool,
    epsilon: EpsilonUse,
}

impl Roles {
    /// Looks at all heads and settings.
    pub fn of(tree: &Tree) -> Self {
        let (names, notation) = (tree.names(), tree.notation());
        let blank = NameFacts {
            is_head: false,
            is_token: false,
            is_empty: false,
            bare: Role::Terminal,
            bracketed: Role::Nonterminal,
            is_bracketed_epsilon: false,
            epsilon: EpsilonUse::Never,
        };
        let mut roles = Self {
            notation,
            facts: vec![blank; names.count()],
            head_shapes: [false; 3],
        };
        for rule in tree.rules() {
            let was_head = std::mem::replace(&mut roles.facts[rule.head.index()].is_head, true);
            if !was_head
                && notation == Notation::Spaced
                && let Some(shape) = shape(names.text(rule.head))
            {
                roles.head_shapes[shape] = true;
            }
        }
        for name in names.all() {
            let (text, is_head) = (names.text(name), roles.is_head(name));
            roles.facts[name.index()] = NameFacts {
                is_head,
                is_empty: text.is_empty(),
                bare: if is_head && notation != Notation::Bnf {
                    Role::Nonterminal
                } else {
                    roles.without_rule(text)
                },
                epsilon: if is_head || tree.dialect().standard.is_some() {
                    EpsilonUse::Never
                } else {
                    epsilon_use(text)
                },
                is_bracketed_epsilon: !is_head
                    && !tree.dialect().is_latex()
                    && ["empty", "epsilon", "eps", "ε"]
                        .iter()
                        .any(|it| it.eq_ignore_ascii_case(text)),
                ..blank
            };
        }
        if tree.dialect().tokens {
            for token in tokens::of(tree, &roles) {
                let facts = &mut roles.facts[token.index()];
                (facts.bare, facts.is_token) = (Role::Terminal, true);
            }
        }
        for (key, name) in tree.all_stated() {
            let (bare, epsilon) = match key {
                Key::Terminals => (Role::Terminal, EpsilonUse::Never),
                Key::Nonterminals if notation != Notation::Bnf => {
                    (Role::Nonterminal, EpsilonUse::Never)
                }
                Key::Epsilon => (Role::Terminal, EpsilonUse::Alone),
                _ => continue,
            };
            let name = names.find_name(name);
            if let Some(facts) = name
                .map(|name| &mut roles.facts[name.index()])
                .filter(|facts| !facts.is_head)
            {
                (facts.epsilon, facts.is_token) = (epsilon, false);
                facts.is_bracketed_epsilon = key == Key::Epsilon;
                if key != Key::Epsilon {
                    (facts.bare, facts.bracketed) = (bare, bare);
                }
            }
        }
        roles
    }

    /// None for EBNF's groups and operators.
    #[inline]
    pub fn of_node(&self, node: NodeKind) -> Option<(Name, Role)> {
        let NodeKind::Symbol {
            word: name,
            spelling,
            alone,
        } = node
        else {
            return None;
        };
        let facts = self.facts[name.index()];
        let is_epsilon =
            facts.epsilon == EpsilonUse::Anywhere || (alone && facts.epsilon == EpsilonUse::Alone);
        let role = match spelling {
            Spelling::Quoted if facts.is_empty => Role::Epsilon,
            Spelling::Quoted | Spelling::Class => Role::Terminal,
            Spelling::Bare if is_epsilon => Role::Epsilon,
            Spelling::Bare => facts.bare,
            Spelling::Bracketed if alone && facts.is_bracketed_epsilon => Role::Epsilon,
            Spelling::Bracketed => facts.bracketed,
        };
        Some((name, role))
    }

    /// Some rule has this head.
    pub fn is_head(&self, name: Name) -> bool {
        self.facts[name.index()].is_head
    }

    /// It has no rule, and is a terminal only because it looks like a lexer's token.
    pub fn is_token(&self, name: Name) -> bool {
        self.facts[name.index()].is_token
    }

    /// What a bare name is if it has no rule and no setting names it.
    pub fn without_rule(&self, name: &str) -> Role {
        let is_nonterminal = match self.notation {
            Notation::Bnf => false,
            Notation::Quoted => {
                name.starts_with(|c: char| c.is_alphanumeric() || c == '_' || c == '/')
                    || name.contains(char::is_alphanumeric)
            }
            Notation::Compact => is_compact_name(name),
            Notation::Spaced => shape(name).is_some_and(|shape| self.head_shapes[shape]),
        };
        if is_nonterminal {
            Role::Nonterminal
        } else {
            Role::Terminal
        }
    }
}

/// One capital, ALLCAPS or Capitalised, as an index.
fn shape(name: &str) -> Option<usize> {
    if !name.starts_with(is_capital) || primed_name_len(name) < name.len() {
        None
    } else if is_compact_name(name) {
        Some(0)
    } else {
        Some(1 + usize::from(name.contains(char::is_lowercase)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EpsilonUse {
    Never,
    /// As a whole alternative.
    Alone,
    Anywhere,
}

#[inline]
pub(crate) fn epsilon_use(name: &str) -> EpsilonUse {
    match name {
        _ if name.len() > "$\\varepsilon$".len() => EpsilonUse::Never,
        "ε" | "ϵ" | "ɛ" | "𝜀" | "𝜖" | "λ" | "\u{F065}" => EpsilonUse::Anywhere,
        "*empty*" | "*epsilon*" => EpsilonUse::Alone,
        "\\e" | "%empty" | "<empty>" | "<epsilon>" => EpsilonUse::Alone,
        "\\epsilon" | "\\varepsilon" | "\\lambda" => EpsilonUse::Alone,
        "$\\epsilon$" | "$\\varepsilon$" | "$\\lambda$" => EpsilonUse::Alone,
        _ if ["epsilon", "eps", "lambda"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(name)) =>
        {
            EpsilonUse::Alone
        }
        _ => EpsilonUse::Never,
    }
}
