//! From a frame's body to a JSON-RPC message, or to the error that answers it.

use serde::Serialize;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::lsp_types::notification::Notification;

pub(super) enum Incoming {
    /// Or a notification.
    Request(Request),
    Response(Response),
    /// Holds the reply that says why.
    Invalid(Response),
}

pub(super) enum Outgoing {
    Request(Request),
    Response(Response),
    Encoded(Encoded),
}

/// A notification as JSON.
pub struct Encoded(serde_json::Result<Vec<u8>>);

impl Encoded {
    pub fn new<N: Notification>(params: &N::Params) -> Self {
        #[derive(Serialize)]
        struct Message<'a, P> {
            jsonrpc: &'a str,
            method: &'a str,
            params: P,
        }
        Self(serde_json::to_vec(&Message {
            jsonrpc: "2.0",
            method: N::METHOD,
            params,
        }))
    }
}

impl Outgoing {
    pub(super) fn into_json(self) -> serde_json::Result<Vec<u8>> {
        match self {
            Self::Request(request) => serde_json::to_vec(&request),
            Self::Response(response) => serde_json::to_vec(&response),
            Self::Encoded(Encoded(json)) => json,
        }
    }
}

impl Incoming {
    pub(super) fn unreadable(reason: String) -> Self {
        Self::invalid(Id::Null, Error::parse_error(), reason)
    }

    pub(super) fn from_json(json: Value) -> Self {
        let invalid = |id, reason: &str| Self::invalid(id, Error::invalid_request(), reason.into());
        let Value::Object(mut fields) = json else {
            return invalid(Id::Null, "a message must be one JSON object");
        };
        let Ok(id) = fields.remove("id").map(serde_json::from_value).transpose() else {
            return invalid(Id::Null, "`id` must be an integer or a string");
        };
        match (fields.remove("method"), id) {
            (Some(Value::String(method)), id) => {
                // tower-lsp rejects `shutdown` with any parameters, even `null`.
                let mut params = fields.remove("params").filter(|_| method != "shutdown");
                if let Some(params) = &mut params {
                    super::lenient::admit(&method, params);
                }
                let mut request = Request::build(method);
                if let Some(params) = params {
                    request = request.params(params);
                }
                if let Some(id) = id {
                    request = request.id::<Id>(id);
                }
                Self::Request(request.finish())
            }
            (None, Some(id)) => Self::Response(match fields.remove("error") {
                None | Some(Value::Null) => {
                    Response::from_ok(id, fields.remove("result").unwrap_or_default())
                }
                Some(error) => {
                    let error = serde_json::from_value(error);
                    Response::from_error(id, error.unwrap_or_else(|_| Error::internal_error()))
                }
            }),
            (_, id) => invalid(id.unwrap_or_default(), "`method` must be a string"),
        }
    }

    fn invalid(id: Id, kind: Error, reason: String) -> Self {
        let message = reason.into();
        Self::Invalid(Response::from_error(id, Error { message, ..kind }))
    }
}

/// Editors send buffers that are not valid Unicode. Dropping such an edit would leave our copy of
/// the text out of step for good, so the bad parts are replaced by something of the same width.
pub(super) fn parse_json(body: &[u8]) -> Result<Value, String> {
    serde_json::from_slice(body)
        .or_else(|_| serde_json::from_str(&replace_lone_surrogates(replace_stray_bytes(body))))
        .map_err(|error| format!("the message is not JSON: {error}"))
}

/// With ASCII's "substitute", which like the stray byte is one unit in UTF-8 and in UTF-16.
fn replace_stray_bytes(body: &[u8]) -> String {
    let mut json = String::with_capacity(body.len());
    for chunk in body.utf8_chunks() {
        json += chunk.valid();
        json.extend(chunk.invalid().iter().map(|_| r"\u001a"));
    }
    json
}

fn replace_lone_surrogates(mut json: String) -> String {
    const ESCAPE: usize = r"\u0000".len();
    let unit_at = |json: &str, at: usize| {
        let digits = json.get(at..at + ESCAPE)?.strip_prefix(r"\u")?;
        u16::from_str_radix(digits, 16).ok()
    };
    let mut at = 0;
    while let Some(distance) = json
        .as_bytes()
        .get(at..)
        .and_then(|rest| memchr::memchr(b'\\', rest))
    {
        at += distance;
        match (unit_at(&json, at), unit_at(&json, at + ESCAPE)) {
            (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => at += ESCAPE,
            (Some(0xd800..=0xdfff), _) => json.replace_range(at..at + ESCAPE, r"\ufffd"),
            _ => {}
        }
        at += 2;
    }
    json
}
