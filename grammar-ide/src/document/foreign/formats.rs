//! The formats that are named instead of read.
//!
//! Where terminals are bare, a body of ours can hold any characters. So a proof is tied to the
//! start of a line or to a quote, and whatever a grammar of some language might spell is only a clue.

use super::{Format, Importer, Sign};

const fn sign(needle: &'static str, pattern: &'static str) -> Sign {
    Sign {
        needle,
        pattern,
        is_verbatim: false,
    }
}

const fn verbatim(needle: &'static str, pattern: &'static str) -> Sign {
    Sign {
        is_verbatim: true,
        ..sign(needle, pattern)
    }
}

const OTHER: Format = Format {
    name: "",
    importer: None,
    extensions: &[],
    rule: None,
    proofs: &[],
    clues: &[],
    habits: &[],
    unless: None,
};

const COLON_RULE: Option<Sign> = Some(sign(
    ":",
    r"^([?!]*\w[\w. ]*(\[.*\]|\{.*\})?\s*)?:([^:=]|$)",
));
const EQUALS_RULE: Option<Sign> = Some(sign("=", r#"^(\.?[\w-]+\s*("[^"]*"\s*)?)?=([^=>]|$)"#));
const BNF_RULE: Option<Sign> = Some(sign("::=", "::="));
/// Between the alternatives of a rule, not in a class or an action.
const BAR: Option<Sign> = Some(sign(
    "|",
    r"^(([\w-]+\s*)?(=|<-)([^{\[|]|\[[^\]]*\])*)?\|([^|.]|$)",
));

const PEG: &str = "a parsing expression grammar (PEG), whose choices are ordered";

const ANTLR_HEADER: Sign = sign("grammar", r"^((lexer|parser|tree)\s+)?grammar\s+\w+\s*;");
const LEXER_HEADER: Sign = sign("lexer", r"^lexer\s+grammar\s+\w+\s*;");
const JFLAP_FILE: Option<Sign> = Some(verbatim(
    "<structure",
    r"^(<\?xml.*>\s*)?<structure( type=.*)?>(&#13;)?\s*(<type>\w+</type>|$)",
));
const YACC_SECTION: Sign = sign("%%", r"^%%$");
const SLASH_CHOICE: Sign = sign("/", r#"(^|[\w"')\]*+?]\s+)/\s+[\w"'(\[!&]|["']/["']"#);
const CLASS: Sign = sign("]", r"\[\^?[^\] ]*\w-\w[^\] ]*\]|\[[^\]]*\\[tnr][^\]]*\]");
const PREDICATE: Sign = sign("!", r#"[\s(]![\w"'(\[.]"#);

/// Its assignments would pass for rules. No sign of one line tells it from a grammar with actions.
pub(super) static PROGRAM: Format = Format {
    name: "a program in C or a language like it",
    ..OTHER
};

/// Of two with equal evidence, the earlier wins.
#[rustfmt::skip]
pub(super) static FORMATS: &[Format] = &[
    Format {
        name: "an ANTLR 4 grammar",
        importer: Some(Importer::Antlr),
        extensions: &["g4"],
        rule: Some(sign(":", r"^[^:]*:([^:=]|$)")),
        proofs: &[ANTLR_HEADER],
        clues: &[
            sign("->", r"->\s*(skip|channel\s*\(\w+\))\s*(;|$)"),
            sign("fragment", r"^fragment\s+[A-Z]\w*\s*(:|$)"),
        ],
        ..OTHER
    },
    Format {
        name: "an ANTLR lexer, which has tokens and no grammar rules",
        proofs: &[ANTLR_HEADER, LEXER_HEADER],
        habits: &[LEXER_HEADER],
        rule: Some(LEXER_HEADER),
        ..OTHER
    },
    Format {
        name: "an ANTLR 3 grammar",
        rule: Some(ANTLR_HEADER),
        proofs: &[
            sign("output", r"\boutput\s*=\s*(AST|template)\s*;"),
            sign("backtrack", r"\bbacktrack\s*=\s*true\s*;"),
            sign("$channel", r"\$channel\s*="),
            sign("^(", r"(->|:|\|)\s*\^\("),
            sign("tree", r"^tree\s+grammar\s"),
            sign("greedy", r"\{\s*greedy\s*=\s*false"),
            sign("=", r"^(options\s*\{\s*)?(k|ASTLabelType|memoize)\s*=\s*[\w*]+\s*;"),
        ],
        habits: &[ANTLR_HEADER],
        ..OTHER
    },
    Format {
        name: "an ANTLR 2 grammar",
        rule: COLON_RULE,
        proofs: &[sign("extends", r"^class\s+\w+\s+extends\s+(Parser|Lexer|TreeParser)\s*(\(.*\))?;")],
        ..OTHER
    },
    Format {
        name: "a Lark grammar",
        importer: Some(Importer::Lark),
        extensions: &["lark"],
        rule: COLON_RULE,
        proofs: &[
            sign("%i", r#"^%(import\s+(common|python|unicode)\b|import\s+\.\w|ignore\s+[A-Z_"/(])"#),
            sign("%", r"^%(declare\s+_?[A-Z]|(extend|override)\s+[?!]*\w+.*:)"),
            sign("?", r"^!?\?!?_?[a-z]\w*(\{.*\})?(\.-?\d+)?\s*:([^:=]|$)"),
        ],
        clues: &[
            sign("->", r#"^([a-z_]\w*\s*:|\|).*".*\s->\s*[a-z_]\w*$"#),
            sign("/", r"^_?[A-Z][A-Z_0-9]*(\.-?\d+)?\s*:\s*/[^/ ].*/"),
            sign("%import", r"^%import\s+\w+(\.\w+|\s*\()"),
            sign("!", r"^!_?[a-z]\w*\s*:"),
            sign(".", r"^_?[A-Za-z]\w*\.-?\d+\s*:"),
            sign("}", r"^_?[a-z]\w*\{\w+(,\s*\w+)*\}\s*:"),
            sign("~", r#"[\w")\]]\s*~\s*\d+(\.\.\d+)?(\s|$)"#),
            sign("\"i", r#""\x00+"i(\s|$)"#),
        ],
        habits: &[sign("start", r"^start\s*:([^:=]|$)")],
        unless: Some(sign(";", r";$")),
    },
    Format {
        name: "a Bison or yacc grammar",
        importer: Some(Importer::Bison),
        extensions: &["y", "yy", "ypp", "yacc", "bison"],
        rule: COLON_RULE,
        proofs: &[YACC_SECTION],
        clues: &[
            sign("%token", r"^%token\b"),
            sign("%{", r"^%\{"),
            sign("%", r"^%(left|right|nonassoc|union|type)\b"),
            sign("$$", r"\{.*\$\$\s*="),
        ],
        ..OTHER
    },
    Format {
        name: "a Jison grammar",
        extensions: &["jison"],
        proofs: &[sign("%lex", r"^%lex$"), sign("/lex", r"^/lex$")],
        ..OTHER
    },
    Format {
        name: "a Happy grammar",
        rule: Some(sign("%tokentype", r"^>?\s*%tokentype\b")),
        proofs: &[sign("%tokentype", r"^>?\s*%tokentype\b"), sign("%name", r"^>?\s*%name\s")],
        ..OTHER
    },
    Format {
        name: "a Lemon grammar",
        rule: BNF_RULE,
        proofs: &[sign("%", r"^%(token_type|token_prefix|extra_argument|syntax_error|include\s*\{)")],
        ..OTHER
    },
    Format {
        name: "a lex or flex scanner",
        extensions: &["lex", "flex"],
        rule: Some(YACC_SECTION),
        proofs: &[sign("%option", r"^%option\s")],
        clues: &[sign("yytext", r"\byytext\b"), sign("yywrap", r"\byywrap\b")],
        unless: Some(sign("%token", r"^%token\b")),
        ..OTHER
    },
    Format {
        name: "a JFLAP file",
        importer: Some(Importer::Jflap),
        rule: JFLAP_FILE,
        proofs: &[verbatim("</type>", r"<type>\s*(grammar|fa)\s*</type>")],
        ..OTHER
    },
    Format {
        name: "a JFLAP file of a kind that cannot be imported",
        rule: JFLAP_FILE,
        proofs: &[verbatim("type", r#"<type>\s*\w[\w -]*</type>|<structure type=""#)],
        ..OTHER
    },
    Format {
        name: "a nearley grammar",
        extensions: &["ne"],
        proofs: &[
            sign("@", r#"^@(builtin\s+"|lexer\s+\w+$|preprocessor\s+\w+$|\{%)"#),
            verbatim("@include", r#"^@include\s+".*\.ne""#),
        ],
        ..OTHER
    },
    Format {
        name: "a nearley grammar",
        extensions: &["ne"],
        rule: Some(sign("->", r"^(\w+(\[.*\])?\s*)?-+>")),
        proofs: &[sign("\":", r#""\x00+":[+*?](\s|\)|$)"#)],
        clues: &[
            sign(":", r"[\w)\]]:[+*?](\s|\)|$)"),
            sign("{%", r"\s\{%\s*(id\s*%\}|function\b|\(.*\)\s*=>|\w+\s*=>|$)"),
        ],
        habits: &[sign("\"", r#"(->|^\|).*"\x00+""#)],
        ..OTHER
    },
    Format {
        name: "a pest grammar",
        extensions: &["pest"],
        rule: Some(sign("{", r"^\w+\s*=\s*[_@$!]?\{")),
        clues: &[
            sign("{", r"^\w+\s*=\s*([_@!]\{|\$\{\s)"),
            sign("~", r"^\w+\s*=\s*[_@$!]?\{.*\S\s*~.*\}$"),
            sign("~", r#"[\w"')*+?]\s+~(\s+[\w"'(!&^]|$)"#),
            sign("OI", r"\b[SE]OI\b"),
            sign("ASCII_", r"\bASCII_(DIGIT|ALPHA|ALPHANUMERIC|HEX_DIGIT)\b"),
        ],
        unless: Some(sign("}", r"\}\s*[;.]$")),
        ..OTHER
    },
    Format {
        name: "a TatSu grammar",
        extensions: &["tatsu"],
        proofs: &[sign("@@", r"^@@\w+\s*::")],
        ..OTHER
    },
    Format {
        name: "a TatSu grammar",
        rule: EQUALS_RULE,
        proofs: &[sign("@", r#"(^|[\s(\[{])@\+?:[\w("'/{\[]"#)],
        clues: &[
            sign(":", r#"(^|[\s(\[{])[a-z_]\w*\+?:[A-Za-z_("'/{\[].*[;|]$"#),
            sign("{", r#"["'][.%<>]\{"#),
            sign("$", r"[\w}+*]\s+\$\s*;$"),
        ],
        habits: &[sign("/", r"^\w+\s*=\s*/[^/ ].*/\s*;$")],
        ..OTHER
    },
    Format {
        name: "a PEG.js or Peggy grammar",
        extensions: &["pegjs", "peggy"],
        rule: EQUALS_RULE,
        clues: &[
            sign("return", r#"^(\w+\s*)?[=/].*[\w"'\]*+?]\s*\{\s*return\s+\S.*\}"#),
            sign(":", r#"(^[=/]|^\w+\s*=)(.*[\s(])?\s*[a-z]\w*:[\w("'\[$]"#),
            sign("_", r#"^_+\s*("[^"]*"\s*)?(=|$)"#),
            sign("=", r#"^\w+\s+"\x00+"\s*=\s*[\w"'(\[]"#),
        ],
        habits: &[SLASH_CHOICE, sign("return", r"(^|\{\s*)return\s.*;")],
        unless: BAR,
        ..OTHER
    },
    Format {
        name: PEG,
        extensions: &["peg", "leg"],
        rule: Some(sign("<-", r"^([\w-]+\s*)?<-")),
        proofs: &[sign("![", r#"^\w+\s+<-\s+["'].*\s![\["']"#)],
        clues: &[SLASH_CHOICE, PREDICATE, CLASS, sign("<-", r#"^([\w-]+\s*)?<-.*(["']\s+\S|\s/\s|[\w)][*+?])"#)],
        unless: BAR,
        ..OTHER
    },
    Format {
        name: PEG,
        rule: Some(verbatim("←", r"^([\w-]+\s*)?←")),
        clues: &[SLASH_CHOICE, PREDICATE, CLASS],
        habits: &[verbatim("←", r#"←.*(["']\s+\S|\s/\s|[\w)][*+?])"#)],
        unless: Some(sign("|", r"^\|\s|\s\|\s")),
        ..OTHER
    },
    Format {
        name: "a pegen grammar, a PEG whose choices are ordered",
        extensions: &["gram"],
        rule: COLON_RULE,
        proofs: &[sign("(memo)", r"^\w+(\[.*\])?\s*\(memo\):"), sign("@", r#"^@(trailer|subheader|class)\s+[\w'"]"#)],
        clues: &[sign("'.", r"'\x00+'\.[\w(].*\+"), sign("&", r"\s&&?['(]"), sign("!", r"\s!['(]")],
        unless: Some(sign(";", r";$")),
        ..OTHER
    },
    Format {
        name: "a REx grammar",
        rule: BNF_RULE,
        proofs: &[sign("<?TOKENS?>", r"^<\?TOKENS\?>$")],
        ..OTHER
    },
    Format {
        name: "a SableCC grammar",
        extensions: &["sablecc"],
        rule: EQUALS_RULE,
        proofs: &[sign("Package", r"^Package\s+[\w.]+\s*;"), sign("Ignored", r"^Ignored\s+Tokens$")],
        clues: &[
            sign("Grammar", r"^Grammar\s+\w+\s*[;:]$"),
            sign("Helpers", r"^Helpers$"),
            sign("]:", r"\[\w+\]:\s*\w"),
            sign("{", r"^(\w+\s*=|\|)?\s*\{\w+\}\s+\w.*\|$"),
        ],
        habits: &[sign("Productions", r"^Productions$"), sign("er", r"^(Lexer|Parser)$")],
        ..OTHER
    },
    Format {
        name: "a gocc grammar",
        rule: COLON_RULE,
        proofs: &[
            sign("!", r"^![a-z]\w*\s*:\s*(['_]|$)"),
            sign("<<", r"^<<\s*import\b|<<\s*func\(|<<.*(,\s*nil|\(.*\$\w+.*\))\s*>>"),
        ],
        clues: &[sign("_", r"^_[a-z]\w*\s*:\s*'")],
        habits: &[sign("-", r"^[_a-z]\w*\s*:.*'\x00+'\s*-\s*'\x00+'"), sign("<<", r"<<.*>>\s*;?$")],
        ..OTHER
    },
    Format {
        name: "a Grammar-Kit grammar",
        proofs: &[
            sign("Class", r#"^\{?\s*(parserClass|parserUtilClass|psiClassPrefix|elementTypeHolderClass)\s*=\s*["']"#),
            sign("{", r"::=.*\{\s*(pin|recoverWhile|mixin|extends|implements|elementType|methods)\s*(\(.*\))?\s*="),
        ],
        rule: Some(sign("{", r"^\{|::=.*\{")),
        clues: &[
            sign("=", r#"^\{?\s*(pin|recoverWhile|mixin|extends|generate\w*|tokens)\s*(\(.*\))?\s*=\s*[\w"'\[]"#),
            sign("::=", r"^((private|fake|meta|external|left|inner)\s+)+\w+\s*::="),
            sign("<<", r"::=.*<<\w+.*>>"),
        ],
        habits: &[sign("{", r"^\{$")],
        ..OTHER
    },
    Format {
        name: "a GOLD Parser grammar",
        proofs: &[verbatim("\"Start Symbol\"", r#"^"Start Symbol"\s*=\s*<"#)],
        ..OTHER
    },
    Format {
        name: "a BNFC grammar in labelled BNF",
        rule: BNF_RULE,
        proofs: &[
            sign(".", r"^([A-Z]\w*[a-z][A-Za-z]*|[A-Z]{2,}[a-z]\w*|_|\[\]|\(:(\[\])?\))\s*\.\s*\[?[A-Z]\w*\]?\s*::=.*;$"),
            sign("ator", r#"^(separator|terminator)\s+(nonempty\s+)?[A-Z]\w*\s+"\x00*"\s*;"#),
            sign("coercions", r"^coercions\s+[A-Z]\w*\s+\d"),
            sign("entrypoints", r"^entrypoints\s+\[?[A-Z].*;"),
        ],
        clues: &[
            sign("::=", r"^([A-Za-z]\w*\s*\.\s*|rules\s+)\[?[A-Z]\w*\]?\s*::="),
            sign("token", r"^(position\s+)?token\s+[A-Z]\w*\s+[^:=].*;$"),
            sign("comment", r#"^comment\s+"\x00+".*;$"#),
        ],
        ..OTHER
    },
    Format {
        name: "a JavaCC grammar",
        extensions: &["jj", "jjt"],
        proofs: &[sign("PARSER_BEGIN", r"^PARSER_BEGIN\s*\(\s*\w+\s*\)")],
        ..OTHER
    },
    Format {
        name: "a CUP grammar",
        extensions: &["cup"],
        proofs: &[sign("java_cup", r"^import\s+java_cup\."), sign("{:", r"^(parser code|action code|init with|scan with)\s*\{:")],
        clues: &[
            sign("terminal", r"^non\s?terminal\s+\w.*;$"),
            sign("{:", r"\{:.*\bRESULT\s*="),
            sign("terminal", r"^terminal\s+\w.*;$"),
            sign("start with", r"^start with\s+\w+\s*;"),
        ],
        ..OTHER
    },
    Format {
        name: "a Coco/R grammar",
        extensions: &["atg"],
        rule: Some(sign("COMPILER", r"^COMPILER\s+\w+")),
        proofs: &[sign("CHARACTERS", r"^CHARACTERS$")],
        clues: &[
            sign("COMPILER", r"^COMPILER\s+\w+"),
            sign("CHARACTERS", r"^CHARACTERS\b"),
            sign("PRODUCTIONS", r"^PRODUCTIONS\b"),
        ],
        ..OTHER
    },
    Format {
        name: "a Grammatica grammar",
        rule: Some(sign("%tokens%", r"^%tokens%$")),
        proofs: &[sign("%productions%", r"^%productions%$"), sign("%header%", r"^%header%$")],
        ..OTHER
    },
    Format {
        name: "a peginator grammar, a PEG whose choices are ordered",
        rule: EQUALS_RULE,
        proofs: &[sign("@no_skip_ws", r"^@no_skip_ws$")],
        clues: &[sign("@export", r"^@export$")],
        habits: &[sign("@", r"^@(string|position|char|leftrec|memoize)$"), sign("@:", r"@:\w")],
        ..OTHER
    },
    Format {
        name: "a tree-sitter grammar",
        proofs: &[sign("grammar", r"^(module\.exports\s*=|export\s+default)\s*grammar\s*\(")],
        ..OTHER
    },
    Format {
        name: "a LALRPOP grammar",
        extensions: &["lalrpop"],
        proofs: &[sign("grammar", r"^grammar\s*(<.*>)?\s*(\(.*\))?\s*;$")],
        ..OTHER
    },
    Format {
        name: "an Xtext grammar",
        extensions: &["xtext"],
        proofs: &[sign("grammar", r"^grammar\s+\w+(\.\w+)+\s+(with\s+\w+\.|hidden\s*\()")],
        ..OTHER
    },
    Format {
        name: "an Instaparse grammar",
        proofs: &[sign("#", r#"^<?[\w-]+>?\s*(=|::?=|:)(.*[|(<])?\s*#("\x00+"|'\x00+')"#)],
        ..OTHER
    },
    Format {
        name: "an Instaparse grammar",
        rule: Some(sign("=", r"^<?[\w-]+>?\s*(::?)?=$")),
        clues: &[
            sign("#", r#"[|(<]\s*#("\x00+"|'\x00+')"#),
            verbatim("#", r#"^#(".*[\[\\].*"|'.*[\[\\].*')\s*[;.]?$"#),
            sign(">", r#"(^|[\s(])<("\x00+"|'\x00+')>"#),
        ],
        ..OTHER
    },
    Format {
        name: "an iFlytek speech grammar",
        proofs: &[verbatim("#BNF+", r"^#BNF\+[A-Z]+\s+V?\d")],
        ..OTHER
    },
    Format {
        name: "a Tracery grammar",
        rule: Some(verbatim("\"origin\"", r#"^\{?\s*"origin"\s*:\s*[\["]"#)),
        proofs: &[verbatim("#", r##"".*#\w[\w. ]*#.*""##)],
        ..OTHER
    },
    Format {
        name: "a JSGF speech grammar",
        extensions: &["jsgf"],
        proofs: &[verbatim("#JSGF", r"^#JSGF\s+[Vv]\d")],
        habits: &[ANTLR_HEADER],
        ..OTHER
    },
    Format {
        name: "a list of regular definitions in the style of lex",
        rule: EQUALS_RULE,
        clues: &[sign("}{", r"^\.?\w+\s*=\s*\S*\{\w+\}\{\w+\}\S*$"), sign("\\", r"^\.?\w+\s*=\s*\S*\\[swd.(\[{]\S*$")],
        ..OTHER
    },
];
