//! An edit that ends a doubt, by making the text say one of its readings plainly.

use grammar_syntax::Span;

use crate::document::Snapshot;
use crate::text_edit::Edit;

pub struct Settlement {
    pub title: String,
    pub edits: Vec<Edit>,
    /// The edits could change which notation is detected, so whoever applies them must pin it.
    pub pins_notation: bool,
    /// It only confirms how the text was read.
    pub keeps_reading: bool,
}

impl Settlement {
    pub(crate) fn edits(title: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self {
            title: title.into(),
            edits,
            pins_notation: false,
            keeps_reading: false,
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
            keeps_reading: snapshot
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

    pub(super) fn confirming(self) -> Self {
        Self {
            keeps_reading: true,
            ..self
        }
    }

    pub(super) fn read_as_epsilon(snapshot: &Snapshot, name: &str) -> Self {
        Self::setting(
            snapshot,
            format!("Read `{name}` as ε"),
            &format!("epsilon={name}"),
        )
    }

    pub(super) fn keep_terminal(snapshot: &Snapshot, name: &str) -> Self {
        Self::setting(
            snapshot,
            format!("Keep `{name}` as a terminal"),
            &format!("terminals={name}"),
        )
        .confirming()
    }
}
