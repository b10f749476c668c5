//! The rules of a `.g4` file, and of those that it names, as a grammar.

use grammar_analysis::Symbol;
use grammar_syntax::Notation;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::end_of_input::EndOfInput;
use super::parse::parse;
use super::{Alternatives, Element, File, Rule, Terminal, Token, walk};
use crate::exchange::code::visible;
use crate::exchange::ebnf::{Choices, EbnfBuilder};
use crate::exchange::remarks::{Dropped, UNDEFINED_RULES, UNDEFINED_TOKENS, about};
use crate::exchange::{Beside, Imported, Unreadable};

pub fn import(text: &str, beside: Beside<'_>) -> Result<Imported, Unreadable> {
    let mut dropped = Dropped::default();
    let (sources, missing) = load(text, beside, &mut dropped)?;
    // A grammar's own definition hides an imported one.
    let (mut rules, mut tokens) = (IndexMap::new(), IndexMap::<&str, &Token>::new());
    for source in &sources {
        for rule in &source.file.rules {
            rules.entry(rule.name.as_str()).or_insert((source, rule));
        }
        for token in &source.file.tokens {
            tokens.entry(&token.name).or_insert(token);
        }
    }
    let all: Vec<&Rule> = rules.values().map(|(_, rule)| *rule).collect();
    let first = all.first().ok_or_else(|| {
        Unreadable::new("it has no parser rule; a lexer is imported with its parser grammar")
    })?;
    let end = EndOfInput::of(&all);
    let mut import = Import::new(&all, tokens, missing.first(), end.followed_in.is_some());
    for (source, rule) in rules.values() {
        import.offset = rule.offset;
        let added = import.rule(rule);
        added.map_err(|error| source.locate(error, import.offset))?;
    }

    if all.iter().any(|rule| has_precedence(rule)) {
        dropped.note("precedence by the order of alternatives (so the grammar may be ambiguous)");
    }
    let start = end.start.unwrap_or(&first.name);
    let mut remarks = Vec::from_iter(dropped.remark());
    remarks.push(match (end.start, end.followed_in) {
        (_, Some(rule)) => format!("`{start}` is the start symbol; more can follow the EOF in `{rule}`, so EOF stays a terminal, which a word must spell out and which no longer ends it"),
        (Some(_), None) => format!("`{start}` is the start symbol; its EOF was left out, since a word is always the whole input"),
        (None, None) => format!("`{start}` is the start symbol, as the first rule; no rule uses EOF, so ANTLR also accepts input that only starts with a word"),
    });
    let undefined = import
        .used_rules
        .iter()
        .filter(|name| !rules.contains_key(*name));
    remarks.extend(about(UNDEFINED_RULES, undefined));
    remarks.extend(import.remarks_on_tokens(&missing));
    let start = import.builder.named.nonterminal(start, start);
    Ok(Imported {
        grammar: import.builder.finish(start),
        notation: Notation::Quoted,
        remarks,
    })
}

struct Source {
    /// None for the imported file itself.
    name: Option<String>,
    text: String,
    file: File,
}

impl Source {
    fn locate(&self, error: Unreadable, offset: usize) -> Unreadable {
        Unreadable {
            file: self.name.clone(),
            ..error.at(&self.text, offset)
        }
    }
}

/// The file, then its lexer and its imports; and the names of those that are not beside it.
fn load(
    text: &str,
    beside: Beside<'_>,
    dropped: &mut Dropped,
) -> Result<(Vec<Source>, Vec<String>), Unreadable> {
    let file = parse(text, dropped)?;
    let by_name = format!("{}Lexer", file.name.trim_end_matches("Parser"));
    let lexer = file
        .vocabulary
        .clone()
        .or(file.is_parser.then_some(by_name));
    let mut pending: Vec<String> = file.imports.iter().rev().cloned().chain(lexer).collect();
    let mut seen = FxHashSet::from_iter([file.name.clone()]);
    let mut sources = vec![Source {
        name: None,
        text: text.into(),
        file,
    }];
    let mut missing = Vec::new();
    while let Some(grammar) = pending.pop() {
        let name = format!("{grammar}.g4");
        if !seen.insert(grammar.clone()) {
            continue;
        }
        let Some(text) = beside(&name).map_err(|error| error.in_file(&name))? else {
            missing.push(name);
            continue;
        };
        let mut file = parse(&text, dropped).map_err(|error| error.in_file(&name))?;
        if sources[0].file.vocabulary.as_ref() == Some(&grammar) {
            file.rules.clear();
        }
        pending.extend(file.imports.iter().rev().cloned());
        sources.push(Source {
            name: Some(name),
            text,
            file,
        });
    }
    Ok((sources, missing))
}

/// ANTLR ranks the alternatives of a rule that starts with itself.
fn has_precedence(rule: &Rule) -> bool {
    let is_itself = |element: Option<&Element>| matches!(element, Some(Element::Rule(name)) if *name == rule.name);
    let mut alternatives = rule.alternatives.iter();
    alternatives.clone().any(|it| is_itself(it.first()))
        && alternatives.any(|it| is_itself(it.last()))
}

struct Import<'a> {
    builder: EbnfBuilder,
    tokens: IndexMap<&'a str, &'a Token>,
    /// The token that a literal is: the first that is nothing else.
    token_of: FxHashMap<&'a str, &'a Token>,
    used_terminals: IndexSet<Terminal>,
    used_rules: IndexSet<&'a str>,
    /// A file that may define more tokens.
    missing: Option<&'a String>,
    keeps_eof: bool,
    /// Where a refusal points.
    offset: usize,
}

impl<'a> Import<'a> {
    fn new(
        rules: &[&'a Rule],
        tokens: IndexMap<&'a str, &'a Token>,
        missing: Option<&'a String>,
        keeps_eof: bool,
    ) -> Self {
        let (mut used_terminals, mut used_rules) = (IndexSet::new(), IndexSet::new());
        for rule in rules {
            walk(&rule.alternatives, false, &mut |element, _| match element {
                Element::Rule(name) => _ = used_rules.insert(name.as_str()),
                Element::Terminal(terminal) => _ = used_terminals.insert(terminal.clone()),
                Element::AnyBut(set, _) => used_terminals.extend(set.iter().cloned()),
                Element::Eof | Element::Block(..) => {}
            });
        }
        used_terminals.shift_remove(&Terminal::Token("EOF".into()));
        let literals = tokens
            .values()
            .rev()
            .filter_map(|&it| Some((it.literal.as_deref()?, it)));
        Self {
            builder: EbnfBuilder::default(),
            token_of: literals.collect(),
            tokens,
            used_terminals,
            used_rules,
            missing,
            keeps_eof,
            offset: 0,
        }
    }

    fn rule(&mut self, rule: &Rule) -> Result<(), Unreadable> {
        let head = self.builder.named.nonterminal(&rule.name, &rule.name);
        let choices = self.choices(&rule.alternatives)?;
        self.builder.rule(head, choices)
    }

    fn choices(&mut self, alternatives: &Alternatives) -> Result<Choices, Unreadable> {
        let mut choices = Vec::new();
        for alternative in alternatives {
            let items = alternative.iter().map(|element| self.element(element));
            let items = items.collect::<Result<_, _>>()?;
            choices.extend(self.builder.sequence(items)?);
        }
        Ok(choices)
    }

    fn element(&mut self, element: &Element) -> Result<Choices, Unreadable> {
        use crate::document::model::Shape::Group;
        Ok(vec![match element {
            Element::Rule(name) => vec![self.builder.named.nonterminal(name, name).into()],
            Element::Terminal(terminal) => vec![self.terminal(terminal)],
            Element::Eof if self.keeps_eof => vec![self.builder.named.terminal("EOF", "EOF")],
            Element::Eof => Vec::new(),
            Element::AnyBut(set, offset) => {
                self.offset = *offset;
                return self.any_but(set);
            }
            Element::Block(Group, inside) => return self.choices(inside),
            Element::Block(shape, inside) => {
                let choices = self.choices(inside)?;
                self.builder.construct(*shape, choices)?
            }
        }])
    }

    fn any_but(&mut self, set: &[Terminal]) -> Result<Choices, Unreadable> {
        if let Some(file) = self.missing {
            return Err(Unreadable::new(format!(
                "`.` and `~` range over all tokens, and `{file}` is not beside the grammar to list them"
            )));
        }
        let defined = self.tokens.keys().map(|&name| Terminal::Token(name.into()));
        let mut all: Vec<_> = self.used_terminals.iter().cloned().chain(defined).collect();
        all.retain(|it| !self.token(it).is_some_and(|token| token.is_hidden));
        let mut taken: FxHashSet<_> = set.iter().map(|it| self.terminal(it)).collect();
        let mut symbols: Vec<_> = all.iter().map(|it| self.terminal(it)).collect();
        self.builder.reserve(&symbols, 1)?;
        symbols.retain(|&it| taken.insert(it));
        if symbols.is_empty() {
            return Err(Unreadable::new(
                "no token is left for this `.` or `~` to match",
            ));
        }
        Ok(symbols.into_iter().map(|it| vec![it]).collect())
    }

    fn token(&self, terminal: &Terminal) -> Option<&'a Token> {
        match terminal {
            Terminal::Token(name) => self.tokens.get(name.as_str()).copied(),
            Terminal::Literal(text) => self.token_of.get(text.as_str()).copied(),
        }
    }

    /// A token that is one literal is named by it, unless that cannot be typed in a word.
    fn terminal(&mut self, terminal: &Terminal) -> Symbol {
        let (key, name) = match (self.token(terminal), terminal) {
            (Some(token), _) => {
                let literal = token.literal.as_deref().filter(|&it| {
                    self.token_of[it].name == token.name
                        && !it.contains(|c: char| c.is_whitespace() || c.is_control())
                });
                (
                    token.name.clone(),
                    literal.unwrap_or(&token.name).to_owned(),
                )
            }
            (None, Terminal::Token(name)) => (name.clone(), name.clone()),
            (None, Terminal::Literal(text)) => (format!("'{text}"), visible(text)),
        };
        self.builder.named.terminal(&key, &name)
    }

    fn remarks_on_tokens(&self, missing: &[String]) -> impl Iterator<Item = String> + use<> {
        let undefined = self.used_terminals.iter().filter_map(|it| match it {
            Terminal::Token(name) if missing.is_empty() && self.token(it).is_none() => Some(name),
            _ => None,
        });
        let used = self.used_terminals.iter().filter_map(|it| self.token(it));
        let hidden = used.filter(|it| it.is_hidden).map(|it| &it.name);
        [
            about(
                "not found beside it, so a token and its literal may be two terminals",
                missing,
            ),
            about(UNDEFINED_TOKENS, undefined),
            about(
                "the lexer may keep these tokens from the parser, yet they became terminals",
                hidden,
            ),
        ]
        .into_iter()
        .flatten()
    }
}
