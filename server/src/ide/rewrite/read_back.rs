//! The last guard: the new text must read as the grammar that was computed.
//! Where detection would now go another way, a `# cfg:` line pins the old reading.

use grammar_analysis::{Grammar, Nonterminal, Symbol};
use grammar_syntax::{Key, Notation, Tree};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Refusal, Rewritten, Target};
use crate::files::MAX_FILE_BYTES;
use crate::ide::edit::{self, Edit};
use crate::ide::model::Model;

pub(super) fn confirm(target: &Target<'_>, edits: Vec<Edit>) -> Result<Rewritten, Refusal> {
    let tree = &target.snapshot.tree;
    // A pin can stand in for `--notation`, unless the file states another.
    let forced = tree
        .forced_notation()
        .filter(|_| tree.settings_of(Key::Notation).next().is_some());
    let mut pins: Vec<String> = Vec::new();
    let mut edits = edits;
    loop {
        let text = edit::apply(target.source, &edits);
        admit_length(text.len())?;
        let read = Read::of(target, &text, forced);
        if read.is_the_target() && read.keeps_comments() {
            return Ok(Rewritten { edits, text });
        }
        let pin = read.pin().filter(|pin| !pins.contains(pin));
        let pin = pin.ok_or(
            "the result cannot be written in this file's notation so that it reads back the same",
        )?;
        let line = Edit::first_line(target.snapshot, &pin);
        match edits
            .first_mut()
            .filter(|first| first.span.start == line.span.start)
        {
            Some(first) => first.text.insert_str(0, &line.text),
            None => edits.insert(0, line),
        }
        pins.push(pin);
    }
}

pub(super) fn admit_length(bytes: usize) -> Result<(), Refusal> {
    if bytes <= MAX_FILE_BYTES {
        return Ok(());
    }
    let (needed, limit) = (bytes >> 20, MAX_FILE_BYTES >> 20);
    Err(format!(
        "the result would take over {needed} MiB, and a file may have {limit}"
    ))
}

struct Read<'a> {
    target: &'a Target<'a>,
    text: &'a str,
    tree: Tree,
    model: Model,
    grammar: Grammar,
    /// The target's symbol for each symbol that was read.
    nonterminals: Vec<Option<Symbol>>,
    terminals: Vec<Option<Symbol>>,
}

impl<'a> Read<'a> {
    fn of(target: &'a Target<'a>, text: &'a str, forced: Option<Notation>) -> Self {
        let tree = Tree::parse(text, forced);
        let (model, grammar) = Model::lower(&tree);
        let mut read = Self {
            target,
            text,
            tree,
            model,
            grammar,
            nonterminals: Vec::new(),
            terminals: Vec::new(),
        };
        let old = target.snapshot;
        for terminal in read.grammar.terminals() {
            let word = read
                .name(terminal.into())
                .and_then(|name| old.tree.words().find(name));
            read.terminals.push(
                word.and_then(|word| old.model.terminal_of(word))
                    .map(Symbol::from),
            );
        }
        let names = target
            .grammar
            .nonterminals()
            .filter_map(|it| Some((target.name(it)?, it)));
        let named: FxHashMap<&str, Nonterminal> = names.collect();
        for nonterminal in read.grammar.nonterminals() {
            let same = match read.model.construct(nonterminal) {
                Some(construct) => {
                    let choices = construct
                        .choices
                        .iter()
                        .map(|choice| choice.iter().map(|&it| read.translate(it)).collect());
                    let helper = choices
                        .collect::<Option<_>>()
                        .and_then(|choices| old.model.helper_for(construct.shape, choices));
                    helper.filter(|&helper| target.name(helper).is_none())
                }
                None => read
                    .name(nonterminal.into())
                    .and_then(|name| named.get(name).copied()),
            };
            read.nonterminals.push(same.map(Symbol::from));
        }
        read
    }

    fn name(&self, symbol: Symbol) -> Option<&str> {
        self.model
            .word(symbol)
            .map(|word| self.tree.words().name(word))
    }

    fn translate(&self, symbol: Symbol) -> Option<Symbol> {
        match symbol {
            Symbol::Nonterminal(nonterminal) => *self.nonterminals.get(nonterminal.index())?,
            Symbol::Terminal(terminal) => self.terminals[terminal.index()],
        }
    }

    /// Translation is one to one, so equal counts and inclusion mean equal sets.
    fn is_the_target(&self) -> bool {
        let wanted = self
            .target
            .grammar
            .productions()
            .filter(|it| self.target.is_live(it.head));
        let wanted: FxHashSet<(Symbol, &[Symbol])> =
            wanted.map(|it| (it.head.into(), it.body)).collect();
        let mut body = Vec::new();
        let mut is_wanted = |read: grammar_analysis::Production<'_>| {
            body.clear();
            body.extend(read.body.iter().map_while(|&symbol| self.translate(symbol)));
            body.len() == read.body.len()
                && self
                    .translate(read.head.into())
                    .is_some_and(|head| wanted.contains(&(head, &body[..])))
        };
        self.model.is_grammar
            && self.tree.first_error().is_none()
            && self.has_the_start()
            && self.grammar.production_count() == wanted.len()
            && self.grammar.productions().all(&mut is_wanted)
    }

    fn has_the_start(&self) -> bool {
        self.translate(self.grammar.start().into()) == Some(self.target.grammar.start().into())
    }

    fn keeps_comments(&self) -> bool {
        let mut left: FxHashMap<&str, usize> = FxHashMap::default();
        for comment in self.tree.comments() {
            *left
                .entry(self.text[comment.range()].trim_end())
                .or_default() += 1;
        }
        let old = self.target.snapshot;
        let start_line = old.start_setting().map(|setting| setting.line);
        let mut comments = old
            .tree
            .comments()
            .iter()
            .filter(|&&comment| Some(comment) != start_line);
        comments.all(|comment| {
            let count = left
                .get_mut(self.target.source[comment.range()].trim_end())
                .filter(|count| **count > 0);
            count.map(|count| *count -= 1).is_some()
        })
    }

    /// A line that undoes the first way in which the reading has changed.
    fn pin(&self) -> Option<String> {
        let (old, new) = (self.target.snapshot.tree.reading(), self.tree.reading());
        let flag = |on| if on { "yes" } else { "no" };
        let setting = if old.notation != new.notation || !self.model.is_grammar {
            format!("notation={}", old.notation)
        } else if old.terminator != new.terminator {
            format!(
                "terminator={}",
                old.terminator.map_or("none".into(), String::from)
            )
        } else if old.ebnf != new.ebnf {
            format!("ebnf={}", flag(old.ebnf))
        } else if old.escapes != new.escapes {
            format!("escapes={}", flag(old.escapes))
        } else if let Some(names) = self.strangers(self.grammar.nonterminals().map(Symbol::from)) {
            format!("terminals={names}")
        } else if let Some(names) = self.strangers(self.grammar.terminals().map(Symbol::from)) {
            format!("nonterminals={names}")
        } else {
            let start = self.target.spell(self.target.grammar.start().into());
            return (!self.has_the_start()).then(|| self.target.style.start_line(&start));
        };
        Some(format!("# cfg: {setting}"))
    }

    /// The names that were read as one kind of symbol, and are none of that kind in the target.
    fn strangers(&self, symbols: impl Iterator<Item = Symbol>) -> Option<String> {
        let names = symbols
            .filter(|&symbol| self.translate(symbol).is_none())
            .filter_map(|symbol| self.name(symbol));
        let names: Vec<_> = names
            .filter(|name| self.target.snapshot.symbol_named(name).is_some())
            .collect();
        (!names.is_empty()).then(|| names.join(","))
    }
}
