//! Encodings, line ends, failed writes and closed pipes, through the command line.

use std::process::{Command, Stdio};

use crate::support::{BINARY, Rules, Sandbox};

const REDUCE: [&str; 4] = ["rewrite", "reduce", "g.cfg", "--write"];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn a_rewrite_keeps_the_encoding_and_the_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
        latin1,
    ];
    for encode in encodings {
        for [first, second] in [["\n", "\n"], ["\r\n", "\r\n"], ["\r", "\r"], ["\r\n", "\n"]] {
            let kept = format!("S -> 'café' T{first}T -> 'thé'{second}");
            let sandbox = Sandbox::with("g.cfg", encode(&format!("{kept}U -> 'x'{first}")));
            sandbox.run(&REDUCE).success();
            assert_eq!(sandbox.read_bytes("g.cfg"), encode(&kept));
        }
    }
}

#[test]
fn formatting_keeps_the_encoding() {
    let sandbox = Sandbox::with("g.cfg", latin1("S   ->   'café'\r\n"));
    sandbox.run(&["fmt", "g.cfg"]).success();
    assert_eq!(sandbox.read_bytes("g.cfg"), latin1("S -> 'café'\r\n"));
}

#[test]
fn a_guessed_code_page_is_named_and_can_be_overridden() {
    let sandbox = Sandbox::with("g.cfg", b"S -> aSb | \xa5\xe5\n");
    let output = sandbox.run(&["export", "g.cfg", "--to", "json"]);
    assert!(output.stderr.contains("assumed CP949"), "{output:?}");
    assert_eq!(
        Rules::from_json(&output.json()),
        Rules::read("S -> aSb | ε")
    );
    let stated = sandbox.run(&["export", "g.cfg", "--to", "json", "--encoding", "latin1"]);
    assert!(stated.stderr.is_empty() && stated.stdout.contains('¥'));
}

#[test]
fn a_new_epsilon_is_spelled_so_that_the_encoding_can_hold_it() {
    let sandbox = Sandbox::with("g.cfg", latin1("Sum -> Sum + café | café\n"));
    let before = Rules::read(sandbox.read_bytes("g.cfg"));
    sandbox
        .run(&["rewrite", "remove-left-recursion", "g.cfg", "--write"])
        .success();
    let written = sandbox.read_bytes("g.cfg");
    assert!(written.iter().all(|&byte| byte.is_ascii() || byte == 0xe9));
    assert_eq!(Rules::read(&written).words(5, 10), before.words(5, 10));
    assert_ne!(Rules::read(&written), before);
}

#[test]
fn odd_spaces_and_accents_do_not_split_or_double_a_name() {
    let plain = Rules::read("Phrase -> Entrée fin\nEntrée -> début\n");
    assert_eq!(
        Rules::read(
            "Phrase\u{a0}->\u{a0}Entre\u{301}e\u{202f}fin\nEntrée\u{3000}-> de\u{301}but\n"
        ),
        plain
    );
}

#[test]
fn what_is_no_text_file_is_refused() {
    let sandbox = Sandbox::with("g.cfg", b"\x7fELF\x02\x01\0\0");
    assert!(
        sandbox
            .run(&["check", "g.cfg"])
            .refusal()
            .contains("g.cfg: is a binary file")
    );
    assert!(
        sandbox
            .run(&["check", "h.cfg"])
            .refusal()
            .contains("h.cfg: no such file")
    );
}

/// A grammar whose every rewrite and export is larger than a pipe's buffer.
fn bulky() -> String {
    let rules = (0..4000).map(|i| format!("S -> 'a rather long terminal {i}' | Unit\n"));
    rules
        .chain(["Unit  ->  'u'\nDead -> 'd'\n".to_owned()])
        .collect()
}

/// The limit on file size strikes in the middle of the write: as a signal that kills, or as an error.
#[cfg(unix)]
#[test]
fn a_write_that_fails_or_is_killed_leaves_the_original_whole() {
    let original = bulky();
    for (setup, code) in [("", None), ("trap '' XFSZ;", Some(2))] {
        for arguments in [&REDUCE[..], &["fmt", "g.cfg"]] {
            let sandbox = Sandbox::with("g.cfg", &original);
            let script = format!(r#"{setup} ulimit -c 0; ulimit -f 16; exec "$@""#);
            let output = sandbox.run_command(
                Command::new("sh")
                    .args(["-c", &script, "sh", BINARY])
                    .args(arguments),
                b"",
            );
            assert_eq!(output.code, code, "{output:?}");
            assert!(sandbox.read("g.cfg") == original);
            if code.is_some() {
                assert!(
                    output.stderr.contains("g.cfg: was not changed"),
                    "{output:?}"
                );
                assert_eq!(sandbox.path("").read_dir().unwrap().count(), 1);
            }
        }
    }
}

#[test]
fn a_closed_pipe_is_no_panic_and_no_error() {
    let sandbox = Sandbox::with("g.cfg", bulky());
    for command in [
        "check g.cfg",
        "check g.cfg --format json",
        "rewrite reduce g.cfg",
        "rewrite reduce g.cfg --diff",
        "export g.cfg --to json",
        "--help",
        "rewrite reduce g.cfg --steps",
        "explain g.cfg",
        "generate g.cfg",
        "parse g.cfg u",
        "completions bash",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut process = Command::new(BINARY);
        process
            .args(command.split(' '))
            .current_dir(sandbox.path(""));
        let status = process
            .stdin(Stdio::null())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .status();
        assert_eq!(status.unwrap().code(), Some(0), "{command}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let sandbox = Sandbox::with("g.cfg", "S -> a");
    let script = r#""$0" export g.cfg --to json > /dev/full"#;
    let output = sandbox.run_command(Command::new("sh").args(["-c", script, BINARY]), b"");
    assert!(output.refusal().contains("cannot write the output"));
}
