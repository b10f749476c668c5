//! Shows a text to the user: as a file that the editor opens, or else as a message.

use std::io;
use std::sync::{Arc, Mutex};

use tempfile::TempDir;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{MessageType, ShowDocumentParams, Url};

use super::refusal::is_refusal;
use super::state::State;
use crate::lock::lock;
use grammar_ide::wording::shorten;

const LONGEST_MESSAGE: usize = 4000;

/// A folder for each text, so that a file the editor has open never changes under it.
static FOLDERS: Mutex<Vec<TempDir>> = Mutex::new(Vec::new());

/// `file_name` is the title of the editor's tab, and its extension chooses the highlighting.
pub(super) fn show(state: &Arc<State>, file_name: &str, text: String) {
    let can_open = state.abilities().has("/window/showDocument/support");
    let uri = can_open.then(|| save(file_name, &text).ok()).flatten();
    let client = state.client.clone();
    // Spawned, because tower-lsp panics on the reply to a cancelled handler.
    tokio::spawn(async move {
        if let Some(uri) = uri {
            let params = ShowDocumentParams {
                uri,
                external: None,
                take_focus: Some(true),
                selection: None,
            };
            if client.show_document(params).await == Ok(true) {
                return;
            }
        }
        let message = shorten(text.into(), LONGEST_MESSAGE);
        client.show_message(MessageType::INFO, message).await;
    });
}

/// Spawned, so that it can be called where nothing may be awaited.
pub(super) fn tell(state: &State, kind: MessageType, message: String) {
    let client = state.client.clone();
    tokio::spawn(async move { client.show_message(kind, message).await });
}

/// Tells the user why what they chose was refused: editors drop such an error, or show it as
/// a failure of the server. A client that does not say that it shows messages gets the error too.
pub(super) fn if_refused<T>(state: &State, outcome: Result<Option<T>>) -> Result<Option<T>> {
    if let Err(error) = &outcome
        && is_refusal(error)
    {
        tell(state, MessageType::WARNING, error.message.to_string());
        if state.abilities().has("/window/showMessage") {
            return Ok(None);
        }
    }
    outcome
}

pub(super) fn remove_files() {
    lock(&FOLDERS).clear();
}

fn save(file_name: &str, text: &str) -> io::Result<Url> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    let folder = builder.prefix("cfg-lsp-").tempdir()?;
    let path = folder.path().join(file_name);
    std::fs::write(&path, text)?;
    lock(&FOLDERS).push(folder);
    Url::from_file_path(path).map_err(|()| io::ErrorKind::InvalidFilename.into())
}
