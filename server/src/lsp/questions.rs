//! `cfg-lsp/parse`, `table`, `generate`, `ambiguity` and `compare`, and the command behind a test's lens.

use grammar_analysis::parse::Order;
use grammar_analysis::{Budget, Stop};

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{CodeLens, Command, ProgressToken, TextDocumentIdentifier, Url};

use super::refusal::{failed, refused, unknown, words};
use super::{Backend, Context, show};
use grammar_ide::caveats;
use grammar_ide::document::Snapshot;
use grammar_ide::document::alphabet::Alphabet;
use grammar_ide::questions::compare::{self, Named};
use grammar_ide::questions::drawn_tree::DrawnTree;
use grammar_ide::questions::generate::{Generation, Shortfall};
use grammar_ide::questions::parse::{Entry, Verdict, WordParser};
use grammar_ide::questions::tables::{self, Format, Kind, Table};
use grammar_ide::questions::{ambiguity, search_budget, test_cases};
use grammar_ide::refusal::Refusal;
use grammar_ide::trace::{Method, Trace};

pub(super) const SHOW_PARSE: &str = "cfg-lsp.showParse";

/// What one reply may hold of a generated list.
const MOST_GENERATED_BYTES: usize = 1 << 20;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Question<T> {
    text_document: TextDocumentIdentifier,
    work_done_token: Option<ProgressToken>,
    max_length: Option<usize>,
    #[serde(flatten)]
    own: T,
}

#[derive(Deserialize)]
pub(super) struct Parse {
    word: String,
    trace: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct WholeTable {
    kind: String,
    format: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Generate {
    limit: Option<usize>,
}

#[derive(Deserialize)]
pub(super) struct Ambiguity {
    #[serde(default)]
    proof: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Compare {
    other_text: String,
    other_name: String,
    /// Where the other text is kept. Without it, it belongs to this file's project.
    other_uri: Option<Url>,
    #[serde(default)]
    proof: bool,
}

#[derive(Deserialize)]
struct ShowParse {
    uri: Url,
    word: String,
}

impl Backend {
    pub(super) async fn parse(&self, question: Question<Parse>) -> Result<Value> {
        self.ask("Parsing", u64::MAX, question, |context, own, _, budget| {
            let trace = own
                .trace
                .map(|method| trace_text(context, &method, &own.word, budget));
            let (trace, verdict) = (trace.transpose()?, judge(context, &own.word, budget)?);
            let mut reply = json!({
                "accepted": verdict.is_accepted(),
                "count": "0",
                "text": trace.unwrap_or_else(|| parse_text(context, &verdict)),
                "trees": trees(context, verdict.drawn_trees()),
            });
            if let Some(weighing) = verdict.weighing() {
                reply["probability"] = weighing.total.to_f64().into();
                reply["probabilityText"] = weighing.to_string().into();
            }
            match verdict {
                Verdict::Accepted { count, .. } => reply["count"] = count.to_string().into(),
                Verdict::Rejected(reason) => reply["failure"] = reason.to_string().into(),
            }
            Ok(reply)
        })
        .await
    }

    pub(super) async fn table(&self, question: Question<WholeTable>) -> Result<Value> {
        self.ask(
            "Building the table",
            tables::STEPS,
            question,
            |context, own, _, budget| {
                let kind = Kind::from_name(&own.kind)
                    .ok_or_else(|| unknown("table", &own.kind, Kind::ALL.map(|it| it.1)))?;
                let format = own.format.map(|name| {
                    Format::from_name(&name)
                        .ok_or_else(|| unknown("format", &name, Format::ALL.map(|it| it.1)))
                });
                let format = format.transpose()?;
                let table = Table::of(&context.snapshot, kind, budget)
                    .map_err(|it| refused_on(context, it))?;
                Ok(match format {
                    Some(format) => json!({ "text": table.render(format) }),
                    None => json!(table.json()),
                })
            },
        )
        .await
    }

    pub(super) async fn generate(&self, question: Question<Generate>) -> Result<Value> {
        let steps = search_budget(question.max_length.or(question.own.limit)).left();
        self.ask(
            "Generating words",
            steps,
            question,
            |context, own, max_length, budget| {
                let snapshot = &*context.snapshot;
                let mut generation = Generation::new(snapshot, own.limit, max_length, budget);
                let (mut words, mut text) = (Vec::new(), String::new());
                let remark = loop {
                    if text.len() > MOST_GENERATED_BYTES {
                        break "The list is cut here; `cfg-lsp generate` prints it whole.".into();
                    }
                    let Some(word) = generation.next() else {
                        break match generation.remark() {
                            Ok(remark) => remark,
                            Err(stopped @ Shortfall::Stopped { .. }) => {
                                format!("The list {stopped}.")
                            }
                            Err(no_word) => return Err(failed(no_word.to_string())),
                        };
                    };
                    text += &format!("{word}\n");
                    words.push(word);
                };
                let text = format!("{text}\n{remark}\n{}", caveats::text(snapshot));
                Ok(json!({ "words": words, "text": text.trim_start() }))
            },
        )
        .await
    }

    pub(super) async fn ambiguity(&self, question: Question<Ambiguity>) -> Result<Value> {
        let steps = search_budget(question.max_length).left();
        self.ask(
            "Searching for ambiguity",
            steps,
            question,
            |context, own, max_length, budget| {
                let answer = ambiguity::search(&context.snapshot, max_length, budget);
                let report = ambiguity::report(&context.snapshot, &answer);
                let mut reply = json!({ "trees": trees(context, &report.drawn_trees) });
                reply["text"] = (report.text + &caveats::text(&context.snapshot)).into();
                reply["verdict"] = ambiguity::name(&answer).into();
                if own.proof
                    && let Some(proof) = ambiguity::proof(&context.snapshot, &answer)
                {
                    reply["proof"] = proof.into();
                }
                if let Some(word) = report.word {
                    reply["word"] = word.into();
                }
                Ok(reply)
            },
        )
        .await
    }

    pub(super) async fn compare(&self, question: Question<Compare>) -> Result<Value> {
        let steps = search_budget(question.max_length).left();
        self.ask(
            "Comparing grammars",
            steps,
            question,
            |context, own, max_length, budget| {
                let hints = match &own.other_uri {
                    Some(uri) => super::projects::hints_for(uri, &mut Default::default()),
                    None => context
                        .snapshot
                        .tree
                        .hints()
                        .clone()
                        .for_file(&own.other_name),
                };
                let other = Snapshot::read(&own.other_text, &hints);
                other
                    .read_whole()
                    .map_err(|reason| failed(format!("{}: {}", own.other_name, words(&reason))))?;
                let files = [
                    Named {
                        name: "this file",
                        snapshot: &context.snapshot,
                    },
                    Named {
                        name: &own.other_name,
                        snapshot: &other,
                    },
                ];
                let compare = if own.proof {
                    compare::compare_in_steps
                } else {
                    compare::compare
                };
                let comparison = compare(files, max_length, budget);
                let caveats = files.map(|it| caveats::text_naming(it.snapshot, it.name));
                let mut reply = json!({ "verdict": comparison.name() });
                reply["text"] = (comparison.text + &caveats.concat()).into();
                if let Some(proof) = comparison.proof {
                    reply["proof"] = proof.into();
                }
                Ok(reply)
            },
        )
        .await
    }

    pub(super) async fn show_parse(&self, argument: Value) -> Result<Option<Value>> {
        let ShowParse { uri, word } = serde_json::from_value(argument)
            .map_err(|error| Error::invalid_params(error.to_string()))?;
        let work = move |context: &Context, budget: &mut Budget<'_>| {
            context.snapshot.read_whole().map_err(refused)?;
            Ok(parse_text(context, &judge(context, &word, budget)?))
        };
        show::show(
            &self.state,
            "parse.txt",
            self.search(&uri, ("Parsing", None), u64::MAX, work).await?,
        );
        Ok(None)
    }

    /// An answer about a file with a syntax error could be wrong, so there is none.
    async fn ask<T: Send + 'static>(
        &self,
        title: &'static str,
        steps: u64,
        question: Question<T>,
        answer: fn(&Context, T, Option<usize>, &mut Budget<'_>) -> Result<Value>,
    ) -> Result<Value> {
        let Question {
            text_document,
            work_done_token,
            max_length,
            own,
        } = question;
        let work = move |context: &Context, budget: &mut Budget<'_>| {
            context.snapshot.read_whole().map_err(refused)?;
            answer(context, own, max_length, budget)
        };
        self.search(&text_document.uri, (title, work_done_token), steps, work)
            .await
    }
}

/// Above each test, its verdict; a click shows the trees.
pub(super) fn test_lenses(context: &Context) -> impl Iterator<Item = CodeLens> {
    test_cases::run_the_rest(&context.snapshot, || context.should_stop());
    let alphabet = Alphabet::of(&context.snapshot);
    test_cases::test_cases(&context.snapshot).filter_map(move |test| {
        let argument = json!({ "uri": context.uri, "word": alphabet.of_test(test.setting).1 });
        Some(CodeLens {
            range: context.range(test.setting.line),
            command: Some(Command::new(
                test.title()?,
                SHOW_PARSE.into(),
                Some(vec![argument]),
            )),
            data: None,
        })
    })
}

fn judge(context: &Context, word: &str, budget: &mut Budget<'_>) -> Result<Verdict> {
    let mut parser = WordParser::new(&context.snapshot);
    parser
        .judge(Entry::Line(word), 2, budget)
        .map_err(|stop| match stop {
            Stop::Cancelled if context.document.is_outdated() => Error::content_modified(),
            stop => failed(format!("the word could not be parsed: {stop}")),
        })
}

fn trace_text(
    context: &Context,
    method: &str,
    word: &str,
    budget: &mut Budget<'_>,
) -> Result<String> {
    let method = Method::from_name(method)
        .ok_or_else(|| unknown("trace", method, Method::ALL.map(Method::name)))?;
    let trace = budget.within(tables::STEPS, |it| {
        Trace::of(&context.snapshot, method, Entry::Line(word), it)
    });
    Ok(trace
        .map_err(|it| refused_on(context, it))?
        .into_text(&context.snapshot))
}

/// Work that an edit has cut short is no refusal: the client asks again.
fn refused_on(context: &Context, refusal: Refusal) -> Error {
    match context.document.is_outdated() {
        true => Error::content_modified(),
        false => refused(refusal),
    }
}

fn parse_text(context: &Context, verdict: &Verdict) -> String {
    verdict.text(&context.snapshot, Order::Leftmost) + &caveats::text(&context.snapshot)
}

fn trees(context: &Context, drawn_trees: &[DrawnTree]) -> Vec<Value> {
    let tree = |drawn_tree: &DrawnTree| {
        let nodes = drawn_tree.nodes.iter().map(|node| {
            let label = node.label(|symbol| context.snapshot.name(symbol));
            let mut reply = json!({ "label": label, "kind": node.kind(), "parent": node.parent });
            if let Some(span) = node.span {
                reply["range"] = json!(context.range(span));
            }
            reply
        });
        let mut reply =
            json!({ "nodes": Vec::from_iter(nodes), "truncated": drawn_tree.omitted > 0 });
        if let Some(weight) = drawn_tree.weight {
            reply["probability"] = weight.to_f64().into();
            reply["probabilityText"] =
                format!("{} {weight}", context.snapshot.weight_noun()).into();
        }
        reply
    };
    drawn_trees.iter().map(tree).collect()
}
