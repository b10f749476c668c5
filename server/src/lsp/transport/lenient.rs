//! Lets messages through that the protocol's types would reject whole for the sake of one value.

use memchr::memmem;
use serde_json::{Value, json};
use serde_path_to_error::Segment;
use tower_lsp::lsp_types::{InitializeParams, Url};

/// The `url` crate rejects hosts such as WebDAV's `server%40ssl` under `file:`, but not under
/// a scheme that it does not know. Such a URI has this one while it is inside the server.
const STAND_IN: &str = "cfg-lsp-file://";
const FILE: &str = "file://";

pub(super) fn admit(method: &str, params: &mut Value) {
    disguise_uris(params);
    if method == "initialize" {
        drop_unreadable(params);
    }
}

/// Undoes what [`admit`] did to URIs.
pub(super) fn restore_uris(json: Vec<u8>) -> Vec<u8> {
    if memmem::find(&json, STAND_IN.as_bytes()).is_none() {
        return json;
    }
    let text = String::from_utf8_lossy(&json);
    // A URI is a whole key or value. A quote within a text has a backslash before it.
    let restored = [":\"", "{\"", "[\""]
        .iter()
        .fold(text.into_owned(), |text, opening| {
            text.replace(&[opening, STAND_IN].concat(), &[opening, FILE].concat())
        });
    restored.into_bytes()
}

fn disguise_uris(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(disguise_uris),
        Value::Object(fields) => {
            for (name, field) in fields {
                if let Value::String(uri) = field
                    && (name == "uri" || name.ends_with("Uri"))
                    && uri.starts_with(FILE)
                    && Url::parse(uri).is_err()
                {
                    uri.replace_range(..FILE.len(), STAND_IN);
                }
                disguise_uris(field);
            }
        }
        _ => {}
    }
}

/// A client may know values that are newer than our types, such as the trace level `compact`.
fn drop_unreadable(params: &mut Value) {
    while let Err(error) = serde_path_to_error::deserialize::<_, InitializeParams>(&*params) {
        if remove(params, &Vec::from_iter(error.path())).is_none() {
            return;
        }
        if let Some(fields) = params.as_object_mut() {
            fields.entry("capabilities").or_insert(json!({}));
        }
    }
}

/// Removes what is at the path, or the last thing on it that exists.
fn remove(value: &mut Value, path: &[&Segment]) -> Option<Value> {
    match (value, path.split_first()?) {
        (Value::Object(fields), (Segment::Map { key }, below)) => {
            remove(fields.get_mut(key)?, below).or_else(|| fields.remove(key))
        }
        (Value::Array(items), (&&Segment::Seq { index }, below)) => {
            remove(items.get_mut(index)?, below).or_else(|| Some(items.remove(index)))
        }
        _ => None,
    }
}
