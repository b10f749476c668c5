//! The text of a `.g4` file as rules and tokens. Code is skipped, and lexer rules only skimmed.

use rustc_hash::FxHashSet;

use super::{Alternatives, Element, File, Rule, Terminal, Token};
use crate::document::model::Shape;
use crate::exchange::Unreadable;
use crate::exchange::code::{code_length, comment_length, literal_length, unescape};
use crate::exchange::cursor::Cursor;
use crate::exchange::remarks::Dropped;

pub(super) fn parse(text: &str, dropped: &mut Dropped) -> Result<File, Unreadable> {
    let mut parser = Parser {
        cursor: Cursor::new(text),
        file: File::default(),
        defined: FxHashSet::default(),
        dropped,
    };
    parser.skip_space()?;
    while parser.cursor.peek().is_some() {
        parser.declaration()?;
    }
    Ok(parser.file)
}

/// Between its methods, the cursor is at a token.
struct Parser<'a, 'd> {
    cursor: Cursor<'a>,
    file: File,
    defined: FxHashSet<&'a str>,
    dropped: &'d mut Dropped,
}

impl<'a> Parser<'a, '_> {
    fn declaration(&mut self) -> Result<(), Unreadable> {
        if self.named_action()? {
            return Ok(());
        }
        let offset = self.cursor.at;
        let word = self.name("a rule")?;
        match (word, self.cursor.peek()) {
            (_, Some(':')) => return self.rule(word, offset, false),
            ("options", Some('{')) => return self.options(),
            ("channels", Some('{')) => return self.code("channels"),
            ("tokens", Some('{')) => return self.declared_tokens(),
            ("lexer" | "parser", _) => {
                self.file.is_parser = word == "parser";
                return Ok(());
            }
            ("grammar", _) => self.file.name = self.name("the grammar's name")?.into(),
            ("mode", _) => {
                self.dropped.note("lexer modes");
                self.name("the mode's name")?;
            }
            ("import", _) => self.imports()?,
            ("public" | "private" | "protected", _) => return Ok(()),
            ("fragment", _) => {
                let name = self.name("a lexer rule")?;
                return self.rule(name, offset, true);
            }
            _ => return self.rule(word, offset, false),
        }
        self.expect(";")
    }

    fn imports(&mut self) -> Result<(), Unreadable> {
        loop {
            let name = self.name("a grammar's name")?;
            if self.eat("=")? {
                continue;
            }
            self.file.imports.push(name.into());
            if !self.eat(",")? {
                return Ok(());
            }
        }
    }

    fn options(&mut self) -> Result<(), Unreadable> {
        self.expect("{")?;
        while !self.eat("}")? {
            let key = self.name("an option")?;
            self.expect("=")?;
            let value = match self.cursor.peek() {
                Some('\'') => self.literal()?,
                Some('{') => self.code("actions").map(|()| String::new())?,
                _ => self.cursor.take_while(|c| is_in_name(c) || c == '.').into(),
            };
            self.skip_space()?;
            self.expect(";")?;
            match key {
                "tokenVocab" => {
                    self.file.vocabulary = value.rsplit(['/', '\\']).next().map(String::from)
                }
                "caseInsensitive" if value == "true" => self.dropped.note("case-insensitivity"),
                _ => self.dropped.note("options"),
            }
        }
        Ok(())
    }

    fn declared_tokens(&mut self) -> Result<(), Unreadable> {
        self.expect("{")?;
        while !self.eat("}")? {
            let name = self.name("a token's name")?.into();
            self.file.tokens.push(Token {
                name,
                literal: None,
                is_hidden: false,
            });
            self.eat(",")?;
        }
        Ok(())
    }

    /// `@header { }` or `@parser::members { }`, if it is there.
    fn named_action(&mut self) -> Result<bool, Unreadable> {
        if !self.eat("@")? {
            return Ok(false);
        }
        self.name("the action's name")?;
        if self.eat("::")? {
            self.name("the action's name")?;
        }
        if self.cursor.peek() != Some('{') {
            return Err(self.cursor.expected("`{`"));
        }
        self.code("actions").map(|()| true)
    }

    /// What may stand between a rule's name, or the `(` of a block, and the colon.
    fn prequel(&mut self) -> Result<(), Unreadable> {
        loop {
            if self.cursor.peek() == Some('[') {
                self.code("arguments and return values")?;
            } else if self.keyword("options", '{')? {
                self.options()?;
            } else if self.eat("throws")? {
                while self.name("an exception").is_ok() && (self.eat(",")? || self.eat(".")?) {}
            } else if !(self.keyword("returns", '[')?
                || self.keyword("locals", '[')?
                || self.named_action()?)
            {
                return self.expect(":");
            }
        }
    }

    fn rule(&mut self, name: &'a str, offset: usize, is_fragment: bool) -> Result<(), Unreadable> {
        self.prequel()?;
        if !self.defined.insert(name) {
            return Err(self
                .cursor
                .error_at(offset, format_args!("`{name}` is defined a second time")));
        }
        if is_token(name) {
            let token = self.lexer_rule(name)?;
            self.file.tokens.extend((!is_fragment).then_some(token));
            return Ok(());
        }
        let alternatives = self.alternatives()?;
        if !self.eat(";")? {
            return Err(self
                .cursor
                .expected(&format!("`;` after the rule `{name}`")));
        }
        while self.keyword("catch", '[')? || self.keyword("finally", '{')? {
            while matches!(self.cursor.peek(), Some('[' | '{')) {
                self.code("actions")?;
            }
        }
        self.file.rules.push(Rule {
            name: name.into(),
            offset,
            alternatives,
        });
        Ok(())
    }

    fn lexer_rule(&mut self, name: &str) -> Result<Token, Unreadable> {
        self.dropped.note("lexer rules");
        let (mut literal, mut parts, mut is_hidden) = (None, 0, false);
        while !self.eat(";")? {
            if self.eat("->")? {
                is_hidden |= self.commands(name)?;
                continue;
            }
            match self.cursor.peek() {
                None | Some(':') => {
                    return Err(self
                        .cursor
                        .expected(&format!("`;` after the rule `{name}`")));
                }
                Some('{') => {
                    self.action()?;
                    continue;
                }
                Some('\'') => literal = Some(self.literal()?),
                Some('[') => _ = self.cursor.take_enclosed("`[`", set_length)?,
                Some(other) => _ = self.cursor.take(other.len_utf8()),
            }
            parts += 1;
            self.skip_space()?;
        }
        Ok(Token {
            name: name.into(),
            literal: literal.filter(|_| parts == 1),
            is_hidden,
        })
    }

    /// Gives whether they keep the token from the parser.
    fn commands(&mut self, token: &str) -> Result<bool, Unreadable> {
        let mut hides = false;
        loop {
            let (command, mut argument) = (self.name("a lexer command")?, "");
            if self.eat("(")? {
                argument = self.name("an argument")?;
                self.expect(")")?;
            }
            hides |= match command {
                "skip" | "more" => true,
                "channel" => !matches!(argument, "0" | "DEFAULT_TOKEN_CHANNEL"),
                "type" => argument != token,
                _ => false,
            };
            if !self.eat(",")? {
                return Ok(hides);
            }
        }
    }

    fn alternatives(&mut self) -> Result<Alternatives, Unreadable> {
        let (mut alternatives, mut elements) = (Vec::new(), Vec::new());
        loop {
            match self.cursor.peek() {
                Some('{') => {
                    self.action()?;
                }
                Some('<') => self.element_options()?,
                Some('#') => {
                    self.expect("#")?;
                    self.name("a label")?;
                    self.dropped.note("labels");
                }
                Some(c) if is_in_name(c) || "'(~.".contains(c) => elements.push(self.element()?),
                _ => {
                    alternatives.push(std::mem::take(&mut elements));
                    if !self.eat("|")? {
                        return Ok(alternatives);
                    }
                }
            }
        }
    }

    fn element(&mut self) -> Result<Element, Unreadable> {
        let before = self.cursor;
        if self.cursor.peek().is_some_and(is_in_name)
            && self.name("").is_ok()
            && (self.eat("=")? || self.eat("+=")?)
        {
            self.dropped.note("labels");
        } else {
            self.cursor = before;
        }
        let atom = self.atom()?;
        if self.cursor.peek() == Some('<') {
            self.element_options()?;
        }
        let shape = match self.cursor.peek() {
            Some('?') => Shape::Optional,
            Some('*') => Shape::Star,
            Some('+') => Shape::Plus,
            _ => return Ok(atom),
        };
        self.cursor.take(1);
        self.skip_space()?;
        if self.eat("?")? {
            self.dropped.note("non-greedy matching");
        }
        Ok(Element::Block(shape, vec![vec![atom]]))
    }

    fn atom(&mut self) -> Result<Element, Unreadable> {
        let offset = self.cursor.at;
        if self.cursor.rest().starts_with("..") {
            return Err(self
                .cursor
                .error("a range of characters belongs in a lexer rule"));
        } else if self.eat(".")? {
            return Ok(Element::AnyBut(Vec::new(), offset));
        } else if self.eat("~")? {
            return Ok(Element::AnyBut(self.set()?, offset));
        } else if self.eat("(")? {
            return self.block(offset);
        } else if self.cursor.peek() == Some('\'') {
            return Ok(Element::Terminal(Terminal::Literal(self.literal()?)));
        }
        Ok(match self.name("a symbol")? {
            "EOF" => Element::Eof,
            name if is_token(name) => Element::Terminal(Terminal::Token(name.into())),
            name => {
                if self.cursor.peek() == Some('[') {
                    self.code("arguments and return values")?;
                }
                Element::Rule(name.into())
            }
        })
    }

    fn block(&mut self, offset: usize) -> Result<Element, Unreadable> {
        self.cursor.enter()?;
        let before = self.cursor;
        let has_prequel =
            self.keyword("options", '{')? || matches!(self.cursor.peek(), Some('@' | ':'));
        self.cursor = before;
        if has_prequel {
            self.prequel()?;
        }
        let inside = self.alternatives()?;
        if matches!(self.cursor.peek(), None | Some(';')) {
            return Err(self.cursor.error_at(offset, "this `(` is never closed"));
        }
        self.expect(")")?;
        self.cursor.leave();
        Ok(Element::Block(Shape::Group, inside))
    }

    /// What follows `~`.
    fn set(&mut self) -> Result<Vec<Terminal>, Unreadable> {
        let (is_block, mut set) = (self.eat("(")?, Vec::new());
        loop {
            set.push(match self.cursor.peek() {
                Some('\'') => Terminal::Literal(self.literal()?),
                Some(c) if c.is_uppercase() => Terminal::Token(self.name("")?.into()),
                _ => return Err(self.cursor.expected("a token after `~`")),
            });
            if !is_block || self.eat(")")? {
                return Ok(set);
            }
            self.expect("|")?;
        }
    }

    /// `<assoc=right>` or `<fail={...}>`
    fn element_options(&mut self) -> Result<(), Unreadable> {
        self.expect("<")?;
        let is_associativity = self.cursor.rest().starts_with("assoc");
        self.dropped.note(if is_associativity {
            "associativity"
        } else {
            "options"
        });
        while !self.eat(">")? {
            match self.cursor.peek() {
                Some('{') => self.code("actions")?,
                Some('\'') => _ = self.literal()?,
                _ if self.eat("=")? || self.eat(",")? || self.eat(".")? => {}
                _ => _ = self.name("`>`")?,
            }
        }
        Ok(())
    }

    fn action(&mut self) -> Result<(), Unreadable> {
        self.cursor.take_enclosed("`{`", code_length)?;
        self.skip_space()?;
        let is_predicate = self.eat("?")?;
        self.dropped.note(if is_predicate {
            "predicates (so more words may be accepted)"
        } else {
            "actions"
        });
        Ok(())
    }

    /// Skips what is in braces or square brackets.
    fn code(&mut self, what: &'static str) -> Result<(), Unreadable> {
        self.dropped.note(what);
        self.cursor.take_enclosed("bracket", code_length)?;
        self.skip_space()
    }

    fn literal(&mut self) -> Result<String, Unreadable> {
        if self.cursor.rest().starts_with("''") {
            return Err(self.cursor.error("a literal cannot be empty"));
        }
        let quoted = self.cursor.take_enclosed("quote", literal_length)?;
        self.skip_space()?;
        Ok(unescape(&quoted[1..quoted.len() - 1], r#"\'"btnfru"#))
    }

    fn name(&mut self, what: &str) -> Result<&'a str, Unreadable> {
        match self.cursor.take_while(is_in_name) {
            "" => Err(self.cursor.expected(what)),
            name => self.skip_space().map(|()| name),
        }
    }

    /// Takes `word` if `next` follows it. Otherwise it may be the name of a rule.
    fn keyword(&mut self, word: &str, next: char) -> Result<bool, Unreadable> {
        let before = self.cursor;
        let is_there = self.eat(word)? && self.cursor.peek() == Some(next);
        if !is_there {
            self.cursor = before;
        }
        Ok(is_there)
    }

    fn eat(&mut self, mark: &str) -> Result<bool, Unreadable> {
        let is_there = self.cursor.eat(mark);
        self.skip_space().map(|()| is_there)
    }

    fn expect(&mut self, mark: &str) -> Result<(), Unreadable> {
        match self.eat(mark)? {
            true => Ok(()),
            false => Err(self.cursor.expected(&format!("`{mark}`"))),
        }
    }

    fn skip_space(&mut self) -> Result<(), Unreadable> {
        loop {
            self.cursor.take_while(char::is_whitespace);
            if !matches!(self.cursor.rest().as_bytes(), [b'/', b'*' | b'/', ..]) {
                return Ok(());
            }
            self.cursor.take_enclosed("comment", comment_length)?;
        }
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_token(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Of a set of characters, such as `[a-z\]]`.
fn set_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let end = text.find(|c| {
        let ends = c == ']' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        ends
    })?;
    Some(end + 1)
}
