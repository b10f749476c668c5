use super::{compiled, signs};
use crate::document::Snapshot;
use crate::refusal::Refusal;
use grammar_syntax::{Hints, Span};
use ropey::Rope;

fn named_as(file: &str, text: &str) -> Option<(&'static str, usize)> {
    match Snapshot::read(text, &Hints::default().for_file(file)).read_at_all() {
        Err(Refusal::Foreign { format, line, .. }) => Some((format, line)),
        _ => None,
    }
}

#[test]
fn every_pattern_compiles_and_no_needle_is_empty() {
    for sign in signs() {
        assert!(!compiled(sign.pattern).is_match(""), "{}", sign.pattern);
        assert!(!sign.needle.is_empty());
    }
}

#[test]
fn each_format_is_named_at_its_telling_line() {
    let cases = [
        ("ANTLR 4", 2, "/* sums */\ngrammar Sum;\nsum : N ('+' N)* ;"),
        ("ANTLR 4", 1, "\u{FEFF}parser grammar P;\nsum\n  : N\n  ;"),
        (
            "ANTLR lexer",
            1,
            "lexer grammar L;\nfragment D : [0-9] ;\nWS : ' ' -> skip ;",
        ),
        (
            "ANTLR 3",
            2,
            "grammar Sum;\noptions { output=AST; }\nsum : N ;",
        ),
        (
            "Grammatica",
            1,
            "%header%\nGRAMMARTYPE = \"LL\"\n%tokens%\n%productions%\nSum = N ;",
        ),
        (
            "peginator",
            1,
            "@no_skip_ws\nSum = left:Term '+' right:Term;",
        ),
        ("REx", 2, "top ::= name+\n<?TOKENS?>\nname ::= [a-z]+"),
        (
            "pegen",
            2,
            "file: sum NEWLINE\nsum (memo): sum '+' NAME | NAME",
        ),
        ("ANTLR 2", 1, "class P extends Parser;\nsum : N ;"),
        ("Lark", 1, "?sum: sum \"+\" \"n\" -> add"),
        ("Lark", 2, "start: WORD+\n%import common.WORD"),
        ("Lark", 2, "start: NAME+\nNAME: /[a-z]+/"),
        ("Bison", 2, "%token N\n%%\ns : N ;"),
        (
            "Jison",
            1,
            "%lex\n%%\n\"a\" return 'A'\n/lex\n%token A\n%left A\n%%\ns : A ;",
        ),
        (
            "Happy",
            1,
            "%name calc\n%tokentype { Token }\n%%\nExp : int { $1 }",
        ),
        ("Lemon", 1, "%token_type {int}\nsum ::= N."),
        ("flex", 1, "%option noyywrap\n%%\n[0-9]+ return N;"),
        (
            "JFLAP file",
            2,
            "<?xml version=\"1.0\"?><structure>&#13;\n<type>grammar</type>\n</structure>",
        ),
        (
            "cannot be imported",
            1,
            "<structure><type>turing</type></structure>",
        ),
        ("nearley", 2, "s -> gap gap\ngap -> \"w\":*"),
        (
            "nearley",
            1,
            "s -> n \"+\" n {% d => d[0] + d[2] %}\nn -> \"1\"",
        ),
        ("nearley", 1, "@builtin \"number.ne\"\ns -> int"),
        ("pest", 1, "sum = { n ~ \"+\" ~ n }\nn = { \"1\" }"),
        ("TatSu", 1, "@@grammar::Sum\nstart = n $ ;"),
        ("TatSu", 1, "list = { @+:n } ;\nn = 'x' ;"),
        ("PEG.js", 1, "sum = a:n \"+\" b:n / n\nn = [0-9]+"),
        (
            "PEG.js",
            2,
            "sum\n  = n \"+\" n { return text(); }\nn = \"1\"",
        ),
        ("PEG", 1, "Sum ← N '+' Sum / N\nN ← [0-9|]+"),
        ("PEG", 1, "Sum <- N '+' Sum / N\nN <- [0-9]+"),
        (
            "SableCC",
            1,
            "Package sums;\nTokens\nn = '1';\nProductions\nsum = n;",
        ),
        ("gocc", 1, "!space : ' ' ;\nSum : n ;"),
        ("gocc", 1, "Sum : Sum \"+\" n << add($0, $2) >> | n ;"),
        (
            "Grammar-Kit",
            2,
            "{\n  parserClass=\"a.B\"\n}\nsum ::= n '+' n",
        ),
        ("Grammar-Kit", 1, "sum ::= n '+' n {pin=2}"),
        ("GOLD", 1, "\"Start Symbol\" = <Sum>\n<Sum> ::= N"),
        ("BNFC", 1, "EAdd. Exp ::= Exp \"+\" Integer ;"),
        (
            "JavaCC",
            1,
            "PARSER_BEGIN(Sum)\nclass Sum {}\nPARSER_END(Sum)",
        ),
        ("CUP", 2, "terminal N;\nnon terminal sum;\nsum ::= N;"),
        (
            "Coco/R",
            1,
            "COMPILER Sum\nPRODUCTIONS\nSum = \"n\".\nEND Sum.",
        ),
        (
            "tree-sitter",
            1,
            "module.exports = grammar({\n  name: 'sum',\n});",
        ),
        ("LALRPOP", 1, "grammar;\npub Sum: i32 = N;"),
        ("Xtext", 1, "grammar a.Sum with b.Terminals\nSum: n=INT;"),
        ("Instaparse", 2, "sum = n '+' n\nn = #'[0-9]+'"),
        (
            "Instaparse",
            4,
            "sum =\n  n <'+'> n\nn =\n  '0' | #'[1-9]+'",
        ),
        (
            "iFlytek",
            1,
            "#BNF+IAT 1.0 UTF-8;\n!start <call>;\n<call>: ring <name>;",
        ),
        (
            "Tracery",
            2,
            "{\n\"origin\": [\"#pet# sleeps\"],\n\"pet\": [\"a cat\"]\n}",
        ),
        (
            "program in C",
            2,
            "int n;\nvoid step() {\n  n = n + 1;\n  m = n * m;\n}",
        ),
        ("JSGF", 1, "#JSGF V1.0;\ngrammar hi;\npublic <hi> = hello;"),
        ("lex", 1, "PAIR = {N}{N};\nN = \\d+;"),
    ];
    for (name, line, text) in cases {
        let found = named_as("g.cfg", text);
        let is_right = found.is_some_and(|it| it.0.contains(name) && it.1 == line);
        assert!(is_right, "{text}: {found:?}");
        let stated = format!("# cfg: notation=spaced\n{text}");
        assert_eq!(named_as("g.cfg", &stated), None);
    }
}

#[test]
fn our_own_notations_and_settings_are_not_named() {
    for text in [
        "start: item | item+\nitem: WORD",
        "sum : sum '+' N | N ;",
        "int f() {\n  x = 1;\n}\nS -> int f ( ) ;",
        "int literal = digit, { digit };\ndigit = '0';",
        "sum =\n  n '+' n\n#'[0-9]'\nn =\n  '0'",
        "{\n\"origin\": \"here\"\n}",
        "S -> '\\' ':*' | \"a\" '\":+' | '{% id %}' | A / B\nA -> '%%'\nB -> 'grammar x;'",
        "# %import common.WS\n// ?a: b\n/*\n%%\n*/\n(*\ngrammar G;\n*)\na: b",
        "tag -> {% id %} | {% if %}",
        "op -> a:+ | a:*",
        "spec -> defs %% rules\ndefs -> %token name",
        "<structure> ::= <type> <name>\n<type> ::= int",
        "<structure>\n  ::= <type> x\n<type> ::= int",
        "shift : shift << sum | shift >> sum | sum",
        "stmt -> id <- expr\nexpr -> expr / id | id",
        "list = item *(\",\" item)\nitem = \"a\" / \"b\"",
        "word = { letter } ;\nletter = 'a' | 'b' ;",
        "left paren ::= '('\nexternal name ::= left paren 'x'",
        "a. S ::= A ;\nR2. A ::= x ;",
        "Tokens\nn = '1'\nProductions\nsum = n | sum '+' n",
        "start: S\nS -> a | b -> c",
        "[tool]\n%import common.WS\n?a: b",
        "home = ${root}\nlogs = ${home} ~ old",
        "volume \"3\"\nbind = \"say a / b\"\necho a / b",
        "S <- a S / b | c\nT ← [a-z] S | d",
        "CONSTANT\nN <- three\nM <- four",
    ] {
        assert_eq!(named_as("g.cfg", text), None, "{text}");
    }
}

#[test]
fn an_extension_counts_only_beside_a_clue_or_an_error() {
    assert_eq!(named_as("g.lark", "list: item+\nitem: \"a\""), None);
    assert_eq!(named_as("g.lark", "start: item+\nitem: \"a\""), None);
    assert_eq!(named_as("g.y", "S -> a S | b"), None);
    assert!(named_as("g.lark", "list: \"a\" list -> more").is_some());
    assert!(named_as("g.jj", "options {\n}\nvoid sum() {}").is_some());
}

#[test]
fn an_edit_names_the_format_as_a_fresh_reading_does() {
    let before = Snapshot::new("s -> \"w\"", None);
    let after = before.edited(Rope::from_str("s -> \"w\":*"), Span::empty(8));
    assert!(before.has_grammar() && !after.has_grammar());
}

#[test]
fn only_settings_are_called_settings() {
    let reason = |text| Snapshot::new(text, None).read_at_all().unwrap_err().cause();
    assert!(
        reason("# ours\n[tool]\nname = demo")
            .ends_with("a file of settings: line 2 starts a section")
    );
    assert!(reason("width = 80\nheight = 24").contains("a file of settings: line 1 sets a key"));
    for text in [
        "a = 'x' | 'y'\nb = 'z' c\nd = 'w' e\nf = g | h\n(((\n)))\n%\n$$ 1\n$$ 2",
        "[tale]\n  2:[hero] wins\n[hero]\n  she",
        "Dear reader,\nthere is no grammar here, sorry!",
    ] {
        let reason = reason(text);
        assert!(
            !reason.contains("settings") && reason.contains("line "),
            "{reason}"
        );
    }
}
