//! A synchronous LSP client that drives the real binary.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use super::{BINARY, apply_edits, position_of};

/// Only there to turn a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

/// Keeps each open document's text and version, and answers the server's requests as they come.
pub struct Client {
    /// The result of `initialize`.
    pub initialized: Value,
    server: Child,
    input: Option<ChildStdin>,
    output: Receiver<Value>,
    /// Received, and not yet taken by a `wait_for`.
    backlog: Vec<Value>,
    answers: HashMap<String, Value>,
    refused: Vec<String>,
    documents: HashMap<String, (i64, String)>,
    last_id: i64,
}

impl Client {
    /// An initialized server whose client has these capabilities; `json!({})` declares none.
    pub fn start(capabilities: Value) -> Self {
        let mut client = Self::spawn();
        client.initialize(json!({"capabilities": capabilities}));
        client
    }

    /// The same for a client that takes code actions with their edits, and declares nothing else.
    pub fn with_actions() -> Self {
        let literals = json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}});
        Self::start(json!({"textDocument": {"codeAction": literals}}))
    }

    /// A server that has been sent nothing yet.
    pub fn spawn() -> Self {
        let mut server = Command::new(BINARY)
            .arg("serve")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut stdout)).try_for_each(|m| sender.send(m).ok())
        });
        Self {
            initialized: Value::Null,
            input: server.stdin.take(),
            server,
            output,
            backlog: Vec::new(),
            answers: HashMap::from([
                ("window/showDocument".into(), json!({"success": true})),
                ("workspace/applyEdit".into(), json!({"applied": true})),
                ("workspace/configuration".into(), json!([null])),
            ]),
            refused: Vec::new(),
            documents: HashMap::new(),
            last_id: 0,
        }
    }

    pub fn initialize(&mut self, params: Value) {
        self.initialized = self.request("initialize", params);
        self.notify("initialized", json!({}));
    }

    /// Sets the result that the server gets whenever it sends the request `method`.
    pub fn answer_with(&mut self, method: &str, result: Value) {
        self.answers.insert(method.to_owned(), result);
    }

    /// Has the request `method` fail, as in a client that does not know it.
    pub fn refuse(&mut self, method: &str) {
        self.refused.push(method.to_owned());
    }

    /// Opens the document as version 1.
    pub fn open(&mut self, uri: &str, text: &str) {
        self.documents.insert(uri.to_owned(), (1, text.to_owned()));
        let document = json!({"uri": uri, "languageId": "cfg-grammar", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Replaces the whole text, as the next version.
    pub fn change(&mut self, uri: &str, text: &str) {
        self.send_change(uri, text.to_owned(), vec![json!({"text": text})]);
    }

    /// Applies an array of `TextEdit`s and sends them as one incremental change.
    pub fn edit(&mut self, uri: &str, edits: &Value) {
        let text = apply_edits(self.text(uri), edits);
        let mut edits = edits.as_array().unwrap().clone();
        edits.sort_by_key(|edit| ["line", "character"].map(|f| edit["range"]["start"][f].as_u64()));
        let changes = edits.iter().rev();
        let changes = changes.map(|edit| json!({"range": edit["range"], "text": edit["newText"]}));
        self.send_change(uri, text, changes.collect());
    }

    /// Applies a `WorkspaceEdit` to one document, checking its version if it has one.
    #[track_caller]
    pub fn apply(&mut self, uri: &str, workspace_edit: &Value) {
        let Some(changes) = workspace_edit["documentChanges"].as_array() else {
            return self.edit(uri, &workspace_edit["changes"][uri]);
        };
        for change in changes {
            let current = json!({"uri": uri, "version": self.version(uri)});
            assert_eq!(change["textDocument"], current);
            self.edit(uri, &change["edits"]);
        }
    }

    pub fn text(&self, uri: &str) -> &str {
        &self.documents[uri].1
    }

    pub fn version(&self, uri: &str) -> i64 {
        self.documents[uri].0
    }

    /// The next diagnostics published for the document's current version.
    #[track_caller]
    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        let version = self.version(uri);
        let message = self.wait_for(|message| {
            let params = &message["params"];
            message["method"] == "textDocument/publishDiagnostics"
                && params["uri"] == uri
                && params["version"] == version
        });
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// Waits until those are the codes of the document's diagnostics.
    #[track_caller]
    pub fn expect_codes(&mut self, uri: &str, codes: &[&str]) {
        while !self.diagnostics(uri).iter().map(|it| &it["code"]).eq(codes) {}
    }

    /// The code actions where `needle` first occurs; only those of these kinds, if there are any.
    #[track_caller]
    pub fn actions_at(&mut self, uri: &str, needle: &str, kinds: &[&str]) -> Vec<Value> {
        let at = position_of(self.text(uri), needle);
        let context = json!({"diagnostics": [], "only": (!kinds.is_empty()).then_some(kinds)});
        let params = json!({"range": {"start": at, "end": at}, "context": context});
        serde_json::from_value(self.request_on(uri, "textDocument/codeAction", params)).unwrap()
    }

    /// The one of those actions whose title starts so.
    #[track_caller]
    pub fn action_at(&mut self, uri: &str, needle: &str, title: &str) -> Value {
        let actions = self.actions_at(uri, needle, &[]);
        let found = actions
            .iter()
            .find(|it| it["title"].as_str().unwrap().starts_with(title));
        found
            .unwrap_or_else(|| panic!("no `{title}` in {actions:#?}"))
            .clone()
    }

    /// The result of a request that must succeed.
    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        match self.try_request(method, params) {
            Ok(result) => result,
            Err(error) => panic!("{method} failed: {error}"),
        }
    }

    /// Like `request`, with `textDocument` added to `params`.
    #[track_caller]
    pub fn request_on(&mut self, uri: &str, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": uri});
        self.request(method, params)
    }

    #[track_caller]
    pub fn try_request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        let id = self.send_request(method, params);
        self.response(id)
    }

    /// Gives the id, for `response` or `$/cancelRequest`.
    pub fn send_request(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.send(json!({"id": self.last_id, "method": method, "params": params}));
        self.last_id
    }

    #[track_caller]
    pub fn response(&mut self, id: i64) -> Result<Value, Value> {
        let mut reply = self.wait_for(|message| message["id"] == id && message["method"].is_null());
        match reply["error"].take() {
            Value::Null => Ok(reply["result"].take()),
            error => Err(error),
        }
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// The parameters of the server's next notification or request `method`.
    #[track_caller]
    pub fn wait_for_method(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)["params"].take()
    }

    /// Takes the oldest message from the server that is `wanted`.
    #[track_caller]
    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.backlog.iter().position(&wanted) {
            return self.backlog.remove(index);
        }
        loop {
            let message = match self.output.recv_timeout(PATIENCE) {
                Ok(message) => message,
                Err(error) => panic!("{error}; the server had sent {:?}", self.backlog),
            };
            if let (Some(method), Some(id)) = (message["method"].as_str(), message.get("id")) {
                self.send(match self.refused.iter().any(|it| it == method) {
                    true => json!({"id": id, "error": {"code": -32601, "message": "unknown"}}),
                    false => json!({"id": id, "result": self.answers.get(method)}),
                });
            }
            if wanted(&message) {
                return message;
            }
            self.backlog.push(message);
        }
    }

    /// What has been received and not taken, oldest first.
    pub fn backlog(&self) -> &[Value] {
        &self.backlog
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        let input = self.input.as_mut().expect("the input is open");
        input.write_all(bytes).expect("the server is alive");
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    pub fn process_id(&self) -> u32 {
        self.server.id()
    }

    /// Waits for the server to end by itself.
    #[track_caller]
    pub fn exit_code(&mut self) -> Option<i32> {
        loop {
            match self.output.recv_timeout(PATIENCE) {
                Ok(message) => self.backlog.push(message),
                Err(RecvTimeoutError::Disconnected) => return self.server.wait().unwrap().code(),
                Err(RecvTimeoutError::Timeout) => panic!("the server did not exit"),
            }
        }
    }

    fn send_change(&mut self, uri: &str, text: String, changes: Vec<Value>) {
        let version = self.version(uri) + 1;
        self.documents.insert(uri.to_owned(), (version, text));
        let document = json!({"uri": uri, "version": version});
        let params = json!({"textDocument": document, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

/// Strict, so that anything else on standard output fails the test.
fn read_message(stdout: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        if stdout.read_line(&mut header).ok()? == 0 {
            return None;
        }
    }
    let length = header.strip_prefix("Content-Length: ").expect("a header");
    let mut body = vec![0; length.trim().parse().unwrap()];
    stdout.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
