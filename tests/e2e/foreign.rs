//! Other tools' files: each is named once, and those of ANTLR and Lark are imported.

use std::fs;
use std::path::PathBuf;

use crate::support::{Client, Rules, Sandbox, corpus, run};

const BISON: &str = "%token N\n%%\ns : N ;\n";
const NAMED: &str = "this is a Bison or yacc grammar, as line 2 shows; it is not read as it stands, but can be imported with `cfg-lsp import`";

#[test]
fn every_command_names_the_format_and_the_way_out() {
    let sandbox = Sandbox::with("g.cfg", BISON);
    let found = sandbox
        .run(&["check", "g.cfg", "--format", "json"])
        .expect_code(1)
        .json();
    let [only] = &found.as_array().unwrap()[..] else {
        panic!("{found}")
    };
    assert!(
        only["code"] == "not-a-grammar" && only["message"] == NAMED && only["start"]["line"] == 2,
        "{only}"
    );
    for command in [
        "fmt g.cfg",
        "rewrite simplify g.cfg --write",
        "explain g.cfg",
        "parse g.cfg N",
        "generate g.cfg",
        "ambiguity g.cfg",
        "compare g.cfg g.cfg",
        "export g.cfg --to json",
    ] {
        let refusal = sandbox
            .run(&command.split(' ').collect::<Vec<_>>())
            .refusal();
        assert!(
            refusal.contains(NAMED) && refusal.lines().count() == 1,
            "{command}: {refusal}"
        );
    }
    assert_eq!(sandbox.read("g.cfg"), BISON);
}

#[test]
fn an_editor_gets_the_same_one_diagnostic() {
    let mut client = Client::start(serde_json::json!({}));
    client.open("file:///g.cfg", BISON);
    let found = client.diagnostics("file:///g.cfg");
    assert!(
        found.len() == 1 && found[0]["message"] == NAMED,
        "{found:?}"
    );
    assert_eq!(found[0]["range"]["start"]["line"], 1);
}

#[test]
fn a_format_that_cannot_be_imported_is_not_offered() {
    let sandbox = Sandbox::with("g.cfg", "s -> gap gap\ngap -> \"w\":*\n");
    let refusal = sandbox.run(&["ambiguity", "g.cfg"]).refusal();
    assert!(
        refusal.contains("nearley") && !refusal.contains("import"),
        "{refusal}"
    );
    assert!(
        sandbox
            .run(&["import", "g.cfg"])
            .refusal()
            .contains("this is a nearley grammar; only")
    );
}

#[test]
fn a_lexer_is_found_beside_its_parser() {
    let sandbox = Sandbox::with(
        "sub/SumParser.g4",
        "parser grammar SumParser; sum : N (PLUS N)* EOF ;",
    );
    sandbox.write(
        "sub/SumLexer.g4",
        "lexer grammar SumLexer; PLUS : '+' ; N : [0-9]+ ;",
    );
    let imported = sandbox.run(&["import", "sub/SumParser.g4"]).success();
    assert_eq!(imported, "sum -> 'N' ( '+' 'N' )*\n");
}

#[test]
fn a_folder_search_takes_each_extension() {
    let sandbox = Sandbox::default();
    for extension in ["cfg", "pcfg", "bnf", "ebnf", "gbnf", "txt"] {
        sandbox.write(&format!("g.{extension}"), "root ::= \"a\" root | \"b\"\n");
    }
    sandbox.write("g.abnf", "root = \"a\" root\n");
    let output = sandbox.run(&["check", "."]);
    assert!(output.stderr.contains("6 grammar files"), "{output:?}");
}

/// The path and the start symbol of each row of `everyday.tsv` that expects this; none without the corpus.
pub fn everyday(expect: &str) -> Vec<(PathBuf, String)> {
    let Some(corpus) = corpus() else {
        return Vec::new();
    };
    let table = fs::read_to_string(corpus.join("everyday.tsv")).unwrap();
    let rows = table
        .lines()
        .map(|line| line.split('\t').collect::<Vec<_>>());
    let rows: Vec<_> = rows
        .filter(|it| it[1] == expect)
        .map(|it| (corpus.join(it[0]), it[2].to_owned()))
        .collect();
    assert!(!rows.is_empty(), "no row expects `{expect}`");
    rows
}

/// The files in these folders of the corpus.
fn files_in(folders: &[&str]) -> Vec<PathBuf> {
    let folders = corpus()
        .into_iter()
        .flat_map(|corpus| folders.iter().map(move |it| corpus.join(it)));
    let entries = folders.flat_map(|folder| fs::read_dir(folder).unwrap());
    entries.map(|entry| entry.unwrap().path()).collect()
}

fn messages(file: &str) -> Vec<String> {
    let found = run(&["check", "--format", "json", file]).json();
    found
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["message"].to_string())
        .collect()
}

#[test]
fn real_files_of_other_tools_get_one_message_with_the_format() {
    let formats = [
        "SableCC",
        "lex",
        "nearley",
        "feature grammar",
        "TatSu",
        "PEG.js",
    ];
    let named = everyday("named").into_iter().zip(formats);
    for ((path, _), format) in named {
        let found = messages(path.to_str().unwrap());
        assert!(
            found.len() == 1 && found[0].contains(format),
            "{path:?}: {found:?}"
        );
    }
}

#[test]
fn no_real_grammar_of_ours_is_taken_for_another_tools() {
    let mut ours = files_in(&["wild", "nltk", "not-grammars"]);
    ours.retain(|path| path.extension().is_none_or(|it| it != "jff"));
    let standards = files_in(&["standards"]).into_iter();
    for folder in standards.filter(|it| !it.ends_with("antlr") && !it.ends_with("lark")) {
        ours.extend(files_in(&[folder.to_str().unwrap()]));
    }
    ours.extend(
        ["read", "slips"]
            .into_iter()
            .flat_map(everyday)
            .map(|(path, _)| path),
    );
    for path in ours {
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        // Without its extension, and no more than is looked at.
        let top = &text[..text.floor_char_boundary(20_000)];
        let refusal = grammar_ide::document::Snapshot::new(top, None).read_at_all();
        assert!(
            !matches!(refusal, Err(grammar_ide::refusal::Refusal::Foreign { .. })),
            "{path:?}: {refusal:?}"
        );
    }
}

#[test]
fn real_antlr_and_lark_files_are_named_and_imported() {
    let standards = files_in(&["standards/antlr", "standards/lark"]).into_iter();
    for (path, start) in standards
        .map(|it| (it, String::new()))
        .chain(everyday("import"))
    {
        let file = path.to_str().unwrap();
        let found = messages(file);
        assert!(
            found.len() == 1 && (found[0].contains("ANTLR") || found[0].contains("Lark")),
            "{file}: {found:?}"
        );
        let output = run(&["import", file]);
        if file.ends_with("Lexer.g4") {
            assert!(
                output
                    .refusal()
                    .contains("a lexer is imported with its parser grammar")
            );
            continue;
        }
        let sandbox = Sandbox::with("g.cfg", output.success());
        let found = sandbox.run(&["check", "g.cfg", "--format", "json"]).json();
        let codes = [
            "syntax-error",
            "not-a-grammar",
            "doubtful-reading",
            "undefined-symbol",
        ];
        let wrong = found
            .as_array()
            .unwrap()
            .iter()
            .find(|it| codes.iter().any(|code| it["code"] == *code));
        assert_eq!(wrong, None, "{file}");
        assert!(
            start.is_empty() || Rules::read(sandbox.read("g.cfg")).start == start,
            "{file}"
        );
    }
}
