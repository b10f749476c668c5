//! Gives `# cfg: equals PATH` the other file's text: as it is in the editor, or else on disk.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use tower_lsp::lsp_types::{CodeLens, Command, Url};

use super::state::State;
use super::{Context, annotations, diagnostics};
use crate::files;
use crate::lock::lock;
use crate::project::Projects;
use grammar_ide::document::Document;
use grammar_ide::questions::equals;
use grammar_syntax::Key;

/// For each open document with such a test, the files that it names.
#[derive(Default)]
pub(super) struct Watched(Mutex<HashMap<Url, Vec<PathBuf>>>);

fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().map(files::resolved)
}

pub(super) fn supply(state: &State, uri: &Url, document: &Document) {
    let mut named = Vec::new();
    let read = |path: &str| {
        let own = uri.to_file_path();
        let own = own.map_err(|()| "this document is not a saved file, so it has no folder")?;
        let path = files::beside(&own, path)?;
        named.push(path.clone());
        let is_named = |uri: &Url| path_of(uri).is_some_and(|it| it == path);
        let text = match state
            .uris()
            .into_iter()
            .find(is_named)
            .and_then(|it| state.get(&it))
        {
            Some(open) => open.document.text.clone(),
            None => files::read_named(&path)?,
        };
        Ok((text, Projects::default().hints(&path)))
    };
    // Most files have no such test, and their diagnostics need no snapshot.
    if document.states(Key::Equals) {
        equals::supply(&document.snapshot(), read);
    }
    if !document.is_outdated() {
        let mut watched = lock(&state.watched.0);
        watched.remove(uri);
        watched.extend((!named.is_empty()).then(|| (uri.clone(), named)));
    }
}

/// Runs the tests again that name the document, which was opened, changed or closed.
pub(super) fn changed(state: &Arc<State>, uri: &Url) {
    let mut watched = lock(&state.watched.0);
    watched.retain(|it, _| state.get(it).is_some());
    if watched.is_empty() {
        return;
    }
    let path = path_of(uri);
    let naming = watched
        .iter()
        .filter(|it| it.0 != uri && it.1.iter().any(|it| Some(it) == path.as_ref()));
    let naming = Vec::from_iter(naming.map(|it| it.0.clone()));
    drop(watched);
    if !naming.is_empty() {
        naming
            .into_iter()
            .for_each(|it| diagnostics::refresh(state, it));
        annotations::refresh(state);
    }
}

/// Above each test, its verdict.
pub(super) fn lenses(state: &State, context: &Context) -> Vec<CodeLens> {
    supply(state, &context.uri, &context.document);
    equals::run(&context.snapshot, || context.should_stop());
    let lens = |test: &Arc<equals::EqualsTest>| {
        Some(CodeLens {
            range: context.range(test.setting.line),
            command: Some(Command::new(test.title()?, String::new(), None)),
            data: None,
        })
    };
    equals::tests(&context.snapshot)
        .iter()
        .filter_map(lens)
        .collect()
}
