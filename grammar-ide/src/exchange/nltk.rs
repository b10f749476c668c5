//! Text for NLTK's `CFG.fromstring`, or for `PCFG.fromstring` if the grammar has weights.

use grammar_analysis::Symbol;
use unicode_normalization::char::is_combining_mark;

use super::rename::{Naming, identifier, rename_freely};
use super::{Exported, NamedGrammar};
use crate::refusal::{ExportRefusal, Refusal};

pub fn export(source: &NamedGrammar) -> Result<Exported, Refusal> {
    let renamed = rename_freely(source, &Nltk)?;
    let names = renamed.names.spelled(|symbol, name| match symbol {
        Symbol::Nonterminal(_) => format!(" {name}"),
        Symbol::Terminal(_) if name.contains('\'') => format!(" \"{name}\""),
        Symbol::Terminal(_) => format!(" '{name}'"),
    });
    let mut text = String::new();
    for head in source.heads()? {
        text += renamed.names.of(head);
        for (index, production) in source.grammar.alternatives(head).enumerate() {
            text += if index == 0 { " ->" } else { " |" };
            text += &names.join(production.body, "", "");
            if let Some(weight) = source.weights.get(production.id.index()) {
                text += &format!(" [{}]", plain_decimal(weight)?);
            }
        }
        text.push('\n');
    }
    Ok(Exported {
        text,
        remarks: renamed.remarks,
    })
}

struct Nltk;

impl Naming for Nltk {
    fn allows(&self, symbol: Symbol, name: &str) -> bool {
        match symbol {
            Symbol::Nonterminal(_) => {
                name.starts_with(|c| is_word_character(c) || c == '/')
                    && name
                        .chars()
                        .all(|c| is_word_character(c) || "/^<>-".contains(c))
            }
            // NLTK has no escapes.
            Symbol::Terminal(_) => !(has_both_quotes(name) || name.contains(['\n', '\r'])),
        }
    }

    fn stem(&self, symbol: Symbol, name: &str) -> String {
        match symbol {
            Symbol::Nonterminal(_) => identifier(name, is_word_character, "N"),
            Symbol::Terminal(_) => {
                let name = name.replace('\n', r"\n").replace('\r', r"\r");
                match has_both_quotes(&name) {
                    true => name.replace('\'', "’"),
                    false => name,
                }
            }
        }
    }
}

fn has_both_quotes(name: &str) -> bool {
    name.contains('\'') && name.contains('"')
}

/// Python's `\w`, which unlike Rust counts neither vowel signs nor circled letters.
fn is_word_character(c: char) -> bool {
    let is_enclosed = matches!(c, 'Ⓐ'..='ⓩ' | '🄰'..='🆉');
    c == '_' || (c.is_alphanumeric() && !is_combining_mark(c) && !is_enclosed)
}

/// NLTK reads no exponents.
fn plain_decimal(weight: &str) -> Result<String, Refusal> {
    match weight.trim().parse::<f64>() {
        Ok(value) if (0.0..=1.0).contains(&value) => Ok(value.to_string()),
        _ => Err(ExportRefusal::WeightOutsideNltk {
            weight: weight.into(),
        }
        .into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_renamed_symbol_never_takes_an_existing_name() {
        let source = NamedGrammar::from_listing("E -> E' E_prime\nE' -> 'it's |\nE_prime -> '\"'");
        let exported = export(&source).unwrap();
        assert_eq!(
            exported.text,
            "E -> E_prime_1 E_prime\nE_prime_1 -> \"it's\" |\nE_prime -> '\"’'\n"
        );
        assert_eq!(
            exported.remarks,
            [
                "renamed the nonterminal `E'` to `E_prime_1`",
                "renamed the terminal `\"'` to `\"’`"
            ]
        );
    }

    #[test]
    fn weights_are_written_without_exponents() {
        let mut source = NamedGrammar::from_listing("S -> 'a | 'b");
        source.weights = vec!["1e-3".into(), "0.999".into()];
        assert_eq!(
            export(&source).unwrap().text,
            "S -> 'a' [0.001] | 'b' [0.999]\n"
        );
    }
}
