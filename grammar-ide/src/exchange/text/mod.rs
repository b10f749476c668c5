//! Writing a grammar as one whose words are text: in ABNF, in GBNF, or in our own EBNF.
//!
//! These spell characters in different ways, so a terminal is written from what it matches. The
//! result is read back, and each rule must be the same regular expression over the same rules.

mod bodies;
mod comments;
mod layout;
mod meaning;
mod terminals;
#[cfg(test)]
mod tests;

use grammar_analysis::{Nonterminal, Symbol, Terminal};
use grammar_syntax::characters::{Meaning, Pattern};
use grammar_syntax::{Dialect, Hints, Notation, ProblemKind, Standard, Style};
use indexmap::IndexSet;

use super::rename::{Naming, identifier, rename_freely};
use super::{Exported, NamedGrammar, Names};
use crate::document::{MAX_FILE_BYTES, Snapshot};
use crate::llama;
use crate::refusal::{ExportRefusal, Refusal};

const PORTABLE: &str = "notation=quoted words=text classes=yes";

/// One file on its way into another dialect.
struct Transcription<'a> {
    snapshot: &'a Snapshot,
    style: Style,
    names: Names,
    /// By terminal.
    meanings: Vec<Meaning>,
}

/// The file in ABNF or GBNF.
pub(super) fn transcribe(snapshot: &Snapshot, standard: Standard) -> Result<Exported, Refusal> {
    snapshot.read_whole()?;
    let style = Style::of_dialect(Dialect::of_standard(standard));
    let (mut exported, result) = if follows(snapshot, standard) {
        let (text, remarks) = (snapshot.text.to_string(), Vec::new());
        (Exported { text, remarks }, None)
    } else {
        let (exported, result) = write(snapshot, style)?;
        (exported, Some(result))
    };
    if standard == Standard::Gbnf {
        let result = result.as_ref().unwrap_or(snapshot);
        exported.remarks.extend(llama_remarks(result));
    }
    Ok(exported)
}

/// The pattern in strings and classes, which are easier to read than codes.
pub(crate) fn in_gbnf(pattern: &Pattern) -> String {
    let style = Style::of_dialect(Dialect::of_standard(Standard::Gbnf));
    terminals::pattern(&style, pattern).text(&style)
}

/// Exports a file of text from its transcription into quoted EBNF.
pub(super) fn by_way_of_ebnf(
    snapshot: &Snapshot,
    export: impl FnOnce(&Snapshot) -> Result<Exported, Refusal>,
) -> Result<Exported, Refusal> {
    let (Exported { remarks, .. }, mut ebnf) = write(snapshot, portable_style())?;
    ebnf.lacks_epsilon = snapshot.lacks_epsilon;
    let mut exported = export(&ebnf)?;
    exported.remarks.splice(..0, remarks);
    Ok(exported)
}

/// Quoted EBNF, whose terminals mean the same in each of our notations.
fn portable_style() -> Style {
    let mut style = Style::plain(Notation::Quoted);
    let gbnf = Dialect::of_standard(Standard::Gbnf);
    style.reading.keep_meaning_of(&gbnf, true);
    (style.epsilon, style.primes) = ("\"\"".into(), true);
    style
}

/// The file is already as the standard wants it.
fn follows(snapshot: &Snapshot, standard: Standard) -> bool {
    let (tree, grammar) = (&snapshot.tree, snapshot.grammar());
    let is_breach = |kind| matches!(kind, ProblemKind::NonStandard(_));
    let is_whole = |root| {
        snapshot.name(grammar.start()) == root && snapshot.named().all(|it| grammar.has_rules(it))
    };
    tree.dialect().standard == Some(standard)
        && !tree.may_rely_on_project()
        && !tree.problems().iter().any(|it| is_breach(it.kind))
        && tree.dialect().fixed_start().is_none_or(is_whole)
}

fn write(snapshot: &Snapshot, mut style: Style) -> Result<(Exported, Snapshot), Refusal> {
    style.newline = snapshot.style().newline;
    let mut source = NamedGrammar::as_written(snapshot);
    source.heads()?;
    // Terminals are spelled from their meanings, and need only be told apart here.
    for (index, name) in source.names.terminals.iter_mut().enumerate() {
        *name = index.to_string();
    }
    let start = source.grammar.start();
    let renamed = rename_freely(
        &source,
        &RuleNames {
            style: &style,
            start,
        },
    )?;
    let transcription = Transcription {
        snapshot,
        style,
        names: renamed.names,
        meanings: snapshot.meanings(),
    };
    transcription.validate()?;
    let mut remarks = transcription.losses();
    remarks.extend(renamed.remarks);
    let (text, result) = transcription.pinned(layout::text(&transcription, &mut remarks)?)?;
    Ok((Exported { text, remarks }, result))
}

impl Transcription<'_> {
    fn standard(&self) -> Option<Standard> {
        self.style.reading.standard
    }

    fn target(&self) -> String {
        self.standard()
            .map_or("our notations".into(), |it| it.to_string())
    }

    /// Refuses what the target cannot say.
    fn validate(&self) -> Result<(), ExportRefusal> {
        let (snapshot, grammar) = (self.snapshot, self.snapshot.grammar());
        let line = |symbol: Symbol| snapshot.line_number(snapshot.model.first_span(symbol).start);
        let is_at_home =
            self.standard().is_some() && self.standard() == snapshot.tree.dialect().standard;
        // What is repeated no times, like RFC 3986's `0<pchar>`, is in no production that is used.
        let mut terminals = self.written_terminals().into_iter();
        let opaque = terminals.find(|it| self.meanings[it.index()] == Meaning::Opaque);
        if let Some(opaque) = opaque.filter(|_| !is_at_home) {
            return Err(ExportRefusal::Opaque {
                text: snapshot.show(opaque).into(),
                line: line(opaque.into()),
                target: self.target(),
            });
        }
        // One RFC may use the rules of another, but llama.cpp has only the one file.
        match snapshot.named().find(|&it| !grammar.has_rules(it)) {
            Some(undefined) if self.standard() == Some(Standard::Gbnf) => {
                Err(ExportRefusal::UndefinedInGbnf {
                    name: snapshot.show(undefined).into(),
                    line: line(undefined.into()),
                })
            }
            _ => Ok(()),
        }
    }

    /// Those in the bodies of the file's rules and in their EBNF, in the order met.
    fn written_terminals(&self) -> Vec<Terminal> {
        let (snapshot, grammar) = (self.snapshot, self.snapshot.grammar());
        let mut met: IndexSet<Symbol> = snapshot.heads().map(Symbol::from).collect();
        let mut next = 0;
        while let Some(&symbol) = met.get_index(next) {
            let heads = symbol.nonterminal().into_iter();
            met.extend(
                heads
                    .flat_map(|it| grammar.alternatives(it))
                    .flat_map(|it| it.body),
            );
            next += 1;
        }
        met.iter().filter_map(|it| it.terminal()).collect()
    }

    fn losses(&self) -> Vec<String> {
        let (snapshot, mut remarks) = (self.snapshot, Vec::new());
        if !snapshot.tree.dialect().words_are_text {
            let mut remark =
                "words are now text: terminals follow each other with no space between".to_owned();
            let is_long = |&it: &_| !snapshot.is_class(it) && snapshot.name(it).chars().count() > 1;
            if let Some(token) = snapshot.grammar().terminals().find(is_long) {
                let token = snapshot.show(token);
                remark += &format!(", and a token such as `{token}` matches only its own letters");
            }
            remarks.push(remark);
        }
        if snapshot.is_weighted() {
            remarks.push("the weights were dropped".into());
        }
        remarks
    }

    /// The text with the settings that it needs to read as the source does, and that reading.
    fn pinned(&self, text: String) -> Result<(String, Snapshot), Refusal> {
        let (snapshot, style) = (self.snapshot, &self.style);
        let start = snapshot.grammar().start();
        let starts_first = snapshot.model.rule_heads().first() == Some(&start);
        let start = (!starts_first && style.reading.fixed_start().is_none())
            .then(|| format!("start={}", self.names.of(start)));
        let undefined = snapshot
            .named()
            .filter(|&it| !snapshot.grammar().has_rules(it));
        let undefined = Vec::from_iter(undefined.map(|it| self.names.of(it))).join(",");
        let with_undefined = format!("{PORTABLE} nonterminals={undefined}");
        let attempts: &[Option<&str>] = match self.standard() {
            Some(Standard::Abnf) => &[None, Some("notation=abnf")],
            Some(_) => &[None, Some("notation=gbnf")],
            None => &[Some(PORTABLE), Some(&with_undefined)],
        };
        for dialect in attempts {
            let settings = Vec::from_iter(dialect.iter().copied().chain(start.as_deref()));
            let text = match settings.is_empty() {
                true => text.clone(),
                false => [
                    &style.setting_line(&settings.join(" ")),
                    style.newline,
                    &text,
                ]
                .concat(),
            };
            if text.len() > MAX_FILE_BYTES {
                return Err(too_large().into());
            }
            let result = Snapshot::read(&text, &Hints::default());
            let is_legal = match self.standard() {
                Some(standard) => follows(&result, standard),
                None => result.tree.dialect().words_are_text,
            };
            if is_legal && result.read_whole().is_ok() && meaning::is_kept(self, &result) {
                return Ok((text, result));
            }
        }
        let target = self.target();
        Err(ExportRefusal::ChangesMeaning { target }.into())
    }
}

fn too_large() -> ExportRefusal {
    ExportRefusal::ResultTooLarge {
        limit: MAX_FILE_BYTES,
    }
}

/// What is GBNF, and what llama.cpp will not run all the same.
fn llama_remarks(gbnf: &Snapshot) -> Vec<String> {
    let recursion = gbnf.analysis.left_recursion();
    let recursive = gbnf.heads().find(|&it| recursion.contains(it)).map(|it| {
        let name = gbnf.show(it);
        format!("`{name}` is left-recursive, which llama.cpp refuses; the rewrite `remove-left-recursion` mends that")
    });
    let nullable = llama::nullable_repetitions(gbnf).next().map(|it| {
        let shown = gbnf.show(it.helper);
        format!(
            "`{shown}` repeats what can be empty: {}",
            llama::ON_NULLABLE_REPETITION
        )
    });
    let count = llama::large_counts(gbnf).next();
    let count = count.map(|it| format!("`{}`: {}", gbnf.show(it.helper), llama::ON_LARGE_COUNT));
    [recursive, nullable, count].into_iter().flatten().collect()
}

struct RuleNames<'a> {
    style: &'a Style,
    start: Nonterminal,
}

impl Naming for RuleNames<'_> {
    fn allows(&self, symbol: Symbol, name: &str) -> bool {
        let root = self.style.reading.fixed_start();
        symbol.terminal().is_some()
            || (self.style.is_legal_nonterminal(name)
                && root.is_none_or(|root| (name == root) == (symbol == self.start.into())))
    }

    fn stem(&self, symbol: Symbol, name: &str) -> String {
        let root = self.style.reading.fixed_start();
        if let Some(root) = root.filter(|_| symbol == self.start.into()) {
            return root.into();
        }
        let word = identifier(name, |c| c.is_ascii_alphanumeric(), "rule");
        let is_name = word.starts_with(|c: char| c.is_ascii_alphabetic());
        self.style.adapt_name(&if is_name {
            word
        } else {
            format!("rule_{word}")
        })
    }

    fn variant(&self, _: Symbol, stem: &str, attempt: usize) -> Option<String> {
        Some(self.style.adapt_name(&format!("{stem}_{}", attempt + 1)))
    }

    fn ignores_case(&self) -> bool {
        self.style.reading.ignores_case()
    }
}
