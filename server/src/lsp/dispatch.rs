//! Dispatches the protocol's methods.
//!
//! Handlers interleave at their awaits, so each applies its edit, or takes its
//! version of the document, before the first one.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::abilities::Abilities;
use super::settings::{self, SECTION, Settings};
use super::state::State;

use super::{
    Backend, Context, actions, annotations, capabilities, diagnostics, editing, equals, explain,
    navigation, outline, show, tokens,
};

impl Backend {
    /// Answers a request about the cursor, given as an offset.
    async fn at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        work: impl FnOnce(&Context, u32) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let work = move |context: &Context| Ok(work(context, context.offset(place.position)));
        self.state.answer(&place.text_document.uri, work).await
    }

    /// Answers a request about a whole document.
    async fn about<T: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        work: impl FnOnce(&Context) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        self.state
            .answer(&document.uri, |context| Ok(Some(work(context))))
            .await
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
                for section in sections.iter().filter_map(settings::section_in) {
                    configure(&state, state.settings().with(section));
                }
            });
        }
    }
}

fn configure(state: &Arc<State>, (settings, complaints): (Settings, Vec<String>)) {
    if settings == *state.settings() {
        return;
    }
    state.set_settings(settings);
    state
        .uris()
        .into_iter()
        .for_each(|uri| diagnostics::refresh(state, uri));
    annotations::refresh(state);
    if !complaints.is_empty() {
        show::tell(state, MessageType::WARNING, complaints.join("; "));
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        self.workspace.open(&params);
        let abilities = self
            .state
            .abilities
            .get_or_init(|| Arc::new(Abilities::of(&params.capabilities)));
        configure(
            &self.state,
            Settings::initial(&params.initialization_options.unwrap_or_default()),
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
        self.poll_projects();
    }

    async fn shutdown(&self) -> Result<()> {
        self.state
            .uris()
            .iter()
            .for_each(|uri| self.state.close(uri));
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match settings::section_in(&params.settings) {
            Some(section) => configure(&self.state, self.state.settings().with(section)),
            None => self.pull_settings(),
        }
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        for change in &params.changes {
            equals::changed(&self.state, &change.uri);
        }
        self.follow_projects().await;
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.workspace.change(&params.event);
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem {
            uri, text, version, ..
        } = params.text_document;
        self.open(uri, &text, version);
        self.follow_projects().await;
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.state.change(&params);
        equals::changed(&self.state, &params.text_document.uri);
        diagnostics::refresh(&self.state, params.text_document.uri);
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {}

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.state.close(&params.text_document.uri);
        equals::changed(&self.state, &params.text_document.uri);
        diagnostics::clear(&self.state, params.text_document.uri);
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let uri = params.text_document.uri.clone();
        if self.state.get(&uri).is_none() {
            return Ok(None);
        }
        let unfolded = *crate::lock::lock(&self.unfolded);
        let work = move |context: &Context| {
            Ok(Some(actions::list(
                context,
                params,
                unfolded == Some(context.revision),
            )))
        };
        self.state.work(&uri, work).await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        actions::resolve(&self.state, action).await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(params.text_document_position_params, explain::hover)
            .await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(params.text_document_position_params, navigation::definition)
            .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let with_heads = params.context.include_declaration;
        let work =
            move |context: &Context, offset| navigation::references(context, offset, with_heads);
        self.at(params.text_document_position, work).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(params.text_document_position_params, navigation::highlights)
            .await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.at(
            params.text_document_position_params,
            navigation::prepare_hierarchy,
        )
        .await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        let uri = params.item.uri.clone();
        let work = move |context: &Context| Ok(navigation::incoming(context, &params.item));
        self.state.answer(&uri, work).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        let uri = params.item.uri.clone();
        let work = move |context: &Context| Ok(navigation::outgoing(context, &params.item));
        self.state.answer(&uri, work).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.about(params.text_document, outline::document_symbols)
            .await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        self.workspace
            .search(&self.state, &params.query)
            .await
            .map(Some)
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.about(params.text_document, outline::folds).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let work = move |context: &Context| outline::selections(context, &params.positions);
        self.about(params.text_document, work).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let work = |context: &Context, offset| Some(editing::prepare_rename(context, offset));
        self.at(params, work).await?.transpose()
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let work = move |context: &Context, offset| {
            Some(editing::rename(context, offset, &params.new_name))
        };
        self.at(params.text_document_position, work)
            .await?
            .transpose()
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let trigger = params.context.and_then(|context| context.trigger_character);
        let work =
            move |context: &Context, offset| editing::complete(context, offset, trigger.as_deref());
        self.at(params.text_document_position, work).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let work = |context: &Context| editing::format(context, None);
        self.about(params.text_document, work).await?.transpose()
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let work = move |context: &Context| editing::format(context, Some(params.range));
        self.about(params.text_document, work).await?.transpose()
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let work = |context: &Context| tokens::tokens(context, None).into();
        self.about(params.text_document, work).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let work = move |context: &Context| tokens::tokens(context, Some(params.range)).into();
        self.about(params.text_document, work).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let work = move |context: &Context| annotations::hints(context, params.range);
        self.about(params.text_document, work).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let state = self.state.clone();
        let work = move |context: &Context| annotations::lenses(&state, context);
        self.about(params.text_document, work).await
    }

    async fn code_lens_resolve(&self, lens: CodeLens) -> Result<CodeLens> {
        annotations::resolve_lens(&self.state, lens).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.execute(&params.command, params.arguments).await
    }
}
