//! ABNF and GBNF from end to end.

mod editing;
mod exchange;
mod peers;
mod words;

use grammar_ide::document::Snapshot;
use grammar_syntax::Hints;

use crate::support::corpus;

/// A file's name, which tells its standard, and its text.
type File = (String, String);

const GRAMMARS: [(&str, &str); 5] = [
    (
        "request.abnf",
        r#"; Names and strings have no case.
request = Method SP target [ "?" 1*2( pair / flag ) ] CRLF
method  = "get" / %s"PUT"  ; one has a case
METHOD  =/ %x44.45.4C
target  = 1*( "/" segment )
        / "*"
segment = *3( ALPHA / %d48-57 / %xE9 )
pair    = key "=" DQUOTE *key DQUOTE
flag    = key
key     = 2HEXDIG / "k" key
spare   = %b1000001
"#,
    ),
    (
        "sums.abnf",
        r#"   sum  = sum ( "+" / "-" ) term / term
   term = 1*DIGIT [ "e" DIGIT ] / "(" gap sum gap ")" / "(" gap ")"
   gap  = *WSP
"#,
    ),
    (
        "list.gbnf",
        r#"# A list of values.
root  ::= "[" ws ( value ( "," ws value )* )? "]" |
          "[" "]" "!"
value ::= ( text | num | root ) ws  # nests
text  ::= "\"" ( [^"\\\n] | "\\" ["\\n] ){0,3} "\""
num   ::= "-"? [0-9]{1,2} | "-" "é\t"
ws    ::= | " " ws
spare ::= .
"#,
    ),
    (
        "sums.gbnf",
        r#"root ::= root [+-] Term | Term | ""
Term ::= term+ | "(" root ")" | "(" ( "a"? ws )* "]"
term ::= [a-cA] "b"{2,}
ws   ::= [ \t]*
"#,
    ),
    (
        "tags.ebnf",
        r#"/* Another dialect of text. */
# cfg: words=text
tag_list ::= ( tag | TAG ) ( '\n' tag_list )?
tag      ::= '<' [a-c#x41]+ ( #x20 digit )* '>'
TAG      ::= "it's" | 'Ab' digit?
digit    ::= [^#x0-#x2F:-#x10FFFF]
"#,
    ),
];

fn own_files() -> Vec<File> {
    Vec::from(GRAMMARS.map(|(name, text)| (name.into(), text.into())))
}

/// The real files in ABNF and GBNF. None without the corpus.
fn real_files() -> Vec<File> {
    let Some(corpus) = corpus() else {
        return Vec::new();
    };
    let folders = ["abnf", "gbnf"].map(|it| corpus.join("standards").join(it));
    let entries = folders.iter().flat_map(|it| it.read_dir().unwrap());
    let mut files = Vec::from_iter(entries.map(|entry| {
        let entry = entry.unwrap();
        let text = cfg_lsp::files::read_as(&entry.path(), None).unwrap().text;
        (entry.file_name().into_string().unwrap(), text)
    }));
    files.sort();
    assert!(!files.is_empty());
    files
}

fn read(name: &str, text: &str) -> Snapshot {
    Snapshot::read(text, &Hints::default().for_file(name))
}
