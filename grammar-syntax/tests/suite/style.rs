use grammar_syntax::{Notation, Roles, Style, Tree};
use ropey::Rope;

fn style_of(text: &str) -> Style {
    let tree = Tree::parse(text, None);
    Style::of(&tree, &Roles::of(&tree), &Rope::from_str(text))
}

fn new_rule(text: &str) -> String {
    let style = style_of(text);
    let (head, terminal) = (style.nonterminal("X"), style.terminal("x").unwrap());
    style.rule(
        &head,
        &[style.body(&[&terminal, &head]), style.body::<&str>(&[])],
    )
}

#[test]
fn new_rules_follow_the_file_s_habits() {
    assert_eq!(new_rule("S→aS|λ"), "X→xX|λ");
    assert_eq!(
        new_rule("\tS -> \"a\"\r\n\tS -> \"b\"\r\n"),
        "\tX -> \"x\" X\r\n\tX ->"
    );
    assert_eq!(new_rule("<s> ::= a <s> ;"), "<X> ::= x <X> | ε ;");
    assert_eq!(new_rule("S -> a S\n   | eps"), "X -> x X\n   | eps");
}

#[test]
fn a_body_is_spelled_so_that_it_reads_back() {
    let compact = style_of("S -> aS\nS1 -> b");
    assert_eq!(compact.body(&["S", "1"]), "S 1");
    assert_eq!(compact.body(&["C_a", "D_1"]), "C_a D_1");
    assert_eq!(compact.body(&["a", "B₁", "c"]), "a B₁ c");
    assert_eq!(compact.body(&["a", "S", "b"]), "aSb");
    assert_eq!(compact.body(&["e", "p", "s"]), "e p s");
    assert_eq!(compact.body(&["#", "S"]), "'#' S");
    assert_eq!(Style::plain(Notation::Spaced).body(&["lambda"]), "'lambda'");
    assert_eq!(Style::plain(Notation::Spaced).terminal("|").unwrap(), "'|'");
    assert_eq!(
        Style::plain(Notation::Quoted).terminal("it's").unwrap(),
        "\"it's\""
    );
}
