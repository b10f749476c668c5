//! Renames a symbol everywhere. The new text is read back, and must be the same
//! grammar but for that one name.

use std::borrow::Cow;

use grammar_analysis::Symbol;
use grammar_syntax::{Key, Notation, unbracketed};

use super::Snapshot;
use super::edit::{self, Edit};
use super::occurrences::{self, Occurrence};
use super::questions::word::Alphabet;
use super::show::shorten;

/// The symbol at the cursor, if it can be renamed; otherwise why not.
pub fn prepare(snapshot: &Snapshot, offset: u32) -> Result<Occurrence, String> {
    let found = occurrences::at(snapshot, offset)
        .ok_or("only a nonterminal or a terminal can be renamed")?;
    // A line that was not read may name the symbol too.
    snapshot.read_whole()?;
    if found.symbol.terminal().is_some()
        && snapshot.tree.reading().ebnf
        && snapshot.slice(found.span).starts_with('[')
    {
        return Err("a character class has no name to change".into());
    }
    Ok(found)
}

/// `new_name` may have the brackets or quotes of its kind.
pub fn rename(snapshot: &Snapshot, offset: u32, new_name: &str) -> Result<Vec<Edit>, String> {
    let symbol = prepare(snapshot, offset)?.symbol;
    let name = unwrapped(snapshot, symbol, new_name);
    if name == snapshot.name(symbol) {
        return Ok(Vec::new());
    }
    admit(snapshot, symbol, name)?;
    let places = occurrences::of(snapshot, symbol);
    let attempt = |spell: &dyn Fn(Occurrence) -> Edit| {
        let mut edits: Vec<_> = places.iter().copied().map(spell).collect();
        let renamed = read_back(snapshot, symbol, name, &edits)?;
        edits.extend(test_edits(snapshot, &renamed, symbol)?);
        edits.sort_by_key(|edit| edit.span);
        Ok(edits)
    };
    attempt(&|place| Edit::replace(place.name_span(snapshot), name)).or_else(|reason: String| {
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
            unbracketed(name).filter(|_| snapshot.tree.notation() == Notation::Bnf)
        }
        Symbol::Terminal(_) => inside('\'', '\'').or(inside('"', '"')),
    };
    inner.unwrap_or(name)
}

/// The refusals that need no reading back, each with its own reason.
fn admit(snapshot: &Snapshot, symbol: Symbol, name: &str) -> Result<(), String> {
    let (model, shown) = (&snapshot.model, shorten(name.into(), 60));
    if name.is_empty() || name.contains(['\n', '\r']) {
        return Err("a name is one line, and not empty".into());
    }
    let word = snapshot.tree.words().find_name(name);
    if symbol.terminal().is_some() {
        return match word.and_then(|word| model.terminal_of(word)) {
            Some(_) => Err(format!("`{shown}` is already a terminal")),
            None => Ok(()),
        };
    }
    if word.and_then(|word| model.nonterminal_of(word)).is_some() {
        return Err(format!("`{shown}` is already a nonterminal"));
    }
    if snapshot.style().is_legal_nonterminal(name) {
        return Ok(());
    }
    let notation = snapshot.tree.notation();
    let shape = match notation {
        Notation::Compact => "a capital letter with an optional suffix, such as `A`, `A'` or `A_1`",
        Notation::Bnf => {
            "a name with a letter or a digit, without `<`, `>` or `|`, that does not spell ε"
        }
        Notation::Quoted | Notation::Spaced => {
            "one word of letters, digits, `_` and `-` that does not spell ε"
        }
    };
    Err(format!(
        "`{shown}` cannot be a nonterminal in {notation} notation: write {shape}"
    ))
}

/// Respells the words of `accept` and `reject` lines, so that each is the word it was.
fn test_edits(old: &Snapshot, new: &Snapshot, symbol: Symbol) -> Result<Vec<Edit>, String> {
    let (before, after) = (Alphabet::of(old), Alphabet::of(new));
    let mut edits = Vec::new();
    let settings = old.tree.settings().iter();
    for test in settings.filter(|it| matches!(it.key, Key::Accept | Key::Reject)) {
        let (span, written) = before.of_test(test);
        let word = before.read(written);
        let is_same = |text: &str| after.read(text).letters == word.letters;
        if is_same(written) {
            continue;
        }
        let replaced = written.replace(&*old.name(symbol), &new.name(symbol));
        let respelled = word.unknown.is_none().then(|| after.show(&word.letters));
        let Some(text) = [replaced]
            .into_iter()
            .chain(respelled)
            .find(|text| is_same(text))
        else {
            let line = old.line_number(test.line.start);
            return Err(format!(
                "the test on line {line} would come to mean another word"
            ));
        };
        edits.push(Edit::replace(span, text));
    }
    Ok(edits)
}

/// Symbols are numbered as they first appear, so a faithful renaming gives an equal grammar.
fn read_back(
    old: &Snapshot,
    renamed: Symbol,
    name: &str,
    edits: &[Edit],
) -> Result<Snapshot, String> {
    let new = Snapshot::new(
        &edit::apply(&Cow::from(&old.text), edits),
        old.tree.forced_notation(),
    );
    let consequence = |what: String| {
        Err(format!(
            "with the name `{}`, {what}",
            shorten(name.into(), 60)
        ))
    };
    if new.tree.notation() != old.tree.notation() {
        let (old, new) = (old.tree.notation(), new.tree.notation());
        return consequence(format!(
            "the file would be read in {new} notation; `# cfg: notation={old}` prevents that"
        ));
    }
    let counterpart = |symbol: Symbol| {
        let word = new.tree.words().find(&old.name(symbol))?;
        symbol
            .terminal()
            .map_or(new.model.nonterminal_of(word).map(Symbol::from), |_| {
                new.model.terminal_of(word).map(Symbol::from)
            })
    };
    let others = || old.written_symbols().filter(|&symbol| symbol != renamed);
    if let Some(lost) = others().find(|&symbol| counterpart(symbol).is_none()) {
        let kind = if lost.terminal().is_some() {
            "terminal"
        } else {
            "nonterminal"
        };
        return consequence(format!(
            "`{}` would no longer be read as a {kind}",
            old.show(lost)
        ));
    }
    let is_same = new.grammar() == old.grammar()
        && new.read_whole().is_ok()
        && others().all(|symbol| counterpart(symbol) == Some(symbol))
        && new.model.word(renamed).is_some_and(|word| {
            [
                new.tree.words().find(name),
                new.tree.words().find_name(name),
            ]
            .contains(&Some(word))
        })
        && new.tree.comments().len() == old.tree.comments().len()
        && new.tree.settings().len() == old.tree.settings().len();
    if is_same {
        Ok(new)
    } else {
        consequence("the rules would be read differently".into())
    }
}
