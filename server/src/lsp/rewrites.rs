//! The requests behind the editors' own commands: `cfg-lsp/rewrites`, `cfg-lsp/rewrite` and `cfg-lsp/summary`.

use grammar_analysis::rewrite::Method;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::TextDocumentIdentifier;

use super::context::refusal;
use super::{Backend, Context};
use crate::ide::rewrite::{Options, Rewrite};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct RewriteParams {
    text_document: TextDocumentIdentifier,
    form: String,
    method: Option<String>,
    #[serde(default)]
    drop_weights: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DocumentParams {
    pub(super) text_document: TextDocumentIdentifier,
}

impl Backend {
    pub(super) async fn rewrites(&self, _: Value) -> Result<Vec<Value>> {
        Ok(Rewrite::all()
            .map(|it| json!({ "form": it.name(), "title": it.title() }))
            .collect())
    }

    pub(super) async fn rewrite(&self, params: RewriteParams) -> Result<Value> {
        let rewrite = Rewrite::from_name(&params.form).map_err(Error::invalid_params)?;
        let mut options = Options {
            drop_weights: params.drop_weights,
            ..Options::default()
        };
        if params.method.as_deref() == Some("textbook") {
            options.theory.method = Method::Textbook;
        }
        let work = move |context: &Context| {
            let rewritten = rewrite.run(&context.snapshot, &options).map_err(refusal)?;
            let edits = context.text_edits(rewritten.edits);
            Ok(
                json!({ "title": rewrite.title(), "version": context.document.version, "edits": edits, "text": rewritten.text }),
            )
        };
        self.state.work(&params.text_document.uri, work).await
    }

    pub(super) async fn summary(&self, params: DocumentParams) -> Result<Value> {
        self.state
            .work(&params.text_document.uri, |context| Ok(summary(context)))
            .await
    }
}

fn summary(context: &Context) -> Value {
    let (snapshot, grammar) = (&context.snapshot, context.snapshot.grammar());
    json!({
        "isGrammar": snapshot.model.is_grammar,
        "notation": snapshot.tree.notation().name(),
        "start": snapshot.has_grammar().then(|| snapshot.name(grammar.start())),
        "nonterminals": snapshot.heads().count(),
        "terminals": grammar.terminals().filter(|&terminal| snapshot.model.word(terminal).is_some()).count(),
        "productions": snapshot.heads().map(|head| grammar.alternatives(head).len()).sum::<usize>(),
    })
}
