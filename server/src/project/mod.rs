//! `cfg-lsp.toml`: what holds for all the grammars in a folder and below it.

mod edit;
mod read;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use grammar_ide::wording::line_after;
use grammar_syntax::{Hints, ProjectHints};
use ignore::gitignore::Gitignore;
use rustc_hash::FxHashMap;

use crate::files;
pub(crate) use edit::turn_off;

pub(crate) const FILE_NAME: &str = "cfg-lsp.toml";

/// One project file. What has a mistake is left out, and the rest holds.
pub(crate) struct Project {
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    pub(crate) hints: Arc<ProjectHints>,
    /// In the order of the text.
    pub(crate) mistakes: Vec<Mistake>,
    exclude: Gitignore,
}

pub(crate) struct Mistake {
    pub(crate) bytes: Range<usize>,
    pub(crate) message: String,
}

/// Finds project files, and reads each once. A new one sees their changes.
#[derive(Default)]
pub(crate) struct Projects {
    by_folder: FxHashMap<PathBuf, Option<Arc<Project>>>,
}

impl Projects {
    /// The project that a file belongs to. Standard input is in the working directory.
    pub(crate) fn nearest(&mut self, file: &Path) -> Option<Arc<Project>> {
        let file = files::absolute(file);
        let mut folders = file.ancestors().skip(1);
        folders.find_map(|folder| self.of_folder(folder))
    }

    /// By any project above it: a vendored folder may bring a project file of its own.
    pub(crate) fn excludes(&mut self, path: &Path) -> bool {
        let (path, is_folder) = (files::absolute(path), path.is_dir());
        path.ancestors().skip(1).any(|folder| {
            self.of_folder(folder).is_some_and(|project| {
                let found = project
                    .exclude
                    .matched_path_or_any_parents(&path, is_folder);
                found.is_ignore()
            })
        })
    }

    /// All that a file's place says of it, for a reader that goes on despite mistakes.
    pub(crate) fn hints(&mut self, file: &Path) -> Hints {
        let mut hints = Hints::default().for_file(&file.to_string_lossy());
        if let Some(project) = self.nearest(file) {
            hints.project = project.hints.clone();
        }
        if self.excludes(file) {
            Arc::make_mut(&mut hints.project).is_excluded = true;
        }
        hints
    }

    fn of_folder(&mut self, folder: &Path) -> Option<Arc<Project>> {
        let load = || {
            let path = folder.join(FILE_NAME);
            path.is_file().then(|| Arc::new(read::project(path)))
        };
        let entry = self.by_folder.entry(folder.to_owned());
        entry.or_insert_with(load).clone()
    }
}

impl Project {
    /// Each as `PATH:LINE:COLUMN: message`, with the path from `folder` if it is inside.
    pub(crate) fn located_mistakes(&self, folder: &Path) -> Vec<String> {
        let locate = |mistake: &Mistake| {
            let path = files::relative_to(&self.path, folder);
            let before = &self.text[..mistake.bytes.start];
            let in_line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
            format!(
                "{}:{}:{}: {}",
                path.as_ref().unwrap_or(&self.path).display(),
                line_after(before.as_bytes()),
                in_line.chars().count() + 1,
                mistake.message
            )
        };
        self.mistakes.iter().map(locate).collect()
    }
}
