//! A grammar as a Bison file. Terminals keep their names, as literals where need be.

use grammar_analysis::{Closure, Symbol};
use rustc_hash::FxHashSet;

use super::tokens::is_name_character;
use crate::exchange::rename::{Naming, identifier, rename_freely};
use crate::exchange::{Exported, NamedGrammar};
use crate::refusal::{ExportRefusal, Refusal};

pub fn export(source: &NamedGrammar) -> Result<Exported, Refusal> {
    let (grammar, heads) = (&source.grammar, source.heads()?);
    if !Closure::generating(grammar).contains(grammar.start()) {
        return Err(ExportRefusal::EmptyLanguageInBison.into());
    }
    let renamed = rename_freely(source, &Bison)?;
    let symbols = source.used_symbols();
    let all_names: FxHashSet<&str> = symbols.iter().map(|&it| renamed.names.of(it)).collect();
    let nonterminals = symbols.iter().filter_map(|it| it.nonterminal());
    let nonterminal_names: FxHashSet<&str> = nonterminals.map(|it| renamed.names.of(it)).collect();
    let numbered = (1..).map(|number| format!("T_{number}"));
    let mut token_names = numbered.filter(|name| !all_names.contains(name.as_str()));

    // The prefix keeps a token such as `while` from clashing with the C keyword.
    let mut text = "%define api.token.prefix {TOK_}\n".to_owned();
    let mut names = renamed.names.clone();
    for &symbol in &symbols {
        let name = renamed.names.of(symbol);
        match symbol {
            Symbol::Nonterminal(it) if grammar.has_rules(it) => {}
            Symbol::Nonterminal(_) => text += &format!("%nterm {name}\n"),
            Symbol::Terminal(_) if name.len() == 1 => names.set(symbol, literal(name, '\'')),
            Symbol::Terminal(_) if is_identifier(name) && !nonterminal_names.contains(name) => {
                text += &format!("%token {name}\n");
            }
            Symbol::Terminal(_) => {
                names.set(symbol, literal(name, '"'));
                let token = token_names.next().unwrap_or_default();
                text += &format!("%token {token} {}\n", names.of(symbol));
            }
        }
    }
    text += &format!("%start {}\n\n%%\n", names.of(grammar.start()));
    for head in heads {
        text += &format!("\n{}\n", names.of(head));
        for (index, production) in grammar.alternatives(head).enumerate() {
            let mark = if index == 0 { ':' } else { '|' };
            text += &format!("  {mark} {}\n", names.join(production.body, " ", "%empty"));
        }
        text += "  ;\n";
    }
    Ok(Exported {
        text,
        remarks: renamed.remarks,
    })
}

struct Bison;

impl Naming for Bison {
    fn allows(&self, symbol: Symbol, name: &str) -> bool {
        match symbol {
            Symbol::Nonterminal(_) => is_identifier(name),
            Symbol::Terminal(_) => !name.contains('\0'),
        }
    }

    fn stem(&self, _: Symbol, name: &str) -> String {
        let stem = identifier(name, |c| c.is_ascii_alphanumeric() || c == '_', "N");
        if is_identifier(&stem) {
            stem
        } else {
            format!("N_{stem}")
        }
    }
}

/// `error` and the names that start with `YY` are Bison's own.
fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(is_name_character)
        && name != "error"
        && !name.starts_with("YY")
}

fn literal(name: &str, quote: char) -> String {
    let escaped = name
        .replace('\\', r"\\")
        .replace(quote, &format!("\\{quote}"));
    let visible = |c: char| match c {
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if c.is_ascii_control() => format!("\\{:03o}", u32::from(c)),
        _ => c.to_string(),
    };
    let escaped: String = escaped.chars().map(visible).collect();
    format!("{quote}{escaped}{quote}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exchange::bison::import;

    #[test]
    fn every_terminal_keeps_its_name_through_an_import() {
        let listing = "list -> 'list '<= 'T_1 'error 'é '' '\\ '\"x\\n 'while missing |";
        let exported = export(&NamedGrammar::from_listing(listing)).unwrap();
        assert_eq!(exported.remarks, [""; 0]);
        assert!(
            exported.text.contains("%token T_2 \"list\"\n"),
            "{}",
            exported.text
        );
        assert_eq!(import(&exported.text).unwrap().grammar.listing(), listing);
    }

    #[test]
    fn nonterminals_that_bison_cannot_name_are_renamed() {
        let source = NamedGrammar::from_listing("error -> E' 2x 문장 주어 | 'a");
        let imported = import(&export(&source).unwrap().text).unwrap();
        assert_eq!(
            imported.grammar.listing(),
            "N_error -> E_prime N_2x N N_1 | 'a"
        );
    }

    #[test]
    fn an_empty_language_is_refused() {
        let reason = export(&NamedGrammar::from_listing("S -> S 'a"))
            .unwrap_err()
            .cause();
        assert!(reason.contains("derives no word"));
    }
}
