use std::process::Command;

use serde_json::json;

use super::{Editor, URI};
use crate::support::{Sandbox, corpus, path_from_env};

const UNTIDY: &str = "S->NP '😀'|'b'\r\nNP -> 'n'  \r\n  |'m'\r\n";
const TIDY: &str = "S  -> NP '😀' | 'b'\r\nNP -> 'n'\r\n    | 'm'\r\n";

#[test]
fn the_editor_formats_a_file_or_the_rules_of_a_range() {
    let options = json!({"tabSize": 4, "insertSpaces": true});
    let mut editor = Editor::bare(UNTIDY);
    let range = json!({"start": {"line": 1, "character": 0}, "end": {"line": 1, "character": 1}});
    let edits = editor.ask(
        "rangeFormatting",
        json!({"options": options, "range": range}),
    );
    editor.client.edit(URI, &edits);
    assert_eq!(
        editor.client.text(URI),
        "S->NP '😀'|'b'\r\nNP -> 'n'\r\n    | 'm'\r\n"
    );
    let edits = editor.ask("formatting", json!({"options": options}));
    editor.client.edit(URI, &edits);
    assert_eq!(editor.client.text(URI), TIDY);
    assert_eq!(
        editor.ask("formatting", json!({"options": options})),
        json!([])
    );
}

#[test]
fn fmt_checks_then_formats_a_folder_and_passes_over_other_files() {
    let ini = "[tool]\nname=x\nsize=3\n";
    let sandbox = Sandbox::with("d/g.cfg", UNTIDY);
    sandbox.write("d/tidy.cfg", TIDY).write("d/setup.cfg", ini);
    let listed = sandbox.run(&["fmt", "--check", "d"]).expect_code(1).stdout;
    assert_eq!(
        (listed.replace('\\', "/"), sandbox.read("d/g.cfg")),
        ("d/g.cfg\n".into(), UNTIDY.into())
    );
    sandbox.run(&["fmt", "d"]).success();
    assert_eq!(
        (sandbox.read("d/g.cfg"), sandbox.read("d/setup.cfg")),
        (TIDY.into(), ini.into())
    );
    assert_eq!(sandbox.run(&["fmt", "--check", "d"]).success(), "");
    assert!(
        sandbox
            .run(&["fmt", "d/setup.cfg"])
            .refusal()
            .contains("a file of settings")
    );
}

#[test]
fn fmt_is_a_filter_on_standard_input() {
    assert_eq!(
        Sandbox::default()
            .run_with_stdin(&["fmt", "-"], UNTIDY)
            .success(),
        TIDY
    );
}

#[test]
fn fmt_keeps_the_encoding() {
    let sandbox = Sandbox::with("g.cfg", b"S->'caf\xe9'|'th\xe9'\n");
    sandbox.run(&["fmt", "g.cfg"]).success();
    assert_eq!(sandbox.read_bytes("g.cfg"), b"S -> 'caf\xe9' | 'th\xe9'\n");
}

#[test]
fn fmt_leaves_a_broken_rule_and_says_so() {
    let sandbox = Sandbox::with("g.cfg", "S->'a'\nT->( 'b'\n");
    assert!(
        sandbox
            .run(&["fmt", "g.cfg"])
            .expect_code(1)
            .stderr
            .contains("line 2")
    );
    assert_eq!(sandbox.read("g.cfg"), "S -> 'a'\nT->( 'b'\n");
}

#[test]
fn nltk_reads_a_formatted_file_as_it_did_before() {
    const SCRIPT: &str = "
import sys, nltk
def read(path):
    text = open(path, encoding='latin-1').read()
    grammar = (nltk.PCFG if path.endswith('.pcfg') else nltk.CFG).fromstring(text)
    return grammar.start(), grammar.productions()
for name in sys.argv[1:]:
    assert read('old/' + name) == read('new/' + name), name
";
    let Some(python) = path_from_env("CFG_PYTHON") else {
        return;
    };
    let mut files = vec![
        (
            "a.cfg",
            b"%start S\n  S ->NP'v'|\\\n NP \\\n\t\"w\"\n# c\nNP  ->'a  b'|  \nA->B -> 'x'"
                .to_vec(),
        ),
        (
            "b.pcfg",
            b"S -> NP[1.0]\nNP -> 'a'\t[0.25]|'b'[0.75]\n".to_vec(),
        ),
    ];
    for (corpus, name) in corpus()
        .iter()
        .flat_map(|it| ["atis.cfg", "spanish1.pcfg", "toy.cfg"].map(|name| (it, name)))
    {
        files.push((name, std::fs::read(corpus.join("nltk").join(name)).unwrap()));
    }
    let sandbox = Sandbox::default();
    for (name, bytes) in &files {
        sandbox
            .write(&format!("old/{name}"), bytes)
            .write(&format!("new/{name}"), bytes);
    }
    sandbox.run(&["fmt", "new"]).success();
    assert_ne!(sandbox.read("new/a.cfg"), sandbox.read("old/a.cfg"));
    let names = files.iter().map(|(name, _)| name);
    sandbox
        .run_command(Command::new(python).args(["-c", SCRIPT]).args(names), b"")
        .success();
}
