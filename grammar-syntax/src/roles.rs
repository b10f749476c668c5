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
    /// How many heads have each shape, and how many have a letter in lower case.
    head_shapes: [u32; 3],
    lower_case_heads: u32,
    /// Some name without a rule could be a lexer's token, which depends on all rules.
    may_have_tokens: bool,
}

#[derive(Clone, Copy, Debug)]
struct NameFacts {
    /// How many rules it is the head of.
    rules: u32,
    is_token: bool,
    is_empty: bool,
    bare: Role,
    bracketed: Role,
    is_bracketed_epsilon: bool,
    epsilon: EpsilonUse,
}

impl NameFacts {
    const BLANK: Self = Self {
        rules: 0,
        is_token: false,
        is_empty: false,
        bare: Role::Terminal,
        bracketed: Role::Nonterminal,
        is_bracketed_epsilon: false,
        epsilon: EpsilonUse::Never,
    };
}

impl Roles {
    /// Looks at all heads and settings.
    pub fn of(tree: &Tree) -> Self {
        let mut roles = Self {
            notation: tree.notation(),
            facts: vec![NameFacts::BLANK; tree.names().count()],
            head_shapes: [0; 3],
            lower_case_heads: 0,
            may_have_tokens: false,
        };
        for rule in tree.rules() {
            roles.count_rule(tree, rule.head, 1);
        }
        for name in tree.names().starting_at(0) {
            roles.judge(tree, name);
        }
        if tree.dialect().tokens {
            let found = tokens::of(tree, &roles);
            roles.may_have_tokens = found.is_some();
            for token in found.into_iter().flatten() {
                let facts = &mut roles.facts[token.index()];
                (facts.bare, facts.is_token) = (Role::Terminal, true);
            }
        }
        roles.apply_settings(tree);
        roles
    }

    /// Makes these the roles of `tree`, in which a reparse has replaced the rules of the excerpt
    /// `old` by those of `new`. Gives the known names that have another role now; None if one
    /// has become ε or ceased to be.
    #[doc(hidden)]
    pub fn update(&mut self, tree: &Tree, old: &Tree, new: &Tree) -> Option<Vec<Name>> {
        let (names, known) = (tree.names(), self.facts.len());
        let habits = |it: &Self| (it.head_shapes.map(|it| it > 0), it.lower_case_heads > 0);
        let earlier_habits = habits(self);
        self.facts.resize(names.count(), NameFacts::BLANK);
        let heads = (new.rules().iter().chain(old.rules())).map(|rule| rule.head);
        let mut earlier = Vec::from_iter(heads.clone().map(|it| (it, self.facts[it.index()])));
        for (excerpt, change) in [(new, 1), (old, -1)] {
            for rule in excerpt.rules() {
                self.count_rule(tree, rule.head, change);
            }
        }

        let bare_names = new.all_nodes().iter().filter_map(|node| match node.kind {
            NodeKind::Symbol {
                word,
                spelling: Spelling::Bare,
                ..
            } => Some(word),
            _ => None,
        });
        let could_be_token = |name: Name| {
            !self.is_head(name)
                && self.without_rule(names.text(name)) == Role::Nonterminal
                && tokens::could_be(names.text(name), tree, self)
        };
        let depends_on_all = habits(self) != earlier_habits
            || !role_settings(old).eq(role_settings(tree))
            || self.may_have_tokens
            || (tree.dialect().tokens && heads.clone().chain(bare_names).any(could_be_token));
        if depends_on_all {
            let before = std::mem::replace(self, Self::of(tree));
            earlier = names.starting_at(0).zip(before.facts).collect();
        } else {
            for name in heads.chain(names.starting_at(known)) {
                self.judge(tree, name);
            }
            self.apply_settings(tree);
        }

        let mut changed = Vec::new();
        for (name, before) in earlier.into_iter().filter(|it| it.0.index() < known) {
            let now = self.facts[name.index()];
            let as_epsilon = |it: NameFacts| (it.epsilon, it.is_bracketed_epsilon);
            if as_epsilon(before) != as_epsilon(now) {
                return None;
            }
            if (before.bare, before.bracketed) != (now.bare, now.bracketed) {
                changed.push(name);
            }
        }
        Some(changed)
    }

    /// `change` is 1 for a new rule of `head`, and -1 for one that is gone.
    #[inline]
    fn count_rule(&mut self, tree: &Tree, head: Name, change: i32) {
        let was_head = self.is_head(head);
        let count = |count: &mut u32| *count = count.wrapping_add_signed(change);
        count(&mut self.facts[head.index()].rules);
        if was_head == self.is_head(head) {
            return;
        }
        let text = tree.names().text(head);
        if self.notation == Notation::Spaced
            && let Some(shape) = shape(text)
        {
            count(&mut self.head_shapes[shape]);
        }
        if tree.dialect().tokens && text.contains(char::is_lowercase) {
            count(&mut self.lower_case_heads);
        }
    }

    /// Gives the name the role that it has unless it is a token or a setting names it.
    #[inline]
    fn judge(&mut self, tree: &Tree, name: Name) {
        let (text, is_head) = (tree.names().text(name), self.is_head(name));
        self.facts[name.index()] = NameFacts {
            rules: self.facts[name.index()].rules,
            is_empty: text.is_empty(),
            bare: if is_head && self.notation != Notation::Bnf {
                Role::Nonterminal
            } else {
                self.without_rule(text)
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
            ..NameFacts::BLANK
        };
    }

    fn apply_settings(&mut self, tree: &Tree) {
        let (names, notation) = (tree.names(), self.notation);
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
                .map(|name| &mut self.facts[name.index()])
                .filter(|facts| facts.rules == 0)
            {
                (facts.epsilon, facts.is_token) = (epsilon, false);
                facts.is_bracketed_epsilon = key == Key::Epsilon;
                if key != Key::Epsilon {
                    (facts.bare, facts.bracketed) = (bare, bare);
                }
            }
        }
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
        self.facts[name.index()].rules > 0
    }

    /// If false, [`Self::is_token`] holds of no name.
    #[doc(hidden)]
    pub fn may_have_tokens(&self) -> bool {
        self.may_have_tokens
    }

    pub(crate) fn has_lower_case_head(&self) -> bool {
        self.lower_case_heads > 0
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
            Notation::Spaced => shape(name).is_some_and(|shape| self.head_shapes[shape] > 0),
        };
        if is_nonterminal {
            Role::Nonterminal
        } else {
            Role::Terminal
        }
    }
}

fn role_settings(tree: &Tree) -> impl Iterator<Item = (Key, &str)> {
    let all = tree.settings().iter().map(|it| (it.key, &*it.value));
    all.filter(|it| matches!(it.0, Key::Terminals | Key::Nonterminals | Key::Epsilon))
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
        "\\e" | "\\L" | "%empty" | "<empty>" | "<epsilon>" => EpsilonUse::Alone,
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
