//! Quotes that may be terminals themselves, or that pair up in another way than was meant.

use grammar_syntax::{NodeKind, Span, Spelling, unbracketed};

use crate::document::Snapshot;
use crate::doubts::add_if_new;
use crate::doubts::remarks::prose::describes_characters;
use crate::doubts::shape::rule_around;
use crate::doubts::shape::{Item, sequences};
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::{
    excerpt, has_rule, is_declared_terminal, is_word_of_its_head, name_of, names_a_construct,
};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement, supersede};
use crate::text_edit::Edit;
use grammar_analysis::Symbol;

/// A lexicon has words, and is too long to look through on each keystroke.
pub(in crate::doubts) const LARGEST_EXERCISE: usize = 200;

/// `' id '` or `"{<letter>}"`, where `<letter>` has a rule.
static QUOTES_ROUND_SYMBOL: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!("{text} is read as one terminal, but may be a symbol between two quotes")
    },
    settlements: |snapshot, doubt| {
        let text = snapshot.slice(doubt.span);
        let mut inside = text.chars();
        let quote = |mark: Option<char>| {
            snapshot
                .style()
                .quoted(&String::from_iter(mark))
                .unwrap_or_default()
        };
        let (open, close) = (quote(inside.next()), quote(inside.next_back()));
        let inside = inside.as_str().trim();
        // In `"\"" item "\""` the quotes are terminals already, but their escapes were not read.
        let is_escaped = inside.ends_with('\\')
            || snapshot.text.get_byte(doubt.span.end as usize) == Some(b'\\');
        let write = |title, text: String| {
            Settlement::edit(title, Edit::replace(doubt.span, text))
                .only_if_sure(!doubt.is_slight && !is_escaped)
                .pinning_notation()
        };
        let mut ways = vec![write(
            "Write the quotes as terminals",
            as_one_item(snapshot, doubt.span, format!("{open} {inside} {close}")),
        )];
        if has_rule(snapshot, inside) {
            ways.push(write("Delete the quotes", inside.into()));
        }
        ways.push(Settlement::keep(
            snapshot,
            "Keep it one terminal",
            doubt.span,
        ));
        ways
    },
};

/// `"/* <text> */"`
static NAME_IN_QUOTES: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!("{text} is read letter for letter, but holds the name of a nonterminal")
    },
    settlements: |snapshot, doubt| {
        let text = name_of(snapshot, doubt);
        let split = split_at_head(snapshot, &text).map(|_| {
            let keeps_spaces = snapshot.tree.dialect().words_are_text;
            let quoted = |it: &str| {
                Some(if keeps_spaces { it } else { it.trim() })
                    .filter(|it| !it.is_empty())
                    .and_then(|it| snapshot.style().quoted(it))
            };
            let (mut parts, mut rest) = (Vec::new(), &*text);
            while let Some([before, head, after]) = split_at_head(snapshot, rest) {
                parts.extend(quoted(before).into_iter().chain([head.into()]));
                rest = after;
            }
            parts.extend(quoted(rest));
            Settlement::edit(
                "Take the name out of the quotes",
                Edit::replace(
                    doubt.span,
                    as_one_item(snapshot, doubt.span, parts.join(" ")),
                ),
            )
            .only_if_sure(false)
        });
        split
            .into_iter()
            .chain([Settlement::keep(
                snapshot,
                "Keep it one terminal",
                doubt.span,
            )])
            .collect()
    },
};

/// `\" <text> \"` or `"""<text>"""`
static ESCAPED_QUOTES: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "what these quotes enclose is read as one terminal, but they may be terminals themselves"
            .into()
    },
    settlements: |snapshot, doubt| {
        let text = snapshot.slice(doubt.span);
        let quote = snapshot.style().quoted(&text[1..2]).unwrap_or_default();
        let width = if text.starts_with('\\') { 2 } else { 3 };
        let inside = text[width..text.len() - width].trim();
        let edit = Edit::replace(doubt.span, format!("{quote} {inside} {quote}"));
        vec![Settlement::edit("Write the quotes as terminals", edit).pinning_notation()]
    },
};

/// `'''item`
static QUOTED_QUOTE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these are read as an empty string and an opening quote, but may be one quote as a terminal"
            .into()
    },
    settlements: |snapshot, doubt| {
        let rule_end = rule_around(snapshot, doubt.span).map_or(doubt.span.end, |it| it.span.end);
        let line = Span {
            end: snapshot.line_end(doubt.span.start).min(rule_end),
            ..doubt.span
        };
        let (text, three) = (snapshot.slice(line), snapshot.slice(doubt.span));
        let quoted = snapshot.style().quoted(&three[..1]).unwrap_or_default();
        let edit = Edit::replace(line, text.replace(&*three, &format!("{quoted} ")));
        vec![Settlement::edit(
            "Write each on this line as a terminal",
            edit,
        )]
    },
};

/// `'o'clock'` or `''s'`, as a program writes them that puts quotes round each word.
static QUOTE_IN_WORD: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!("{text} is read as a terminal and a name, but may be one word with an apostrophe")
    },
    settlements: |snapshot, _| {
        let edits = words_with_quotes(snapshot).map(|span| {
            let text = snapshot.slice(span);
            Edit::replace(span, format!("\"{}\"", &text[1..text.len() - 1]))
        });
        vec![Settlement::edits(
            "Put double quotes round each such word",
            edits.collect(),
        )]
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let (tree, model, dialect) = (&snapshot.tree, &snapshot.model, snapshot.tree.dialect());
    if dialect.standard.is_some() || dialect.is_latex() {
        return;
    }
    let has_primed_name = || {
        snapshot
            .named()
            .any(|it| !snapshot.grammar().has_rules(it) && snapshot.name(it).ends_with('\''))
    };
    if dialect.quotes_terminals() && has_primed_name() {
        let word = words_with_quotes(snapshot).next();
        doubts.extend(word.map(|it| QUOTE_IN_WORD.at(it)));
    }
    if tree.has_nltk_rules() && snapshot.grammar().terminal_count() > LARGEST_EXERCISE {
        return;
    }
    for (node, symbol) in tree.all_nodes().iter().zip(model.node_symbols()) {
        if let (
            NodeKind::Symbol {
                spelling: Spelling::Quoted,
                ..
            },
            Some(terminal),
        ) = (node.kind, symbol.and_then(|it| it.terminal()))
        {
            let name = snapshot.name(terminal);
            // `<br> ::= "<br>"` is markup.
            let is_own =
                || unbracketed(&name).is_some_and(|it| is_word_of_its_head(snapshot, terminal, it));
            let is_sure = holds_a_symbol(snapshot, &name) && !is_own();
            let is_a_name = || {
                is_informal(snapshot)
                    && !name.contains('<')
                    && has_rule(snapshot, &name)
                    && names_a_construct(&name)
                    && !is_word_of_its_head(snapshot, terminal, &name)
            };
            // Whoever writes `'<letter>'` in BNF seldom means those eight characters.
            let is_a_name = || {
                is_a_name()
                    || (is_informal(snapshot)
                        && is_like_a_nonterminal(snapshot, &name)
                        && !is_own())
            };
            if !is_sure
                && is_informal(snapshot)
                && split_at_head(snapshot, &name).is_some()
                && !is_own()
            {
                doubts.push(NAME_IN_QUOTES.about(terminal, node.span).slight_if(true));
            } else if (is_sure || is_a_name()) && !is_declared_terminal(snapshot, &name) {
                doubts.push(
                    QUOTES_ROUND_SYMBOL
                        .about(terminal, node.span)
                        .slight_if(!is_sure || tree.has_nltk_rules()),
                );
            }
        }
    }
    if is_informal(snapshot) {
        let pairs = sequences(snapshot).flat_map(|it| it.items.array_windows());
        let triples = sequences(snapshot).flat_map(|it| it.items.array_windows());
        let tripled = triples.filter_map(|it| tripled_quotes(snapshot, it));
        for span in pairs
            .filter_map(|it| escaped_quotes(snapshot, it))
            .chain(tripled)
        {
            supersede(doubts, ESCAPED_QUOTES.at(span));
        }
        for [empty, _] in sequences(snapshot).flat_map(|it| it.items.array_windows()) {
            let three = Span {
                end: empty.span.end + 1,
                ..empty.span
            };
            let is_quote = |quote| {
                three
                    .range()
                    .all(|at| snapshot.text.get_byte(at) == Some(quote))
            };
            let is_before_item = snapshot
                .text
                .get_byte(three.end as usize)
                .is_some_and(|it| it.is_ascii_alphabetic() || b"<(".contains(&it));
            if empty.span.len() == 2 && is_before_item && (is_quote(b'"') || is_quote(b'\'')) {
                add_if_new(doubts, QUOTED_QUOTE.at(three));
            }
        }
    }
}

/// `" and "` is usual where all terminals have quotes, so there the symbol must have a rule.
fn holds_a_symbol(snapshot: &Snapshot, name: &str) -> bool {
    let dialect = snapshot.tree.dialect();
    let is_spaced = name.len() > 2 && name.starts_with(' ') && name.ends_with(' ');
    let core = name.trim_matches([' ', '{', '}', '[', ']', '(', ')', '*', '+']);
    let is_marked_so = is_informal(snapshot) || core == name.trim();
    match unbracketed(core) {
        // Beside its closing tag, `"<body>"` is markup.
        Some(_) if dialect.brackets_names() => {
            let closing_tag = snapshot.tree.names().find(&core.replacen('<', "</", 1));
            is_marked_so && has_rule(snapshot, core) && closing_tag.is_none()
        }
        _ if !is_spaced || !is_marked_so => false,
        _ if dialect.has_strict_ebnf() => has_rule(snapshot, core) && !dialect.brackets_names(),
        _ => {
            let is_token =
                core.len() > 1 && core.chars().all(|c| c.is_ascii_uppercase() || c == '_');
            snapshot.symbol_named(core).is_some()
                || (is_informal(snapshot) && (is_token || describes_characters(core)))
        }
    }
}

/// It starts with a word in angle brackets, in BNF that has no markup.
fn is_like_a_nonterminal(snapshot: &Snapshot, text: &str) -> bool {
    let name = text
        .split_inclusive('>')
        .next()
        .and_then(unbracketed)
        .filter(|it| it.len() > 3 && it.chars().all(|c| c.is_alphabetic() || "_- ".contains(c)));
    name.is_some() && snapshot.tree.dialect().brackets_names() && !has_markup(snapshot)
}

fn has_markup(snapshot: &Snapshot) -> bool {
    snapshot
        .grammar()
        .terminals()
        .any(|it| snapshot.name(it).contains("</"))
}

/// With parentheses if a mark repeats the text that it replaces.
fn as_one_item(snapshot: &Snapshot, replaced: Span, text: String) -> String {
    let mut items = sequences(snapshot).flat_map(|it| &it.items);
    match items.any(|it| it.is_repeated && snapshot.tree.all_nodes()[it.core].span == replaced) {
        true => format!("({text})"),
        false => text,
    }
}

fn escaped_quotes(snapshot: &Snapshot, [first, second]: &[Item; 2]) -> Option<Span> {
    let span = Some(first.span.to(second.span)).filter(|_| first.span.len() == 1)?;
    let text = snapshot.slice(span);
    let is_enclosed = |quote| text.len() > 4 && text.starts_with(quote) && text.ends_with(quote);
    ["\\\"", "\\'"].into_iter().any(is_enclosed).then_some(span)
}

/// An empty string on each side of a terminal.
fn tripled_quotes(snapshot: &Snapshot, [first, _, last]: &[Item; 3]) -> Option<Span> {
    let span =
        Some(first.span.to(last.span)).filter(|_| first.span.len() == 2 && last.span.len() == 2)?;
    let text = snapshot.slice(span);
    (text.len() > 6 && text.starts_with("\"\"\"") && text.ends_with("\"\"\"")).then_some(span)
}

/// The text round the first `<head>` in it, unless the file has markup of that name.
fn split_at_head<'a>(snapshot: &Snapshot, text: &'a str) -> Option<[&'a str; 3]> {
    let (before, rest) = text.split_at(
        text.find('<')
            .filter(|_| snapshot.tree.dialect().brackets_names())?,
    );
    let (head, after) = rest.split_at(rest.find('>')? + 1);
    (has_rule(snapshot, head) && !has_markup(snapshot)).then_some([before, head, after])
}

/// The alternatives that are a quoted terminal and then a primed name without a rule, with no space between.
fn words_with_quotes(snapshot: &Snapshot) -> impl Iterator<Item = Span> {
    snapshot
        .tree
        .all_alternatives()
        .iter()
        .filter_map(|alternative| {
            let [_, Some(Symbol::Nonterminal(name))] =
                snapshot.model.node_symbols()[alternative.node_indices()]
            else {
                return None;
            };
            let text = snapshot
                .slice(Some(alternative.span).filter(|_| !snapshot.grammar().has_rules(name))?);
            let inside = text.strip_prefix('\'')?.strip_suffix('\'')?;
            (inside.contains('\'') && !inside.contains([' ', '"'])).then_some(alternative.span)
        })
}

#[cfg(test)]
mod tests {
    use crate::fixture::{after, check_doubt, check_likeliest, check_no_doubt, check_no_guess};

    #[test]
    fn each_quote_keeps_its_own_mark() {
        let file = |body| format!("<text> ::= {body} | \"x\"\n<char> ::= \"a\" | \"b\"\n");
        check_likeliest(&file("“<char>”"), &file("\"“\" <char> \"”\""));
        check_likeliest(&file("' { <char> } '"), &file("\"'\" { <char> } \"'\""));
        check_likeliest(&file(r#""""<char>*""""#), &file("'\"' <char>* '\"'"));
        check_likeliest(&file("\"{<char>}\"+"), &file("('\"' {<char>} '\"')+"));
        check_no_doubt("<page> ::= <br> \"x\"\n<br> ::= \"<br>\"\n");
        check_likeliest(&file("\"/* <char> */\""), &file("\"/*\" <char> \"*/\""));
        check_likeliest(&file(r#"\"<char>\""#), &file("'\"' <char> '\"'"));
    }

    #[test]
    fn a_head_in_quotes() {
        check_doubt(
            "top ::= $0'type_name' '+' top | 'x'\ntype_name ::= 'a'\n",
            "Delete the quotes",
            "top -> type_name '+' top | 'x'",
        );
        check_no_doubt("top ::= 'int' top | int\nint ::= '1'\n");
    }

    #[test]
    fn an_apostrophe_in_a_quoted_word() {
        check_doubt(
            "S -> $0'o'clock'\nS -> ''s'\nS -> 'now'\n",
            "Put double",
            "S -> \"o'clock\" | \"'s\" | 'now'",
        );
    }

    #[test]
    fn three_quotes_before_a_name() {
        check_no_doubt("s = 'a' | '''' | 'b' s ;\n");
        check_likeliest(
            "e ::= 'a' | '''e | '''e 'b'\n",
            "e ::= 'a' | \"'\" e | \"'\" e 'b'\n",
        );
    }

    #[test]
    fn names_in_quotes() {
        check_no_guess("<c> ::= '<character>' | 'x' <c>\n");
        assert_eq!(
            after(
                "Take the name out",
                "<l> ::= $0\"[<t>](<t>)\"\n<t> ::= \"x\"\n"
            ),
            "<l> ::= \"[\" <t> \"](\" <t> \")\"\n<t> ::= \"x\"\n"
        );
    }
}
