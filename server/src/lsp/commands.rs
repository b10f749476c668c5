//! `workspace/executeCommand`, and the second menu, whose entries are commands too.

use std::time::Duration;

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::actions::{self, APPLY, MORE, Place};
use super::explain::{self, SHOW_SUMMARY};
use super::projects::ALLOW_IN_PROJECT;
use super::questions::SHOW_PARSE;
use super::rewrites::SHOW_STEPS;
use super::{Backend, show};
use crate::lock::lock;

pub(super) const ALL: [&str; 6] = [
    APPLY,
    SHOW_PARSE,
    SHOW_STEPS,
    SHOW_SUMMARY,
    MORE,
    ALLOW_IN_PROJECT,
];

/// Emacs 28 leaves a message unread that arrives together with a reply and after it.
const PAUSE: Duration = Duration::from_millis(100);

impl Backend {
    pub(super) async fn execute(&self, name: &str, arguments: Vec<Value>) -> Result<Option<Value>> {
        let argument = arguments.into_iter().next().unwrap_or_default();
        let outcome = match name {
            APPLY => actions::apply(&self.state, argument).await,
            SHOW_PARSE => self.show_parse(argument).await,
            SHOW_STEPS => self.show_steps(argument).await,
            SHOW_SUMMARY => explain::show_summary(&self.state, argument).await,
            MORE => self.offer_more(argument).await,
            ALLOW_IN_PROJECT => {
                let outcome = self.allow_in_project(argument).await;
                // The new diagnostics go out before the reply.
                tokio::time::sleep(PAUSE).await;
                outcome
            }
            unknown => Err(Error::invalid_params(format!(
                "there is no command `{unknown}`"
            ))),
        };
        let outcome = show::if_refused(&self.state, outcome);
        // Lets what the command has spawned for the client go out before the reply; see `PAUSE`.
        tokio::task::yield_now().await;
        outcome
    }

    async fn offer_more(&self, argument: Value) -> Result<Option<Value>> {
        let place: Place = serde_json::from_value(argument)
            .map_err(|error| Error::invalid_params(error.to_string()))?;
        let (uri, revision) = (place.uri.clone(), place.revision);
        let work = move |context: &_| actions::folded(context, &place);
        let commands = self.state.work(&uri, work).await?;
        let backend = self.clone();
        // Spawned, because the user takes longer to choose than some clients wait for a reply.
        tokio::spawn(async move { backend.ask_which(commands, revision).await });
        Ok(None)
    }

    async fn ask_which(self, mut commands: Vec<Command>, revision: u64) {
        number_namesakes(&mut commands);
        tokio::time::sleep(PAUSE).await;
        let items = commands.iter().map(|it| MessageActionItem {
            title: it.title.clone(),
            properties: Default::default(),
        });
        let (client, items) = (&self.state.client, Some(items.collect()));
        let answer = match self.state.abilities().has("/workspace/applyEdit") {
            true => (client
                .show_message_request(MessageType::INFO, "Which action?", items)
                .await)
                .ok(),
            false => None,
        };
        let Some(choice) = answer else {
            // The one menu that such a client has must do.
            *lock(&self.unfolded) = Some(revision);
            let message = "Open the code actions again: they are all listed until the next edit.";
            return client.show_message(MessageType::INFO, message).await;
        };
        let is_chosen = |it: &Command| {
            choice
                .as_ref()
                .is_some_and(|choice| choice.title == it.title)
        };
        if let Some(chosen) = commands.into_iter().find(is_chosen)
            && let Err(error) = self.execute_boxed(chosen).await
            && !super::refusal::is_refusal(&error)
        {
            let message = format!("Nothing was changed: {}", error.message);
            client.show_message(MessageType::WARNING, message).await;
        }
    }

    /// Boxed, since a command leads here.
    fn execute_boxed(
        &self,
        command: Command,
    ) -> futures::future::BoxFuture<'_, Result<Option<Value>>> {
        Box::pin(async move {
            self.execute(&command.command, command.arguments.unwrap_or_default())
                .await
        })
    }
}

/// The client names its choice by the title alone.
fn number_namesakes(commands: &mut [Command]) {
    let mut seen = rustc_hash::FxHashMap::<String, usize>::default();
    for command in commands {
        let count = seen.entry(command.title.clone()).or_default();
        *count += 1;
        if *count > 1 {
            command.title += &format!(" ({count})");
        }
    }
}
