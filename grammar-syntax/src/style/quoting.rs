//! Terminals in quotes, as each dialect allows them.

use super::Style;
use crate::Standard;
use crate::lexer::{latex, quoted_len};

impl Style {
    /// None if no quotes can hold it.
    pub fn quoted(&self, name: &str) -> Option<String> {
        match self.reading.standard {
            _ if name.is_empty() => return None,
            // ABNF has no escapes.
            Some(Standard::Abnf) => {
                return name
                    .chars()
                    .all(|c| matches!(c, ' '..='~') && c != '"')
                    .then(|| format!("\"{name}\""));
            }
            Some(Standard::Gbnf) => return Some(escaped(name)),
            None if self.reading.decodes_escapes && name.contains(char::is_control) => {
                return Some(escaped(name));
            }
            None if self.reading.is_latex() => return Some(latex::terminal(name)),
            None => {}
        }
        let escapes = self.reading.escapes;
        let enclose = |(open, close): (char, char)| {
            let inner = if escapes {
                name.replace('\\', "\\\\")
                    .replace(open, &format!("\\{open}"))
            } else {
                name.to_owned()
            };
            Some(format!("{open}{inner}{close}"))
                // `"""` is read, but only before a space.
                .filter(|token| {
                    inner != open.to_string() && quoted_len(token, escapes) == Some(token.len())
                })
        };
        let quotes = [
            (self.quote, self.quote),
            ('"', '"'),
            ('\'', '\''),
            ('“', '”'),
        ];
        quotes.into_iter().find_map(enclose)
    }
}

fn escaped(name: &str) -> String {
    format!(
        "\"{}\"",
        String::from_iter(name.chars().map(gbnf_character))
    )
}

fn gbnf_character(character: char) -> String {
    match character {
        '"' | '\\' | '\n' | '\r' | '\t' => character.escape_default().collect(),
        _ if character.is_control() => format!("\\x{:02X}", u32::from(character)),
        _ => character.into(),
    }
}
