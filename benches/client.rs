//! A client that stops its clock when a message's last byte arrives, before parsing it.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

use crate::timing::BINARY;

const URI: &str = "file:///benchmark.cfg";

pub struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    pub version: i64,
    requests: i64,
    /// The search that has not been answered yet.
    search: Option<i64>,
    /// How many times diagnostics were published.
    pub publications: usize,
}

impl Client {
    /// With the capabilities of VS Code that change how much is sent.
    pub fn start() -> Self {
        let mut server = Command::new(BINARY)
            .arg("serve")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::with_capacity(1 << 20, server.stdout.take().unwrap());
        let mut client = Self {
            server,
            output,
            version: 1,
            requests: 0,
            search: None,
            publications: 0,
        };
        let actions = json!({
            "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } },
            "resolveSupport": { "properties": ["edit"] },
            "disabledSupport": true,
        });
        let diagnostics = json!({ "relatedInformation": true, "tagSupport": { "valueSet": [1] } });
        let features = json!({ "codeAction": actions, "publishDiagnostics": diagnostics, "hover": { "contentFormat": ["markdown"] } });
        client.request(
            "initialize",
            json!({ "capabilities": { "textDocument": features } }),
        );
        client.send(json!({ "method": "initialized", "params": {} }));
        client
    }

    /// The time to its diagnostics.
    pub fn open(&mut self, text: &str) -> f64 {
        let document = json!({ "uri": URI, "languageId": "cfg-grammar", "version": self.version, "text": text });
        let sent = self.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        );
        self.diagnostics(sent)
    }

    /// Replaces `length` characters, and gives the moment at which that was sent.
    pub fn change(&mut self, (line, column): (usize, usize), length: usize, text: &str) -> Instant {
        self.version += 1;
        let range = json!({ "start": { "line": line, "character": column }, "end": { "line": line, "character": column + length } });
        let params = json!({ "textDocument": { "uri": URI, "version": self.version }, "contentChanges": [{ "range": range, "text": text }] });
        self.send(json!({ "method": "textDocument/didChange", "params": params }))
    }

    /// The time from `sent` to the current version's diagnostics.
    pub fn diagnostics(&mut self, sent: Instant) -> f64 {
        let version = self.version;
        self.wait(sent, |message| message["params"]["version"] == version)
    }

    /// The time to its result.
    pub fn request(&mut self, method: &str, params: Value) -> f64 {
        let sent = self.start_request(method, params);
        let id = self.requests;
        self.wait(sent, |message| {
            let is_reply = message["id"] == id && message["method"].is_null();
            assert!(!is_reply || message["error"].is_null(), "{message}");
            is_reply
        })
    }

    /// Starts a long search, unless the last one is still running.
    pub fn keep_searching(&mut self) {
        if self.search.is_none() {
            self.start_request(
                "cfg-lsp/generate",
                json!({ "limit": 1_000_000, "maxLength": 100 }),
            );
            self.search = Some(self.requests);
        }
    }

    fn start_request(&mut self, method: &str, mut params: Value) -> Instant {
        self.requests += 1;
        params["textDocument"] = json!({ "uri": URI });
        self.send(json!({ "id": self.requests, "method": method, "params": params }))
    }

    /// In MB: `VmRSS` is what the server holds now, `VmHWM` the most that it has.
    pub fn memory(&self, field: &str) -> f64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.server.id())).unwrap();
        let line = status.lines().find(|line| line.starts_with(field)).unwrap();
        line.split_whitespace()
            .nth(1)
            .unwrap()
            .parse::<f64>()
            .unwrap()
            * 1024.0
            / 1e6
    }

    fn send(&mut self, mut message: Value) -> Instant {
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let sent = Instant::now();
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(frame.as_bytes())
            .unwrap();
        sent
    }

    fn wait(&mut self, sent: Instant, is_wanted: impl Fn(&Value) -> bool) -> f64 {
        loop {
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                assert_ne!(
                    self.output.read_line(&mut header).unwrap(),
                    0,
                    "the server has ended"
                );
            }
            let mut body = vec![0; header.split_whitespace().nth(1).unwrap().parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            let elapsed = crate::timing::since(sent);
            let message: Value = serde_json::from_slice(&body).unwrap();
            self.publications +=
                usize::from(message["method"] == "textDocument/publishDiagnostics");
            self.search.take_if(|id| message["id"] == *id);
            if is_wanted(&message) {
                return elapsed;
            }
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
