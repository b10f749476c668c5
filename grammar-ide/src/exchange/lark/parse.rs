//! The text of a `.lark` file as rules and tokens.

use super::{Alternatives, File, Item, Pattern, Rule};
use crate::document::model::Shape;
use crate::exchange::Unreadable;
use crate::exchange::code::{line_length, literal_length, unescape};
use crate::exchange::cursor::Cursor;
use crate::exchange::remarks::Dropped;

pub(super) fn parse<'a>(text: &'a str, dropped: &mut Dropped) -> Result<File<'a>, Unreadable> {
    let mut parser = Parser {
        cursor: Cursor::new(text),
        file: File::default(),
        dropped,
    };
    loop {
        parser.skip_lines();
        if parser.cursor.peek().is_none() {
            return Ok(parser.file);
        }
        parser.statement()?;
        if !matches!(parser.cursor.peek(), None | Some('\n' | '\r')) {
            return Err(parser.cursor.expected("the end of the line"));
        }
    }
}

/// Between its methods, the cursor is at a token or at the end of a line.
struct Parser<'a, 'd> {
    cursor: Cursor<'a>,
    file: File<'a>,
    dropped: &'d mut Dropped,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Definition {
    New,
    Override,
    Extend,
}

impl<'a> Parser<'a, '_> {
    fn statement(&mut self) -> Result<(), Unreadable> {
        if self.eat("%import") {
            self.import()
        } else if self.eat("%ignore") {
            self.dropped.note("%ignore");
            self.alternatives().map(drop)
        } else if self.eat("%declare") {
            while let Some(name) = self.name() {
                self.file.tokens.insert(name, None);
            }
            Ok(())
        } else if self.eat("%override") {
            self.definition(Definition::Override)
        } else if self.eat("%extend") {
            self.definition(Definition::Extend)
        } else {
            self.definition(Definition::New)
        }
    }

    fn import(&mut self) -> Result<(), Unreadable> {
        self.eat(".");
        let mut names = self.names(".")?;
        names.drain(..names.len() - 1);
        if self.eat("(") {
            names = self.names(",")?;
            self.expect(")")?;
        } else if self.eat("->") {
            names = vec![self.expect_name("a name")?];
        }
        for name in names {
            if is_token(name) {
                self.file.tokens.insert(name, None);
            } else {
                self.file.imported_rules.insert(name);
            }
        }
        Ok(())
    }

    fn definition(&mut self, kind: Definition) -> Result<(), Unreadable> {
        let offset = self.cursor.at;
        if !self.cursor.take_while(|c| c == '?' || c == '!').is_empty() {
            self.dropped.note("the marks `?` and `!` that shape trees");
        }
        let name = self.expect_name("a rule, a token or a directive")?;
        let mut parameters = Vec::new();
        if self.eat("{") {
            parameters = self.names(",")?;
            self.expect("}")?;
        }
        if self.eat(".") {
            let _sign = self.eat("-") || self.eat("+");
            self.number()?;
            self.dropped.note("priorities");
        }
        self.expect(":")?;
        let alternatives = self.alternatives()?;

        let file = &mut self.file;
        let is_defined = file.tokens.contains_key(name)
            || file.rules.contains_key(name)
            || file.imported_rules.contains(name);
        if is_defined == (kind == Definition::New) {
            let reason = if is_defined {
                "is defined a second time"
            } else {
                "is changed before it is defined"
            };
            return Err(self
                .cursor
                .error_at(offset, format_args!("`{name}` {reason}")));
        }
        if is_token(name) {
            self.dropped.note("the patterns of tokens");
            let pattern = only_pattern(&alternatives).filter(|_| kind != Definition::Extend);
            file.tokens.insert(name, pattern.cloned());
        } else if let Some(rule) = file
            .rules
            .get_mut(name)
            .filter(|_| kind == Definition::Extend)
        {
            if rule.parameters != parameters {
                return Err(self.cursor.error_at(
                    offset,
                    format_args!("`{name}` was defined with other parameters"),
                ));
            }
            rule.alternatives.extend(alternatives);
        } else {
            if kind == Definition::Override {
                file.imported_rules.shift_remove(name);
            }
            file.rules.insert(
                name,
                Rule {
                    offset,
                    parameters,
                    alternatives,
                },
            );
        }
        Ok(())
    }

    fn alternatives(&mut self) -> Result<Alternatives<'a>, Unreadable> {
        let mut alternatives = Vec::new();
        loop {
            let mut items = Vec::new();
            while self
                .cursor
                .peek()
                .is_some_and(|c| c.is_ascii_alphabetic() || "_\"/([".contains(c))
            {
                items.push((self.cursor.at, self.item()?));
            }
            alternatives.push(items);
            if self.eat("->") {
                self.expect_name("an alias")?;
                self.dropped.note("aliases");
            }
            let before = self.cursor;
            self.skip_lines();
            if !self.eat("|") {
                self.cursor = before;
                return Ok(alternatives);
            }
        }
    }

    fn item(&mut self) -> Result<Item<'a>, Unreadable> {
        let atom = Box::new(if self.eat("(") {
            self.group(")")?
        } else if self.eat("[") {
            Item::Repeat(Shape::Optional, Box::new(self.group("]")?))
        } else {
            self.value()?
        });
        let operators = [
            ("?", Shape::Optional),
            ("*", Shape::Star),
            ("+", Shape::Plus),
        ];
        if let Some((_, shape)) = operators.into_iter().find(|(mark, _)| self.eat(mark)) {
            return Ok(Item::Repeat(shape, atom));
        } else if !self.eat("~") {
            return Ok(*atom);
        }
        let least = self.number()?;
        let most = if self.eat("..") {
            self.number()?
        } else {
            least
        };
        if most < least {
            return Err(self
                .cursor
                .error(format_args!("the count {least}..{most} runs backwards")));
        }
        Ok(Item::Count(least, most, atom))
    }

    fn group(&mut self, closer: &str) -> Result<Item<'a>, Unreadable> {
        self.cursor.enter()?;
        let inside = self.alternatives()?;
        self.expect(closer)?;
        self.cursor.leave();
        Ok(Item::Group(inside))
    }

    fn value(&mut self) -> Result<Item<'a>, Unreadable> {
        match self.cursor.peek() {
            Some('"') => return self.literal_or_range().map(Item::Pattern),
            Some('/') => {
                let regex = self
                    .cursor
                    .take_enclosed("regular expression", regex_length)?;
                self.skip_space();
                return Ok(Item::Pattern(Pattern::Regex(regex)));
            }
            _ => {}
        }
        let name = self.expect_name("a symbol")?;
        if is_token(name) {
            return Ok(Item::Token(name));
        } else if !self.eat("{") {
            return Ok(Item::Rule(name));
        }
        self.cursor.enter()?;
        let mut arguments = vec![self.value()?];
        while self.eat(",") {
            arguments.push(self.value()?);
        }
        self.expect("}")?;
        self.cursor.leave();
        Ok(Item::Template(name, arguments))
    }

    fn literal_or_range(&mut self) -> Result<Pattern<'a>, Unreadable> {
        let (text, ignores_case) = self.literal()?;
        if !self.eat("..") {
            return Ok(Pattern::Literal { text, ignores_case });
        }
        let (last, _) = self.literal()?;
        match (text.parse::<char>(), last.parse::<char>()) {
            (Ok(first), Ok(last)) if first <= last => Ok(Pattern::Range(first, last)),
            _ => Err(self
                .cursor
                .error("a range goes from one character up to another")),
        }
    }

    /// Its text, and whether it ignores case.
    fn literal(&mut self) -> Result<(String, bool), Unreadable> {
        if self.cursor.peek() != Some('"') {
            return Err(self.cursor.expected("a string"));
        }
        let quoted = self.cursor.take_enclosed("quote", literal_length)?;
        let ignores_case = self.eat("i");
        if ignores_case {
            self.dropped.note("case-insensitivity");
        }
        match unescape(&quoted[1..quoted.len() - 1], r#"\"nftrxuU"#) {
            text if text.is_empty() => Err(self.cursor.error("a string cannot be empty")),
            text => Ok((text, ignores_case)),
        }
    }

    fn number(&mut self) -> Result<usize, Unreadable> {
        let digits = self.cursor.take_while(|c| c.is_ascii_digit());
        if digits.is_empty() {
            return Err(self.cursor.expected("a number"));
        }
        self.skip_space();
        Ok(digits.parse().unwrap_or(usize::MAX))
    }

    /// A name has letters of one case: small for a rule, capital for a token.
    fn name(&mut self) -> Option<&'a str> {
        let first = self.cursor.rest().trim_start_matches('_').chars().next();
        let is_capital = first
            .filter(char::is_ascii_alphabetic)?
            .is_ascii_uppercase();
        let name = self.cursor.take_while(|c| {
            c == '_'
                || c.is_ascii_digit()
                || (c.is_ascii_alphabetic() && c.is_ascii_uppercase() == is_capital)
        });
        self.skip_space();
        Some(name)
    }

    fn expect_name(&mut self, what: &str) -> Result<&'a str, Unreadable> {
        self.name().ok_or_else(|| self.cursor.expected(what))
    }

    fn names(&mut self, separator: &str) -> Result<Vec<&'a str>, Unreadable> {
        let mut names = vec![self.expect_name("a name")?];
        while self.eat(separator) {
            names.push(self.expect_name("a name")?);
        }
        Ok(names)
    }

    fn eat(&mut self, mark: &str) -> bool {
        let is_there = self.cursor.eat(mark);
        self.skip_space();
        is_there
    }

    fn expect(&mut self, mark: &str) -> Result<(), Unreadable> {
        let is_there = self.eat(mark).then_some(());
        is_there.ok_or_else(|| self.cursor.expected(&format!("`{mark}`")))
    }

    /// Stays on its line, unless a backslash joins the next.
    fn skip_space(&mut self) {
        loop {
            self.cursor.take_while(|c| c == ' ' || c == '\t');
            let rest = self.cursor.rest();
            if rest.starts_with('#') || rest.starts_with("//") {
                self.cursor.take(line_length(rest));
            }
            let joined = rest
                .strip_prefix('\\')
                .map(|it| it.trim_start_matches([' ', '\r']));
            match joined.and_then(|it| it.strip_prefix('\n')) {
                Some(next_line) => self.cursor.take(rest.len() - next_line.len()),
                None => return,
            };
        }
    }

    fn skip_lines(&mut self) {
        self.skip_space();
        while !self.cursor.take_while(char::is_whitespace).is_empty() {
            self.skip_space();
        }
    }
}

fn is_token(name: &str) -> bool {
    name.trim_start_matches('_').starts_with(char::is_uppercase)
}

fn only_pattern<'t, 'a>(alternatives: &'t Alternatives<'a>) -> Option<&'t Pattern<'a>> {
    let [alternative] = &alternatives[..] else {
        return None;
    };
    match &alternative[..] {
        [(_, Item::Pattern(pattern))] => Some(pattern),
        [(_, Item::Group(inside))] => only_pattern(inside),
        _ => None,
    }
}

/// With its flags. Only a verbose one may span lines.
fn regex_length(text: &str) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    while *bytes.get(at)? != b'/' {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    let end = text.len()
        - text[at + 1..]
            .trim_start_matches(|c| "imslux".contains(c))
            .len();
    (text[at..end].contains('x') || !text[..at].contains('\n')).then_some(end)
}
