//! The rules of a `.lark` file as a grammar. Each use of a template becomes a rule.

use std::collections::VecDeque;

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::Notation;
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::parse::parse;
use super::{Alternatives, File, Item, Pattern, Rule};
use crate::document::model::Shape;
use crate::exchange::code::visible;
use crate::exchange::ebnf::{Choices, EbnfBuilder};
use crate::exchange::remarks::{Dropped, UNDEFINED_RULES, UNDEFINED_TOKENS, about};
use crate::exchange::rename::identifier;
use crate::exchange::{Imported, Unreadable};

/// A template can use itself with ever longer arguments.
const MAX_INSTANCES: usize = 5_000;
/// A longer run of optional copies is a chain of rules, not of brackets.
const MAX_NESTED_OPTIONS: usize = 8;
/// A wider range of characters stays one terminal.
const MAX_RANGE: usize = 100;
const MAX_NAME_BYTES: usize = 60;

pub fn import(text: &str) -> Result<Imported, Unreadable> {
    let mut dropped = Dropped::default();
    let file = parse(text, &mut dropped)?;
    let mut import = Import::new(&file);
    let plain = file
        .rules
        .iter()
        .filter(|(_, rule)| rule.parameters.is_empty());
    let names = plain.clone().map(|(&name, _)| name);
    let start = names
        .min_by_key(|&name| name != "start")
        .ok_or_else(|| Unreadable::new("it has no rule"))?;
    for (name, rule) in plain {
        let head = import.builder.named.nonterminal(name, name);
        import.pending.push_back(Instance {
            head,
            rule,
            arguments: Vec::new(),
        });
    }
    while let Some(instance) = import.pending.pop_front() {
        let added = import.rule(&instance);
        added.map_err(|error| error.at(text, import.offset))?;
    }

    let first = format!("there is no rule `start`, so the first, `{start}`, is the start symbol");
    let remarks = [
        dropped.remark(),
        (start != "start").then_some(first),
        about(
            "each of these became one terminal, which matches no other",
            &import.opaque,
        ),
        about(
            "these rules stand in other files, whose alternatives are missing",
            &file.imported_rules,
        ),
        about(UNDEFINED_RULES, &import.undefined_rules),
        about(UNDEFINED_TOKENS, &import.undefined_tokens),
    ];
    let start = import.builder.named.nonterminal(start, start);
    Ok(Imported {
        grammar: import.builder.finish(start),
        notation: Notation::Quoted,
        remarks: remarks.into_iter().flatten().collect(),
    })
}

/// A rule, or a template with its arguments.
struct Instance<'a> {
    head: Nonterminal,
    rule: &'a Rule<'a>,
    arguments: Vec<Argument<'a>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Argument<'a> {
    Symbols(Choices),
    Template(&'a str),
}

impl<'a> Instance<'a> {
    fn argument(&self, name: &str) -> Option<&Argument<'a>> {
        self.arguments
            .get(self.rule.parameters.iter().position(|it| *it == name)?)
    }
}

struct Import<'a> {
    file: &'a File<'a>,
    builder: EbnfBuilder,
    /// The first token that is just this pattern.
    token_of: FxHashMap<&'a Pattern<'a>, &'a str>,
    pending: VecDeque<Instance<'a>>,
    instances: FxHashMap<(&'a str, Vec<Argument<'a>>), Nonterminal>,
    /// By stem: how many fresh names were tried.
    attempts: FxHashMap<String, usize>,
    fresh_names: FxHashSet<String>,
    opaque: IndexSet<String>,
    undefined_rules: IndexSet<&'a str>,
    undefined_tokens: IndexSet<&'a str>,
    /// Where a refusal points.
    offset: usize,
}

impl<'a> Import<'a> {
    fn new(file: &'a File<'a>) -> Self {
        let patterns = file.tokens.iter().rev();
        Self {
            file,
            builder: EbnfBuilder::default(),
            token_of: patterns
                .filter_map(|(&name, it)| Some((it.as_ref()?, name)))
                .collect(),
            pending: VecDeque::new(),
            instances: FxHashMap::default(),
            attempts: FxHashMap::default(),
            fresh_names: FxHashSet::default(),
            opaque: IndexSet::new(),
            undefined_rules: IndexSet::new(),
            undefined_tokens: IndexSet::new(),
            offset: 0,
        }
    }

    fn rule(&mut self, instance: &Instance<'a>) -> Result<(), Unreadable> {
        self.offset = instance.rule.offset;
        let choices = self.choices(&instance.rule.alternatives, instance)?;
        self.builder.rule(instance.head, choices)
    }

    fn choices(
        &mut self,
        alternatives: &'a Alternatives<'a>,
        within: &Instance<'a>,
    ) -> Result<Choices, Unreadable> {
        let mut choices = Vec::new();
        for alternative in alternatives {
            let mut items = Vec::new();
            for (offset, item) in alternative {
                self.offset = *offset;
                items.push(self.item(item, within)?);
            }
            choices.extend(self.builder.sequence(items)?);
        }
        Ok(choices)
    }

    fn item(&mut self, item: &'a Item<'a>, within: &Instance<'a>) -> Result<Choices, Unreadable> {
        Ok(vec![match item {
            Item::Rule(name) => {
                return match self.named(name, within) {
                    Argument::Symbols(choices) => Ok(choices),
                    Argument::Template(name) => Err(Unreadable::new(format!(
                        "the template `{name}` needs arguments"
                    ))),
                };
            }
            Item::Token(name) => vec![self.token(name)],
            Item::Pattern(pattern) => return Ok(self.pattern(pattern)),
            Item::Template(name, arguments) => vec![self.instance(name, arguments, within)?.into()],
            Item::Group(inside) => return self.choices(inside, within),
            Item::Repeat(shape, inside) => {
                let choices = self.item(inside, within)?;
                self.builder.construct(*shape, choices)?
            }
            Item::Count(least, most, inside) => {
                let choices = self.item(inside, within)?;
                self.count(*least, *most, choices, within.head)?
            }
        }])
    }

    fn named(&mut self, name: &'a str, within: &Instance<'a>) -> Argument<'a> {
        if let Some(argument) = within.argument(name) {
            return argument.clone();
        }
        match self.file.rules.get(name) {
            Some(rule) if !rule.parameters.is_empty() => return Argument::Template(name),
            None if !self.file.imported_rules.contains(name) => {
                self.undefined_rules.insert(name);
            }
            _ => {}
        }
        Argument::Symbols(vec![vec![
            self.builder.named.nonterminal(name, name).into(),
        ]])
    }

    /// `x~1..3` is `x ( x x? )?`, in which each number of copies has one tree.
    fn count(
        &mut self,
        least: usize,
        most: usize,
        choices: Choices,
        head: Nonterminal,
    ) -> Result<Vec<Symbol>, Unreadable> {
        let once = self.builder.construct(Shape::Group, choices)?;
        if once.is_empty() {
            return Ok(once);
        }
        self.builder.reserve(&once, most)?;
        let mut options = Vec::new();
        for copies in 0..most - least {
            if copies > 0 && copies % MAX_NESTED_OPTIONS == 0 {
                let stem = format!("{}_up_to_{copies}", self.builder.named.name(head.into()));
                let link = self.fresh(stem);
                self.builder.rule(link, vec![options])?;
                options = vec![link.into()];
            }
            options = self
                .builder
                .construct(Shape::Optional, vec![[&once[..], &options].concat()])?;
        }
        Ok([once.repeat(least), options].concat())
    }

    fn instance(
        &mut self,
        name: &'a str,
        items: &'a [Item<'a>],
        within: &Instance<'a>,
    ) -> Result<Nonterminal, Unreadable> {
        let Argument::Template(name) = self.named(name, within) else {
            return Err(Unreadable::new(format!(
                "this file defines no template `{name}`"
            )));
        };
        let rule = &self.file.rules[name];
        if rule.parameters.len() != items.len() {
            let wanted = crate::wording::counted(rule.parameters.len(), "argument");
            return Err(Unreadable::new(format!(
                "the template `{name}` takes {wanted}, not {}",
                items.len()
            )));
        }
        let arguments = items.iter().map(|item| match item {
            Item::Rule(name) => Ok(self.named(name, within)),
            _ => self.item(item, within).map(Argument::Symbols),
        });
        let key = (name, arguments.collect::<Result<Vec<_>, _>>()?);
        if let Some(&known) = self.instances.get(&key) {
            return Ok(known);
        } else if self.instances.len() == MAX_INSTANCES {
            return Err(Unreadable::new(format!(
                "the templates have more than {MAX_INSTANCES} instances, and may have no end"
            )));
        }
        let words = key.1.iter().map(|argument| match argument {
            Argument::Symbols(choices) => self.builder.named.name(choices[0][0]),
            Argument::Template(name) => name,
        });
        let words = [name]
            .into_iter()
            .chain(words)
            .collect::<Vec<_>>()
            .join(" ");
        let mut stem = identifier(&words, |c| c.is_ascii_alphanumeric() || c == '_', name);
        stem.truncate(MAX_NAME_BYTES);
        let head = self.fresh(stem);
        self.pending.push_back(Instance {
            head,
            rule,
            arguments: key.1.clone(),
        });
        self.instances.insert(key, head);
        Ok(head)
    }

    fn fresh(&mut self, stem: String) -> Nonterminal {
        let attempt = self.attempts.entry(stem.clone()).or_insert(1);
        let mut name = stem.clone();
        while self.file.rules.contains_key(name.as_str()) || !self.fresh_names.insert(name.clone())
        {
            *attempt += 1;
            name = format!("{stem}_{attempt}");
        }
        // The key is no name, so it cannot be that of a rule that is only used.
        self.builder.named.nonterminal(&format!(" {name}"), &name)
    }

    /// A token that is one string is named by it, unless that cannot be typed in a word.
    fn token(&mut self, name: &'a str) -> Symbol {
        let (key, name) = match self.file.tokens.get(name) {
            Some(Some(pattern)) => (
                self.token_of[pattern],
                match pattern {
                    Pattern::Literal { text, .. }
                        if !text.contains(|c: char| c.is_whitespace() || c.is_control()) =>
                    {
                        text.as_str()
                    }
                    _ => self.token_of[pattern],
                },
            ),
            Some(None) => (name, name),
            None => {
                self.undefined_tokens.insert(name);
                (name, name)
            }
        };
        self.builder.named.terminal(key, name)
    }

    fn pattern(&mut self, pattern: &Pattern<'a>) -> Choices {
        if let Some(&token) = self.token_of.get(pattern) {
            return vec![vec![self.token(token)]];
        }
        let name = match *pattern {
            Pattern::Literal { ref text, .. } => visible(text),
            Pattern::Range(first, last) if (first..=last).nth(MAX_RANGE).is_none() => {
                let literal = |it: char| Pattern::Literal {
                    text: it.into(),
                    ignores_case: false,
                };
                return (first..=last)
                    .flat_map(|it| self.pattern(&literal(it)))
                    .collect();
            }
            Pattern::Range(first, last) => visible(&format!("{first}..{last}")),
            Pattern::Regex(written) => visible(written),
        };
        if !matches!(pattern, Pattern::Literal { .. }) {
            self.opaque.insert(name.clone());
        }
        vec![vec![
            self.builder.named.terminal(&format!("{pattern:?}"), &name),
        ]]
    }
}
