//! A refusal in an editor's words.

use grammar_ide::refusal::Refusal;
use tower_lsp::jsonrpc::{Error, ErrorCode};

/// Its cause, and the way out if there is one.
pub(super) fn words(refusal: &Refusal) -> String {
    let way_out = match refusal {
        Refusal::Weights(_) => "; ask for the weights to be dropped",
        Refusal::Foreign {
            is_importable: true,
            ..
        } => " with `cfg-lsp import`",
        _ if refusal.is_over_production_limit() => "; only the command line can raise it",
        _ => "",
    };
    refusal.cause() + way_out
}

pub(super) fn refused(refusal: Refusal) -> Error {
    failed(words(&refusal))
}

/// The protocol's `RequestFailed`: the request was understood, and the answer is no.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(super) fn is_refusal(error: &Error) -> bool {
    error.code == REQUEST_FAILED
}

pub(super) fn failed(reason: impl Into<String>) -> Error {
    Error {
        code: REQUEST_FAILED,
        message: reason.into().into(),
        data: None,
    }
}

/// For a parameter that must be one of the `known` names.
pub(super) fn unknown(
    noun: &str,
    name: &str,
    known: impl IntoIterator<Item = &'static str>,
) -> Error {
    let known = Vec::from_iter(known).join(", ");
    Error::invalid_params(format!("there is no {noun} `{name}`; there are {known}"))
}
