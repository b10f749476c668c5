//! What the caller knows about a text, besides the text.

use std::sync::Arc;

use crate::dialect::Stated;
use crate::settings::name_in;
use crate::{Key, Notation, Standard, Tree};

/// Choices of the user that override the file's own, and what its name suggests.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hints {
    /// Overrides detection and the file's settings.
    pub notation: Option<Notation>,
    /// Overrides detection, the file's settings and `notation`.
    pub standard: Option<Standard>,
    /// The start symbol, in place of the file's.
    pub start: Option<Box<str>>,
    /// The extension of the file's name, in lower case and without the dot.
    pub extension: Option<Box<str>>,
    #[doc(hidden)]
    pub project: Arc<ProjectHints>,
}

/// What a project says of one of its files. The file's own comments win over it.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ProjectHints {
    /// Defaults of the `# cfg:` settings, one value each.
    pub settings: Vec<(Key, Box<str>)>,
    /// The names of diagnostic codes, each with that of its severity.
    pub severities: Vec<(Box<str>, Box<str>)>,
    /// No diagnostic is wanted.
    pub is_excluded: bool,
}

impl Hints {
    /// Only a notation, if any.
    pub fn of_notation(notation: Option<Notation>) -> Self {
        Self {
            notation,
            ..Self::default()
        }
    }

    /// Adds what the file's name or path suggests.
    pub fn for_file(self, name: &str) -> Self {
        let extension = name.rsplit_once('.').map(|(_, extension)| extension);
        let extension = extension.filter(|it| !it.contains(['/', '\\']));
        Self {
            extension: extension.map(|it| it.to_lowercase().into()),
            ..self
        }
    }

    /// The project's defaults that apply. A standard's extension says how its file is read.
    pub(crate) fn defaults(&self) -> impl DoubleEndedIterator<Item = (Key, &str)> {
        let standard = self.extension.as_deref().and_then(Standard::from_name);
        let settings = self.project.settings.iter();
        settings
            .filter(move |(key, _)| standard.is_none() || !key.shapes_dialect())
            .map(|(key, value)| (*key, &**value))
    }

    /// Those of them that the lexer depends on.
    pub(crate) fn dialect(&self) -> Stated {
        let shaping = self.defaults().filter(|it| it.0.shapes_dialect());
        let named = shaping.map(|(key, value)| (key, name_in(value, Notation::Spaced).into()));
        Stated(named.collect())
    }
}

#[doc(hidden)]
impl Tree {
    /// The project's defaults and then the file's own settings, with names out of their quotes.
    pub fn all_stated(&self) -> impl DoubleEndedIterator<Item = (Key, &str)> {
        let own = self.settings().iter().map(|it| (it.key, &*it.value));
        let all = self.hints().defaults().chain(own);
        all.map(|(key, value)| (key, name_in(value, self.notation())))
    }

    /// The values that the project or the file gives to a setting, the strongest last.
    pub fn stated(&self, key: Key) -> impl DoubleEndedIterator<Item = &str> {
        let settings = self.all_stated();
        settings.filter_map(move |it| (it.0 == key).then_some(it.1))
    }

    /// The text may mean something else outside its project.
    pub fn may_rely_on_project(&self) -> bool {
        let mut defaults = self.hints().defaults();
        defaults.any(|(key, _)| key.shapes_dialect() || key == Key::Start)
    }

    /// Only the values that the project gives.
    pub fn defaults_of(&self, key: Key) -> impl DoubleEndedIterator<Item = &str> {
        let defaults = self.hints().defaults().filter(move |it| it.0 == key);
        defaults.map(|it| name_in(it.1, self.notation()))
    }
}
