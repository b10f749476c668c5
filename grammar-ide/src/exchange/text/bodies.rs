//! The alternatives of a rule, with their EBNF.

use grammar_analysis::Symbol;
use grammar_syntax::characters::Meaning;
use grammar_syntax::{Count, Style};

use super::{Transcription, terminals, too_large};
use crate::document::MAX_FILE_BYTES;
use crate::refusal::ExportRefusal;

/// Items that stand side by side. None is the empty word.
#[derive(Clone, Default)]
pub(super) struct Phrase {
    items: Vec<String>,
    /// A repetition mark would take its one item whole.
    is_atom: bool,
    /// If it is one group: its choices, which brackets round it can hold without parentheses.
    choices: Vec<String>,
}

impl Phrase {
    pub(super) fn atom(text: String) -> Self {
        Self {
            items: vec![text],
            is_atom: true,
            choices: Vec::new(),
        }
    }

    pub(super) fn sequence(mut parts: Vec<Self>) -> Self {
        parts.retain(|it| !it.items.is_empty());
        if parts.len() == 1 {
            return parts.remove(0);
        }
        Self {
            items: parts.into_iter().flat_map(|it| it.items).collect(),
            ..Self::default()
        }
    }

    /// One of the choices, or so many of them.
    pub(super) fn choice(style: &Style, mut choices: Vec<Self>, count: Option<Count>) -> Self {
        // llama.cpp finds nothing to repeat in `""*`.
        if choices.iter().all(|it| it.items.is_empty()) {
            return Self::default();
        }
        let texts = match &choices[..] {
            [only] if !only.choices.is_empty() => only.choices.clone(),
            all => all.iter().map(|it| it.text(style)).collect(),
        };
        match (count, &choices[..]) {
            (None, [_]) => choices.remove(0),
            (None, _) => Self {
                choices: texts.clone(),
                ..Self::atom(style.group(&texts))
            },
            (Some(count), all) => {
                let is_atom = matches!(all, [only] if only.is_atom && only.choices.is_empty());
                Self {
                    items: vec![style.repetition(&texts, count, is_atom, false)],
                    ..Self::default()
                }
            }
        }
    }

    pub(super) fn text(&self, style: &Style) -> String {
        match self.items.is_empty() {
            true => style.epsilon.clone(),
            false => self.items.join(" "),
        }
    }
}

pub(super) struct Bodies<'a> {
    transcription: &'a Transcription<'a>,
    /// By terminal, once it is spelled.
    terminals: Vec<Option<Phrase>>,
    /// A short class can take many ranges to write, each time that it is used.
    spent_bytes: usize,
}

impl<'a> Bodies<'a> {
    pub(super) fn new(transcription: &'a Transcription<'a>) -> Self {
        Self {
            transcription,
            terminals: vec![None; transcription.meanings.len()],
            spent_bytes: 0,
        }
    }

    pub(super) fn write(&mut self, body: &[Symbol]) -> Result<String, ExportRefusal> {
        Ok(self.sequence(body)?.text(&self.transcription.style))
    }

    fn sequence(&mut self, body: &[Symbol]) -> Result<Phrase, ExportRefusal> {
        let parts = body.iter().map(|&symbol| self.symbol(symbol));
        Ok(Phrase::sequence(parts.collect::<Result<_, _>>()?))
    }

    /// The recursion follows EBNF's nesting, which is capped.
    fn symbol(&mut self, symbol: Symbol) -> Result<Phrase, ExportRefusal> {
        let Transcription {
            snapshot,
            style,
            names,
            meanings,
        } = self.transcription;
        let phrase = match symbol {
            Symbol::Nonterminal(it) if let Some(construct) = snapshot.model.construct(it) => {
                if construct.shape.count().is_some_and(|it| it.max == Some(0)) {
                    return Ok(Phrase::default());
                }
                let choices = construct.choices.iter().map(|it| self.sequence(it));
                let choices = choices.collect::<Result<_, _>>()?;
                return Ok(Phrase::choice(style, choices, construct.shape.count()));
            }
            Symbol::Nonterminal(it) => Phrase::atom(names.of(it).into()),
            Symbol::Terminal(it) => {
                let spell = || match &meanings[it.index()] {
                    Meaning::Token => terminals::literal(style, &snapshot.name(it)),
                    Meaning::Opaque => Phrase::atom(snapshot.spelling(it).into()),
                    Meaning::Pattern(pattern) => {
                        terminals::as_written(style, &snapshot.spelling(it), pattern)
                            .unwrap_or_else(|| terminals::pattern(style, pattern))
                    }
                };
                self.terminals[it.index()].get_or_insert_with(spell).clone()
            }
        };
        self.spent_bytes += phrase.items.iter().map(String::len).sum::<usize>();
        (self.spent_bytes <= MAX_FILE_BYTES)
            .then_some(phrase)
            .ok_or_else(too_large)
    }
}
