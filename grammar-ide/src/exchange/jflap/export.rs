//! A grammar as a JFLAP grammar, or as a pushdown automaton.

use grammar_analysis::Symbol;
use quick_xml::escape::partial_escape;

use super::EPSILONS;
use crate::exchange::rename::{Naming, Renamed, rename};
use crate::exchange::{Exported, NamedGrammar};
use crate::refusal::{ExportRefusal, Refusal};
use crate::wording::kind;

/// JFLAP starts every run with this on the stack.
const STACK_BOTTOM: &str = "Z";

pub fn export(source: &NamedGrammar) -> Result<Exported, Refusal> {
    let Renamed { names, remarks } = one_letter_names(source, None)?;
    let mut content = String::new();
    for head in source.heads()? {
        for production in source.grammar.alternatives(head) {
            let right = names.join(production.body, "", "");
            content += &element(
                1,
                "production",
                &[("left", names.of(head)), ("right", &right)],
            );
        }
    }
    Ok(Exported {
        text: document("grammar", &content),
        remarks,
    })
}

/// `gnf` must be in Greibach normal form: `A -> a B C` reads `a`, pops `A` and pushes `B C`.
///
/// The automaton accepts the same words by final state and by empty stack.
pub fn export_pda(gnf: &NamedGrammar) -> Result<Exported, Refusal> {
    let Renamed { names, remarks } = one_letter_names(gnf, Some(STACK_BOTTOM))?;
    let transition = |from, to, read: &str, pop: &str, push: &str| {
        let fields = [
            ("from", from),
            ("to", to),
            ("read", read),
            ("pop", pop),
            ("push", push),
        ];
        element(2, "transition", &fields)
    };
    let mut content = "\t<automaton>\n".to_owned();
    for (id, role) in ["<initial/>", "", "<final/>"].into_iter().enumerate() {
        // Low on the canvas, because the loop's labels pile up above the middle state.
        let (x, y) = (80 + 200 * id, 100 + 16 * gnf.grammar.production_count());
        content += &format!(
            "\t\t<state id=\"{id}\" name=\"q{id}\"><x>{x}.0</x><y>{y}.0</y>{role}</state>\n"
        );
    }
    let start = names.of(gnf.grammar.start());
    content += &transition(
        "0",
        "1",
        "",
        STACK_BOTTOM,
        &format!("{start}{STACK_BOTTOM}"),
    );
    for production in gnf.grammar.productions() {
        let (read, push) = production.body.split_at(production.body.len().min(1));
        let (read, push) = (names.join(read, "", ""), names.join(push, "", ""));
        content += &transition("1", "1", &read, names.of(production.head), &push);
    }
    content += &transition("1", "2", "", STACK_BOTTOM, "");
    content += "\t</automaton>\n";
    Ok(Exported {
        text: document("pda", &content),
        remarks,
    })
}

fn one_letter_names(
    source: &NamedGrammar,
    reserved: Option<&'static str>,
) -> Result<Renamed, Refusal> {
    rename(source, &OneLetter { reserved }).map_err(|symbol| {
        let symbols = source.used_symbols().into_iter();
        let count = symbols.filter(|&it| kind(it) == kind(symbol)).count();
        ExportRefusal::TooFewLettersInJflap {
            count,
            kind: kind(symbol),
        }
        .into()
    })
}

struct OneLetter {
    reserved: Option<&'static str>,
}

impl Naming for OneLetter {
    fn allows(&self, symbol: Symbol, name: &str) -> bool {
        let mut characters = name.chars();
        let (Some(letter), None) = (characters.next(), characters.next()) else {
            return false;
        };
        // Java's characters have 16 bits.
        letter < '\u{fffe}'
            && !letter.is_control()
            && !EPSILONS.contains(&letter)
            && letter.is_uppercase() == symbol.nonterminal().is_some()
            && self.reserved != Some(name)
    }

    fn stem(&self, symbol: Symbol, name: &str) -> String {
        let first = name.chars().find(|c| !c.is_whitespace()).unwrap_or('_');
        match symbol {
            Symbol::Nonterminal(_) => first.to_uppercase().collect(),
            Symbol::Terminal(_) => first.to_lowercase().collect(),
        }
    }

    /// After the keyboard's letters come accented ones: Greek and Cyrillic would look like Latin.
    fn variant(&self, symbol: Symbol, _: &str, attempt: usize) -> Option<String> {
        let letters = ('A'..='Z')
            .chain('a'..='z')
            .chain('0'..='9')
            .chain('À'..='ž');
        let mut fitting = letters.filter(|c| c.is_uppercase() == symbol.nonterminal().is_some());
        fitting.nth(attempt).map(String::from)
    }
}

fn document(kind: &str, content: &str) -> String {
    let declaration = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>"#;
    format!("{declaration}\n<structure>\n\t<type>{kind}</type>\n{content}</structure>\n")
}

fn element(depth: usize, tag: &str, fields: &[(&str, &str)]) -> String {
    let field = |&(tag, text): &(&str, &str)| match text {
        "" => format!("<{tag}/>"),
        _ => format!("<{tag}>{}</{tag}>", partial_escape(text)),
    };
    let fields: String = fields.iter().map(field).collect();
    format!("{}<{tag}>{fields}</{tag}>\n", "\t".repeat(depth))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exchange::jflap::import;

    fn through_jflap(listing: &str) -> (String, usize) {
        let exported = export(&NamedGrammar::from_listing(listing)).unwrap();
        (
            import(&exported.text).unwrap().grammar.listing(),
            exported.remarks.len(),
        )
    }

    #[test]
    fn one_letter_names_come_back_unchanged() {
        let listing = "S -> '< S '& A |\nA -> 'é";
        assert_eq!(through_jflap(listing), (listing.to_owned(), 0));
    }

    #[test]
    fn longer_names_get_their_initial_if_it_is_free() {
        assert_eq!(
            through_jflap("Expr -> Term E 'id 'if 'X 'λ\nTerm -> 'a\nE -> 'x"),
            ("A -> T E 'i 'b 'c 'd\nT -> 'a\nE -> 'x".to_owned(), 6)
        );
    }

    #[test]
    fn too_many_symbols_are_refused() {
        let body: String = (0..300).map(|number| format!(" N{number}")).collect();
        let reason = export(&NamedGrammar::from_listing(&format!("S ->{body}")))
            .unwrap_err()
            .cause();
        assert!(reason.ends_with("too few for 301 nonterminals"));
    }

    #[test]
    fn the_bottom_of_the_stack_is_no_nonterminal() {
        let exported = export_pda(&NamedGrammar::from_listing("S -> 'a Z S\nZ -> 'b")).unwrap();
        assert!(
            exported
                .text
                .contains("<read>a</read><pop>S</pop><push>AS</push>")
        );
        assert_eq!(exported.remarks, ["renamed the nonterminal `Z` to `A`"]);
    }
}
