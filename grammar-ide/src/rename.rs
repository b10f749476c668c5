//! Renames a symbol everywhere. The new text is read back, and must be the same
//! grammar but for that one name.

use std::borrow::Cow;

use grammar_analysis::Symbol;
use grammar_syntax::{Key, unbracketed};

use crate::document::Snapshot;
use crate::document::alphabet::Alphabet;
use crate::document::occurrences::{self, Occurrence};
use crate::edit::read_back::{Expected, Mismatch};
use crate::edit::{self, Edit};
use crate::questions::test_cases::terminals_of;
use crate::refusal::{Refusal, RenameRefusal};
use crate::wording::{kind, shorten};

/// The symbol at the cursor, if it can be renamed; otherwise why not.
pub fn prepare(snapshot: &Snapshot, offset: u32) -> Result<Occurrence, Refusal> {
    let found = occurrences::at(snapshot, offset).ok_or(RenameRefusal::NoSymbol)?;
    // A line that was not read may name the symbol too.
    snapshot.read_whole()?;
    if snapshot.model.is_class(found.symbol) {
        let is_core_rule = snapshot.tree.dialect().ignores_case()
            && snapshot.name(found.symbol).starts_with(char::is_alphabetic);
        return Err(match is_core_rule {
            true => RenameRefusal::CoreRule.into(),
            false => RenameRefusal::CharacterClass.into(),
        });
    }
    Ok(found)
}

/// `new_name` may have the brackets or quotes of its kind.
pub fn rename(snapshot: &Snapshot, offset: u32, new_name: &str) -> Result<Vec<Edit>, Refusal> {
    let symbol = prepare(snapshot, offset)?.symbol;
    let name = unwrapped(snapshot, symbol, new_name);
    let places = occurrences::of(snapshot, symbol);
    // In ABNF one name can be written in several cases.
    let has_other_case = snapshot.tree.dialect().ignores_case()
        && symbol.nonterminal().is_some()
        && places.iter().any(|it| snapshot.slice(it.span) != name);
    if name == snapshot.name(symbol) && !has_other_case {
        return Ok(Vec::new());
    }
    validate(snapshot, symbol, name)?;
    let attempt = |spell: &dyn Fn(Occurrence) -> Edit| {
        let mut edits: Vec<_> = places.iter().copied().map(spell).collect();
        let renamed = read_back(snapshot, symbol, name, &edits)?;
        edits.extend(test_edits(snapshot, &renamed, symbol)?);
        edits.sort_by_key(|edit| edit.span);
        Ok(edits)
    };
    let in_place = |place: Occurrence| match symbol {
        Symbol::Nonterminal(_) if snapshot.tree.dialect().is_latex() => {
            Edit::replace(place.span, snapshot.style().nonterminal(name))
        }
        // GBNF has escapes that the name may need.
        Symbol::Terminal(_)
            if snapshot.tree.dialect().standard.is_some()
                && let Some(quoted) = snapshot.style().quoted(name) =>
        {
            Edit::replace(place.span, quoted)
        }
        _ => Edit::replace(place.name_span(snapshot), name),
    };
    attempt(&in_place).or_else(|reason: Refusal| {
        // A terminal that cannot take the old one's place as it is may do so in quotes.
        let quoted = symbol
            .terminal()
            .and_then(|_| snapshot.style().quoted(name))
            .ok_or_else(|| reason.clone())?;
        attempt(&|place| Edit::replace(place.span, &quoted)).map_err(|_| reason)
    })
}

fn unwrapped<'a>(snapshot: &Snapshot, symbol: Symbol, name: &'a str) -> &'a str {
    let name = name.trim();
    let inside = |open, close| name.strip_prefix(open)?.strip_suffix(close);
    let inner = match symbol {
        Symbol::Nonterminal(_) => {
            unbracketed(name).filter(|_| snapshot.tree.dialect().brackets_names())
        }
        Symbol::Terminal(_) => inside('\'', '\'').or(inside('"', '"')),
    };
    inner.unwrap_or(name)
}

/// The refusals that need no reading back, each with its own reason.
fn validate(snapshot: &Snapshot, symbol: Symbol, name: &str) -> Result<(), RenameRefusal> {
    let (model, shown) = (&snapshot.model, shorten(name.into(), 60).into());
    let is_taken = snapshot
        .tree
        .names()
        .find_name(name)
        .is_some_and(|name| match symbol {
            Symbol::Terminal(_) => model.terminal_of(name).is_some(),
            Symbol::Nonterminal(it) => model.nonterminal_of(name).is_some_and(|other| other != it),
        });
    let ignores_case = snapshot.tree.dialect().ignores_case();
    let is_taken_in_another_case = || {
        snapshot.written_symbols().any(|other| {
            other != symbol
                && kind(other) == kind(symbol)
                && !model.is_class(other)
                && snapshot
                    .written_name(other)
                    .is_some_and(|it| it.eq_ignore_ascii_case(name))
        })
    };
    if symbol == snapshot.grammar().start().into()
        && snapshot.tree.dialect().fixed_start() == Some(&snapshot.name(symbol))
    {
        Err(RenameRefusal::FixedStart)
    } else if name.is_empty() || name.contains(['\n', '\r']) {
        Err(RenameRefusal::NotOneLine)
    } else if ignores_case && symbol.terminal().is_some() && snapshot.style().quoted(name).is_none()
    {
        Err(RenameRefusal::NotAnAbnfString)
    } else if is_taken || (ignores_case && is_taken_in_another_case()) {
        Err(RenameRefusal::Taken {
            name: shown,
            kind: kind(symbol),
        })
    } else if symbol.terminal().is_some() || snapshot.style().is_legal_nonterminal(name) {
        Ok(())
    } else {
        Err(RenameRefusal::IllegalName {
            name: shown,
            dialect: Box::new(snapshot.tree.dialect().clone()),
        })
    }
}

/// Respells the words of `accept` and `reject` lines, so that each is the word it was.
fn test_edits(old: &Snapshot, new: &Snapshot, symbol: Symbol) -> Result<Vec<Edit>, Refusal> {
    let (before, after) = (Alphabet::of(old), Alphabet::of(new));
    let mut edits = Vec::new();
    let settings = old.tree.settings().iter();
    for test in settings.filter(|it| matches!(it.key, Key::Accept | Key::Reject)) {
        let (span, written) = before.of_test(test);
        let mut word = before.read(written);
        let refusal = RenameRefusal::ChangesTest {
            line: old.line_number(test.line.start),
        };
        let replaced = written.replace(&*old.name(symbol), &new.name(symbol));
        // A word without its spaces, or with characters of a class, is whatever the grammar reads.
        let is_plain = old.expanded().is_plain();
        if word.unknown.is_some() || !is_plain {
            let was = terminals_of(old, written);
            let mut texts = [written, &replaced].into_iter();
            match texts.find(|text| terminals_of(new, text) == was) {
                _ if is_plain && was.is_none() => {}
                Some(text) => {
                    edits.extend((text != written).then(|| Edit::replace(span, text)));
                    continue;
                }
                None if is_plain => (word.letters, word.unknown) = (was.unwrap_or_default(), None),
                None => return Err(refusal.into()),
            }
        }
        let is_same = |text: &str| after.read(text).letters == word.letters;
        if is_same(written) {
            continue;
        }
        let respelled = word.unknown.is_none().then(|| after.show(&word.letters));
        let Some(text) = [replaced]
            .into_iter()
            .chain(respelled)
            .find(|text| is_same(text))
        else {
            return Err(refusal.into());
        };
        edits.push(Edit::replace(span, text));
    }
    Ok(edits)
}

/// The new text must be the same grammar, with `name` for the `renamed` symbol.
fn read_back(
    old: &Snapshot,
    renamed: Symbol,
    name: &str,
    edits: &[Edit],
) -> Result<Snapshot, Refusal> {
    let text = edit::apply(&Cow::from(&old.text), edits);
    let new = Snapshot::read(&text, old.tree.hints());
    // A name is stored with its accents composed, unless it stands in quotes.
    let stored = new
        .tree
        .names()
        .find(name)
        .or(new.tree.names().find_name(name));
    let stored = stored.map_or(name, |it| new.tree.names().text(it));
    let names = old.written_symbols().filter_map(|symbol| {
        Some((
            symbol,
            if symbol == renamed {
                stored
            } else {
                old.written_name(symbol)?
            },
        ))
    });
    let expected = Expected::written_in(old.style())
        .in_place_of(&old.tree)
        .with_rules(old.grammar(), names, Some(&old.model));
    let keeps_the_rest = new.tree.comments().len() == old.tree.comments().len()
        && new.tree.settings().len() == old.tree.settings().len();
    let name = shorten(name.into(), 60).into();
    Err(
        match expected.check(&text, &new.tree, &new.model, new.grammar()) {
            Ok(()) if keeps_the_rest => return Ok(new),
            Err(Mismatch::Notation(new)) if new != old.tree.notation() => {
                RenameRefusal::ChangesNotation {
                    name,
                    old: old.tree.notation(),
                    new,
                }
            }
            Err(Mismatch::Lost(lost))
                if let Some(&lost) = lost.iter().find(|&&it| it != renamed) =>
            {
                RenameRefusal::LosesSymbol {
                    name,
                    lost: old.show(lost).into(),
                    kind: kind(lost),
                }
            }
            _ => RenameRefusal::ChangesRules { name },
        }
        .into(),
    )
}
