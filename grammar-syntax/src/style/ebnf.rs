//! Groups and repetition, as each dialect writes them.

use super::Style;
use crate::{Count, Repeat, Standard};

impl Style {
    /// `( a | b )`, from choices that are already written.
    pub fn group(&self, choices: &[String]) -> String {
        format!("( {} )", self.choices(choices))
    }

    /// The choices, repeated `count` times. With `is_atom` they are one symbol, which needs no
    /// parentheses. With `bracketed`, `[ ]` and `{ }` are preferred to `?` and `*`.
    pub fn repetition(
        &self,
        choices: &[String],
        count: Count,
        is_atom: bool,
        bracketed: bool,
    ) -> String {
        let item = if is_atom {
            choices.concat()
        } else {
            self.group(choices)
        };
        let is_abnf = self.reading.standard == Some(Standard::Abnf);
        let has_brackets = is_abnf || (bracketed && !self.reading.classes);
        let (min, max) = (
            count.min,
            count.max.map(|max| max.to_string()).unwrap_or_default(),
        );
        let is_exact = count.max == Some(min);
        match count.as_repeat() {
            Some(Repeat::Optional) if has_brackets => format!("[ {} ]", self.choices(choices)),
            _ if is_abnf && is_exact => format!("{min}{item}"),
            _ if is_abnf && min == 0 => format!("*{max}{item}"),
            _ if is_abnf => format!("{min}*{max}{item}"),
            Some(Repeat::Star) if bracketed && self.reading.standard.is_none() => {
                format!("{{ {} }}", self.choices(choices))
            }
            Some(Repeat::Optional) => item + "?",
            Some(Repeat::Star) => item + "*",
            Some(Repeat::Plus) => item + "+",
            None if is_exact && self.reading.commas_join => format!("{min} * {item}"),
            None if is_exact => format!("{item}{{{min}}}"),
            None => format!("{item}{{{min},{max}}}"),
        }
    }

    fn choices(&self, choices: &[String]) -> String {
        choices.join(&format!(" {} ", self.reading.separator.unwrap_or('|')))
    }
}
