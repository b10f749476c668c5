//! How each symbol of a grammar is written in a notation.

use grammar_analysis::Symbol;
use grammar_syntax::{Notation, Style};
use rustc_hash::FxHashSet;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::document::{MAX_FILE_BYTES, Snapshot};
use crate::edit::read_back::{Expected, Mismatch};
use crate::exchange::rename::{Naming, Renamed, identifier, rename_freely};
use crate::exchange::{Exported, NamedGrammar, Names};
use crate::refusal::{ExportRefusal, Refusal};

pub(super) struct Spelling {
    pub(super) style: Style,
    pub(super) renamed: Renamed,
    spelled: Names,
}

/// The text that `write` gives, once it reads back as `source`. If no setting can make it
/// do so, every terminal is quoted. `original` is the file that is converted, with its text.
pub(super) fn write_checked(
    source: &NamedGrammar,
    original: Option<(&Snapshot, &str)>,
    notation: Notation,
    ebnf: bool,
    adapt: impl Fn(Style) -> Style,
    write: impl Fn(&Spelling) -> String,
) -> Result<Exported, Refusal> {
    source.validate()?;
    let attempt = |quotes_all| {
        let mut spelling = Spelling::new(source, notation, ebnf, quotes_all)?;
        if let Some((snapshot, _)) = original {
            for class in source
                .grammar
                .terminals()
                .filter(|&it| snapshot.model.is_class(it))
            {
                spelling
                    .spelled
                    .set(class.into(), snapshot.spelling(class).into());
            }
        }
        spelling.style = adapt(spelling.style);
        // In text, a terminal with a new name would match something else.
        let is_text = spelling.style.reading.words_are_text;
        if is_text && spelling.renamed.names.terminals != source.names.terminals {
            return Err(ExportRefusal::ReadsBackDifferently(notation).into());
        }
        let mut text = write(&spelling);
        if text.len() > MAX_FILE_BYTES {
            return Err(ExportRefusal::ResultTooLarge {
                limit: MAX_FILE_BYTES,
            }
            .into());
        }
        let names = source
            .used_symbols()
            .into_iter()
            .map(|it| (it, spelling.renamed.names.of(it)));
        let comments = original.iter().flat_map(|(snapshot, text)| {
            snapshot
                .tree
                .comments()
                .iter()
                .map(|&it| (it, &text[it.range()]))
                .filter(|&(span, text)| super::convert::is_portable(snapshot, span, text))
                .map(|it| it.1)
        });
        let pins = Expected::written_in(&spelling.style)
            .with_rules(
                &source.grammar,
                names.filter(|(_, name)| !name.is_empty()),
                original.map(|(snapshot, _)| &snapshot.model),
            )
            .with_constructs(&source.constructs)
            .also_beside(original.map(|(snapshot, _)| &snapshot.tree))
            // A conversion updates the settings.
            .with_comments(comments.filter(|it| !it.contains("cfg:")))
            .pins(&text)
            .map_err(|mismatch| match mismatch {
                Mismatch::Comments => ExportRefusal::LosesComment(notation),
                _ => ExportRefusal::ReadsBackDifferently(notation),
            })?;
        // Quotes say it better than a list of terminals does.
        if !quotes_all && pins.contains(" terminals=") {
            return Err(ExportRefusal::ReadsBackDifferently(notation).into());
        }
        text.insert_str(
            text.len() - text.trim_start_matches('\u{FEFF}').len(),
            &pins,
        );
        Ok(Exported {
            text,
            remarks: spelling.renamed.remarks,
        })
    };
    attempt(false).or_else(|_: Refusal| attempt(true))
}

impl Spelling {
    /// With `ebnf`, the text keeps its operators. Unless `quotes_all`, terminals are bare where they can be.
    pub(super) fn new(
        source: &NamedGrammar,
        notation: Notation,
        ebnf: bool,
        quotes_all: bool,
    ) -> Result<Self, Refusal> {
        let mut style = Style::plain(notation);
        if ebnf {
            style.reading.ebnf = true;
            style.epsilon = "\"\"".into();
        }
        let renamed = rename_freely(source, &style)?;
        let names = &renamed.names;
        style.reading.escapes = names
            .terminals
            .iter()
            .any(|it| it.contains('"') && it.contains('\''));
        if notation == Notation::Compact {
            names
                .nonterminals
                .iter()
                .for_each(|name| style.reading.define(name));
        }
        let nonterminals: FxHashSet<&str> = names.nonterminals.iter().map(String::as_str).collect();
        let mut spelled = names.spelled(|symbol, name| match symbol {
            Symbol::Nonterminal(_) => style.nonterminal(name),
            Symbol::Terminal(_) if quotes_all || nonterminals.contains(name) => {
                style.quoted(name).unwrap_or_default()
            }
            Symbol::Terminal(_) => style.terminal(name).unwrap_or_default(),
        });
        source.spell_constructs(&mut spelled, &style);
        Ok(Self {
            style,
            renamed,
            spelled,
        })
    }

    pub(super) fn of(&self, symbol: impl Into<Symbol>) -> &str {
        self.spelled.of(symbol)
    }

    pub(super) fn body(&self, body: &[Symbol]) -> String {
        let symbols: Vec<_> = body.iter().map(|&symbol| self.of(symbol)).collect();
        self.style.body(&symbols)
    }
}

impl Naming for Style {
    fn allows(&self, symbol: Symbol, name: &str) -> bool {
        is_nfc(name)
            && match symbol {
                Symbol::Nonterminal(_) => self.is_legal_nonterminal(name),
                Symbol::Terminal(_) => !name.is_empty() && !name.contains(['\n', '\r', '\0']),
            }
    }

    fn stem(&self, symbol: Symbol, name: &str) -> String {
        let name: String = name.nfc().collect();
        if symbol.terminal().is_some() {
            let escaped = name
                .replace('\n', r"\n")
                .replace('\r', r"\r")
                .replace('\0', r"\0");
            return if escaped.is_empty() {
                "_".to_owned()
            } else {
                escaped
            };
        }
        let word = identifier(&name, |c| c.is_alphanumeric() || c == '_', "N");
        let initial = word.chars().take(1).flat_map(char::to_uppercase).collect();
        let is_usable = |stem: &String| {
            [stem, &format!("{stem}_1")]
                .iter()
                .all(|it| self.allows(symbol, it))
        };
        [word, initial]
            .into_iter()
            .find(is_usable)
            .unwrap_or_else(|| "N".to_owned())
    }
}
