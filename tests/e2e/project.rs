//! `cfg-lsp.toml`, on the command line and in the editor.

use serde_json::{Value, json};

use crate::support::{Client, Sandbox};

const PROJECT: &str = "cfg-lsp.toml";
const WARNED: &str = "S -> aS | A\nA -> b | ε\n";
const WARNINGS: &[&str] = &["nullable", "unit-production", "nullable"];

fn project(settings: &str, grammar: &str) -> Sandbox {
    let sandbox = Sandbox::with(PROJECT, settings);
    sandbox.write("sub/g.cfg", grammar);
    sandbox
}

/// The values of these fields in each diagnostic, without repeats.
fn checked(sandbox: &Sandbox, args: &[&str], fields: &[&str]) -> Vec<String> {
    let found = sandbox
        .run(&[&["check", "--format", "json"], args].concat())
        .json();
    let summary =
        |it: &Value| Vec::from_iter(fields.iter().map(|&f| it[f].as_str().unwrap())).join(" ");
    let mut all = Vec::from_iter(found.as_array().unwrap().iter().map(summary));
    all.sort();
    all.dedup();
    all
}

fn severities(settings: &str, grammar: &str, flags: &[&str]) -> Vec<String> {
    let args = [&["sub/g.cfg"], flags].concat();
    checked(&project(settings, grammar), &args, &["code", "severity"])
}

fn read(settings: &str, grammar: &str, flags: &[&str]) -> Value {
    let args = [&["export", "sub/g.cfg", "--to", "json"], flags].concat();
    project(settings, grammar).run(&args).json()
}

#[test]
fn severities_hold_below_the_file_and_flags_and_comments_win() {
    let table = "[severity]\nnullable = 'off'\nunit-production = 'error'\n";
    assert_eq!(severities(table, WARNED, &[]), ["unit-production error"]);
    let flags = ["--deny", "nullable", "--allow", "unit-production"];
    assert_eq!(severities(table, WARNED, &flags), ["nullable error"]);
    let allowing = format!("# cfg: allow-file=unit-production\n{WARNED}");
    assert_eq!(severities(table, &allowing, &[]), [""; 0]);

    let allowed = "allow-file = ['nullable', 'unit-production']";
    assert_eq!(severities(allowed, WARNED, &[]), [""; 0]);
    assert_eq!(
        severities(allowed, WARNED, &["--deny", "nullable"]),
        ["nullable error"]
    );
}

#[test]
fn a_file_s_own_expectation_replaces_the_project_s() {
    let grammar = "S -> Sa | B\nB -> b\n";
    let expected = [
        "left-recursion warning",
        "ll1-conflict warning",
        "unit-production hint",
    ];
    assert_eq!(severities("expect = 'll1'", grammar, &[]), expected);
    let own = format!("# cfg: expect=lalr1\n{grammar}");
    assert_eq!(
        severities("expect = 'll1'", &own, &[]),
        ["unit-production hint"]
    );
    let own = format!("# cfg: expect=ll1\n{grammar}");
    assert_eq!(
        severities("severity.ll1-conflict = 'off'", &own, &[]),
        expected
    );
}

#[test]
fn defaults_decide_how_a_file_is_read_unless_it_or_a_flag_does() {
    let notation = |grammar, flags| read("notation = 'spaced'", grammar, flags)["notation"].clone();
    assert_eq!(notation("S -> aSb | c", &[]), "spaced");
    assert_eq!(
        notation("# cfg: notation=compact\nS -> aSb | c", &[]),
        "compact"
    );
    assert_eq!(
        notation("S -> aSb | c", &["--notation", "compact"]),
        "compact"
    );

    let settings = "epsilon = '$'\nterminals = 'id, if'\n";
    let bodies = |grammar| {
        let productions = read(settings, grammar, &[])["productions"].clone();
        Value::from_iter(
            productions
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it["body"].clone()),
        )
    };
    assert_eq!(
        bodies("S -> idS | $"),
        json!([[{"t": "id"}, {"n": "S"}], []])
    );
    assert_eq!(
        bodies("# cfg: terminals=$\nS -> aS | $")[1],
        json!([{"t": "$"}])
    );
    assert_eq!(
        severities(settings, "S -> aT | $\nT -> idT | if", &[]),
        [""; 0]
    );
}

#[test]
fn the_default_start_holds_in_files_with_a_rule_for_it() {
    let start = |grammar, flags| read("start = 'P'", grammar, flags)["start"].clone();
    assert_eq!(start("A -> a\nP -> AA", &[]), "P");
    assert_eq!(start("A -> a | P", &[]), "A");
    assert_eq!(start("# cfg: start=A\nA -> a\nP -> AA", &[]), "A");
    assert_eq!(start("A -> a\nP -> AA", &["--start", "A"]), "A");
}

#[test]
fn what_is_written_means_the_same_in_the_project_and_outside_it() {
    let settings = "notation = 'compact'\nstart = 'P'\nterminals = ['id']\nepsilon = '$'\n";
    let sandbox = project(settings, "A -> idA | b\nP -> APc | $\n");
    let words = |sandbox: &Sandbox, file| {
        let words = sandbox
            .run(&["generate", file, "--max-length", "4"])
            .success();
        let mut words = Vec::from_iter(
            words
                .lines()
                .map(|it| it.replace([' ', '\'', '$', 'ε'], "")),
        );
        words.sort();
        words
    };
    let expected = words(&sandbox, "sub/g.cfg");
    assert_eq!(expected, ["", "bbcc", "bc", "idbc", "ididbc"]);
    for notation in ["bnf", "quoted", "spaced", "compact"] {
        let text = sandbox
            .run(&["export", "sub/g.cfg", "--to", notation])
            .success();
        assert_eq!(
            words(sandbox.write("inside.cfg", &text), "inside.cfg"),
            expected,
            "{text}"
        );
        assert_eq!(
            words(&Sandbox::with("g.cfg", &text), "g.cfg"),
            expected,
            "{text}"
        );
    }
    for form in ["simplify", "cnf", "gnf"] {
        let text = sandbox.run(&["rewrite", form, "sub/g.cfg"]).success();
        assert_eq!(
            words(sandbox.write("inside.cfg", &text), "inside.cfg"),
            expected,
            "{text}"
        );
    }
}

#[test]
fn an_import_means_the_same_in_the_project() {
    let sandbox = project("start = 'B'\nepsilon = 'e'\n", "");
    sandbox.write("g.y", "%%\nS: 'e' | 'x' B;\nB: 'b';\n");
    for notation in ["quoted", "compact"] {
        let text = sandbox
            .run(&["import", "g.y", "--notation", notation])
            .success();
        let words = sandbox
            .write("in.cfg", &text)
            .run(&["generate", "in.cfg"])
            .success();
        assert_eq!(words.replace([' ', '\''], ""), "e\nxb\n", "{text}");
    }
}

#[test]
fn a_default_notation_claims_neither_settings_nor_a_standard_s_files() {
    let sandbox = project("notation = 'compact'", "S -> a");
    sandbox
        .write("setup.cfg", "[tool]\nname = demo\n")
        .write("list.abnf", "list = 1*\"a\"\n");
    let summary = sandbox.run(&["check", "."]).expect_code(0).stderr;
    assert_eq!(summary, "0 errors and 0 warnings in 2 grammar files\n");
}

#[test]
fn a_grammar_that_the_defaults_do_not_fit_is_reported() {
    let output = project("arrow = '>>'", WARNED)
        .run(&["check", "."])
        .expect_code(1);
    assert!(output.stdout.contains("not-a-grammar"));
    assert!(
        output
            .stderr
            .contains("g.cfg: read with the defaults of its cfg-lsp.toml")
    );
}

#[test]
fn the_project_s_epsilon_is_written_unless_the_file_has_its_own_or_is_for_nltk() {
    for (grammar, ending) in [
        ("S -> Sa | b\n", "| $\n"),
        ("# cfg: epsilon=@\nS -> Sa | b\n", "| @\n"),
        ("S -> S 'a' | 'b'\n", "|\n"),
    ] {
        let args = ["rewrite", "remove-left-recursion", "sub/g.cfg"];
        let rewritten = project("epsilon = '$'", grammar).run(&args).success();
        assert!(rewritten.ends_with(ending), "{rewritten}");
    }
}

#[test]
fn the_nearest_file_holds_alone_but_all_above_exclude() {
    let sandbox = project(
        "exclude = ['vendor/', '*.gen.cfg']\nseverity.nullable = 'off'",
        WARNED,
    );
    for name in ["vendor/lib/g.cfg", "sub/x.gen.cfg", "own/g.cfg"] {
        sandbox.write(name, WARNED);
    }
    sandbox
        .write("own/cfg-lsp.toml", "severity.unit-production = 'off'")
        .write("vendor/lib/cfg-lsp.toml", "");
    assert_eq!(
        checked(&sandbox, &["."], &["file", "code"]),
        ["./own/g.cfg nullable", "./sub/g.cfg unit-production"]
    );
    assert_eq!(
        checked(&sandbox, &["own/../sub"], &["code"]),
        ["unit-production"]
    );
    let named = checked(&sandbox, &["vendor", "sub/x.gen.cfg"], &["file"]);
    assert_eq!(named, ["sub/x.gen.cfg", "vendor/lib/g.cfg"]);
    let piped = sandbox.run_with_stdin(&["check", "-"], WARNED).success();
    assert!(piped.contains("unit-production") && !piped.contains("nullable"));
}

#[test]
fn a_mistake_is_located_and_stops_the_command() {
    for (settings, message) in [
        ("\nexclude = [", "2:12: not TOML"),
        (
            "exlude = []",
            "1:1: `exlude` is no setting; did you mean `exclude`?",
        ),
        ("exclude = ['é', 'a{b']", "1:17: error parsing glob"),
        ("exclude = 3", "1:11: expected a string"),
        ("[exclude]", "1:1: expected a string"),
        ("nullable = 'off'", "1:1: `nullable` is a diagnostic code"),
        ("severity = 'off'", "1:1: expected a table"),
        (
            "[severity]\nnulable = 'off'",
            "2:1: `nulable` is no diagnostic code",
        ),
        ("[severity]\nnullable = 'loud'", "2:12: expected \"off\""),
        (
            "[severity]\nstart = 'S'",
            "2:1: `start` belongs above `[severity]`",
        ),
        (
            "expect = ['ll1', 'lr9']",
            "1:18: `lr9` is no value of `expect`",
        ),
        (
            "notation = ['bnf', 'quoted']",
            "1:12: `notation` takes one value",
        ),
        (
            "allow-file = 'nothing'",
            "1:14: `nothing` is no diagnostic code",
        ),
        ("accept = 'ab'", "1:1: a test belongs in its grammar"),
        ("arrow = ''", "1:9: expected a value"),
    ] {
        let sandbox = project(settings, WARNED);
        sandbox.write("second.cfg", WARNED);
        for command in [
            &["check", "."][..],
            &["rewrite", "cnf", "sub/g.cfg", "--write"],
        ] {
            let said = sandbox.run(command).refusal();
            assert_eq!(
                said.matches(&format!("cfg-lsp: {PROJECT}:{message}"))
                    .count(),
                1,
                "{said}"
            );
        }
        assert_eq!(sandbox.read("sub/g.cfg"), WARNED);
    }
}

#[test]
fn the_editor_follows_the_file_unprompted() {
    let sandbox = Sandbox::with("sub/g.cfg", WARNED);
    let (mut client, uri) = (Client::start(json!({})), sandbox.uri("sub/g.cfg"));
    client.open(&uri, WARNED);
    client.expect_codes(&uri, WARNINGS);
    sandbox.write(PROJECT, "[severity]\nnullable = 'off'\n");
    client.expect_codes(&uri, &["unit-production"]);
    sandbox.write(PROJECT, "exclude = 'sub'\nnotation = 'spaced'");
    client.expect_codes(&uri, &[]);
    assert_eq!(
        client.request_on(&uri, "cfg-lsp/summary", json!({}))["notation"],
        "spaced"
    );
    std::fs::remove_file(sandbox.path(PROJECT)).unwrap();
    client.expect_codes(&uri, WARNINGS);
}

#[test]
fn the_editor_shows_a_mistake_in_its_place_and_keeps_the_rest() {
    let sandbox = project("[severity]\nnullable = 'off'\ncycle = 'loud'\n", WARNED);
    let (mut client, uri) = (Client::start(json!({})), sandbox.uri("sub/g.cfg"));
    client.open(&uri, WARNED);
    client.expect_codes(&uri, &["unit-production"]);
    let message = client.wait_for_method("window/showMessage")["message"].to_string();
    assert!(message.contains("cfg-lsp.toml:3:9: expected"), "{message}");
    let mistakes = |client: &mut Client| {
        let published = client.wait_for(|it| it["params"]["uri"] == sandbox.uri(PROJECT));
        published["params"]["diagnostics"].clone()
    };
    assert_eq!(
        mistakes(&mut client)[0]["range"]["start"],
        json!({"line": 2, "character": 8})
    );
    sandbox.write(PROJECT, "");
    assert_eq!(mistakes(&mut client), json!([]));
}

#[test]
fn one_action_quiets_the_project_for_the_editor_and_the_command_line() {
    let sandbox = Sandbox::with("sub/g.cfg", WARNED);
    let (mut client, uri) = (Client::spawn(), sandbox.uri("sub/g.cfg"));
    client.initialize(json!({"capabilities": {}, "rootUri": sandbox.uri("")}));
    client.open(&uri, WARNED);
    let intended = client.action_at(
        &uri,
        "S",
        "ε and unit productions are intended in this project",
    );
    client.request("workspace/executeCommand", intended);
    client.expect_codes(&uri, &[]);
    assert_eq!(
        sandbox.read(PROJECT),
        "[severity]\nnullable = \"off\"\nunit-production = \"off\"\n"
    );
    assert_eq!(
        sandbox.run(&["check", ".", "--deny", "warnings"]).success(),
        ""
    );

    client.open("untitled:1", WARNED);
    assert!(
        !json!(client.actions_at("untitled:1", "S", &[]))
            .to_string()
            .contains("project")
    );
}

#[test]
fn the_saved_version_is_read_as_the_open_one() {
    let grammar = "S -> aS | $\n";
    let sandbox = project("epsilon = '$'", grammar);
    let (mut client, uri) = (Client::start(json!({})), sandbox.uri("sub/g.cfg"));
    client.open(&uri, grammar);
    for (other, verdict) in [
        (None, "equal"),
        (Some(&*uri), "equal"),
        (Some("untitled:1"), "different"),
    ] {
        let params = json!({"otherText": grammar, "otherName": "other", "otherUri": other});
        assert_eq!(
            client.request_on(&uri, "cfg-lsp/compare", params)["verdict"],
            verdict
        );
    }
}
