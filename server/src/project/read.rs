//! From the text of a project file to its settings and its mistakes.

use std::ops::Range;
use std::path::{Path, PathBuf};

use grammar_ide::diagnostics::{Code, Severity};
use grammar_ide::spelling::nearest;
use grammar_syntax::{Key, ProjectHints};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use toml_edit::{Document, Item, TableLike, Value};

use super::{Mistake, Project};
use crate::files;

pub(super) const SEVERITY: &str = "severity";
const EXCLUDE: &str = "exclude";

/// Where a key or a value stands.
type Place = Option<Range<usize>>;

pub(super) fn project(path: PathBuf) -> Project {
    let mut reader = Reader {
        hints: ProjectHints::default(),
        exclude: GitignoreBuilder::new(path.parent().unwrap_or(Path::new(""))),
        mistakes: Vec::new(),
    };
    let text = files::read(&path).map(|file| file.text);
    let text = text.unwrap_or_else(|error| {
        reader.complain(None, error.to_string());
        String::new()
    });
    match Document::parse(text.as_str()) {
        Ok(document) => reader.document(document.as_table()),
        Err(error) => reader.complain(error.span(), format!("not TOML: {}", error.message())),
    }
    let exclude = reader.exclude.build().unwrap_or_else(|error| {
        reader.complain(None, error.to_string());
        Gitignore::empty()
    });
    let mut mistakes = reader.mistakes;
    for Mistake { bytes, .. } in &mut mistakes {
        *bytes = text.floor_char_boundary(bytes.start)..text.ceil_char_boundary(bytes.end);
    }
    mistakes.sort_by_key(|mistake| mistake.bytes.start);
    Project {
        path,
        text,
        hints: reader.hints.into(),
        mistakes,
        exclude,
    }
}

struct Reader {
    hints: ProjectHints,
    exclude: GitignoreBuilder,
    mistakes: Vec<Mistake>,
}

impl Reader {
    fn document(&mut self, table: &dyn TableLike) {
        for (name, place, item) in entries(table) {
            match (name, key_named(name)) {
                (SEVERITY, _) => self.severities(place, item),
                (EXCLUDE, _) => self.patterns(item),
                (_, Some(Key::Allow)) => self.complain(
                    place,
                    "`allow` is about one rule; here, use `allow-file` or `[severity]`".into(),
                ),
                (_, Some(Key::Equals)) => self.complain(
                    place,
                    "a test belongs in its grammar, as `# cfg: equals PATH`".into(),
                ),
                (_, Some(Key::Accept | Key::Reject)) => self.complain(
                    place,
                    format!("a test belongs in its grammar, as `# cfg: {name} WORD`"),
                ),
                (_, Some(key)) => self.default(key, item),
                (_, None) if Code::from_name(name).is_some() => self.complain(
                    place,
                    format!("`{name}` is a diagnostic code, and belongs under `[severity]`"),
                ),
                (_, None) => {
                    let keys = Key::all().iter().map(|key| key.name());
                    let is_for_projects = |it: &&str| !["allow", "accept", "reject"].contains(it);
                    let known = [EXCLUDE, SEVERITY]
                        .into_iter()
                        .chain(keys.filter(is_for_projects));
                    self.unknown(place, "setting", name, known);
                }
            }
        }
    }

    fn severities(&mut self, place: Place, item: &Item) {
        let Some(table) = item.as_table_like() else {
            return self.complain(
                place,
                "expected a table, with a severity for each code".into(),
            );
        };
        for (name, place, level) in entries(table) {
            // In TOML, all that follows a table's heading is in that table.
            if name == EXCLUDE || key_named(name).is_some() {
                self.complain(place, format!("`{name}` belongs above `[severity]`"));
            } else if self.is_code(place.clone(), name) {
                match level.as_str().and_then(Severity::from_name) {
                    Some(it) => self.hints.severities.push((name.into(), it.name().into())),
                    None => self.complain(
                        level.span().or(place),
                        r#"expected "off", "hint", "information", "warning" or "error""#.into(),
                    ),
                }
            }
        }
    }

    fn patterns(&mut self, item: &Item) {
        for (place, pattern) in self.texts(item) {
            if let Err(error) = self.exclude.add_line(None, &pattern) {
                self.complain(place, error.to_string());
            }
        }
    }

    fn default(&mut self, key: Key, item: &Item) {
        let mut values = self.texts(item);
        match &values[..] {
            // As in a comment.
            [(place, list)] if key.takes_a_list() && item.is_str() && list != "," => {
                let parts = list
                    .split(',')
                    .map(|it| (place.clone(), it.trim().to_owned()));
                values = parts.collect();
            }
            [_, _, ..] if !key.takes_a_list() && key != Key::Epsilon => {
                return self.complain(item.span(), format!("`{}` takes one value", key.name()));
            }
            _ => {}
        }
        for (place, value) in values {
            let choices = key.choices();
            if !choices.is_empty() && !choices.contains(&&*value) {
                let what = format!("value of `{}`", key.name());
                self.unknown(place, &what, &value, choices.iter().copied());
            } else if value.trim().is_empty() || value.contains(char::is_control) {
                self.complain(
                    place,
                    format!("expected a value for `{}`, on one line", key.name()),
                );
            } else if key == Key::Arrow && value.contains(char::is_whitespace) {
                self.complain(place, "an arrow has no spaces".into());
            } else if key != Key::AllowFile || self.is_code(place, &value) {
                self.hints.settings.push((key, value.into()));
            }
        }
    }

    /// A string or a list of them. `true` and `false` are a comment's `yes` and `no`.
    fn texts(&mut self, item: &Item) -> Vec<(Place, String)> {
        const EXPECTED: &str = "expected a string in quotes, or a list of them";
        let values = match item.as_value() {
            Some(Value::Array(list)) => list.iter().collect(),
            Some(value) => vec![value],
            None => {
                self.complain(item.span(), EXPECTED.into());
                Vec::new()
            }
        };
        let mut texts = Vec::new();
        for value in values {
            let flag = value.as_bool().map(|it| if it { "yes" } else { "no" });
            match value.as_str().or(flag) {
                Some(text) => texts.push((value.span(), text.to_owned())),
                None => self.complain(value.span(), EXPECTED.into()),
            }
        }
        texts
    }

    /// Complains if it is not.
    fn is_code(&mut self, place: Place, name: &str) -> bool {
        let is_known = Code::from_name(name).is_some();
        if !is_known {
            let codes = Code::ALL.iter().map(|code| code.name());
            self.unknown(place, "diagnostic code", name, codes);
        }
        is_known
    }

    fn unknown<'a>(
        &mut self,
        place: Place,
        what: &str,
        name: &str,
        known: impl Iterator<Item = &'a str>,
    ) {
        let known = Vec::from_iter(known);
        let help = match nearest(name, known.iter().copied()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("expected one of: {}", known.join(" ")),
        };
        self.complain(place, format!("`{name}` is no {what}; {help}"));
    }

    fn complain(&mut self, place: Place, message: String) {
        let bytes = place.unwrap_or_default();
        self.mistakes.push(Mistake { bytes, message });
    }
}

fn key_named(name: &str) -> Option<Key> {
    Key::all().iter().copied().find(|key| key.name() == name)
}

fn entries(table: &dyn TableLike) -> impl Iterator<Item = (&str, Place, &Item)> {
    let place = |name| table.key(name).and_then(toml_edit::Key::span);
    table
        .iter()
        .map(move |(name, item)| (name, place(name), item))
}
