//! Files as strangers write them are read as they were meant, as they stand or after one offered fix.

use std::path::Path;

use grammar_ide::assists::Effect;
use grammar_ide::diagnostics::{Code, Severities};
use grammar_ide::document::Snapshot;
use grammar_ide::edit;
use grammar_ide::menu::actions;
use grammar_syntax::{Hints, Span};

use crate::foreign::everyday;
use crate::support::{Rules, Sandbox, run, run_on};

fn codes(grammar: &str) -> Vec<String> {
    let allowed = "nullable,unit-production";
    let found = run_on(
        grammar,
        &["check", "g.cfg", "--format", "json", "--allow", allowed],
    )
    .json();
    let found = found.as_array().unwrap().iter();
    let warnings = found.filter(|it| it["severity"] != "hint");
    warnings
        .map(|it| it["code"].as_str().unwrap().into())
        .collect()
}

#[test]
fn a_class_survives_a_rewrite() {
    for (grammar, form, kept) in [
        (
            "root ::= root \"x\" gap | \"y\"\ngap ::= [ ]*\n",
            "remove-left-recursion",
            "gap ::= [ ]*",
        ),
        (
            "root ::= \"1\" [eE] \"2\"\n",
            "simplify",
            "\"1\" [eE] \"2\"",
        ),
        ("root ::= \"x\"{3} | u\nu ::= u\n", "reduce", "\"x\"{3}"),
    ] {
        let sandbox = Sandbox::with("g.cfg", grammar);
        sandbox
            .run(&["rewrite", form, "g.cfg", "--write"])
            .expect_code(0);
        assert!(
            sandbox.read("g.cfg").contains(kept),
            "{}",
            sandbox.read("g.cfg")
        );
    }
}

#[test]
fn repetition_among_bare_tokens_is_ambiguous() {
    let output = run_on("start: item | item+\nitem: WORD\n", &["ambiguity", "g.cfg"]);
    assert!(output.expect_code(1).stdout.contains("WORD"));
}

#[test]
fn ordinary_files_get_at_most_one_warning() {
    for (grammar, expected) in [
        (
            "digit list = digit, { digit } ;\ndigit = '0' | '1' ;\n",
            None,
        ),
        ("top = \"a\", rest; rest = \"b\" | \"c\";\n", None),
        ("S\na,b\nS -> aSb | ab\n", Some("ignored-text")),
        (
            "Exercise 3\n=====\n1. S -> aA\n2. A -> b\n",
            Some("ignored-text"),
        ),
        (
            "G = ({S}, {a,b}, P, S)\nP = { S -> aSb | ab }\n",
            Some("ignored-text"),
        ),
        (
            "prog -> stmt* EOF\nstmt -> \"let\" ID \"=\" val\nval -> NUM | ID\n",
            None,
        ),
        (
            "<d> ::= \"0\" | \"1\"\n<n> ::= <d> | <d> <n>\n<sum> ::= <n> \"+\" <n>\n",
            Some("unreachable"),
        ),
        ("root ::= \"a\" ws \"b\" | \"c\"\nws ::= [ \\t\\n]*\n", None),
        ("list = item *(\",\" item)\nitem = \"a\" / \"b\"\n", None),
        ("<opt> ::= \"?\" | E\n", Some("possible-epsilon")),
        ("<s> ::= a <s> | <eps>\n", None),
        ("list : *empty* | ITEM (COMMA list)?\n", None),
        ("S -> a S | b\n# symbols\nS\na\nb\n", Some("ignored-text")),
        ("c ::= '/*' .* '*/'\n", None),
        ("Sum ::= <Sum> '+' <Term> | <Term>\nTerm ::= NUM\n", None),
        (
            "prog -> stmt prog | stmt\nstmt -> let id ;\n\nlet x;\n{ let y; }\nlet z;\n",
            Some("ignored-text"),
        ),
        ("e -> ID | - e %prec UMINUS\n", Some("doubtful-reading")),
        (
            "Decl -> int Rest\nRest -> [ #size NUM ]\n",
            Some("doubtful-reading"),
        ),
        ("e ::= '\\' [tn\\\"'] | 'a' 'b'\n", Some("doubtful-reading")),
        (
            "<s> ::= \"a\" <s> | \"b\"\n<t> :: = \"b\"\n",
            Some("syntax-error"),
        ),
        ("a = { \"x\" }- , b ;\nb = \"y\" , \"z\" ;\n", None),
        (
            "The start symbol is S.\nA -> a | aS\nS -> bA\n",
            Some("ignored-text"),
        ),
        (
            "program begin stmts end\nstmts -> stmt stmts | stmt\nstmt -> id\n",
            Some("syntax-error"),
        ),
        (
            "<q> ::= <wh> <v>? | <wh> <v>.\n<wh> ::= who\n<v> ::= runs\n",
            Some("doubtful-reading"),
        ),
        ("S -> a S 1/3\nS -> b 2/3\n", Some("doubtful-reading")),
        ("n = r\"\\d+\" | \"(\" n \")\"\n", None),
        ("text → \"'\" <any char but a quote>* \"'\" ;\n", None),
        (
            "Here one vertical bar | parts the choices\n\ns = \"a\" t | \"b\" .\nt = s s .\n",
            Some("ignored-text"),
        ),
        (
            "S -> NP VP 1\nNP -> we 1\nVP -> go 1\nVP -> go NP 1\n",
            Some("doubtful-reading"),
        ),
        ("<s> ::= \"a\" & \"b\" | \"c\"\n", Some("doubtful-reading")),
        (
            "<s> ::= a <s> | if\n\n&&, ||, if, a\n",
            Some("ignored-text"),
        ),
        (
            "3\n%\n|\nx\n1\ns\ns\n3\ns s % t\ns t\nt x |\n",
            Some("ignored-text"),
        ),
        ("q = '\\'', s; (* \\' *)\ns = 'a' | 'b';\n", None),
    ] {
        assert_eq!(codes(grammar), Vec::from_iter(expected), "{grammar}");
    }
}

#[test]
fn one_fix_gives_what_was_meant() {
    for (grammar, fix, meant) in [
        (
            "l = \"a\" | \"...\" | \"z\" ;\n",
            "Write each range",
            "l = \"a\" | ... | \"z\" ;\n",
        ),
        (
            "<s> ::= \"x\" item\n<item> ::= \"a\" | \"b\"\n",
            "Write `<item>`",
            "<s> ::= \"x\" <item>\n<item> ::= \"a\" | \"b\"\n",
        ),
        (
            "S -> a S b  (1)\nS -> c  (2)\n",
            "Make each",
            "S -> a S b  # label (1)\nS -> c  # label (2)\n",
        ),
        (
            "<l> ::= <e> {; <e>}\n<e> ::= id | id [ <e> ]\n",
            "Write the brackets",
            "<l> ::= <e> {; <e>}\n<e> ::= id | id  \"[\"  <e>  \"]\" \n",
        ),
        (
            "s ::= 'a' s 'b' | 'c' , 'd'\n",
            "Read commas",
            "# cfg: commas=yes\ns ::= 'a' s 'b' | 'c' , 'd'\n",
        ),
        (
            "s ::= 'a' . 'b'\n",
            "Write each bare",
            "s ::= 'a'  /./ 'b'\n",
        ),
        (
            "c ::= \"a\" | /* any digit */\n",
            "Make it a special",
            "c ::= \"a\" | ? any digit ?\n",
        ),
        (
            "e : (NL e END) | t (PLUS t)* END\nt : INT | LPAREN e RPAREN\n",
            "Delete all",
            "e :  NL e END  | t (PLUS t)* END\nt : INT | LPAREN e RPAREN\n",
        ),
        (
            "<e> ::= \"-\" <e> ; prec.left 5\n  | \"x\"\n",
            "Read `;`",
            "# cfg: comment=;\n<e> ::= \"-\" <e> ; prec.left 5\n  | \"x\"\n",
        ),
        (
            "f : INT|ID\n    MINUS f\n    LP f RP\n",
            "Put a bar",
            "f : INT|ID\n    | MINUS f\n    | LP f RP\n",
        ),
    ] {
        let snapshot = Snapshot::new(grammar, None);
        let [doubt] = snapshot.open_doubts() else {
            panic!("{grammar}")
        };
        let settlements = doubt.settlements(&snapshot);
        let settlement = settlements.iter().find(|it| it.title.starts_with(fix));
        assert_eq!(edit::apply(grammar, &settlement.unwrap().edits), meant);
        assert_eq!(codes(meant), [""; 0]);
    }
    let comment = "c ::= '/*' .* '*/'\n";
    run_on(comment, &["parse", "g.cfg", "/*x*/"]).expect_code(0);
    run_on("n ::= r\"\\d+\" | \"-\" n\n", &["parse", "g.cfg", "(42"]).expect_code(1);
    run_on("n ::= r\"\\d+\" | \"-\" n\n", &["parse", "g.cfg", "42"]).expect_code(0);
}

#[test]
fn a_mark_that_may_be_a_terminal_stays_one() {
    for (grammar, word) in [
        (
            "<q> ::= <wh> <v>? | <wh> <v>.\n<wh> ::= who\n<v> ::= runs\n",
            "who runs ?",
        ),
        (
            "doc ::= '<' Name '/>' [ WFC: Unique Att Spec ]\nName ::= [a-z]+\n",
            "<a/>",
        ),
        (
            "block -> <{> stmt <}>\nstmt -> <id> ( <.> | <=> <id> ) <;>\n",
            "<{> <id> <=> <id> <;> <}>",
        ),
        ("S ::= [^\\] | [a-z] [a-z]\n", "+"),
        ("<re> ::= ( <re> )* | ( <re> + <re> ) | a\n", "( a )*"),
        (
            "S -> NP , VP\nNP -> PRP$ NN\nVP -> runs\n, -> ,\nPRP$ -> his\nNN -> dog\n",
            "his dog , runs",
        ),
        ("a = { \"x\" }- , b ;\nb = \"y\" , \"z\" ;\n", "x x y z"),
    ] {
        run_on(grammar, &["parse", "g.cfg", word]).expect_code(0);
    }
}

#[test]
fn one_letter_heads_do_not_hide_classes() {
    let verdict = |grammar| run_on(grammar, &["ambiguity", "g.cfg"]).stdout;
    assert!(verdict("S ::= \"a\"..\"z\" | [eE]\n").starts_with("Ambiguous"));
    assert!(verdict("S ::= [a-c] - \"b\" | [a]\n").starts_with("Undecided"));
    run_on("S ::= [a-c] - \"b\"\n", &["parse", "g.cfg", "a-b"]).expect_code(1);
}

#[test]
fn a_difference_adds_no_word_made_of_its_operands() {
    let grammar = "s ::= a - b | \"z\"\na ::= [a-c]\nb ::= \"b\"\n";
    let words = run_on(grammar, &["generate", "g.cfg"]).stdout;
    assert_eq!(words.lines().count(), 2, "{words}");
}

#[test]
fn a_rewrite_leaves_gbnf_every_rule_that_it_needs() {
    let sandbox = Sandbox::with(
        "g.gbnf",
        "root ::= line \"b\" x{0}\nline ::= [a-z]\nx ::= \"c\"\n",
    );
    let refusal = |flags: &[&str]| {
        sandbox
            .run(&[&["rewrite", "reduce", "g.gbnf"], flags].concat())
            .refusal()
    };
    assert!(refusal(&[]).contains("would delete `x`"));
    assert!(refusal(&["--start", "line"]).contains("starts at `root`"));
}

#[test]
fn a_rule_with_an_action_is_not_rewritten() {
    let grammar = "S -> A 'b' { $$ = $1; }\nA -> 'a' { $$ = 1; } | { $$ = 0; }\n";
    let refusal = run_on(grammar, &["rewrite", "remove-epsilon", "g.cfg"]).refusal();
    assert!(refusal.contains("the actions of `S`"), "{refusal}");
}

#[test]
fn a_verdict_names_a_title_that_speaks_of_a_nonterminal() {
    let verdict =
        |title| run_on(&format!("{title}\nS -> aS | b\n"), &["ambiguity", "g.cfg"]).success();
    assert!(verdict("Also allow for the case that S ends early.").contains("leaves out line 1"));
    assert!(!verdict("Exercise 3").contains("leaves out"));
}

#[test]
fn a_rewrite_closes_each_line_of_latex_once() {
    let grammar = "$S \\to A$\\\\\n$A \\to aAb \\mid c$\n";
    let rewritten = run_on(grammar, &["rewrite", "cnf", "g.cfg"]).success();
    assert!(
        rewritten.lines().all(|it| it.matches('$').count() == 2),
        "{rewritten}"
    );
}

#[test]
fn the_latex_export_reads_back() {
    for grammar in [
        "S -> aSb | A_1 | ε\nA_1 -> (S') | #\nS' -> {S} | \\\n",
        "Expr -> Expr + Term | Term\nTerm -> id | ( Expr ) | a_b | $ | %\n",
        "<if stmt> ::= if <e> & <if stmt> | ~\n<e> ::= \"a b\" | \"|\" | ^ | \"e\"\n",
    ] {
        let latex = run_on(grammar, &["export", "g.cfg", "--to", "latex"])
            .expect_code(0)
            .stdout;
        assert_eq!(Rules::read(&latex), Rules::read(grammar), "{latex}");
    }
}

/// Takes the first fix of a question about the start symbol, if there is one.
fn read(path: &Path) -> Snapshot {
    let text = cfg_lsp::files::read(path).unwrap().text;
    let hints = Hints::default().for_file(path.to_str().unwrap());
    let snapshot = Snapshot::read(&text, &hints);
    let asks = |it: &&grammar_ide::doubts::Doubt| it.code() == Code::Unreachable.name();
    let Some(question) = snapshot.open_doubts().iter().find(asks) else {
        return snapshot;
    };
    let offers = actions(
        &snapshot,
        &Severities::default(),
        Span::empty(question.span.start),
    )
    .0;
    let fix = &offers[0].action;
    assert!(!matches!(fix.effect, Effect::ShowSteps { .. }));
    Snapshot::read(
        &edit::apply(&text, &fix.resolve(&snapshot).unwrap()),
        &hints,
    )
}

#[test]
fn each_grammar_of_the_corpus_is_read_whole_with_its_start_symbol() {
    for (path, start) in everyday("read") {
        let snapshot = read(&path);
        assert_eq!(snapshot.read_whole(), Ok(()), "{path:?}");
        assert_eq!(snapshot.name(snapshot.grammar().start()), start, "{path:?}");
    }
}

#[test]
fn each_draft_of_the_corpus_is_a_grammar_with_a_warning() {
    for (path, _) in everyday("slips") {
        let found = run(&["check", "--format", "json", path.to_str().unwrap()]).json();
        let has = |code: &str| {
            found
                .as_array()
                .unwrap()
                .iter()
                .any(|it| it["code"] == code)
        };
        assert!(!has("not-a-grammar"), "{path:?}");
        assert!(
            has("syntax-error") || has("undefined-symbol") || has("doubtful-reading"),
            "{path:?}"
        );
    }
}
