//! The nonterminals of the open grammars and of those in the workspace's folders, by name.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use grammar_analysis::Nonterminal;
use grammar_syntax::Hints;
use rustc_hash::FxHashMap;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::outline;
use super::positions::Columns;
use super::state::State;
use crate::files;
use crate::lock::lock;
use crate::project::Projects;
use grammar_ide::document::Snapshot;
use grammar_ide::matching::{Fit, fit};

/// The editor asks again as the query grows.
const MOST_SYMBOLS: usize = 256;
/// Entries looked at in a folder, which may be a whole home directory.
const MOST_ENTRIES: usize = 50_000;

#[derive(Default)]
pub(super) struct Workspace {
    folders: Mutex<Vec<PathBuf>>,
    /// The files that the last search read; one is read again when its stamp changes.
    known: Mutex<FxHashMap<PathBuf, (Stamp, Vec<Head>)>>,
}

type Stamp = (Option<SystemTime>, u64, Hints);

#[derive(Clone)]
struct Head {
    name: String,
    shown: String,
    range: Range,
}

pub(super) fn options() -> WorkspaceServerCapabilities {
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(OneOf::Left(true)),
    };
    WorkspaceServerCapabilities {
        workspace_folders: Some(folders),
        file_operations: None,
    }
}

impl Workspace {
    pub(super) fn open(&self, params: &InitializeParams) {
        let folders = params
            .workspace_folders
            .iter()
            .flatten()
            .map(|folder| &folder.uri);
        let root = params
            .root_uri
            .iter()
            .filter(|_| params.workspace_folders.is_none());
        *lock(&self.folders) = folders
            .chain(root)
            .filter_map(|uri| uri.to_file_path().ok())
            .collect();
    }

    pub(super) fn change(&self, event: &WorkspaceFoldersChangeEvent) {
        let path = |folder: &WorkspaceFolder| folder.uri.to_file_path().ok();
        let mut folders = lock(&self.folders);
        folders.retain(|folder| {
            !event
                .removed
                .iter()
                .filter_map(path)
                .any(|it| it == *folder)
        });
        folders.extend(event.added.iter().filter_map(path));
    }

    /// The innermost of the editor's folders that holds the file.
    pub(super) fn folder_of(&self, file: &Path) -> Option<PathBuf> {
        let folders = lock(&self.folders);
        folders
            .iter()
            .filter(|it| file.starts_with(it))
            .max()
            .cloned()
    }

    /// The best first; among equals, open files first.
    pub(super) async fn search(
        self: &Arc<Self>,
        state: &State,
        query: &str,
    ) -> Result<Vec<SymbolInformation>> {
        let mut open: Vec<_> = state
            .uris()
            .into_iter()
            .filter_map(|uri| Some((state.get(&uri)?.document, uri)))
            .collect();
        open.sort_by(|left, right| left.1.cmp(&right.1));
        let query = query
            .trim()
            .trim_start_matches('<')
            .trim_end_matches('>')
            .to_owned();
        let (workspace, columns) = (self.clone(), state.abilities().columns);
        let search = move || {
            let mut found: Vec<(Fit, Url, Head)> = Vec::new();
            for (document, uri) in &open {
                let snapshot = document.snapshot();
                let matches =
                    heads(&snapshot).filter_map(|it| Some((fit(&snapshot.name(it), &query)?, it)));
                found.extend(
                    best(matches)
                        .map(|(fit, it)| (fit, uri.clone(), Head::of(&snapshot, it, columns))),
                );
            }
            let open: Vec<_> = open
                .iter()
                .filter_map(|(_, uri)| uri.to_file_path().ok())
                .collect();
            workspace.visit(&open, columns, |uri, heads| {
                let matches = heads
                    .iter()
                    .filter_map(|head| Some((fit(&head.name, &query)?, head)));
                found.extend(best(matches).map(|(fit, head)| (fit, uri.clone(), head.clone())));
            });
            let found = best(found.into_iter().map(|(fit, uri, head)| (fit, (uri, head))));
            found
                .map(|(_, (uri, head))| {
                    outline::information(head.shown, Location::new(uri, head.range))
                })
                .collect()
        };
        tokio::task::spawn_blocking(search)
            .await
            .map_err(|_| Error::internal_error())
    }

    /// Each file of the folders that is not `open`, and that neither git nor a project leaves out.
    fn visit(&self, open: &[PathBuf], columns: Columns, mut visitor: impl FnMut(Url, &[Head])) {
        let folders = lock(&self.folders).clone();
        let entries = folders
            .iter()
            .flat_map(|folder| ignore::Walk::new(folder).take(MOST_ENTRIES).flatten());
        let paths = entries.map(ignore::DirEntry::into_path);
        let mut paths: Vec<_> = paths
            .filter(|path| files::has_grammar_extension(path) && !open.contains(path))
            .collect();
        paths.sort();
        paths.dedup();
        let mut known = lock(&self.known);
        let mut earlier = std::mem::take(&mut *known);
        let mut projects = Projects::default();
        for path in paths {
            let hints = projects.hints(&path);
            let file = path
                .metadata()
                .ok()
                .filter(|it| it.is_file() && !hints.project.is_excluded);
            let (Some(file), Ok(uri)) = (file, Url::from_file_path(&path)) else {
                continue;
            };
            let stamp = (file.modified().ok(), file.len(), hints.clone());
            let same = earlier
                .remove(&path)
                .filter(|(earlier, _)| *earlier == stamp);
            let entry = same.unwrap_or_else(|| (stamp, read(&path, &hints, columns)));
            visitor(uri, &entry.1);
            known.insert(path, entry);
        }
    }
}

impl Head {
    fn of(snapshot: &Snapshot, head: Nonterminal, columns: Columns) -> Self {
        Self {
            name: snapshot.name(head).into(),
            shown: snapshot.show(head).into(),
            range: columns.range(&snapshot.text, snapshot.definition(head)),
        }
    }
}

/// A file that cannot be read has no symbols.
fn read(path: &Path, hints: &Hints, columns: Columns) -> Vec<Head> {
    let snapshot = Snapshot::read(
        &files::read(path).map(|file| file.text).unwrap_or_default(),
        hints,
    );
    heads(&snapshot)
        .map(|head| Head::of(&snapshot, head, columns))
        .collect()
}

fn heads(snapshot: &Snapshot) -> impl Iterator<Item = Nonterminal> {
    snapshot.heads().filter(|_| snapshot.model.is_grammar)
}

fn best<T>(matches: impl Iterator<Item = (Fit, T)>) -> impl Iterator<Item = (Fit, T)> {
    let mut matches: Vec<_> = matches.collect();
    matches.sort_by_key(|(fit, _)| *fit);
    matches.into_iter().take(MOST_SYMBOLS)
}
