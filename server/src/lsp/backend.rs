//! What tower-lsp calls. Each feature adds its own requests to it.

use std::sync::Arc;

use tower_lsp::Client;

use super::state::State;
use super::transport::Outbox;
use super::workspace_symbols::Workspace;

pub(super) struct Backend {
    pub(super) state: Arc<State>,
    pub(super) workspace: Arc<Workspace>,
}

impl Backend {
    pub(super) fn new(client: Client, outbox: Outbox) -> Self {
        Self {
            state: Arc::new(State::new(client, outbox)),
            workspace: Arc::default(),
        }
    }
}
