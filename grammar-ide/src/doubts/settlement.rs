//! An edit that ends a doubt, by making the text say one of its readings plainly.

use grammar_syntax::Span;

use super::DOUBTFUL_READING;
use crate::document::Snapshot;
use crate::text_edit::Edit;

pub struct Settlement {
    pub title: String,
    pub edits: Vec<Edit>,
    /// The edits could change which notation is detected, so whoever applies them must pin it.
    pub pins_notation: bool,
    /// No bulk fix takes it: it only confirms how the text was read, or it is a long shot.
    pub needs_consent: bool,
}

impl Settlement {
    pub(crate) fn edits(title: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self {
            title: title.into(),
            edits,
            pins_notation: false,
            needs_consent: false,
        }
    }

    pub(crate) fn edit(title: impl Into<String>, edit: Edit) -> Self {
        Self::edits(title, vec![edit])
    }

    /// Adds `# cfg: SETTING` at the top of the file.
    pub(crate) fn setting(snapshot: &Snapshot, title: impl Into<String>, setting: &str) -> Self {
        Self::edit(
            title,
            Edit::first_line(snapshot, &snapshot.style().setting_line(setting)),
        )
    }

    /// Makes the text a terminal. None if no quotes can hold it.
    pub(crate) fn quote(snapshot: &Snapshot, span: Span) -> Option<Self> {
        let quoted = snapshot.style().quoted(&snapshot.slice(span))?;
        Some(Self {
            // The first quotes of a file could make it read as NLTK's notation.
            pins_notation: true,
            needs_consent: snapshot
                .tree
                .all_nodes()
                .iter()
                .any(|it| it.span == span && it.is_symbol()),
            ..Self::edit(
                format!("Write {quoted} as a terminal"),
                Edit::replace(span, &quoted),
            )
        })
    }

    pub(super) fn pinning_notation(self) -> Self {
        Self {
            pins_notation: true,
            ..self
        }
    }

    /// It only confirms how the text was read.
    pub(super) fn confirming(self) -> Self {
        self.only_if_sure(false)
    }

    /// Unless `is_sure`, it is offered, and never taken on a guess.
    pub(super) fn only_if_sure(self, is_sure: bool) -> Self {
        Self {
            needs_consent: self.needs_consent || !is_sure,
            ..self
        }
    }

    /// For a reading that no other text says more plainly: silences the doubts of its rule.
    pub(super) fn keep(snapshot: &Snapshot, title: &str, span: Span) -> Self {
        let (style, rules) = (snapshot.style(), snapshot.tree.rules());
        let rule = snapshot.tree.rule_before(span.start);
        let start = rule.map_or(span.start, |it| rules[it].span.start);
        let line = style.setting_line(&format!("allow={DOUBTFUL_READING}")) + style.newline;
        Self::edit(title, Edit::insert(snapshot.line_start(start), line)).confirming()
    }

    pub(super) fn read_as_epsilon(snapshot: &Snapshot, name: &str) -> Self {
        // Whoever writes `None` for ε means `none` too.
        let terminals = snapshot.grammar().terminals().map(|it| snapshot.name(it));
        let variants =
            terminals.filter(|it| name.len() > 1 && it != name && it.eq_ignore_ascii_case(name));
        let others = String::from_iter(variants.map(|it| format!(" epsilon={it}")));
        Self::setting(
            snapshot,
            format!("Read `{name}` as ε"),
            &format!("epsilon={name}{others}"),
        )
    }

    pub(super) fn keep_terminal(snapshot: &Snapshot, name: &str) -> Self {
        // A comma would part the setting's list.
        if let Some(symbol) = snapshot
            .symbol_named(name)
            .filter(|_| name.len() > 1 && name.contains(','))
        {
            return Self::keep(
                snapshot,
                &format!("Keep `{name}` as a terminal"),
                snapshot.model.first_span(symbol),
            );
        }
        Self::setting(
            snapshot,
            format!("Keep `{name}` as a terminal"),
            &format!("terminals={name}"),
        )
        .confirming()
    }
}
