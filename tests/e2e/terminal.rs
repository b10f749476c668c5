//! What reaches a terminal or a log.

use std::process::Command;

use crate::support::{BINARY, Sandbox, run_on};

const CLEAR: &str = "\u{1b}[2J";

fn hostile() -> String {
    format!("S -> S S | A | '{CLEAR}' | '\u{9b}\"x'\nA -> '{CLEAR}' \"'\" | U\n")
}

#[test]
fn no_message_carries_a_control_character() {
    let sandbox = Sandbox::with("g.cfg", hostile());
    sandbox
        .write("other.cfg", "S -> 'a' 'a'\n")
        .write(
            "named.bnf",
            format!("<a{CLEAR}> ::= \"x\" | <a{CLEAR}> <a{CLEAR}>\n"),
        )
        .write(&format!("{CLEAR}.cfg"), "S -> a\nU -> u\n");
    for command in [
        &["parse", "g.cfg", CLEAR][..],
        &["parse", "g.cfg", "nothing"],
        &["generate", "g.cfg"],
        &["compare", "g.cfg", "other.cfg"],
        &["ambiguity", "g.cfg"],
        &["explain", "g.cfg"],
        &["rewrite", "cnf", "g.cfg", "--steps"],
        &["check", "."],
        &["check", ".", "--format", "concise"],
        &["check", ".", "--format", "github"],
        &["check", ".", "--format", "json"],
    ] {
        let output = sandbox.run(command);
        let text = output.stdout + &output.stderr;
        assert!(text.contains("1b"), "{command:?}: {text}");
        assert!(!text.contains(['\u{1b}', '\u{9b}']), "{command:?}: {text}");
    }
    let remarks = sandbox.run(&["export", "g.cfg", "--to", "jflap"]).stderr;
    assert!(
        remarks.contains("1b") && !remarks.contains('\u{1b}'),
        "{remarks}"
    );
    let found = sandbox.run(&["check", "g.cfg", "--format", "json"]).json();
    assert!(
        found
            .as_array()
            .unwrap()
            .iter()
            .any(|it| it["message"].as_str().unwrap().contains(CLEAR))
    );
}

#[test]
fn a_usage_error_carries_none_either() {
    let mut command = Command::new(BINARY);
    // clap then writes as it would to a terminal.
    command.env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR");
    let output = command
        .args(["check", &format!("--x{CLEAR}")])
        .output()
        .unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(
        message.contains("--x") && !message.contains(CLEAR),
        "{message}"
    );
}

#[test]
fn a_grammar_that_goes_to_a_file_keeps_every_byte() {
    let text = format!("S -> '{CLEAR}'\n");
    assert_eq!(
        run_on(&text, &["rewrite", "reduce", "g.cfg"]).success(),
        text
    );
    assert_eq!(
        run_on(&text, &["export", "g.cfg", "--to", "quoted"]).success(),
        text
    );
    assert_eq!(
        Sandbox::default()
            .run_with_stdin(&["fmt", "-"], &text)
            .success(),
        text
    );
}

/// What a terminal of that kind is sent.
#[cfg(target_os = "linux")]
fn on_terminal(kind: &str, grammar: &str, args: &[&str]) -> String {
    use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};
    use std::io::Read;

    let sandbox = Sandbox::with("g.cfg", grammar);
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = openpt(flags).unwrap();
    unlockpt(&screen).unwrap();
    let mut child = Command::new(BINARY)
        .args(args)
        .current_dir(sandbox.path(""))
        .env("TERM", kind)
        .env_remove("NO_COLOR")
        .stdout(ioctl_tiocgptpeer(&screen, flags).unwrap())
        .stderr(std::process::Stdio::null())
        .spawn()
        .unwrap();
    let mut shown = Vec::new();
    // Linux reports the end of the other side as an error.
    std::fs::File::from(screen).read_to_end(&mut shown).ok();
    child.wait().unwrap();
    String::from_utf8(shown).unwrap()
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_colours_unless_it_is_dumb_and_never_a_grammars_controls() {
    let coloured = on_terminal("xterm", &hostile(), &["check", "g.cfg"]);
    assert!(coloured.contains("\u{1b}[1m") && !coloured.contains(CLEAR));
    let plain = on_terminal("dumb", &hostile(), &["check", "g.cfg"]);
    assert!(plain.contains("warning[") && !plain.contains('\u{1b}'));
    let rewritten = on_terminal("xterm", &hostile(), &["rewrite", "reduce", "g.cfg"]);
    assert!(rewritten.contains(r"'\u001b[2J'") && !rewritten.contains('\u{1b}'));
}

#[test]
fn github_gets_the_path_from_the_top_of_the_repository() {
    let sandbox = Sandbox::with("sub/g.cfg", "S -> a\nU -> u\n");
    let absolute = sandbox.path("sub/g.cfg");
    let annotated = |path: &str, top: &std::path::Path| {
        let mut command = Command::new(BINARY);
        command
            .args(["check", path, "--format", "github"])
            .env("GITHUB_WORKSPACE", top);
        let line = sandbox.run_command(&mut command, b"").success();
        line.split(['=', ',']).nth(1).unwrap().to_owned()
    };
    for path in [
        ".",
        "./sub/",
        "sub/../sub/./g.cfg",
        absolute.to_str().unwrap(),
    ] {
        assert_eq!(annotated(path, "".as_ref()), "sub/g.cfg");
        assert_eq!(annotated(path, &sandbox.path("sub")), "g.cfg");
    }
}
