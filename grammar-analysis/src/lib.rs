//! The theory of context-free grammars, on interned symbols.
//!
//! Nothing here knows names, text positions, I/O or the protocol. No function
//! recurses on the depth of the user's grammar.
//!
//! | Question | Where |
//! | --- | --- |
//! | Which symbols are generating, nullable, reachable or useful? | [`Facts`] |
//! | Which derivation shows it? What are FIRST and FOLLOW? | [`witness`] |
//! | Is the grammar in a normal form, finite or left-recursive? | [`forms`] |
//! | Is it LL(1), LR(0), SLR(1), LALR(1) or LR(1)? What are its tables? | [`tables`] |
//! | What are the trees of a word? | [`parse`] |
//! | Is it ambiguous, or equivalent to another? What are its words? | [`search`] |
//! | What is it in another form? | [`rewrite`] |
//! | How likely is a word, and do derivations end? | [`weights`] |
//!
//! Work that can outgrow the grammar takes a [`Budget`], or a limit in [`rewrite::Options`].
//!
//! # Example
//!
//! ```
//! use grammar_analysis::parse::Parser;
//! use grammar_analysis::rewrite::{self, Form, Options};
//! use grammar_analysis::{Budget, Facts, GrammarBuilder, Origin, forms};
//!
//! // S -> a S b | ε
//! let mut builder = GrammarBuilder::default();
//! let s = builder.new_nonterminal(Origin::Given);
//! let (a, b) = (builder.new_terminal(), builder.new_terminal());
//! builder.add(s, &[a.into(), s.into(), b.into()]);
//! builder.add(s, &[]);
//! let grammar = builder.finish(s);
//! assert!(Facts::of(&grammar).nullable.contains(s));
//!
//! let cnf = rewrite::apply(Form::Cnf, &grammar, &Options::default())?;
//! assert_eq!(forms::cnf_violations(&cnf).next(), None);
//!
//! // A rewrite keeps the terminals and the language.
//! let budget = &mut Budget::steps(1_000_000);
//! let mut parser = Parser::new(&cnf);
//! let forest = parser.parse(&[a, a, b, b], budget)?.expect("aabb is a word");
//! assert!(forest.count(budget)?.is_one());
//! assert!(parser.parse(&[a, b, b], budget)?.is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![deny(missing_docs)]

mod budget;
mod compat;
mod components;
mod facts;
pub mod forms;
mod grammar;
mod groups;
#[doc(hidden)]
pub mod incremental;
mod occurrences;
pub mod parse;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod proof;
pub mod rewrite;
pub mod search;
mod symbol;
pub mod tables;
mod weight;
pub mod weights;
pub mod witness;

pub use budget::{Budget, Progress, Stop};
pub use facts::{Closure, Facts};
pub use grammar::{Grammar, GrammarBuilder, Production};
pub use symbol::{Nonterminal, Origin, ProductionId, Symbol, Terminal};
pub use weight::Weight;
