//! Collects what one check reports. Messages and fixes are built only if someone will see them.

use grammar_analysis::Symbol;
use grammar_syntax::Span;

use super::{Severities, Severity};
use crate::allow::Allowed;
use crate::assists::Action;
use crate::diagnostics::{Code, Diagnostic, Scope};
use crate::document::Snapshot;
use crate::edit::Edit;
use crate::wording::thousands;

/// A wide selection gets the fixes of this many diagnostics of each code.
const MOST_FIXED: usize = 5;

pub(crate) struct Sink<'a> {
    snapshot: &'a Snapshot,
    code: Code,
    severity: Severity,
    allowed: Allowed<'a>,
    scope: Scope,
    found: Vec<Diagnostic>,
    /// How many findings were past the scope's limit, and where the first of them is.
    left_out: Option<(usize, Span)>,
    is_closed: bool,
}

/// A diagnostic while its check describes it.
pub(crate) struct Finding<'a> {
    snapshot: &'a Snapshot,
    diagnostic: Diagnostic,
    wants_fixes: bool,
}

impl<'a> Sink<'a> {
    /// None if the code is off.
    pub fn if_enabled(
        snapshot: &'a Snapshot,
        code: Code,
        severities: &Severities,
        scope: Scope,
    ) -> Option<Self> {
        let allowed = Allowed::of(snapshot, code.name());
        let severity = code.severity(snapshot, severities, &allowed);
        (severity != Severity::Off).then(|| Self {
            snapshot,
            code,
            severity,
            allowed,
            scope,
            found: Vec::new(),
            left_out: None,
            is_closed: false,
        })
    }

    /// One that describes nothing, and counts findings even where the file allows them.
    pub(super) fn counting(snapshot: &'a Snapshot, code: Code) -> Self {
        Self {
            snapshot,
            code,
            severity: code.default_severity(),
            allowed: Allowed::nowhere(snapshot),
            scope: Scope::AtMost(0),
            found: Vec::new(),
            left_out: None,
            is_closed: false,
        }
    }

    /// How many findings were left out since the last call.
    #[inline]
    pub(super) fn take_count(&mut self) -> usize {
        self.left_out.take().map_or(0, |it| it.0)
    }

    /// Some finding was left out, so all further ones will be.
    pub(super) fn is_full(&self) -> bool {
        self.left_out.is_some()
    }

    /// Counts more findings that a full sink was not told of.
    pub(super) fn leave_out(&mut self, more: usize) {
        if let Some((count, _)) = &mut self.left_out {
            *count += more;
        }
    }

    pub(super) fn allowed_rules(&self) -> impl Iterator<Item = usize> {
        self.allowed.rules()
    }

    /// What was said of the whole file is all there is to say: no head or alternative is checked.
    pub fn close(&mut self) {
        self.is_closed = true;
    }

    pub(super) fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub(super) fn snapshot(&self) -> &'a Snapshot {
        self.snapshot
    }

    pub fn code(&self) -> Code {
        self.code
    }

    /// `describe` gives the message, and may add to the finding. It runs only for what is shown.
    #[inline]
    pub fn report(&mut self, span: Span, describe: impl FnOnce(&mut Finding<'_>) -> String) {
        if !self.is_wanted(span) {
            return;
        }
        let mut finding = Finding {
            snapshot: self.snapshot,
            diagnostic: self.blank(span),
            wants_fixes: matches!(self.scope, Scope::FixesAt(_)),
        };
        finding.diagnostic.message = describe(&mut finding);
        if self.code.definition().offers_allow {
            finding.fixes(|| allow(self.snapshot, self.code, span));
        }
        self.found.push(finding.diagnostic);
    }

    fn is_wanted(&mut self, span: Span) -> bool {
        let limit = match self.scope {
            Scope::All => usize::MAX,
            Scope::AtMost(limit) => limit,
            Scope::FixesAt(place) if place.touches(span) => MOST_FIXED,
            Scope::FixesAt(_) => return false,
        };
        if self.allowed.covers(span) {
            return false;
        }
        let has_room = self.found.len() < limit;
        if !has_room {
            self.left_out.get_or_insert((0, span)).0 += 1;
        }
        has_room
    }

    fn blank(&self, span: Span) -> Diagnostic {
        Diagnostic {
            code: self.code,
            severity: self.severity,
            span,
            symbol: None,
            message: String::new(),
            related: Vec::new(),
            fixes: Vec::new(),
            is_dead_code: self.code.definition().marks_dead_code,
            counts_the_rest: false,
        }
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        if let (Scope::AtMost(_), Some((count, span))) = (self.scope, self.left_out) {
            let message = format!(
                "{} more of `{}` are not shown",
                thousands(count),
                self.code.name()
            );
            self.found.push(Diagnostic {
                message,
                counts_the_rest: true,
                ..self.blank(span)
            });
        }
        self.found
    }
}

impl Finding<'_> {
    pub fn about(&mut self, symbol: impl Into<Symbol>) {
        self.diagnostic.symbol = Some(self.snapshot.name(symbol).into_owned());
    }

    /// The span is in use, though the code usually marks dead text.
    pub fn mark_as_live(&mut self) {
        self.diagnostic.is_dead_code = false;
    }

    /// Makes it a hint, unless the user has asked for an error.
    pub fn soften(&mut self) {
        if self.diagnostic.severity == Severity::Warning {
            self.diagnostic.severity = Severity::Hint;
        }
    }

    /// Links to a cause.
    pub fn relate(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostic.related.push((span, message.into()));
    }

    /// Adds fixes, the preferred one first. They are built only if they were asked for.
    pub fn fixes<I: IntoIterator<Item = Action>>(&mut self, fixes: impl FnOnce() -> I) {
        if self.wants_fixes {
            self.diagnostic.fixes.extend(fixes());
        }
    }
}

/// The fixes that silence the code, in the rule at `span` and in the whole file.
fn allow(snapshot: &Snapshot, code: Code, span: Span) -> Vec<Action> {
    let name = code.name();
    let in_rule = snapshot.tree.rule_at(span.start).map(|rule| {
        let start = snapshot.tree.rules()[rule].span.start;
        let indent = snapshot.slice(Span {
            start: snapshot.line_start(start),
            end: start,
        });
        let indent = if indent.trim().is_empty() {
            &indent
        } else {
            ""
        };
        let line = [
            &snapshot.style().setting_line(&format!("allow={name}")),
            snapshot.style().newline,
            indent,
        ]
        .concat();
        Action::edit(
            format!("Allow {name} in this rule"),
            Edit::insert(start, line),
        )
    });
    let in_file = Action::setting(
        snapshot,
        format!("Allow {name} in this file"),
        &format!("allow-file={name}"),
    );
    in_rule
        .into_iter()
        .chain([in_file])
        .map(Action::last_resort)
        .collect()
}

#[cfg(test)]
mod tests {
    use crate::fixture::{after, check_not_offered, found};

    #[test]
    fn allow_silences_one_rule_or_the_file() {
        let marked = "S -> aA | bB\n$0A -> a | ε\nB -> b | ε";
        assert_eq!(
            found(&after("Allow nullable in this rule", marked)),
            ["nullable 4:1 B"]
        );
        assert_eq!(
            found(&after("Allow nullable in this file", marked)),
            [""; 0]
        );
        let beside = "S -> aA | bB\nA -> a | ε # cfg: allow=nullable\nB -> b | ε";
        assert_eq!(found(beside), ["nullable 3:1 B"]);
    }

    #[test]
    fn a_deleted_rule_does_not_hand_its_allow_to_the_next() {
        for rule in [
            "# cfg: allow=nullable\nU -> u | ε",
            "U -> u | ε  # cfg: allow=nullable",
        ] {
            let reduced = after(
                "Remove useless",
                &format!("$0S -> aB\n{rule}\nB -> b | ε\n"),
            );
            assert_eq!(reduced, "S -> aB\n# cfg: allow=nullable\n\nB -> b | ε\n");
            assert_eq!(
                found(&reduced),
                ["unknown-setting 2:14 -", "nullable 4:1 B"]
            );
        }
    }

    #[test]
    fn an_error_cannot_be_allowed_by_a_fix() {
        check_not_offered("Allow", "S -> 'a' $0(");
    }
}
