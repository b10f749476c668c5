//! Changes a project file, and keeps its comments and its layout.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use grammar_ide::diagnostics::{Code, Severity};
use toml_edit::{DocumentMut, Item, Value};

use super::read::SEVERITY;
use crate::files;

/// Turns the codes off in the project file at `path`, which is made if need be.
/// The error is a clause to follow the file's name.
pub(crate) fn turn_off(path: &Path, codes: &[Code]) -> Result<(), String> {
    if !path.exists() {
        let text = with_codes_off("", codes)?;
        let written = File::create_new(path).and_then(|mut it| it.write_all(text.as_bytes()));
        return written.map_err(|error| format!("was not made: {error}"));
    }
    let file = files::read(path).map_err(|error| error.to_string())?;
    let text = with_codes_off(&file.text, codes)?;
    file.replace(path, &text).map_err(|error| error.to_string())
}

fn with_codes_off(text: &str, codes: &[Code]) -> Result<String, String> {
    let has_mistake = || "was not changed: mend its mistakes first".to_owned();
    let mut document: DocumentMut = text.parse().map_err(|_| has_mistake())?;
    // Comments without a key below them would end up under the new table.
    let (mut new, is_bare) = (String::new(), document.is_empty());
    if is_bare && !text.trim().is_empty() {
        new = text.trim_end().replace("\r\n", "\n") + "\n\n";
        document = DocumentMut::new();
    }
    let table = document.entry(SEVERITY).or_insert_with(toml_edit::table);
    let table = table.as_table_like_mut().ok_or_else(has_mistake)?;
    for code in codes {
        let mut off = Value::from(Severity::Off.name());
        match table.get_mut(code.name()).and_then(Item::as_value_mut) {
            Some(old) => {
                *off.decor_mut() = old.decor().clone();
                *old = off;
            }
            None => drop(table.insert(code.name(), off.into())),
        }
    }
    new += &document.to_string();
    if text.contains("\r\n") {
        new = new.replace("\r\n", "\n").replace('\n', "\r\n");
    }
    Ok(new)
}

#[cfg(test)]
mod tests {
    use super::{Code, with_codes_off};

    fn after(text: &str) -> String {
        with_codes_off(text, &[Code::Nullable, Code::Cycle]).unwrap()
    }

    #[test]
    fn a_table_is_added_below_what_is_there() {
        let table = "[severity]\nnullable = \"off\"\ncycle = \"off\"\n";
        assert_eq!(after(""), table);
        assert_eq!(after("# ours\n"), format!("# ours\n\n{table}"));
        assert_eq!(
            after("start = 'S' # ours\n"),
            format!("start = 'S' # ours\n\n{table}")
        );
    }

    #[test]
    fn a_severity_changes_in_its_place_and_line_ends_stay() {
        assert_eq!(
            after("[severity]\r\n# why\r\nnullable  = 'error' # for now\r\n"),
            "[severity]\r\n# why\r\nnullable  = \"off\" # for now\r\ncycle = \"off\"\r\n"
        );
    }

    #[test]
    fn a_file_with_a_mistake_is_left_alone() {
        for text in ["[severity", "severity = 1"] {
            assert!(with_codes_off(text, &[Code::Nullable]).is_err());
        }
    }
}
