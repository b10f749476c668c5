//! Tree to grammar.

use grammar_analysis::{
    Grammar, GrammarBuilder, Nonterminal, Origin, ProductionId, Symbol, Terminal,
};
use grammar_syntax::{Key, Name, Node, NodeKind, Role, Roles, Span, Spelling, Tree};

use super::journal::Journal;
use super::moves::{LAST, Moves};
use super::{Identity, Model, NonterminalInfo, TerminalInfo};

pub(super) struct Lowering<'a> {
    pub(super) model: &'a mut Model,
    builder: &'a mut GrammarBuilder,
    pub(super) journal: Option<Journal>,
    unreadable: Option<Terminal>,
    /// The text of the difference that is being lowered.
    pub(super) difference_name: Option<Name>,
    /// By spelling and name, once seen: the symbol, unless it can also be ε. Empty with a journal.
    resolved: [Vec<Option<Symbol>>; 4],
}

impl Model {
    pub fn lower(tree: &Tree) -> (Self, Grammar) {
        let mut model = Self::blank(tree);
        let mut builder = GrammarBuilder::with_capacity(tree.all_alternatives().len());
        let mut lowering = Lowering {
            model: &mut model,
            builder: &mut builder,
            journal: None,
            unreadable: None,
            difference_name: None,
            resolved: std::array::from_fn(|_| vec![None; tree.names().count()]),
        };
        lowering.rules(tree);
        lowering.unread_lines(tree);
        let start = lowering.start(tree);
        (model, builder.finish(start))
    }

    pub(super) fn blank(tree: &Tree) -> Self {
        let alternatives = tree.all_alternatives().len();
        Self {
            roles: Roles::of(tree),
            is_grammar: tree.is_grammar(),
            nonterminals: Vec::new(),
            terminals: Vec::new(),
            nonterminal_of: vec![None; tree.names().count()],
            terminal_of: vec![None; tree.names().count()],
            constructs: Vec::new(),
            helper_of: Default::default(),
            node_symbols: Vec::with_capacity(tree.all_nodes().len()),
            rule_heads: Vec::with_capacity(tree.rules().len()),
            alternative_productions: Vec::with_capacity(alternatives),
            production_sources: Vec::with_capacity(alternatives),
            rule_moves: Moves::default(),
            alternative_moves: Moves::default(),
            byte_moves: Moves::default(),
        }
    }
}

impl<'a> Lowering<'a> {
    /// One that keeps a journal, and may go on with a model that has symbols already.
    pub(super) fn journaling(
        model: &'a mut Model,
        builder: &'a mut GrammarBuilder,
        unreadable: Option<Terminal>,
    ) -> Self {
        Self {
            model,
            builder,
            journal: Some(Journal::default()),
            unreadable,
            difference_name: None,
            resolved: Default::default(),
        }
    }

    /// The terminal that stands for the body of a broken rule, and the journal.
    pub(super) fn finish(self) -> (Option<Terminal>, Journal) {
        (self.unreadable, self.journal.unwrap_or_default())
    }

    pub(super) fn rules(&mut self, tree: &Tree) {
        let mut body = Vec::new();
        for (index, rule) in tree.rules().iter().enumerate() {
            let head = self.named(rule.head, rule.head_span);
            self.model.nonterminals[head.index()]
                .first_rule
                .get_or_insert(index as u32);
            self.model.rule_heads.push(head);
            for alternative in tree.alternatives(rule) {
                let nodes = tree.nodes(alternative);
                body.clear();
                if tree.is_plain(alternative) {
                    body.extend(nodes.iter().filter_map(|node| self.symbol(node)));
                } else {
                    body = self.ebnf_body(tree, nodes);
                }
                let production = if rule.broken {
                    self.broken(head, &body, rule.span)
                } else {
                    self.add(head, &body)
                };
                self.model.alternative_productions.push(production);
                if let Some(journal) = &mut self.journal {
                    journal.turn_to(self.model.alternative_productions.len() as u32);
                }
            }
        }
    }

    /// A line that starts with a nonterminal counts as a broken rule of it, though it has no arrow yet.
    pub(super) fn unread_lines(&mut self, tree: &Tree) {
        if let Some(journal) = &mut self.journal {
            journal.turn_to(LAST);
        }
        for line in tree.unread_names().chunk_by(|_, next| !next.is_head) {
            let Some(head) = self.model.nonterminal_of(line[0].word) else {
                continue;
            };
            let mentioned = line[1..]
                .iter()
                .filter_map(|it| self.model.nonterminal_of(it.word));
            let mentioned: Vec<_> = mentioned.map(Symbol::from).collect();
            let known = self.model.production_sources.len();
            self.broken(head, &mentioned, line[0].span);
            if self.journal.is_some() {
                continue;
            }
            // The line has no alternative, so the one where its head first appears stands in.
            let first = self.model.first_span(head).start;
            let source = tree
                .all_alternatives()
                .partition_point(|it| it.span.end < first);
            self.model.production_sources[known..].fill(source as u32);
        }
    }

    /// A broken rule derives something unknown and reaches what it mentions, so
    /// that typing it raises no warnings elsewhere.
    fn broken(&mut self, head: Nonterminal, mentioned: &[Symbol], span: Span) -> ProductionId {
        let unreadable = match self.unreadable {
            Some(terminal) => terminal,
            None => self.new_terminal(None, span),
        };
        self.unreadable = Some(unreadable);
        let production = self.add(head, &[unreadable.into()]);
        for &symbol in mentioned {
            self.add(head, &[unreadable.into(), symbol]);
        }
        production
    }

    /// The caller's choice comes first. Of several settings the last wins, as in NLTK.
    pub(super) fn start(&mut self, tree: &Tree) -> Nonterminal {
        if let Some(name) = &tree.hints().start {
            let chosen = self.chosen_start(tree, name);
            return chosen
                .unwrap_or_else(|| self.new_nonterminal(Identity::Absent, Span::default()));
        }
        let setting = tree.settings_of(Key::Start).next_back();
        let known = match setting {
            Some(setting) => tree
                .names()
                .find_name(setting.name(tree.notation()))
                .and_then(|name| self.model.nonterminal_of(name)),
            None => {
                let fixed = tree
                    .dialect()
                    .fixed_start()
                    .and_then(|it| self.model.nonterminal_of(tree.names().find(it)?));
                let by_project = tree
                    .defaults_of(Key::Start)
                    .filter_map(|name| self.chosen_start(tree, name))
                    .find(|start| self.model.rule_heads.contains(start));
                fixed
                    .or(by_project)
                    .or(self.model.rule_heads.first().copied())
            }
        };
        let span = setting
            .map(|setting| setting.value_span)
            .unwrap_or_default();
        known.unwrap_or_else(|| self.new_nonterminal(Identity::Absent, span))
    }

    /// The name may have its angle brackets, and in ABNF any case.
    fn chosen_start(&self, tree: &Tree, name: &str) -> Option<Nonterminal> {
        let find = |name| self.model.nonterminal_of(tree.names().find_name(name)?);
        let in_any_case = || {
            let mut heads = tree.rules().iter().map(|rule| rule.head);
            let head = heads.find(|&head| tree.names().text(head).eq_ignore_ascii_case(name))?;
            let is_abnf = tree.dialect().standard == Some(grammar_syntax::Standard::Abnf);
            self.model.nonterminal_of(head).filter(|_| is_abnf)
        };
        let inside = || find(grammar_syntax::unbracketed(name)?);
        find(name).or_else(inside).or_else(in_any_case)
    }

    /// Records the symbol of the next node.
    #[inline(always)]
    pub(super) fn symbol(&mut self, node: &Node) -> Option<Symbol> {
        let known = match node.kind {
            NodeKind::Symbol {
                word: name,
                spelling,
                ..
            } => (self.resolved[spelling as usize].get(name.index())).and_then(|&it| it),
            _ => None,
        };
        let symbol = known.or_else(|| self.resolve(node));
        self.model.node_symbols.push(symbol);
        symbol
    }

    #[cold]
    fn resolve(&mut self, node: &Node) -> Option<Symbol> {
        let NodeKind::Symbol {
            word: name,
            spelling,
            ..
        } = node.kind
        else {
            return None;
        };
        let role = |kind| self.model.roles.of_node(kind).map(|(_, role)| role);
        let if_alone = role(NodeKind::Symbol {
            word: name,
            spelling,
            alone: true,
        });
        let symbol = match role(node.kind)? {
            Role::Nonterminal => self.named(name, node.span).into(),
            Role::Terminal => {
                let terminal = self.terminal(name, node.span);
                self.model.terminals[terminal.index()].is_class = spelling == Spelling::Class;
                terminal.into()
            }
            Role::Epsilon => return None,
        };
        if if_alone != Some(Role::Epsilon) && self.journal.is_none() {
            self.resolved[spelling as usize][name.index()] = Some(symbol);
        }
        Some(symbol)
    }

    #[inline]
    pub(super) fn add(&mut self, head: Nonterminal, body: &[Symbol]) -> ProductionId {
        let production = self.builder.add(head, body);
        if production.index() == self.model.production_sources.len() {
            self.model
                .production_sources
                .push(self.model.alternative_productions.len() as u32);
        }
        if let Some(journal) = &mut self.journal {
            journal.production(production);
        }
        production
    }

    #[inline]
    fn named(&mut self, name: Name, span: Span) -> Nonterminal {
        let nonterminal = self.model.nonterminal_of(name).unwrap_or_else(|| {
            let nonterminal = self.new_nonterminal(Identity::Named(name), span);
            *self.model.nonterminal_of[name.index()].insert(nonterminal)
        });
        if let Some(journal) = &mut self.journal {
            journal.mention(nonterminal, span);
        }
        nonterminal
    }

    #[inline]
    fn terminal(&mut self, name: Name, span: Span) -> Terminal {
        let terminal = self.model.terminal_of(name).unwrap_or_else(|| {
            let terminal = self.new_terminal(Some(name), span);
            *self.model.terminal_of[name.index()].insert(terminal)
        });
        if let Some(journal) = &mut self.journal {
            journal.mention(terminal, span);
        }
        terminal
    }

    pub(super) fn opaque_difference(&mut self, name: Option<Name>, span: Span) -> Terminal {
        let terminal = match name {
            Some(name) => self.terminal(name, span),
            None => self.new_terminal(None, span),
        };
        let info = &mut self.model.terminals[terminal.index()];
        (info.is_class, info.is_difference) = (true, true);
        terminal
    }

    pub(super) fn new_nonterminal(&mut self, identity: Identity, first_span: Span) -> Nonterminal {
        self.model.nonterminals.push(NonterminalInfo {
            identity,
            first_rule: None,
            first_span,
        });
        self.builder.new_nonterminal(Origin::Given)
    }

    fn new_terminal(&mut self, name: Option<Name>, first_span: Span) -> Terminal {
        self.model.terminals.push(TerminalInfo {
            name,
            first_span,
            is_class: false,
            is_difference: false,
        });
        self.builder.new_terminal()
    }
}
