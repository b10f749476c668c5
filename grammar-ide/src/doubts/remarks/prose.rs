//! Words that describe what an alternative matches, in a comment or without any mark.

use grammar_syntax::{Alternative, NodeKind, Span, Spelling};

use crate::document::Snapshot;
use crate::doubts::shape::{Item, Sequence, sequences};
use crate::doubts::signs::is_informal;
use crate::doubts::supersede;
use crate::doubts::terminals::name_of;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// A comment with one of these says that its alternative is empty.
const EMPTY_WORDS: &str = "empty nothing blank epsilon eps lambda ε λ none no null nil optional omitted absent void vacío vacio vazio vide leer пусто";
/// Prose has a word of each list.
const QUANTIFIERS: &str = "any all anything every everything except excluding sequence single followed consisting qualquer exceto cualquier excepto tout sauf";
const OPENINGS: [&str; 5] = [
    "a sequence of ",
    "sequence of ",
    "any of ",
    "one or more ",
    "zero or more ",
];
/// `string literal` names one token.
const KINDS_OF_TOKEN: &str = "literal literals constant identifiers";
const EXCEPTIONS: &str = "except excepto exceto sauf";
const THINGS: &str = "character characters char chars symbol symbols letter letters digit digits string text byte bytes unicode ascii printable valid except not but caractere caracter carácter caractère";

/// `c ::= "a" | /* any printable character */`
static PROSE_IN_COMMENT: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this alternative is read as ε, but its comment may describe what it matches".into()
    },
    settlements: |snapshot, doubt| {
        let comment = snapshot.slice(doubt.span);
        let inside = inside_marker(&comment);
        let epsilon = Edit::insert(doubt.span.start, format!("{} ", snapshot.visible_epsilon()));
        let keep = Settlement::edit("Write ε before the comment", epsilon);
        as_prose(snapshot, doubt.span, inside)
            .into_iter()
            .chain([keep])
            .collect()
    },
};

/// `<c> ::= any character except a quote`
static UNMARKED_PROSE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "each of these words is read as a symbol, but together they look like prose".into()
    },
    settlements: |snapshot, doubt| {
        Vec::from_iter(as_prose(snapshot, doubt.span, &snapshot.slice(doubt.span)))
    },
};

fn inside_marker(comment: &str) -> &str {
    match comment.get(..2) {
        Some("/*" | "(*") => &comment[2..comment.len() - 2],
        _ => comment.trim_start_matches(['/', '#']),
    }
}

/// Makes prose of what the square brackets in doubt hold.
pub(in crate::doubts) fn brackets_as_prose(snapshot: &Snapshot, doubt: &Doubt) -> Vec<Settlement> {
    let text = name_of(snapshot, doubt);
    Vec::from_iter(as_prose(
        snapshot,
        doubt.span,
        text.trim_matches(['[', ']']),
    ))
}

/// Makes the words one terminal. Where the dialect has special sequences, no proof rests on it.
pub(in crate::doubts) fn as_prose(
    snapshot: &Snapshot,
    span: Span,
    words: &str,
) -> Option<Settlement> {
    let words = Vec::from_iter(words.split_whitespace()).join(" ");
    let (title, text) = match snapshot.tree.dialect().has_strict_ebnf() {
        true => (
            "Make it a special sequence",
            format!("? {} ?", words.replace('?', "\u{FF1F}")),
        ),
        false => ("Make it one terminal", snapshot.style().quoted(&words)?),
    };
    // A special sequence starts an alternative, or a group.
    let starts_alternative = snapshot
        .alternative_at(span.start)
        .is_none_or(|it| snapshot.tree.all_alternatives()[it].span.start == span.start);
    let text = if starts_alternative || !text.starts_with('?') {
        text
    } else {
        format!("({text})")
    };
    Some(Settlement::edit(title, Edit::replace(span, text)).pinning_notation())
}

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let (tree, dialect) = (&snapshot.tree, snapshot.tree.dialect());
    if tree.has_nltk_rules()
        || dialect.standard.is_some()
        || dialect.glues_symbols()
        || dialect.is_latex()
    {
        return;
    }
    for (index, alternative) in tree.all_alternatives().iter().enumerate() {
        if alternative.span.is_empty() {
            doubts.extend(describing_comment(snapshot, index).map(|it| PROSE_IN_COMMENT.at(it)));
        } else if is_prose(snapshot, alternative) {
            doubts.push(UNMARKED_PROSE.at(alternative.span));
        }
    }
    if is_informal(snapshot) {
        for span in sequences(snapshot).filter_map(|it| inner_prose(snapshot, it)) {
            if !doubts.iter().any(|it| it.span.contains(span)) {
                supersede(doubts, UNMARKED_PROSE.at(span));
            }
        }
    }
}

/// Words such as `any other character` among symbols, or all of `<char> except a quote`.
fn inner_prose(snapshot: &Snapshot, sequence: &Sequence) -> Option<Span> {
    let is_word = |it: &Item| {
        let NodeKind::Symbol {
            word,
            spelling: Spelling::Bare,
            ..
        } = snapshot.tree.all_nodes()[it.core].kind
        else {
            return false;
        };
        let text = snapshot.tree.names().text(word);
        !it.is_repeated
            && !snapshot.model.roles.is_head(word)
            && text.chars().all(char::is_alphabetic)
            && text.contains(char::is_lowercase)
    };
    let excepts = |[before, word, after]: &[Item; 3]| {
        before.nonterminal(snapshot).is_some()
            && is_word(word)
            && has_word_of(EXCEPTIONS, &snapshot.slice(word.span))
            && !snapshot.slice(after.span).contains(':')
            && !snapshot.slice(sequence.items[0].span).contains("try")
    };
    if sequence.items.array_windows().any(excepts) {
        return Some(sequence.span);
    }
    let runs = sequence
        .items
        .chunk_by(|left, right| is_word(left) && is_word(right));
    let mut spans = runs
        .filter(|it| it.len() > 1)
        .map(|it| it[0].span.to(it[it.len() - 1].span));
    spans.find(|&it| describes_characters(&snapshot.slice(it)))
}

fn has_word_of(list: &str, text: &str) -> bool {
    let text = text.to_lowercase();
    let mut words = text.split(|c: char| !c.is_alphabetic());
    words.any(|word| list.split(' ').any(|it| it == word))
}

/// `any character`, `all letters but x`
pub(in crate::doubts) fn describes_characters(text: &str) -> bool {
    let mut words = text.split(' ');
    words.next().is_some_and(|it| {
        has_word_of("any", it) || (has_word_of(QUANTIFIERS, it) && text.split(' ').count() < 5)
    }) && words
        .take(3)
        .any(|it| it.len() > 3 && has_word_of(THINGS, it))
}

pub(in crate::doubts) fn says_empty(comment: &str) -> bool {
    has_word_of(EMPTY_WORDS, comment) && !has_word_of(QUANTIFIERS, comment)
}

/// The comment in the place of the empty alternative with this index.
fn describing_comment(snapshot: &Snapshot, index: usize) -> Option<Span> {
    let (tree, empty) = (&snapshot.tree, snapshot.tree.all_alternatives()[index].span);
    let rule = tree.rule_of(index);
    let end = snapshot
        .line_end(empty.start)
        .max(tree.rules()[rule].span.end);
    let comment = *tree.comments_in(Span { end, ..empty }).first()?;
    let text = snapshot.slice(comment);
    // A comment to the end of the line is a remark, unless nothing else says what the head is.
    let is_block =
        (text.starts_with("/*") || text.starts_with("(*")) && tree.dialect().has_strict_ebnf();
    let is_sole = snapshot
        .grammar()
        .alternatives(snapshot.model.rule_heads()[rule])
        .len()
        == 1;
    let is_in_its_place = snapshot
        .slice(Span {
            end: comment.start,
            ..empty
        })
        .trim()
        .is_empty();

    let has_words = text.contains(char::is_alphanumeric) && !text.contains("cfg:");
    (is_in_its_place
        && (is_block || is_sole)
        && has_words
        && !says_empty(&text)
        && !super::comments::may_be_body(&text)
        && !super::comments::starts_with_head(snapshot, inside_marker(&text))
        && !tree.dialect().is_action(&text)
        && !tree.rules()[rule].broken)
        .then_some(comment)
}

/// It starts with bare words that have no rule, and they speak of characters.
fn is_prose(snapshot: &Snapshot, alternative: &Alternative) -> bool {
    let tree = &snapshot.tree;
    let words = tree
        .nodes(alternative)
        .iter()
        .map_while(|node| match node.kind {
            NodeKind::Symbol {
                word,
                spelling: Spelling::Bare,
                ..
            } => Some(word),
            _ => None,
        });
    let mut words = words.peekable();
    let starts_without_rule = words
        .peek()
        .is_some_and(|&it| !snapshot.model.roles.is_head(it));
    let words = words
        .filter(|&it| !snapshot.model.roles.is_head(it))
        .map(|it| tree.names().text(it));
    let words: Vec<_> = words
        .filter(|it| starts_without_rule && it.contains(char::is_lowercase))
        .collect();
    let opening = words.join(" ") + " ";
    if OPENINGS.iter().any(|it| opening.starts_with(it)) {
        return true;
    }
    if words.len() > 1
        && words.len() == tree.nodes(alternative).len()
        && has_word_of(KINDS_OF_TOKEN, words[words.len() - 1])
        && words.iter().all(|it| it.chars().all(char::is_alphabetic))
        && is_informal(snapshot)
    {
        return true;
    }
    let is_in = |list| words.iter().position(|it| has_word_of(list, it));
    words.len() > 1
        && is_in(QUANTIFIERS)
            .zip(is_in(THINGS))
            .is_some_and(|(first, second)| first != second || words.len() > 2)
}

#[cfg(test)]
mod tests {
    use crate::fixture::{after, check_doubt, check_no_doubt};

    #[test]
    fn a_comment_in_the_place_of_an_alternative() {
        for comment in [
            "/* regex: [0-9]+ */",
            "(* Implementation defined *)",
            "/// a run of digits",
        ] {
            let rules = format!("sum ::= int \"+\" sum | int\nint ::= $0{comment}\n");
            check_doubt(&rules, "Write ε", "sum -> int '+' sum | int\nint ->");
            assert!(after("Make it a special", &rules).contains("int ::= ? "));
        }
        check_no_doubt("else ::= \"else\" | /* no else part */");
        check_no_doubt("list ::= \"a\" list | // the end of the list");
    }

    #[test]
    fn words_without_any_mark() {
        check_doubt(
            "<s> ::= a <s> | $0any character except a",
            "Make it one",
            "s -> 'a' s | 'any character except a'",
        );
        let settled = after(
            "Make it a special",
            "s ::= \"a\" s | $0Any printable character\n",
        );
        assert_eq!(settled, "s ::= \"a\" s | ? Any printable character ?\n");
        check_no_doubt("<np> ::= any dog | all cats | every <np>");
    }

    #[test]
    fn a_kind_of_token() {
        check_doubt(
            "<s> ::= x <s> | <v>\n<v> ::= $0string literal\n",
            "Make it one terminal",
            "s -> 'x' s | v\nv -> 'string literal'",
        );
    }
}
