use grammar_syntax::{Hints, Key, Standard, Tree};

use crate::samples::SAMPLES;
use crate::show;

#[track_caller]
fn check(text: &str, rules: &str) {
    assert!(Tree::parse(text, None).is_grammar(), "{text}");
    assert_eq!(
        (&*show::rules(text), show::problems(text)),
        (rules, Vec::new()),
        "{text}"
    );
}

fn start(text: &str) -> Option<String> {
    let tree = Tree::parse(text, None);
    tree.settings_of(Key::Start)
        .next_back()
        .map(|it| it.value.to_string())
}

#[test]
fn each_sample_is_read_without_a_doubt() {
    for (_, text, rules, _) in SAMPLES {
        check(text, rules);
        check(&text.replace('\n', "\r\n"), rules);
    }
}

#[test]
fn stating_a_dialect_gives_that_dialect() {
    for (_, text, rules, _) in SAMPLES {
        let tree = Tree::parse(text, None);
        let settings = tree.dialect().settings().into_iter();
        let line: String = settings
            .map(|(key, value)| format!(" {}={value}", key.name()))
            .collect();
        let stated = format!("{} cfg:{line}\n{text}", tree.dialect().comment_marker());
        check(&stated, rules);
        assert_eq!(
            Tree::parse(&stated, None).dialect().settings(),
            tree.dialect().settings()
        );
    }
}

#[test]
fn typing_one_rule_changes_no_other() {
    let plain = [
        (
            "S -> aSb | A\nA -> cA | ε\nB -> bS\n",
            "Tail -> (a | b)* 'c'",
        ),
        (
            "E -> E + T | T\nT -> ( E ) | id\nL -> [ E ] | { E }\n",
            "R -> f(E) { x } 0.5",
        ),
        (
            "S -> NP VP\nNP -> 'we' | NP PP\nVP -> 'run'\n",
            "PP -> ( 'in' NP )* [0.5]",
        ),
        (
            "<a> ::= { <a> } | <b>\n<b> ::= ( <a> ) | x ; y\n",
            "<c> ::= <a> | z",
        ),
        (
            "top: top '+' atom | atom\natom: 'x' | '(' top ')'\nrest: top atom\n",
            "more := top -> 'y'",
        ),
    ];
    let samples = SAMPLES.iter().map(|&(_, text, _, typed)| (text, typed));
    for (text, typed) in samples.chain(plain) {
        let before = show::rules(text);
        for (end, last) in typed.char_indices() {
            let now = format!("{text}{}", &typed[..end + last.len_utf8()]);
            assert!(Tree::parse(&now, None).is_grammar(), "{now}");
            let after = show::rules(&now);
            assert!(after.starts_with(&before), "{now}\ngave {after}");
        }
    }
}

#[test]
fn a_header_names_the_start_symbol() {
    for header in [
        "S\na,b",
        "Start symbol: S",
        "Axioma = S",
        "G = ({S, A}, {a, b}, P, S)",
        "N = {A, S}\nT = {a, b}\nS = S",
        "S ; 1.0",
        "START S",
        "Start symbol --> S",
    ] {
        let text = format!("{header}\nA -> a\nS -> aSb | A\n");
        check(&text, "A -> 'a'; S -> 'a' S 'b' | A");
        assert_eq!(start(&text).as_deref(), Some("S"), "{header}");
    }
    assert_eq!(
        start("S\n# cfg: start=A\nA -> a\nS -> bA").as_deref(),
        Some("A")
    );
    assert_eq!(
        start("A grammar for even palindromes\nS -> aA\nA -> a"),
        None
    );
    check(
        "variables: S,A\nterminals: a,b\nstart: S\nA: b\nS: aA",
        "A -> 'b'; S -> 'a' A",
    );
    check("T = {id, +}\nE -> E+id | id", "E -> E '+' 'id' | 'id'");
}

#[test]
fn rules_may_be_numbered_or_framed() {
    for text in [
        "1. S -> aA\n2. A -> b",
        "(1) S -> aA\n(2) A -> b",
        "[1] S -> aA\n[2a] A -> b",
        "1 S -> aA\n2 A -> b",
        "R1: S -> aA\nR2: A -> b",
        "- S -> aA\n- A -> b",
        "P = {\nS -> aA\nA -> b\n}",
        "{S => aA\nA => b}",
        "G = ({S, A}, {a, b}, {S -> aA, A -> b}, S)",
        "S -> aA; A -> b",
        "grammar = CFG.fromstring(\"\"\"\n  S -> aA\n  A -> b\n    \"\"\")",
        "```\nS -> aA\n-------\nThe second rule follows here\nA -> b\n```",
    ] {
        check(text, "S -> 'a' A; A -> 'b'");
    }
    check("1. S -> a S\n2.   | b c", "S -> 'a' S | 'b' 'c'");
}

#[test]
fn a_rule_that_has_lost_its_arrow_is_an_error() {
    for text in [
        "S aA\nA -> b",
        "S NP VP\nNP -> 'a'\nVP -> 'b'",
        "S -> NP v\nNP det noun",
        "S -> aA\nA b\nA -> c",
        "<s> ::= <t>\n<t> some long words here",
        "s -> t u\nt -> 'x'\nu t | 'y'",
        "top = a, b;\na = 'x';\nb 'y';\nc = a;",
    ] {
        assert!(Tree::parse(text, None).first_error().is_some(), "{text}");
    }
}

#[test]
fn classes_ranges_and_patterns_are_one_terminal() {
    check("N -> [0-9]+", "N -> Plus('[0-9]')");
    check(
        "S -> aN\nN -> [0-9]+ | 0-9",
        "S -> 'a' N; N -> Plus('[0-9]') | Class(0-9)",
    );
    check("<id> ::= /[a-z]+/ ; a name", "id -> Class(/[a-z]+/)");
    check(
        "<d> ::= \"0\"\n | \"1\"\n | ...\n | \"9\"",
        "d -> '0' | '1' | '[2-8]' | '9'",
    );
    check("D -> 0|1|...|9", "D -> '0' | '1' | '[2-8]' | '9'");
    for range in ["\"0\" .. \"9\"", "\"0\" ... \"9\"", "'a'-'z'", "'a'..'z'"] {
        check(
            &format!("<d> ::= {range} | \"x\""),
            &format!("d -> Class({range}) | 'x'"),
        );
    }
    check(
        "<s> ::= \"a\" <c>*\n<c> ::= (? any letter ?)",
        "s -> 'a' Star(c); c -> Round(Class(? any letter ?))",
    );
    check("x ::= [ab] \"!\"", "x -> '[ab]' '!'");
    check(
        "x ::= [ab] \"!\"\nab ::= \"c\"",
        "x -> Square(ab) '!'; ab -> 'c'",
    );
    check("x ::= [sign] \"!\"", "x -> Square(sign) '!'");
    check(
        "s ::= '\"' [^\"\\]* c - 'x'\nc ::= [tn\\\"']",
        "s -> '\"' Star('[^\"\\]') Except(c, 'x'); c -> '[tn\\\"']'",
    );
    check(
        "E -> [E-T] | T\nT -> a",
        "E -> '[' E '-' T ']' | T; T -> 'a'",
    );
}

#[test]
fn rules_without_arrows_may_have_terminators() {
    check(
        "list item list .\nlist EPS .\nitem ID .\nitem LP list RP .\nitem NUM .\n",
        "list -> item list; list -> ε; item -> 'ID'; item -> 'LP' list 'RP'; item -> 'NUM'",
    );
}

#[test]
fn a_comment_that_says_empty_marks_an_alternative() {
    for mark in ["/* empty */", "# nothing", "#blank#", "// Epsilon"] {
        check(
            &format!("list ::= {mark}\n  | item list"),
            "list -> ε | 'item' list",
        );
    }
    check("list ::= {- empty -} | 'a' list", "list -> ε | 'a' list");
    check("list ::= # of items\n  | item list", "list -> 'item' list");
}

#[test]
fn a_regular_expression_may_lack_its_slashes() {
    for pattern in [
        r"[0-9]+(\.[0-9]+)?",
        r#""[^"]*""#,
        r"-?[0-9]+",
        r"0x[0-9a-f]+\.\d+",
    ] {
        check(
            &format!("top ::= \"+\" top | \"-\" n\nn ::= {pattern}"),
            &format!("top -> '+' top | '-' n; n -> Class(/{pattern}/)"),
        );
    }
    check("s ::= '\"'[^\"]*'\"'", "s -> '\"' Star('[^\"]') '\"'");
}

#[test]
fn a_quote_may_be_quoted_by_its_like() {
    check("q ::= \"\"\" | \"a\" q | '''", "q -> '\"' | 'a' q | '''");
}

#[test]
fn a_head_may_stand_apart_from_its_arrow() {
    check(
        "top // the start\n  : 'a' rest ;\nrest /* more */ : 'b' | top ;",
        "top -> 'a' rest; rest -> 'b' | top",
    );
    check("Sum:\n  -> n\n  -> Sum + n", "Sum -> 'n' | Sum '+' 'n'");
}

#[test]
fn a_colon_may_stand_before_a_repetition() {
    check(
        "s ::= \"a\":? (\",\" s):*",
        "s -> Optional('a') Star(Round(',' s))",
    );
}

#[test]
fn legends_and_tables_of_tokens_are_no_rules() {
    let rules = "top : 'a' rest\nrest : 'b' | top\nother : top 'c' rest\n";
    for text in [
        format!("* -> many\n(X|Y) -- a group\n{rules}").replace(" : ", " -> "),
        format!("Tokens:\n  PLUS '+'\n  MINUS '-'\n{rules}"),
        format!("{rules}\n\"+\" \"-\"\n"),
        format!("GRAMMAR ==========\n{rules}"),
    ] {
        check(
            &text,
            "top -> 'a' rest; rest -> 'b' | top; other -> top 'c' rest",
        );
    }
}

#[test]
fn an_arrow_may_be_a_run_of_equals_signs() {
    check(
        "top===item rest\nrest===item top\nrest===end\nitem===x",
        "top -> item rest; rest -> item top; rest -> 'end'; item -> 'x'",
    );
}

#[test]
fn a_long_sample_does_not_hide_a_few_rules() {
    let sample = "print 1 2 3\n".repeat(40);
    check(
        &format!("top ::= call top | call\ncall ::= name '!'\nname ::= 'x'\n\n{sample}"),
        "top -> call top | call; call -> name '!'; name -> 'x'",
    );
}

#[test]
fn weights_in_comments_may_be_partial() {
    check(
        "S -> a S # 0.4\nS -> b # 0.3\nS -> c\n",
        "S -> 'a' S # 0.4; S -> 'b' # 0.3; S -> 'c'",
    );
}

#[test]
fn counts_are_checked() {
    check(
        "s ::= \"x\"{3} \"y\"{2,} \"z\"{0,1}",
        "s -> Count('x', 3, Some(3)) Count('y', 2, None) Optional('z')",
    );
    assert_eq!(show::problems("s ::= \"x\"{3,2}"), ["BadCount {3,2}"]);
    assert_eq!(
        show::problems("s ::= \"x\"{99999999999}"),
        ["BadCount {99999999999}"]
    );
    let tower = format!("s ::= \"x\"{}", "{2}".repeat(100_000));
    assert_eq!(show::problems(&tower), ["TooDeep {2}"]);
}

#[test]
fn a_double_bar_in_a_group_is_one_bar() {
    check("e ::= t (\"+\" || \"-\") t", "e -> t Round('+' | '-') t");
    assert_eq!(show::problems("S -> 'a' || 'b'"), ["DoubleBar ||"]);
}

#[test]
fn a_few_terminators_may_be_missing() {
    for quote in ["'", ""] {
        let rule = |n: usize| {
            format!(
                "r{n} -> {quote}x{quote} r{}{}\n",
                n + 1,
                if n % 17 == 5 { "" } else { " ;" }
            )
        };
        let text: String = (0..50).map(rule).collect();
        assert_eq!(Tree::parse(&text, None).dialect().terminator, Some(';'));
        assert_eq!(show::problems(&text).len(), 3);
    }
}

#[test]
fn the_extension_tells_a_standard_when_the_text_does_not() {
    let standard = |text, name| {
        Tree::parse_with(text, &Hints::default().for_file(name))
            .dialect()
            .standard
    };
    assert_eq!(standard("root ::= \"a\" \"b\"", "g.cfg"), None);
    assert_eq!(
        standard("root ::= \"a\" \"b\"", "g.gbnf"),
        Some(Standard::Gbnf)
    );
    assert_eq!(standard("a = \"a\" b\nb = \"b\"", "g.ebnf"), None);
    assert_eq!(
        standard("a = \"a\" b\nb = \"b\"", "g.ABNF"),
        Some(Standard::Abnf)
    );
    assert_eq!(standard("S -> a S | b", "g.abnf"), None);
}

#[test]
fn gbnf_is_read_as_llama_cpp_reads_it() {
    check(
        "root ::= \"\\x41\\n\" . [\"nt]#why",
        "root -> 'A\n' Class(.) '[\"nt]'",
    );
    check(
        "# cfg: notation=gbnf\nroot ::=\n | [a] eps",
        "root -> ε | '[a]' eps",
    );
    assert_eq!(
        show::problems("# cfg: notation=gbnf\nroot ::= [a-z]\nroot ::= [0-9]"),
        ["Redefinition root"]
    );
}

#[test]
fn plain_grammars_keep_their_brackets_and_numbers() {
    check("<p> ::= ( | ) | ( <p> )", "p -> '(' | ')' | '(' p ')'");
    check("R -> R* | (R) | a", "R -> R '*' | '(' R ')' | 'a'");
    check("S -> 0 S 1 | 0 1", "S -> '0' S '1' | '0' '1'");
    check(
        "Version -> v 1.0 | v 2.0",
        "Version -> 'v' '1.0' | 'v' '2.0'",
    );
    check("S -> 'a' 0-9 | EOF", "S -> 'a' 0-9 | EOF");
}

#[test]
fn other_files_do_not_become_grammars() {
    for text in [
        "MEMORY {\n  RAM: start = $0200, size = $0600;\n  ROM: start = $8000, size = $8000;\n}\nSEGMENTS {\n  CODE: load = ROM, type = ro;\n  BSS: load = RAM, type = bss;\n}\n",
        "set name player\nbind w forward\nexec other.cfg\nalias jump bind\n",
        "The cat sat on the mat\nA dog barked at the cat\nThen it ran away\n",
        "# width = 3\n# height = 4\n# depth = 5\n",
        "[paths]\nhome = /a / b\nlogs = \"x\" / \"y\"\n",
    ] {
        let tree = Tree::parse(text, None);
        assert!(!tree.is_grammar() || tree.rules().is_empty(), "{text}");
    }
}

#[test]
fn a_large_file_is_judged_by_its_start_and_still_reparsed_in_part() {
    let rules: String = (0..2500)
        .map(|n| format!("N{n}|<x> -> N{}|<x> 'w' [1.0]\n", n + 1))
        .collect();
    let edited = format!("{rules}@~Last|<,> -> , 'x' [1.0]\n@");
    assert_eq!(Tree::parse(&rules, None).rules().len(), 2500);
    crate::invariants::check_script(&edited);
}

#[test]
fn typeset_brackets_and_quotes() {
    for (open, close) in [('\u{2329}', '\u{232A}'), ('\u{3008}', '\u{3009}')] {
        check(
            &format!("{open}top{close} ::= ‘a' {open}top{close} | 'b'\n"),
            "top -> 'a' top | 'b'",
        );
    }
}

#[test]
fn words_that_a_file_leaves_bare() {
    check(
        "name = \"$\" letter { letter } ;\nletter = ( a | ... | z | \"_\" ) ;\n",
        "name -> '$' letter Curly(letter); letter -> Round('a' | '[b-y]' | 'z' | '_')",
    );
    check(
        "stmt ::= if test then stmt end | \";\"\ntest ::= \"x\"\n",
        "stmt -> 'if' test 'then' stmt 'end' | ';'; test -> 'x'",
    );
    check(
        "stmt ::= if | while | for | \";\"\nif ::= \"x\"\n",
        "stmt -> if | while | for | ';'; if -> 'x'",
    );
    check(
        "sum ::= T::Num \"+\" sum | T::Num\n",
        "sum -> 'T::Num' '+' sum | 'T::Num'",
    );
    check(
        "sum ::= NUM \"+\" sum | NUM\ntoken NUM ::= \"1\"\n",
        "sum -> NUM '+' sum | NUM; NUM -> '1'",
    );
}

#[test]
fn a_regular_expression_without_a_class() {
    check(
        "top ::= /a+/ | \"x\" /b{0,700}/\n",
        "top -> Class(/a+/) | 'x' Class(/b{0,700}/)",
    );
    check(
        "E -> E/T*F/E | T\nT -> a\nF -> b\n",
        "E -> E '/' T '*' F '/' E | T; T -> 'a'; F -> 'b'",
    );
}

#[test]
fn a_legend_a_box_and_a_path_in_a_comment() {
    let (rules, read) = (
        "top ::= \"a\" rest\nrest ::= \"b\" | top\n",
        "top -> 'a' rest; rest -> 'b' | top",
    );
    for above in [
        "Legend\n| means either\n\n",
        "+-------+\n| Part 1 |\n+-------+\n",
        "# cfg: nesting=yes\n/* see docs/*.txt */\n",
    ] {
        check(&format!("{above}{rules}"), read);
    }
}

#[test]
fn lists_of_symbols_above_rules_without_arrows() {
    check(
        "2 2 4\nS A\na b\nS A S\nS b\nA a\nA S A\n",
        "S -> A S; S -> 'b'; A -> 'a'; A -> S A",
    );
}

#[test]
fn below_a_head_line_each_indented_line_is_an_alternative() {
    check(
        "<top> # first\n\n  <rest> x\n  # a remark\n  -- <top>\n<rest>\n  ; <top>\n  #\n  = y\n",
        "top -> rest 'x' | '--' top; rest -> ';' top | '#' | '=' 'y'",
    );
    let lacks_body = "top\n  rest last\nlast\nrest\n  a top\n  more\nmore\n  b\n";
    assert_eq!(show::problems(lacks_body).len(), 1);
    assert!(!Tree::parse("Fruit\n  apples\n  pears\nTools\n  a saw\n", None).is_grammar());
}

#[test]
fn an_exercise_without_arrows_may_have_one_head() {
    check(
        "S a S b\nS S S\nS c\n",
        "S -> 'a' S 'b'; S -> S S; S -> 'c'",
    );
    for text in ["I think I can\nI know\nI do\n", "X 1\nY 2\nZ 3\n"] {
        assert!(!Tree::parse(text, None).is_grammar(), "{text}");
    }
}

#[test]
fn among_bare_ebnf_a_spaced_mark_that_ends_an_alternative_repeats_a_group() {
    check(
        "sum: term ((ADD|SUB) term)*\nterm: NUM (POW term) * | ( sum ) * NUM\n",
        "sum -> term Star(Round(Round('ADD' | 'SUB') term)); term -> 'NUM' Star(Round('POW' term)) | '(' sum ')' '*' 'NUM'",
    );
    check("R -> ( R ) * | x y\n", "R -> '(' R ')' '*' | 'x' 'y'");
}

#[test]
fn a_double_terminator_among_bare_terminals() {
    check(
        "list -> item ; list | item;;\nitem -> name | eps ;;\n",
        "list -> item ';' list | item; item -> 'name' | ε",
    );
}

#[test]
fn a_second_minus_is_a_second_difference() {
    let read = |body| show::rules(&format!("top ::= 'x' top | {body}\n"));
    assert_eq!(
        read("[a-z] - 'q' - 'z'").replace("Round('z')", "'z'"),
        read("[a-z] - 'q' - ('z')").replace("Round('z')", "'z'")
    );
    assert!(read("[a-z] - 'q'-'z'").contains("'q'-'z'"));
}

#[test]
fn an_anchor_or_a_lookahead_marks_a_regular_expression() {
    for (written, pattern) in [
        (r"^[\d]+", r"[\d]+"),
        (r"^0x[\da-f]+$", r"0x[\da-f]+"),
        (r#"^"[^" ]*""#, r#""[^" ]*""#),
        (r"^//[/\w]+", r"\/\/[/\w]+"),
        (r#"(["'])(?:(?!\1).)*\1"#, r#"(["'])(?:(?!\1).)*\1"#),
    ] {
        for plus in ["+", "'+'"] {
            check(
                &format!("<top> ::= {plus} <top> | <n>;\n<n> ::= {written};\n"),
                &format!("top -> '+' top | n; n -> Class(/{pattern}/)"),
            );
        }
    }
    // The mark may mean "not".
    for plus in ["+", "'+'"] {
        let text = format!("<top> ::= {plus} <top> | {plus} <n>\n<n> ::= ^[a-z]\n");
        assert_eq!(show::problems(&text).len(), 1, "{text}");
    }
}
