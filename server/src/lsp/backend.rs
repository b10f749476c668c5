//! Dispatches the protocol's methods.
//!
//! Handlers interleave at their awaits, so each applies its edit, or takes its
//! version of the document, before the first one.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::capabilities::{self, Abilities};
use super::settings::{SECTION, Settings};
use super::state::State;
use super::{actions, diagnostics};
use crate::ide::Document;

pub(super) struct Backend {
    pub(super) state: Arc<State>,
}

impl Backend {
    pub(super) fn new(client: Client) -> Self {
        Self {
            state: Arc::new(State::new(client)),
        }
    }

    /// Spawned, because tower-lsp panics on the reply to a cancelled handler.
    fn pull_settings(&self) {
        let state = self.state.clone();
        if state.abilities().has("/workspace/configuration") {
            tokio::spawn(async move {
                let item = ConfigurationItem {
                    scope_uri: None,
                    section: Some(SECTION.into()),
                };
                let sections = state
                    .client
                    .configuration(vec![item])
                    .await
                    .unwrap_or_default();
                sections
                    .iter()
                    .filter(|it| it.is_object())
                    .for_each(|section| configure(&state, section));
            });
        }
    }
}

fn configure(state: &Arc<State>, value: &Value) {
    let (settings, complaints) = Settings::read(value);
    if settings == *state.settings() {
        return;
    }
    state.set_settings(settings);
    state
        .uris()
        .into_iter()
        .for_each(|uri| diagnostics::refresh(state, uri));
    let client = state.client.clone();
    if !complaints.is_empty() {
        tokio::spawn(async move {
            client
                .show_message(MessageType::WARNING, complaints.join("; "))
                .await
        });
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = self
            .state
            .abilities
            .get_or_init(|| Arc::new(Abilities::of(&params.capabilities)));
        configure(
            &self.state,
            &params.initialization_options.unwrap_or_default(),
        );
        Ok(InitializeResult {
            capabilities: capabilities::of_server(abilities),
            server_info: Some(ServerInfo {
                name: "cfg-lsp".into(),
                version: Some(env!("CARGO_PKG_VERSION").into()),
            }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.pull_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        self.state
            .uris()
            .iter()
            .for_each(|uri| self.state.close(uri));
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match params
            .settings
            .as_object()
            .filter(|settings| !settings.is_empty())
        {
            Some(_) => configure(&self.state, &params.settings),
            None => self.pull_settings(),
        }
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem {
            uri, text, version, ..
        } = params.text_document;
        self.state.put(&uri, Document::new(&text, version));
        diagnostics::refresh(&self.state, uri);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.state.change(&params);
        diagnostics::refresh(&self.state, params.text_document.uri);
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {}

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.state.close(&params.text_document.uri);
        self.state
            .client
            .publish_diagnostics(params.text_document.uri, Vec::new(), None)
            .await;
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let uri = params.text_document.uri.clone();
        if self.state.get(&uri).is_none() {
            return Ok(None);
        }
        self.state
            .work(&uri, |context| Ok(Some(actions::list(context, params))))
            .await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        actions::resolve(&self.state, action).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let argument = params.arguments.into_iter().next().unwrap_or_default();
        match params.command.as_str() {
            actions::APPLY => actions::apply(&self.state, argument).await,
            unknown => Err(Error::invalid_params(format!(
                "there is no command `{unknown}`"
            ))),
        }
    }
}
