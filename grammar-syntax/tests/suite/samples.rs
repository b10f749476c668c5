//! One small file in each dialect that detection must propose. Other suites use these too.

/// The name of the dialect, the file, its rules as `show::rules` writes them, and a rule to type into it.
pub type Sample = (&'static str, &'static str, &'static str, &'static str);

pub const SAMPLES: &[Sample] = &[
    (
        "titles",
        "Exercise 3\n==========\n1. S -> aSb | A\n2. A -> cA | ε\n",
        "S -> 'a' S 'b' | A; A -> 'c' A | ε",
        "3. Tail -> bAS | c",
    ),
    (
        "header",
        "S A\na b c\nS\nA -> cA | ε\nS -> aSb | A\n",
        "A -> 'c' A | ε; S -> 'a' S 'b' | A",
        "B -> bB | (A)",
    ),
    (
        "tuple",
        "G = ({S, A}, {a, b, c}, P, S)\nP = { S -> aSb | A, A -> cA | ε }\n",
        "S -> 'a' S 'b' | A; A -> 'c' A | ε",
        "# done",
    ),
    (
        "iso",
        "digit list = digit, { ',', digit list } | 2 * sign ;\ndigit = '0' | ? any other digit ? ;\nsign = [ '-' ] ;\n",
        "digit list -> digit Curly(',' digit list) | Count(sign, 2, Some(2)); digit -> '0' | Class(? any other digit ?); sign -> Square('-')",
        "real number = digit list, '.', [ digit ] ;",
    ),
    (
        "wirth",
        "top = \"a\" rest. rest = \"b\" | top rest |\n[ \"c\" ].\n",
        "top -> 'a' rest; rest -> 'b' | top rest | Square('c')",
        "more = { top } \"d\".",
    ),
    (
        "bare-ebnf",
        "<sum> ::= <num> [(+|-) <sum>]\n<num> ::= NUM | ( <sum> ) | <num> { , <num> }\n",
        "sum -> num Square(Round('+' | '-') sum); num -> 'NUM' | '(' sum ')' | num Curly(',' num)",
        "<list> ::= { <sum> ; } end",
    ),
    (
        "postfix",
        "expr: term ((PLUS | MINUS) term)*\nterm: INT+ | { expr }\n",
        "expr -> term Star(Round(Round('PLUS' | 'MINUS') term)); term -> Plus('INT') | '{' expr '}'",
        "call: ID ( expr? )",
    ),
    (
        "repeated-colon",
        "expr : KEYWORD:let ID expr\n     : term ((KEYWORD:and|OR) term)*\nterm : INT\n     : LP expr RP\n",
        "expr -> 'KEYWORD:let' 'ID' expr | term Star(Round(Round('KEYWORD:and' | 'OR') term)); term -> 'INT' | 'LP' expr 'RP'",
        "call : ID (expr COMMA)*",
    ),
    (
        "escapes",
        "# cfg: words=text\nline ::= word ( \"\\x41\" | \"\\\\\" )*\nword ::= [a-z]+\n",
        "line -> word Star(Round('A' | '\\')); word -> Plus('[a-z]')",
        "gap ::= \" \" word",
    ),
    (
        "tokens",
        "prog -> stmt* EOF\nstmt -> \"let\" ID \"=\" val\nval -> NUM | ID\n",
        "prog -> Star(stmt) 'EOF'; stmt -> 'let' 'ID' '=' val; val -> 'NUM' | 'ID'",
        "block -> \"{\" ( stmt | val )+ \"}\"",
    ),
    (
        "round-weights",
        "S -> A A (0.7)\nS -> b (0.3)\nA -> a (1.0)\n",
        "S -> A A (0.7); S -> 'b' (0.3); A -> 'a' (1.0)",
        "B -> a S (0.25) | b (0.75)",
    ),
    (
        "colon-weights",
        "S->A S:0.7|b:0.3\nA->a:1\nB->b A:1.0\n",
        "S -> A S :0.7 | 'b' :0.3; A -> 'a' :1; B -> 'b' A :1.0",
        "C->a S:0.25|b:0.75",
    ),
    (
        "bare-weights",
        "S -> A A 0.7\nS -> b 0.3\nA -> a 1.0\n",
        "S -> A A 0.7; S -> 'b' 0.3; A -> 'a' 1.0",
        "B -> a S 0.25 | b 0.75",
    ),
    (
        "leading-weights",
        "0.7 S -> A S\n0.3 S -> b\n1.0 A -> a A\n0.5 A -> a\n",
        "S -> A S 0.7; S -> 'b' 0.3; A -> 'a' A 1.0; A -> 'a' 0.5",
        "1.0 B -> a S",
    ),
    (
        "latex",
        "\\begin{align*}\n  S &\\to a S b \\mid A_{1} \\\\ % both\n  A_{1} &\\to \\texttt{\\#} A_{1} \\mid \\varepsilon\n\\end{align*}\n",
        "S -> 'a' S 'b' | A_1; A_1 -> '#' A_1 | ε",
        "$B \\rightarrow \\textit{noun} \\mid b$",
    ),
    (
        "other-arrow",
        "S>AB\nA>aA|ε\nB>bB|S|b\n",
        "S -> A B; A -> 'a' A | ε; B -> 'b' B | S | 'b'",
        "C>cC|a",
    ),
    (
        "no-arrow",
        "list item list\nlist\nitem ( list )\nitem atom\natom x\n",
        "list -> item list; list -> ε; item -> '(' list ')'; item -> atom; atom -> 'x'",
        "atom y list",
    ),
    (
        "hash",
        "# LIST = ITEM | LIST ITEM\n# ITEM = 'id' TAIL\n# TAIL = ',' LIST\n  | 'end'\n",
        "LIST -> ITEM | LIST ITEM; ITEM -> 'id' TAIL; TAIL -> ',' LIST | 'end'",
        "# TAIL = 'x' ITEM",
    ),
    (
        "treebank",
        "S -> NP S|<VP-.>\nS|<VP-.> -> VP . | S ''\nNP -> 'we'\nVP -> NP\n. -> '.'\n'' -> \"''\"\n",
        "S -> NP S|<VP-.>; S|<VP-.> -> VP . | S ''; NP -> 'we'; VP -> NP; . -> '.'; '' -> ''''",
        "NP|<,> -> NP 'and'",
    ),
    (
        "actions",
        "E -> T + E { E.v = T.v + E.v }\n  | T { E.v = T.v }\nT -> n { T.v = n.v }\n",
        "E -> T '+' E | T; T -> 'n'",
        "T -> ( E ) { T.v = E.v }",
    ),
    (
        "action-symbols",
        "# cfg: actions=hash\nsum -> term + #mark sum #add | term\nterm -> #push id # a name\n",
        "sum -> term '+' sum | term; term -> 'id'",
        "term -> ( #open sum )",
    ),
    (
        "long-arrow",
        "top ::== 'a' rest\nrest ::== 'b' | top last\nlast ::== 'c'\n",
        "top -> 'a' rest; rest -> 'b' | top last; last -> 'c'",
        "more ::== top 'd'",
    ),
    (
        "line-alternatives",
        "list:\n  item\n  list , item\nitem:\n  name\n  ( list )\n",
        "list -> item | list ',' item; item -> 'name' | '(' list ')'",
        "pair:\n  item = item",
    ),
    (
        "head-lines",
        "list\n\titem\n\tlist ; item\nitem\n\tname\n\t( list )\n\tsign item\nsign\n\t-\n\t||\n",
        "list -> item | list ';' item; item -> 'name' | '(' list ')' | sign item; sign -> '-' | '||'",
        "pair\n\titem = item\n\tepsilon",
    ),
    (
        "arrow-before-head",
        "# the top\n-> block\n    stmt\n    stmt block\n-> stmt\n    value ;\n    do block end\n-> value\n    id\n    - value\n",
        "block -> stmt | stmt block; stmt -> value ';' | 'do' block 'end'; value -> 'id' | '-' value",
        "-> call\n    id ( value )",
    ),
    (
        "double-terminator",
        "top = \"a\" rest ;;\nrest = \"b\" | top last ;;\nlast = \"c\"\n  | \"d\" last\n;;\n",
        "top -> 'a' rest; rest -> 'b' | top last; last -> 'c' | 'd' last",
        "more = top \"e\" ;;",
    ),
    (
        "loose-punctuation",
        "Call -> id(Args); | Call Call\nArgs -> id,Args | ε\n",
        "Call -> 'id' '(' Args ')' ';' | Call Call; Args -> 'id' ',' Args | ε",
        "Args -> -Call",
    ),
    (
        "nested-comments",
        "(* comments are written\n   (* so *) and may nest\n*)\ntop = 'a' rest ;\nrest = 'b' | top ;\n",
        "top -> 'a' rest; rest -> 'b' | top",
        "more = top 'c' ; (* the end *)",
    ),
    (
        "grouping-braces",
        "<call> ::= id ( {<args>}? ) | <call> {<suffix>}+\n<args> ::= <call> {, <call>}*\n<suffix> ::= . id\n",
        "call -> 'id' '(' Optional(Round(args)) ')' | call Plus(Round(suffix)); args -> call Star(Round(',' call)); suffix -> '.' 'id'",
        "<list> ::= {<call>}* end",
    ),
    (
        "w3c",
        "[1] name ::= [a-z] part*\n[2] part ::= [eE] | #x2D | [xyz] name{2,3}\n",
        "name -> '[a-z]' Star(part); part -> '[eE]' | Class(#x2D) | '[xyz]' Count(name, 2, Some(3))",
        "[3] space ::= [#x20#x9]+",
    ),
    (
        "abnf",
        "list = item *(\",\" Item) ; all\nitem = 1*2DIGIT / %x61-63\n     / [ \"(\" LIST \")\" ]\nitem =/ %s\"N\"\n",
        "list -> item Star(Round(',' item)); item -> Count(Class(DIGIT), 1, Some(2)) | Class(%x61-63) | Square('(' list ')'); item -> Class(%s\"N\")",
        "pair = item \"=\" 2*list / \"x\"",
    ),
    (
        "gbnf",
        "item ::= [a-c]{1,2} | \"(\" root \")\" # nested\nroot ::= item ws (\n  \",\" root\n)? | \"\"\nws ::= [ \\t]*\n",
        "item -> Count('[a-c]', 1, Some(2)) | '(' root ')'; root -> item ws Optional(Round(',' root)) | ε; ws -> Star('[ \\t]')",
        "word ::= \"\\\"\" [^\"\\\\]+ \"\\\"\"",
    ),
];
