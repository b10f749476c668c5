//! What tower-lsp calls. Each feature adds its own requests to it.

use std::sync::{Arc, Mutex};

use tower_lsp::Client;

use super::projects::Followed;
use super::state::State;
use super::transport::Outbox;
use super::workspace_symbols::Workspace;

#[derive(Clone)]
pub(super) struct Backend {
    pub(super) state: Arc<State>,
    pub(super) workspace: Arc<Workspace>,
    pub(super) projects: Arc<Followed>,
    /// The revision of a document whose menu lists all actions.
    pub(super) unfolded: Arc<Mutex<Option<u64>>>,
}

impl Backend {
    pub(super) fn new(client: Client, outbox: Outbox) -> Self {
        Self {
            state: Arc::new(State::new(client, outbox)),
            workspace: Arc::default(),
            projects: Arc::default(),
            unfolded: Arc::default(),
        }
    }
}
