//! Keeps the open documents in step with their project files.
//!
//! The files are polled. Many clients watch none, and none watches above its own folder.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use grammar_syntax::{Hints, Span};
use ropey::Rope;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::*;

use super::refusal::failed;
use super::transport::Encoded;
use super::{Backend, annotations, diagnostics, show};
use crate::lock::lock;
use crate::project::{self, FILE_NAME, Project, Projects};
use grammar_ide::diagnostics::Code;
use grammar_ide::document::Document;

pub(super) const ALLOW_IN_PROJECT: &str = "cfg-lsp.allowInProject";

const INTERVAL: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Followed {
    /// What each open document is read with.
    hints: Mutex<FxHashMap<Url, Hints>>,
    /// The text of each project file whose mistakes are on show. Held during a look, so that looks take turns.
    mistaken: tokio::sync::Mutex<FxHashMap<PathBuf, String>>,
}

#[derive(Deserialize)]
struct Allow {
    uri: Url,
    codes: Vec<String>,
}

impl Backend {
    pub(super) fn open(&self, uri: Url, text: &str, version: i32) {
        let hints = hints_for(&uri, &mut Projects::default());
        self.read_with(hints, uri, text, version);
    }

    fn read_with(&self, hints: Hints, uri: Url, text: &str, version: i32) {
        let lacks_epsilon = !text.is_ascii() && is_stored_without_epsilon(&uri);
        lock(&self.projects.hints).insert(uri.clone(), hints.clone());
        (self.state).put(&uri, Document::new(text, version, hints, lacks_epsilon));
        super::equals::changed(&self.state, &uri);
        diagnostics::refresh(&self.state, uri);
    }

    pub(super) fn poll_projects(&self) {
        let backend = self.clone();
        tokio::spawn(async move {
            loop {
                tokio::time::sleep(INTERVAL).await;
                backend.follow_projects().await;
            }
        });
    }

    /// Reads the project files again, and with them each document of which they now say something else.
    pub(super) async fn follow_projects(&self) {
        let mut mistaken = self.projects.mistaken.lock().await;
        let uris = self.state.uris();
        lock(&self.projects.hints).retain(|uri, _| uris.contains(uri));
        if uris.is_empty() && mistaken.is_empty() {
            return;
        }
        let Ok((hints, projects)) = tokio::task::spawn_blocking(|| look(uris)).await else {
            return;
        };
        let mut has_changed = false;
        for (uri, hints) in hints {
            let is_new = lock(&self.projects.hints).get(&uri) != Some(&hints);
            if let Some(open) = self.state.get(&uri).filter(|_| is_new) {
                self.read_with(
                    hints,
                    uri,
                    &open.document.text.to_string(),
                    open.document.version,
                );
                has_changed = true;
            }
        }
        if has_changed {
            annotations::refresh(&self.state);
        }
        let mut earlier = std::mem::take(&mut *mistaken);
        for project in projects {
            if earlier.remove(&project.path).as_ref() != Some(&project.text) {
                self.show_mistakes(&project);
            }
            mistaken.insert(project.path.clone(), project.text.clone());
        }
        for uri in earlier.keys().flat_map(Url::from_file_path) {
            diagnostics::clear(&self.state, uri);
        }
    }

    /// As diagnostics of that file, and the first as a message, since the file is seldom open.
    fn show_mistakes(&self, project: &Project) {
        let (text, columns) = (
            Rope::from_str(&project.text),
            self.state.abilities().columns,
        );
        let found = project.mistakes.iter().map(|mistake| Diagnostic {
            range: columns.range(&text, Span::new(mistake.bytes.start, mistake.bytes.end)),
            severity: Some(DiagnosticSeverity::ERROR),
            source: Some("cfg-lsp".into()),
            message: mistake.message.clone(),
            ..Default::default()
        });
        if let Ok(uri) = Url::from_file_path(&project.path) {
            let params = PublishDiagnosticsParams::new(uri, found.collect(), None);
            (self.state.outbox).send(Encoded::new::<PublishDiagnostics>(&params));
        }
        let folder = self
            .workspace
            .folder_of(&project.path)
            .unwrap_or_else(|| ".".into());
        if let Some(first) = project.located_mistakes(&folder).into_iter().next() {
            show::tell(&self.state, MessageType::WARNING, first);
        }
    }

    /// Writes the file itself. An edit would wait unsaved in a buffer that the user has not opened.
    pub(super) async fn allow_in_project(&self, argument: Value) -> Result<Option<Value>> {
        let Allow { uri, codes: names } = serde_json::from_value(argument)
            .map_err(|error| Error::invalid_params(error.to_string()))?;
        let code_named = |name: &String| {
            let unknown = || Error::invalid_params(format!("there is no diagnostic code `{name}`"));
            Code::from_name(name).ok_or_else(unknown)
        };
        let codes = names.iter().map(code_named).collect::<Result<Vec<_>>>()?;
        let grammar = self.state.get(&uri).and_then(|_| path_of(&uri));
        let grammar = grammar.ok_or_else(|| failed("Only an open, saved grammar has a project"))?;
        let path = match Projects::default().nearest(&grammar) {
            Some(project) => project.path.clone(),
            None => self.top_folder(&grammar).join(FILE_NAME),
        };
        project::turn_off(&path, &codes)
            .map_err(|it| failed(format!("{}: {it}", path.display())))?;
        let message = format!("Turned off {} in {}", names.join(" and "), path.display());
        show::tell(&self.state, MessageType::INFO, message);
        self.follow_projects().await;
        Ok(None)
    }

    /// Where a new project file goes: the editor's folder, else the repository, else beside the grammar.
    fn top_folder(&self, grammar: &Path) -> PathBuf {
        let folders = || grammar.ancestors().skip(1).map(Path::to_owned);
        (self.workspace.folder_of(grammar))
            .or_else(|| folders().find(|folder| folder.join(".git").exists()))
            .or_else(|| folders().next())
            .unwrap_or_default()
    }
}

/// The hints for each document, and those of their projects that have mistakes.
fn look(uris: Vec<Url>) -> (Vec<(Url, Hints)>, Vec<Arc<Project>>) {
    let mut projects = Projects::default();
    let nearest = uris
        .iter()
        .filter_map(|uri| projects.nearest(&path_of(uri)?));
    let mut mistaken = Vec::from_iter(nearest.filter(|project| !project.mistakes.is_empty()));
    mistaken.sort_by(|one, other| one.path.cmp(&other.path));
    mistaken.dedup_by(|one, other| one.path == other.path);
    let hints = uris.into_iter().map(|uri| {
        let hints = hints_for(&uri, &mut projects);
        (uri, hints)
    });
    (hints.collect(), mistaken)
}

pub(super) fn hints_for(uri: &Url, projects: &mut Projects) -> Hints {
    match path_of(uri) {
        Some(path) => projects.hints(&path),
        None => Hints::default().for_file(uri.path()),
    }
}

fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// The protocol does not say how the editor will save a file, so its bytes on disk must tell.
fn is_stored_without_epsilon(uri: &Url) -> bool {
    let path = path_of(uri).filter(|path| path.is_file());
    let file = path.and_then(|path| crate::files::read(&path).ok());
    file.is_some_and(|file| !file.encoding.can_encode('ε'))
}
