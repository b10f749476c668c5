use std::io::{PipeReader, PipeWriter, pipe};

use serde_json::{Value, json};
use tower_lsp::lsp_types::{InitializeParams, InitializeResult};
use tower_lsp::{Client, jsonrpc};

use super::*;

struct Mock(Client);

#[tower_lsp::async_trait]
impl LanguageServer for Mock {
    async fn initialize(&self, _: InitializeParams) -> jsonrpc::Result<InitializeResult> {
        sleep(Duration::from_millis(5)).await;
        Ok(InitializeResult::default())
    }

    async fn shutdown(&self) -> jsonrpc::Result<()> {
        sleep(Duration::from_millis(5)).await;
        Ok(())
    }
}

impl Mock {
    async fn echo(&self, params: Value) -> jsonrpc::Result<Value> {
        Ok(params)
    }

    async fn panic(&self, _: Value) -> jsonrpc::Result<()> {
        panic!("on purpose")
    }

    async fn ask(&self, _: Value) -> jsonrpc::Result<Vec<Value>> {
        self.0.configuration(Vec::new()).await
    }

    async fn hang(&self, _: Value) -> jsonrpc::Result<()> {
        std::future::pending().await
    }
}

struct Session {
    input: PipeWriter,
    output: Frames<BufReader<PipeReader>>,
    server: thread::JoinHandle<ExitCode>,
}

impl Session {
    fn start(process_id: Option<u32>) -> Self {
        let ((server_input, input), (output, server_output)) = (pipe().unwrap(), pipe().unwrap());
        let (service, socket) = LspService::build(Mock)
            .custom_method("echo", Mock::echo)
            .custom_method("panic", Mock::panic)
            .custom_method("ask", Mock::ask)
            .custom_method("hang", Mock::hang)
            .finish();
        let serve = move || serve_on(server_input, server_output, |_| (service, socket)).unwrap();
        let mut session = Self {
            input,
            output: Frames::new(BufReader::new(output)),
            server: thread::spawn(serve),
        };
        let params = json!({"capabilities": {}, "processId": process_id});
        session.request(0, "initialize", params);
        // Sent before the reply to `initialize`, as a script would.
        session.request(1, "echo", json!(["early"]));
        assert_eq!(session.receive()["id"], 0);
        assert_eq!(session.receive()["result"], json!(["early"]));
        session
    }

    fn send_body(&mut self, body: &[u8]) {
        frames::write(&mut self.input, body).unwrap();
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.send_body(message.to_string().as_bytes());
    }

    fn request(&mut self, id: i32, method: &str, params: Value) {
        self.send(json!({"id": id, "method": method, "params": params}));
    }

    fn receive(&mut self) -> Value {
        serde_json::from_slice(&self.output.next().unwrap().unwrap()).unwrap()
    }

    #[track_caller]
    fn expect_error(&mut self, id: Value, code: i32) {
        let reply = self.receive();
        assert_eq!((&reply["id"], &reply["error"]["code"]), (&id, &json!(code)));
    }

    #[track_caller]
    fn expect_alive(&mut self) {
        self.request(99, "echo", json!(["alive"]));
        assert_eq!(self.receive()["result"], json!(["alive"]));
    }
}

#[test]
fn exit_after_shutdown_succeeds_while_input_is_open() {
    let mut session = Session::start(None);
    session.request(2, "shutdown", Value::Null);
    session.send(json!({"method": "exit", "params": null}));
    assert_eq!(
        session.receive(),
        json!({"jsonrpc": "2.0", "id": 2, "result": null})
    );
    assert_eq!(session.server.join().unwrap(), ExitCode::SUCCESS);
}

#[test]
fn exit_without_shutdown_fails_and_does_not_wait_for_a_handler() {
    let mut session = Session::start(None);
    session.request(2, "hang", json!({}));
    session.send(json!({"method": "exit"}));
    assert_eq!(session.server.join().unwrap(), ExitCode::FAILURE);
}

#[test]
fn the_end_of_input_ends_the_server_even_inside_a_message() {
    let mut session = Session::start(None);
    session
        .input
        .write_all(b"Content-Length: 9\r\n\r\n{")
        .unwrap();
    drop(session.input);
    assert_eq!(session.server.join().unwrap(), ExitCode::FAILURE);
}

#[test]
fn a_closed_output_ends_the_server() {
    let mut session = Session::start(None);
    drop(session.output);
    // A process that another test is starting may hold the pipe open for a moment.
    while !session.server.is_finished() {
        let _ = frames::write(&mut session.input, b"{}");
        thread::sleep(Duration::from_millis(5));
    }
    assert_eq!(session.server.join().unwrap(), ExitCode::FAILURE);
}

#[cfg(unix)]
#[test]
fn the_death_of_the_client_ends_the_server() {
    let mut editor = std::process::Command::new("sleep")
        .arg("60")
        .spawn()
        .unwrap();
    let session = Session::start(Some(editor.id()));
    editor.kill().unwrap();
    editor.wait().unwrap();
    assert_eq!(session.server.join().unwrap(), ExitCode::FAILURE);
}

#[test]
fn a_client_that_was_never_visible_is_not_taken_for_dead() {
    Session::start(Some(i32::MAX as u32)).expect_alive();
}

#[test]
fn a_broken_frame_is_answered_and_the_next_message_is_found() {
    let long_line = format!("Content-Length: x\r\n\r\n{}", "y".repeat(10_000));
    let mut session = Session::start(None);
    for broken in [
        "Content-Type: text/plain\r\n\r\n{}",
        "Content-Length: -1\r\n\r\n{}",
        "Content-Length: 99999999999\r\n\r\n{}",
        "Content-Length: 0\r\n\r\n",
        "Content-Length: 3\r\n\r\n{\"too\": \"short\"}",
        "Content-Length: 7\r\n\r\n{}",
        "Content-Length: 40\r\n\r\n{}",
        &long_line,
    ] {
        session.input.write_all(broken.as_bytes()).unwrap();
        session.request(2, "echo", json!([broken]));
        session.expect_error(Value::Null, -32700);
        assert_eq!(session.receive()["result"], json!([broken]));
    }
}

#[test]
fn headers_may_come_in_any_case_and_order() {
    let mut session = Session::start(None);
    let body = r#"{"id":2,"method":"echo","params":[1]}"#;
    let length = body.len();
    write!(
        session.input,
        "\r\nA: b\ncontent-length:{length}\nC: d\n\n{body}"
    )
    .unwrap();
    assert_eq!(session.receive()["result"], json!([1]));
}

#[test]
fn a_bad_message_gets_the_error_that_fits() {
    let deep = "[".repeat(100_000);
    let mut session = Session::start(None);
    for (body, id, code) in [
        ("{not json", Value::Null, -32700),
        (&deep, Value::Null, -32700),
        ("[]", Value::Null, -32600),
        (r#"{"id":{},"method":"echo"}"#, Value::Null, -32600),
        (r#"{"id":"a","method":7}"#, json!("a"), -32600),
        (r#"{"id":2,"method":"unknown"}"#, json!(2), -32601),
        (r#"{"id":3,"method":"$/unknown"}"#, json!(3), -32601),
        (
            r#"{"id":4,"method":"textDocument/hover"}"#,
            json!(4),
            -32602,
        ),
        (r#"{"id":5,"method":"panic","params":{}}"#, json!(5), -32603),
    ] {
        session.send_body(body.as_bytes());
        session.expect_error(id, code);
    }
    session.send(json!({"method": "unknown"}));
    session.expect_alive();
}

#[test]
fn invalid_unicode_is_replaced_and_keeps_its_width() {
    let mut session = Session::start(None);
    let escapes = br#"{"id":2,"method":"echo","params":["\ud83d \ud83d\ude00 \\ud83d \ude00 "#;
    session.send_body(&[escapes, &b"\xe9\"]}"[..]].concat());
    let expected = "\u{fffd} 😀 \\ud83d \u{fffd} \u{1a}";
    assert_eq!(session.receive()["result"], json!([expected]));
}

#[test]
fn waiting_handlers_block_no_others_and_can_be_cancelled() {
    let mut session = Session::start(None);
    (2..20).for_each(|id| session.request(id, "hang", json!({})));
    session.expect_alive();
    session.send(json!({"method": "$/cancelRequest", "params": {"id": 7}}));
    session.expect_error(json!(7), -32800);
}

#[test]
fn the_client_may_answer_a_handler_that_it_cancelled() {
    let mut session = Session::start(None);
    session.request(2, "ask", json!({}));
    let question = session.receive();
    session.send(json!({"method": "$/cancelRequest", "params": {"id": 2}}));
    session.expect_error(json!(2), -32800);
    session.send(json!({"id": question["id"], "result": []}));

    session.request(3, "ask", json!({}));
    let question = session.receive();
    session.send(json!({"id": question["id"], "result": ["heard"]}));
    assert_eq!(session.receive()["result"], json!(["heard"]));
}
