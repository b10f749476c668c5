//! Tests of diagnostics and code actions, on tiny grammars and in process.
//!
//! In a fixture, `$0` marks the cursor, and two of them a selection. A line of carets marks the
//! span of a diagnostic in the line above it, and may go on with the whole message. A fixture that
//! starts with a line break is unindented.

use grammar_syntax::Span;

use crate::assists::{Action, Effect, Kind};
use crate::diagnostics::{Code, Diagnostic, Pending, Scope, Severities, Severity, diagnostics};
use crate::document::Snapshot;
use crate::edit::apply;
use crate::exchange::{Format, export};
use crate::menu::actions;
use crate::refusal::Refusal;

/// Fixes that go on for more rounds than this do not converge.
const MOST_ROUNDS: usize = 30;

/// The code is raised exactly at the carets, each of its fixes removes it, and fixes converge.
#[track_caller]
pub(crate) fn check(code: Code, fixture: &str) {
    let (mut text, mut expected) = (String::new(), Vec::new());
    for line in unindent(fixture).split_inclusive('\n') {
        let message = line.trim().trim_start_matches('^');
        match line.trim().len() - message.len() {
            0 => text += line,
            width => {
                let column = line.len() - line.trim_start().len() + 1;
                expected.push((
                    (text.lines().count(), column, width),
                    message.trim().to_owned(),
                ));
            }
        }
    }
    let snapshot = analysed(&text);
    let found = of_code(&snapshot, code);
    let places: Vec<_> = found.iter().map(|it| place(&snapshot, it.span)).collect();
    let marked: Vec<_> = expected.iter().map(|it| it.0).collect();
    assert_eq!(places, marked, "(line, column, width) in\n{text}");
    for (diagnostic, (_, message)) in found.iter().zip(&expected).filter(|it| !it.1.1.is_empty()) {
        assert_eq!(&diagnostic.message, message);
    }
    check_fixes(code, &text);
}

/// Each fix that is not refused removes its diagnostic, and the preferred fixes converge.
#[track_caller]
pub(crate) fn check_fixes(code: Code, text: &str) {
    let snapshot = analysed(text);
    for diagnostic in of_code(&snapshot, code) {
        let count = |it: &Snapshot| {
            let is_alike = |other: &&Diagnostic| {
                other.symbol == diagnostic.symbol
                    && it.slice(other.span) == snapshot.slice(diagnostic.span)
            };
            of_code(it, code).iter().filter(is_alike).count()
        };
        for fix in fixes(&snapshot, &diagnostic) {
            // The fixes of a doubt itself must work.
            let is_doubt = snapshot.doubts().iter().any(|it| it.code() == code.name());
            let is_in_doubt =
                !is_doubt && matches!(fix.resolve(&snapshot), Err(Refusal::OpenDoubt { .. }));
            if !is_in_doubt && !matches!(fix.effect, Effect::Refused(_)) {
                let new = applied(&snapshot, &fix);
                let is_removed = count(&analysed(&new)) < count(&snapshot);
                assert!(
                    is_removed,
                    "`{}` leaves its diagnostic in\n{new}",
                    fix.title
                );
            }
        }
    }
    let texts = std::iter::successors(Some(text.to_owned()), |it| after_preferred_fix(it));
    let texts: Vec<_> = texts.take(MOST_ROUNDS).collect();
    assert!(
        texts.len() < MOST_ROUNDS,
        "the fixes do not converge: {texts:#?}"
    );
}

/// The cursor is at the file's one doubt, and the fix with this title ends it. The rules are then
/// these, as NLTK writes them, or start so.
#[track_caller]
pub(crate) fn check_doubt(fixture: &str, title: &str, rules: &str) {
    let text = fixture.replace("$0", "");
    assert_eq!(doubts(&text).len(), 1, "{:?}", doubts(&text));
    let settled = after(title, fixture);
    check_no_doubt(&settled);
    let exported = export(&Snapshot::new(&settled, None), Format::Nltk)
        .unwrap()
        .text;
    assert!(exported.starts_with(&format!("{rules}\n")), "{exported}");
}

#[track_caller]
pub(crate) fn check_no_doubt(text: &str) {
    assert_eq!(doubts(text), [""; 0], "{text}");
}

/// The first way to settle the first doubt gives `settled`, which has none.
#[track_caller]
pub(crate) fn check_likeliest(text: &str, settled: &str) {
    let snapshot = Snapshot::new(text, None);
    let mut ways = snapshot
        .unsettled()
        .first()
        .expect(text)
        .settlements(&snapshot);
    assert_eq!(applied(&snapshot, &ways.remove(0).into()), settled);
    check_no_doubt(settled);
}

/// The text has a doubt, but the bulk fix would leave it.
#[track_caller]
pub(crate) fn check_no_guess(text: &str) {
    let snapshot = Snapshot::new(text, None);
    let doubts = snapshot.unsettled();
    assert!(!doubts.is_empty(), "no doubt in\n{text}");
    let guess = doubts.iter().find_map(|it| it.likelier_reading(&snapshot));
    assert_eq!(guess.map(|it| it.title), None, "{text}");
}

fn doubts(text: &str) -> Vec<String> {
    let snapshot = Snapshot::new(text, None);
    snapshot.read_whole().unwrap();
    snapshot
        .unsettled()
        .iter()
        .map(|it| it.message(&snapshot))
        .collect()
}

/// The one action whose title starts so turns the fixture into `expected`.
#[track_caller]
pub(crate) fn check_action(title: &str, fixture: &str, expected: &str) {
    assert_eq!(after(title, fixture), unindent(expected));
}

#[track_caller]
pub(crate) fn check_not_offered(title: &str, fixture: &str) {
    let titles: Vec<_> = offered(title, fixture)
        .1
        .into_iter()
        .map(|it| it.title)
        .collect();
    assert_eq!(titles, [""; 0]);
}

/// The text after the fix or refactoring whose title starts so.
#[track_caller]
pub(crate) fn after(title: &str, fixture: &str) -> String {
    let (snapshot, actions) = offered(title, fixture);
    let Some(first) = actions.first() else {
        panic!("no `{title}` in\n{fixture}");
    };
    // A refactoring may also be a fix, under the same title.
    assert!(
        actions.iter().all(|it| it.title == first.title),
        "several start with `{title}`"
    );
    applied(&snapshot, first)
}

/// The actions at the cursor whose titles start so.
pub(crate) fn offered(title: &str, fixture: &str) -> (Snapshot, Vec<Action>) {
    let marked = unindent(fixture);
    let text = marked.replace("$0", "");
    let start = marked.find("$0").expect("the fixture has no `$0`");
    let end = marked.replacen("$0", "", 1).find("$0").unwrap_or(start);
    let snapshot = analysed(&text);
    let (offers, _) = actions(&snapshot, &Severities::default(), Span::new(start, end));
    let actions = offers.into_iter().map(|offer| offer.action);
    (
        snapshot,
        actions.filter(|it| it.title.starts_with(title)).collect(),
    )
}

/// `code line:column symbol` for each diagnostic but `ambiguous`.
pub(crate) fn found(text: &str) -> Vec<String> {
    let snapshot = analysed(text);
    let severities = Severities::from_iter([(Code::Ambiguous, Severity::Off)]);
    let summary = |it: Diagnostic| {
        let (line, column, _) = place(&snapshot, it.span);
        let symbol = it.symbol.as_deref().unwrap_or("-");
        format!("{} {line}:{column} {symbol}", it.code.name())
    };
    diagnostics(&snapshot, &severities, Scope::All)
        .into_iter()
        .map(summary)
        .collect()
}

pub(crate) fn messages(code: Code, text: &str) -> Vec<String> {
    let found = of_code(&analysed(text), code);
    found.into_iter().map(|it| it.message).collect()
}

/// With the background work done.
fn analysed(text: &str) -> Snapshot {
    let snapshot = Snapshot::new(text, None);
    Pending::of(&snapshot, &Severities::default()).run(&snapshot, || false);
    snapshot
}

fn of_code(snapshot: &Snapshot, code: Code) -> Vec<Diagnostic> {
    let mut found = diagnostics(snapshot, &Severities::default(), Scope::All);
    found.retain(|it| it.code == code);
    found
}

fn fixes(snapshot: &Snapshot, diagnostic: &Diagnostic) -> Vec<Action> {
    let found = diagnostics(
        snapshot,
        &Severities::default(),
        Scope::FixesAt(diagnostic.span),
    );
    let same = found
        .into_iter()
        .filter(|it| it.code == diagnostic.code && it.span == diagnostic.span);
    same.flat_map(|it| it.fixes).collect()
}

fn after_preferred_fix(text: &str) -> Option<String> {
    let snapshot = analysed(text);
    let found = diagnostics(&snapshot, &Severities::default(), Scope::All);
    let fixes = found.iter().flat_map(|it| fixes(&snapshot, it));
    let edits = fixes
        .filter(|it| it.kind == Kind::Fix)
        .find_map(|it| it.resolve(&snapshot).ok())?;
    Some(apply(text, &edits))
}

#[track_caller]
fn applied(snapshot: &Snapshot, action: &Action) -> String {
    match action.resolve(snapshot) {
        Ok(edits) => apply(&snapshot.text.to_string(), &edits),
        Err(refusal) => panic!("`{}` is refused: {}", action.title, refusal.cause()),
    }
}

/// Line, column and width in characters. A span is cut at the end of its line, and is never empty.
fn place(snapshot: &Snapshot, span: Span) -> (usize, usize, usize) {
    let width = |start, end| snapshot.slice(Span { start, end }).chars().count();
    let end = span.end.min(snapshot.line_end(span.start));
    (
        snapshot.line_number(span.start),
        width(snapshot.line_start(span.start), span.start) + 1,
        width(span.start, end).max(1),
    )
}

fn unindent(fixture: &str) -> String {
    let Some(block) = fixture.strip_prefix('\n') else {
        return fixture.into();
    };
    let indent = &block[..block.len() - block.trim_start_matches(' ').len()];
    let lines = block.trim_end().lines();
    lines
        .flat_map(|line| [line.strip_prefix(indent).unwrap_or(line), "\n"])
        .collect()
}
