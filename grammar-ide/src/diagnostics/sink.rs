//! Collects what the checks report, doing no work for what nobody will see.

use grammar_analysis::Symbol;
use grammar_syntax::Span;

use super::policy::Policy;
use super::{Code, Diagnostic, Scope, Severities, Severity};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit::Edit;
use crate::wording::thousands;

/// A wide selection gets the fixes of this many diagnostics of each code.
const MOST_FIXED: usize = 5;

pub struct Sink<'a> {
    snapshot: &'a Snapshot,
    policy: Policy<'a>,
    scope: Scope,
    found: Vec<Diagnostic>,
    /// By code: how many were reported, and where the first is that was left out.
    tallies: Vec<(usize, Option<Span>)>,
}

/// A diagnostic while its check describes it.
pub struct Finding<'a> {
    snapshot: &'a Snapshot,
    diagnostic: Diagnostic,
    wants_fixes: bool,
}

impl<'a> Sink<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, severities: &Severities, scope: Scope) -> Self {
        let policy = Policy::new(snapshot, severities);
        Self {
            snapshot,
            policy,
            scope,
            found: Vec::new(),
            tallies: vec![(0, None); Code::ALL.len()],
        }
    }

    pub fn is_on(&self, code: Code) -> bool {
        self.policy.severity(code) != Severity::Off
    }

    /// `describe` gives the message, and may add to the finding.
    #[inline]
    pub fn report(
        &mut self,
        code: Code,
        span: Span,
        describe: impl FnOnce(&mut Finding<'_>) -> String,
    ) {
        if !self.is_wanted(code, span) {
            return;
        }
        let wants_fixes = matches!(self.scope, Scope::FixesAt(_));
        let mut finding = Finding {
            snapshot: self.snapshot,
            diagnostic: self.blank(code, span),
            wants_fixes,
        };
        finding.diagnostic.message = describe(&mut finding);
        if wants_fixes {
            finding
                .diagnostic
                .fixes
                .extend(allow(self.snapshot, code, span));
        }
        self.found.push(finding.diagnostic);
    }

    fn is_wanted(&mut self, code: Code, span: Span) -> bool {
        let limit = match self.scope {
            Scope::All => usize::MAX,
            Scope::AtMost(limit) => limit,
            Scope::FixesAt(place) if place.touches(span) => MOST_FIXED,
            Scope::FixesAt(_) => return false,
        };
        if !self.is_on(code) || self.policy.allows(code, span) {
            return false;
        }
        let (count, first_left_out) = &mut self.tallies[code as usize];
        *count += 1;
        if *count > limit {
            first_left_out.get_or_insert(span);
        }
        *count <= limit
    }

    fn blank(&self, code: Code, span: Span) -> Diagnostic {
        let severity = self.policy.severity(code);
        Diagnostic {
            code,
            severity,
            span,
            symbol: None,
            message: String::new(),
            related: Vec::new(),
            fixes: Vec::new(),
            counts_the_rest: false,
        }
    }

    pub(super) fn finish(mut self) -> Vec<Diagnostic> {
        for (&code, &(count, first_left_out)) in Code::ALL.iter().zip(&self.tallies) {
            if let (Scope::AtMost(limit), Some(span)) = (self.scope, first_left_out) {
                let message = format!(
                    "{} more of `{}` are not shown",
                    thousands(count - limit),
                    code.name()
                );
                self.found.push(Diagnostic {
                    message,
                    counts_the_rest: true,
                    ..self.blank(code, span)
                });
            }
        }
        self.found
            .sort_by_cached_key(|diagnostic| (diagnostic.span.start, diagnostic.code));
        self.found
    }
}

impl Finding<'_> {
    pub fn about(&mut self, symbol: impl Into<Symbol>) {
        self.diagnostic.symbol = Some(self.snapshot.name(symbol).into_owned());
    }

    /// Links to a cause.
    pub fn relate(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostic.related.push((span, message.into()));
    }

    /// The best one first.
    pub fn fixes<I: IntoIterator<Item = Action>>(&mut self, fixes: impl FnOnce() -> I) {
        if self.wants_fixes {
            self.diagnostic.fixes.extend(fixes());
        }
    }
}

/// Any warning can be declared intended. An error cannot.
fn allow(snapshot: &Snapshot, code: Code, span: Span) -> Vec<Action> {
    if code.default_severity() == Severity::Error || code == Code::UnknownSetting {
        return Vec::new();
    }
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
        let line = format!("# cfg: allow={name}{}{indent}", snapshot.style().newline);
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
