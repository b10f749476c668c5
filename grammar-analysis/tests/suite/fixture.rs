//! Grammars written in one line: `S -> a S b | ε; A -> a`.

use grammar_analysis::{Grammar, GrammarBuilder, Nonterminal, Origin, Symbol, Terminal};

/// Symbols are separated by spaces; a nonterminal starts with a capital.
pub struct Fixture {
    pub grammar: Grammar,
    pub nonterminals: Vec<String>,
    pub terminals: Vec<String>,
}

impl Fixture {
    pub fn new(text: &str) -> Self {
        let mut builder = GrammarBuilder::default();
        let (mut nonterminals, mut terminals) = (Vec::new(), Vec::new());
        let mut intern = |name: &str, builder: &mut GrammarBuilder| -> Symbol {
            let capital = name.starts_with(char::is_uppercase);
            let names: &mut Vec<String> = if capital {
                &mut nonterminals
            } else {
                &mut terminals
            };
            match (names.iter().position(|known| known == name), capital) {
                (Some(index), true) => Nonterminal::new(index).into(),
                (Some(index), false) => Terminal::new(index).into(),
                (None, _) => {
                    names.push(name.to_owned());
                    if capital {
                        builder.new_nonterminal(Origin::Given).into()
                    } else {
                        builder.new_terminal().into()
                    }
                }
            }
        };
        for rule in text.split(';') {
            let (head, bodies) = rule.split_once("->").unwrap();
            let head = intern(head.trim(), &mut builder).nonterminal().unwrap();
            for body in bodies.split('|') {
                let names = body.split_whitespace().filter(|&name| name != "ε");
                let body: Vec<_> = names.map(|name| intern(name, &mut builder)).collect();
                builder.add(head, &body);
            }
        }
        let grammar = builder.finish(Nonterminal::new(0));
        Self {
            grammar,
            nonterminals,
            terminals,
        }
    }

    pub fn nonterminal(&self, name: &str) -> Nonterminal {
        Nonterminal::new(
            self.nonterminals
                .iter()
                .position(|known| known == name)
                .unwrap(),
        )
    }

    /// A nonterminal that a rewrite made is `#` and its index.
    pub fn name(&self, symbol: impl Into<Symbol>) -> String {
        match symbol.into() {
            Symbol::Terminal(terminal) => self.terminals[terminal.index()].clone(),
            Symbol::Nonterminal(nonterminal) => {
                let given = self.nonterminals.get(nonterminal.index()).cloned();
                given.unwrap_or_else(|| format!("#{}", nonterminal.index()))
            }
        }
    }
}
