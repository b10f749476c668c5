//! A JFLAP grammar as it is, and a finite automaton as a right-linear grammar.

use grammar_analysis::{Nonterminal, Symbol, rewrite};
use grammar_syntax::Notation;
use rustc_hash::FxHashMap;

use super::EPSILONS;
use super::xml::{Document, Element};
use crate::exchange::named::NamedBuilder;
use crate::exchange::{Imported, Unreadable};

pub fn import(text: &str) -> Result<Imported, Unreadable> {
    let document = Document::parse(text)?;
    let structure = document.child(document.root(), "structure");
    let structure = structure.ok_or_else(|| {
        Unreadable::new("it is XML, but has no `<structure>` as a JFLAP file does")
    })?;
    let mut import = Import {
        text,
        document: &document,
        builder: NamedBuilder::default(),
        remarks: Vec::new(),
    };
    let (start, notation) = match document.text(structure, "type").trim() {
        "grammar" => (import.grammar(structure)?, Notation::Compact),
        "fa" => (import.automaton(structure)?, Notation::Spaced),
        "" => {
            let reason = "it states no `<type>`; files of JFLAP 8 are not read";
            return Err(Unreadable::new(reason));
        }
        other => {
            return Err(Unreadable::new(format!(
                "only JFLAP's grammars and finite automata can be imported, and its type is `{other}`"
            )));
        }
    };
    Ok(Imported {
        grammar: import.builder.finish(start),
        notation,
        remarks: import.remarks,
    })
}

struct Import<'a> {
    text: &'a str,
    document: &'a Document,
    builder: NamedBuilder,
    remarks: Vec<String>,
}

impl<'a> Import<'a> {
    /// Gives the start symbol: the first head.
    fn grammar(&mut self, structure: &'a Element) -> Result<Nonterminal, Unreadable> {
        let (document, mut start) = (self.document, None);
        for production in document.children(structure, "production") {
            let left = document.text(production, "left").trim();
            let right = document.text(production, "right");
            if left.is_empty() && right.is_empty() {
                continue;
            }
            if left.chars().count() != 1 || !left.starts_with(char::is_uppercase) {
                let reason = format!(
                    "the left side `{left}` is not one capital letter, so the grammar is not context-free"
                );
                return Err(Unreadable::new(reason).at(self.text, production.offset));
            }
            let head = self.builder.nonterminal(left, left);
            start.get_or_insert(head);
            let body = self.symbols(right, char::is_uppercase);
            self.builder.add(head, &body);
        }
        start.ok_or_else(|| Unreadable::new("the grammar has no production"))
    }

    /// A state derives the words that lead from it to a final state.
    fn automaton(&mut self, structure: &'a Element) -> Result<Nonterminal, Unreadable> {
        let (document, text) = (self.document, self.text);
        // JFLAP 4 has no `<automaton>`.
        let automaton = document.child(structure, "automaton").unwrap_or(structure);
        let (mut states, mut initial, mut finals) = (FxHashMap::default(), Vec::new(), Vec::new());
        for state in document.children(automaton, "state") {
            let id = state.id.as_deref().unwrap_or_default().trim();
            let name = state
                .name
                .clone()
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| format!("q{id}"));
            let nonterminal = self.builder.nonterminal(id, &name);
            if states.insert(id, nonterminal).is_some() {
                let reason = format!("a second state has the id `{id}`");
                return Err(Unreadable::new(reason).at(text, state.offset));
            }
            initial.extend(document.child(state, "initial").map(|_| nonterminal));
            finals.extend(document.child(state, "final").map(|_| nonterminal));
        }
        let [start] = initial[..] else {
            return Err(Unreadable::new(format!(
                "the automaton needs one initial state, and has {}",
                initial.len()
            )));
        };
        if finals.is_empty() {
            return Err(Unreadable::new(
                "the automaton has no final state, so it accepts no word",
            ));
        }
        let (limit, mut count) = (rewrite::Options::default().max_productions, 0);
        for transition in document.children(automaton, "transition") {
            let state = |end| {
                let id = document.text(transition, end).trim();
                let missing = || {
                    let reason = format!("no state has the id `{id}`");
                    Unreadable::new(reason).at(text, transition.offset)
                };
                states.get(id).copied().ok_or_else(missing)
            };
            let (from, to) = (state("from")?, state("to")?);
            let words = self.words_of_label(document.text(transition, "read"));
            count += words.len();
            if count > limit {
                return Err(Unreadable::new(format!(
                    "it would take more than {limit} productions"
                )));
            }
            for word in words {
                let mut body = self.symbols(&word, |_| false);
                body.push(to.into());
                self.builder.add(from, &body);
            }
        }
        finals
            .into_iter()
            .for_each(|state| self.builder.add(state, &[]));
        Ok(start)
    }

    fn symbols(&mut self, field: &str, is_variable: fn(char) -> bool) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for (at, character) in field.char_indices() {
            let name = &field[at..at + character.len_utf8()];
            if EPSILONS.contains(&character) {
                self.remark(format!("`{name}` was read as the empty word"));
            } else if is_variable(character) {
                symbols.push(self.builder.nonterminal(name, name).into());
            } else {
                if name != field && [" ", "|", ","].contains(&name) {
                    self.remark(format!(
                        "`{name}` separates nothing in JFLAP; it was read as a terminal"
                    ));
                }
                symbols.push(self.builder.terminal(name, name));
            }
        }
        symbols
    }

    /// JFLAP reads a label with `[` as one character of a range: from the next to the third next.
    fn words_of_label(&mut self, label: &str) -> Vec<String> {
        let Some((before, after)) = label.split_once('[') else {
            return vec![label.to_owned()];
        };
        let [first, dash, last, ref rest @ ..] = after.chars().collect::<Vec<_>>()[..] else {
            self.remark(format!("JFLAP takes `[` to start a range, and cannot run the label `{label}`; it was read as a word"));
            return vec![label.to_owned()];
        };
        if !before.is_empty() || dash != '-' || rest != [']'] || first > last {
            self.remark(format!("as in JFLAP, the label `{label}` was read as one character from `{first}` up to `{last}`"));
        }
        (first..=last).map(String::from).collect()
    }

    fn remark(&mut self, remark: String) {
        if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grammar(productions: &[(&str, &str)]) -> Result<Imported, Unreadable> {
        let production = |(left, right): &(_, _)| {
            format!("\n<production><left>{left}</left><right>{right}</right></production>")
        };
        let productions: String = productions.iter().map(production).collect();
        import(&format!(
            "<structure>&#13;<type>grammar</type>{productions}</structure>"
        ))
    }

    fn automaton(transitions: &[(u8, &str, u8)]) -> Result<Imported, Unreadable> {
        let transition = |(from, read, to): &(_, _, _)| {
            format!("<transition><from>{from}</from><to>{to}</to><read>{read}</read></transition>")
        };
        let transitions: String = transitions.iter().map(transition).collect();
        let states = r#"<state id="0" name="end"><final/></state><state id="1"><initial/></state>"#;
        import(&format!(
            "<structure><type>fa</type><automaton>{states}{transitions}</automaton></structure>"
        ))
    }

    #[test]
    fn each_character_of_a_body_is_a_symbol() {
        let imported = grammar(&[("T", "&lt;T1&#62;"), ("", ""), ("T", "λ"), ("S", "")]).unwrap();
        assert_eq!(imported.grammar.listing(), "T -> '< T '1 '> |\nS ->");
        assert_eq!(imported.remarks, ["`λ` was read as the empty word"]);
    }

    #[test]
    fn an_automaton_becomes_right_linear() {
        let imported = automaton(&[(1, "aB", 1), (1, "", 0), (0, "[0-2]", 0)]).unwrap();
        assert_eq!(
            imported.grammar.listing(),
            "q1 -> 'a 'B q1 | end\nend -> '0 end | '1 end | '2 end |"
        );
    }

    #[test]
    fn any_label_with_a_bracket_is_a_range() {
        let imported = automaton(&[(1, "[a-c]x", 0), (0, "[", 0)]).unwrap();
        assert_eq!(
            imported.grammar.listing(),
            "q1 -> 'a end | 'b end | 'c end\nend -> '[ end |"
        );
        assert!(
            imported.remarks[0].ends_with("from `a` up to `c`")
                && imported.remarks[1].contains("cannot run")
        );
    }

    #[test]
    fn a_comma_in_a_label_is_pointed_out() {
        assert!(
            automaton(&[(1, "a,b", 0)]).unwrap().remarks[0].starts_with("`,` separates nothing")
        );
    }

    #[test]
    fn what_is_no_context_free_grammar_is_refused() {
        let reason = grammar(&[("S", "a"), ("aS", "b")]).unwrap_err().to_string();
        assert!(reason.starts_with("line 3: the left side `aS`"));
        assert_eq!(
            automaton(&[(1, "a", 7)]).unwrap_err().to_string(),
            "line 1: no state has the id `7`"
        );
        assert!(
            import("<structure><type>turing</type></structure>")
                .unwrap_err()
                .to_string()
                .contains("`turing`")
        );
    }

    #[test]
    fn broken_xml_is_refused_with_its_line() {
        assert!(
            import("<a>\n</b>")
                .unwrap_err()
                .to_string()
                .starts_with("line 2: unreadable XML")
        );
        assert!(
            grammar(&[("S", "&unknown;")])
                .unwrap_err()
                .to_string()
                .starts_with("line 2: unreadable XML")
        );
        assert_eq!(
            import(&"<a>".repeat(100_000)).unwrap_err().to_string(),
            "line 1: `<a>` is never closed"
        );
    }
}
