//! The requests behind the editors' own commands: `cfg-lsp/rewrites`, `cfg-lsp/rewrite`,
//! `cfg-lsp/steps` and `cfg-lsp/summary`.

use grammar_analysis::rewrite::Method;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{TextDocumentIdentifier, Url};

use super::refusal::{refused, unknown};
use super::{Backend, Context, show};
use grammar_ide::edit::{Options, rescaling_remark};
use grammar_ide::rewrite::Rewrite;
use grammar_ide::steps;

pub(super) const SHOW_STEPS: &str = "cfg-lsp.showSteps";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct RewriteParams {
    text_document: TextDocumentIdentifier,
    #[serde(flatten)]
    choice: Choice,
}

/// The argument of `cfg-lsp.showSteps`.
#[derive(Deserialize)]
struct ShowSteps {
    uri: Url,
    #[serde(flatten)]
    choice: Choice,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Choice {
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

    /// Editors apply the edits of a preview as they are, so a preview is guarded too.
    pub(super) async fn rewrite(&self, params: RewriteParams) -> Result<Value> {
        let (rewrite, options) = params.choice.read()?;
        let work = move |context: &Context| {
            let rewritten = rewrite
                .run_in_place(&context.snapshot, &options)
                .map_err(refused)?;
            let edits = context.text_edits(rewritten.edits);
            // Editors show the title before the change is applied, or with it.
            let remarks = rewritten
                .rescaled_by
                .map(rescaling_remark)
                .into_iter()
                .chain(rewrite.caveat(&context.snapshot));
            let title = remarks.fold(rewrite.title().to_owned(), |title, it| {
                format!("{title} ({it})")
            });
            Ok(
                json!({ "title": title, "version": context.document.version, "edits": edits, "text": rewritten.text }),
            )
        };
        self.state.work(&params.text_document.uri, work).await
    }

    pub(super) async fn steps(&self, params: RewriteParams) -> Result<Value> {
        let markdown = self
            .markdown(&params.text_document.uri, &params.choice)
            .await?;
        Ok(json!({ "markdown": markdown }))
    }

    pub(super) async fn show_steps(&self, argument: Value) -> Result<Option<Value>> {
        let ShowSteps { uri, choice } = serde_json::from_value(argument)
            .map_err(|error| Error::invalid_params(error.to_string()))?;
        let markdown = self.markdown(&uri, &choice).await?;
        show::show(&self.state, &format!("{}-steps.md", choice.form), markdown);
        Ok(None)
    }

    async fn markdown(&self, uri: &Url, choice: &Choice) -> Result<String> {
        let (rewrite, options) = choice.read()?;
        let work = move |context: &Context| {
            steps::markdown(&context.snapshot, rewrite, &options).map_err(refused)
        };
        self.state.work(uri, work).await
    }

    pub(super) async fn summary(&self, params: DocumentParams) -> Result<Value> {
        self.state
            .work(&params.text_document.uri, |context| Ok(summary(context)))
            .await
    }
}

impl Choice {
    fn read(&self) -> Result<(Rewrite, Options)> {
        let rewrite = Rewrite::from_name(&self.form)
            .ok_or_else(|| unknown("rewrite", &self.form, Rewrite::all().map(Rewrite::name)))?;
        let mut options = Options {
            drop_weights: self.drop_weights,
            ..Options::default()
        };
        if let Some(name) = &self.method {
            let unknown = || unknown("method", name, Method::ALL.map(Method::name));
            options.theory.method = Method::from_name(name).ok_or_else(unknown)?;
        }
        Ok((rewrite, options))
    }
}

fn summary(context: &Context) -> Value {
    let (snapshot, size) = (&context.snapshot, context.snapshot.size());
    json!({
        "isGrammar": snapshot.model.is_grammar,
        "notation": snapshot.tree.dialect().name(),
        "start": snapshot.has_grammar().then(|| snapshot.name(snapshot.grammar().start())),
        "nonterminals": size.nonterminals,
        "terminals": size.terminals,
        "productions": size.productions,
    })
}
