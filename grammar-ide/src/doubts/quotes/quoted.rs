//! Text in quotes that may not be meant letter for letter.

use grammar_analysis::Terminal;

use super::quote_marks::LARGEST_EXERCISE;
use crate::document::Snapshot;
use crate::doubts::ebnf::ranges::is_range;
use crate::doubts::remarks::prose::says_empty;
use crate::doubts::remarks::prose::{as_prose, describes_characters};
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::{excerpt, is_declared_terminal, name_of, replace_each};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, POSSIBLE_EPSILON, Settlement};
use regex_lite::Regex;
use std::sync::LazyLock;

/// `name = "[a-z]+"`
static REGEX: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!("{text} is read letter for letter, but looks like a regular expression")
    },
    settlements: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let enclosed = name.strip_prefix('/').and_then(|it| it.strip_suffix('/'));
        let pattern = enclosed
            .unwrap_or(&name)
            .trim_start_matches('^')
            .trim_end_matches('$');
        let regex = format!("/{}/", pattern.replace("\\/", "/").replace('/', "\\/"));
        let edits = replace_each(snapshot, doubt, &regex);
        vec![
            // A doubled backslash may be the pattern's, or only the string's way to write one.
            Settlement::edits("Write it between slashes", edits)
                .only_if_sure(!name.contains("\\\\"))
                .pinning_notation(),
        ]
    },
};

/// `rest ::= "," item rest | "epsilon"`
static EPSILON: Kind = Kind {
    code: POSSIBLE_EPSILON,
    message: |snapshot, doubt| {
        let text = snapshot.slice(doubt.span);
        format!("{text} is read as a terminal, but it only ever stands alone, so it may mean ε")
    },
    settlements: |snapshot, doubt| {
        vec![
            as_epsilon(snapshot, doubt),
            Settlement::keep_terminal(snapshot, &name_of(snapshot, doubt)),
        ]
    },
};

/// `'i8|i16|i32'`
static CHOICE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!("{text} is read as one terminal, but looks like a choice")
    },
    settlements: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let words: Vec<_> = name
            .split(if lists_operators(&name) { ' ' } else { '|' })
            .map(str::trim)
            .filter_map(|it| {
                if it.starts_with("..") {
                    Some("...".into())
                } else {
                    snapshot.style().quoted(it)
                }
            })
            .collect();
        let edits = replace_each(snapshot, doubt, &format!("({})", words.join(" | ")));
        vec![Settlement::edits(
            "Write each word as an alternative",
            edits,
        )]
    },
};

/// `"a-z"`
static RANGE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        format!("`{name}` is read letter for letter, but looks like a range")
    },
    settlements: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let class = as_class(&name).unwrap_or_default();
        // Without quotes, `[A-z]` was read as an option, whose brackets become those of the class.
        let byte = |at: u32| snapshot.text.get_byte(at as usize);
        let mut edits = replace_each(snapshot, doubt, &class);
        for edit in edits.iter_mut().filter(|it| it.span.len() == name.len()) {
            if byte(edit.span.start - 1) == Some(b'[') && byte(edit.span.end) == Some(b']') {
                edit.text = class[1..class.len() - 1].into();
            }
        }
        vec![
            Settlement::edits(format!("Write `{class}`"), edits).pinning_notation(),
            Settlement::keep_terminal(snapshot, &name),
        ]
    },
};

/// `"any character but a quote"`
static PROSE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!("{text} is read letter for letter, but looks like prose")
    },
    settlements: |snapshot, doubt| {
        Vec::from_iter(as_prose(snapshot, doubt.span, &name_of(snapshot, doubt)))
    },
};

/// `rest ::= item rest | " "`
static SPACE: Kind = Kind {
    code: POSSIBLE_EPSILON,
    message: |snapshot, doubt| {
        let text = snapshot.slice(doubt.span);
        format!("{text} is read as a space, but it only ever stands alone, so it may mean ε")
    },
    settlements: |snapshot, doubt| vec![as_epsilon(snapshot, doubt)],
};

/// `"' '"`
static QUOTED_TWICE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!("{text} is read with its inner quotes, but they may only quote it a second time")
    },
    settlements: |snapshot, doubt| {
        let edits = replace_each(snapshot, doubt, &name_of(snapshot, doubt));
        vec![
            Settlement::edits("Delete the outer quotes", edits),
            Settlement::keep(snapshot, "Keep the inner quotes", doubt.span),
        ]
    },
};

fn as_epsilon(snapshot: &Snapshot, doubt: &Doubt) -> Settlement {
    Settlement::edits(
        "Write each as ε",
        replace_each(snapshot, doubt, snapshot.visible_epsilon()),
    )
}

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    let is_strict = tree.dialect().has_strict_ebnf();

    let is_lexicon =
        tree.has_nltk_rules() && snapshot.grammar().terminal_count() > LARGEST_EXERCISE;
    if is_lexicon || tree.dialect().standard.is_some() || tree.dialect().is_latex() {
        return;
    }
    for terminal in snapshot
        .grammar()
        .terminals()
        .filter(|&it| !model.is_class(it))
    {
        let (name, span) = (snapshot.name(terminal), model.first_span(terminal));
        let kind = match () {
            () if span.len() < name.len() + 2
                && !(is_informal(snapshot) && as_class(&name).is_some()) =>
            {
                continue;
            }
            () if span.len() < name.len() + 2 && doubts.iter().any(|it| it.span.touches(span)) => {
                continue;
            }
            () if doubts.iter().any(|it| it.symbol == Some(terminal.into())) => continue,
            () if is_strict
                && (is_like_choice(&name) || (is_informal(snapshot) && lists_operators(&name))) =>
            {
                &CHOICE
            }
            () if tree.has_nltk_rules() => continue,
            () if is_like_regex(&name) => &REGEX,
            () if is_strict && is_like_epsilon(snapshot, terminal, &name) => &EPSILON,
            () if !is_informal(snapshot) => continue,
            () if as_class(&name).is_some() => &RANGE,
            () if name == "' '" || name == "\" \"" => &QUOTED_TWICE,
            () if is_strict && describes_characters(name.trim()) && has_quoted_words(snapshot) => {
                &PROSE
            }
            () if name == " "
                && (ends_recursion(snapshot, terminal) || is_named_empty(snapshot, terminal)) =>
            {
                &SPACE
            }
            () => continue,
        };
        if !is_declared_terminal(snapshot, &name) {
            doubts.push(kind.about(terminal, span).slight_if(tree.has_nltk_rules()));
        }
    }
}

/// Where only prose has quotes, they just keep its words together.
fn has_quoted_words(snapshot: &Snapshot) -> bool {
    snapshot.grammar().terminals().any(|it| {
        let name = snapshot.name(it);
        snapshot.model.first_span(it).len() > name.len() && !describes_characters(&name)
    })
}

/// For text that is nothing but ranges, perhaps with a few marks: `a-z`, `(0..9)` or `a-zA-Z_`.
fn as_class(name: &str) -> Option<String> {
    static RANGE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^(\\x\w\w|\w) ?(?:-|\.\.\.?|…) ?(\\x\w\w|\w),? ?").expect("it is a constant")
    });
    // Each keystroke asks this of every terminal, and the pattern is slow.
    name.get(1..)?.find(['-', '.', '…'])?;
    let enclosed = name.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
    let (mut class, mut rest) = (String::new(), enclosed.unwrap_or(name));
    while let Some(found) = RANGE.captures(rest) {
        let (whole, [low, high]) = found.extract();
        class += &match (low, high) {
            ("0", "F" | "f") => format!("0-9{}-{high}", if high == "F" { 'A' } else { 'a' }),
            ("a", "Z") | ("A", "z") => "a-zA-Z".into(),
            // A score of chess.
            ("0", "1") if whole == "0-1" => return None,
            ("0" | "1" | "a" | "A", _) if is_range(low, high) => format!("{low}-{high}"),
            _ if low.len() > 1 && high.len() > 1 => format!("#{}-#{}", &low[1..], &high[1..]),
            _ => return None,
        };
        rest = &rest[whole.len()..];
    }
    (!class.is_empty() && matches!(rest, "" | "_")).then(|| format!("[{class}{rest}]"))
}

/// A head such as `no_arguments` has only this terminal.
fn is_named_empty(snapshot: &Snapshot, terminal: Terminal) -> bool {
    let mut sole = snapshot
        .grammar()
        .productions()
        .filter(|it| it.body == [terminal.into()]);
    sole.any(|it| {
        snapshot.grammar().alternatives(it.head).len() == 1
            && snapshot.written_name(it.head).is_some_and(says_empty)
    })
}

/// `+ - * /`
fn lists_operators(name: &str) -> bool {
    name.split(' ').count() > 2
        && name
            .split(' ')
            .all(|it| !it.is_empty() && it.chars().all(|c| "+-*/%<>=!&^".contains(c)))
}

fn is_like_choice(name: &str) -> bool {
    let is_word = |part: &str| part.contains(char::is_alphanumeric) || part.contains("..");
    name.matches('|').count() > 1 && name.split('|').all(is_word) && !name.contains(['[', '(', '<'])
}

fn is_like_regex(name: &str) -> bool {
    let sets = ["a-z", "A-Z", "0-9", "1-9", "a-f", "[^"];
    (name.contains('[') && name.contains(']') && sets.iter().any(|it| name.contains(it)))
        || ["\\d+", "\\w+", "\\s+", "\\d*", "\\w*", "\\s*"]
            .iter()
            .any(|it| name.contains(it))
}

fn is_like_epsilon(snapshot: &Snapshot, terminal: Terminal, name: &str) -> bool {
    let words = ["empty", "epsilon", "eps", "ε", "ϵ", "λ", "\\L"];
    // Among many single words it is one more keyword.
    let grammar = snapshot.grammar();
    let mut uses = grammar
        .productions()
        .filter(|it| it.body == [terminal.into()]);
    let is_in_list = |head| {
        grammar
            .alternatives(head)
            .filter(|it| matches!(*it.body, [only] if only.terminal().is_some()))
            .count()
            > 3
    };
    words.iter().any(|it| it.eq_ignore_ascii_case(name))
        && !uses.all(|it| is_in_list(it.head))
        && could_be_epsilon(snapshot, terminal)
}

/// It stands where ε would, and so in no list of characters.
fn ends_recursion(snapshot: &Snapshot, terminal: Terminal) -> bool {
    let grammar = snapshot.grammar();
    let mut bases = grammar
        .productions()
        .filter(|it| it.body == [terminal.into()]);
    could_be_epsilon(snapshot, terminal)
        && bases.any(|base| {
            let others = || {
                grammar
                    .alternatives(base.head)
                    .filter(|it| it.body != base.body)
            };
            others().all(|it| it.body.len() > 1)
                && others().any(|it| it.body.contains(&base.head.into()))
        })
}

/// It only stands alone, and the file has no other way to write ε.
fn could_be_epsilon(snapshot: &Snapshot, terminal: Terminal) -> bool {
    let grammar = snapshot.grammar();
    let mut written = grammar
        .productions()
        .filter(|it| !snapshot.model.is_helper(it.head));
    !written.any(|it| it.body.is_empty())
        && grammar
            .productions()
            .all(|it| it.body.len() == 1 || !it.body.contains(&terminal.into()))
}

#[cfg(test)]
mod tests {
    use crate::document::Snapshot;
    use crate::fixture::{after, check_doubt, check_likeliest, check_no_doubt};

    #[test]
    fn several_ranges_with_or_without_quotes() {
        let file = |set| format!("<name> ::= {set} <name> | \"_\" | \"$\"\n");
        for written in ["\"a-zA-Z\"", "\"a..z, A..Z\"", "[A-z]", "a-zA-Z"] {
            crate::fixture::check_likeliest(&file(written), &file("[a-zA-Z]"));
        }
    }

    #[test]
    fn a_regular_expression() {
        for written in ["\"[a-z]+\"", "\"/[a-z]+/\"", "'^[a-z]+$'"] {
            let settled = after(
                "Write it",
                &format!("top ::= name \",\" top | name\nname ::= $0{written}\n"),
            );
            assert!(settled.ends_with("name ::= /[a-z]+/\n"), "{settled}");
            assert!(Snapshot::new(&settled, None).tree.first_class().is_some());
        }
        check_no_doubt("S -> '[a-z]' | '[0-9]+'");
        check_no_doubt("top ::= \"[]\" | \"e-mail\"");
    }

    #[test]
    fn quotes_round_a_symbol() {
        check_doubt(
            "<c> ::= $0\"<s>\" | 1 <c>\n<s> ::= a",
            "Write the quotes",
            "c -> '\"' s '\"' | '1' c",
        );
        check_no_doubt("<p> ::= \"<b>\" <b> \"</b>\" \" and \" <p> | \"and\"\n<b> ::= \"x\"");
    }

    #[test]
    fn a_choice_in_one_pair_of_quotes() {
        check_doubt(
            "type ::= $0'i8|i16|i32'",
            "Write each word",
            "type -> type_choice\ntype_choice -> 'i8' | 'i16' | 'i32'",
        );
    }

    #[test]
    fn a_word_for_epsilon() {
        check_doubt(
            "rest ::= 'a' rest | $0'empty'",
            "Write each",
            "rest -> 'a' rest |",
        );
        check_no_doubt("rest ::= 'is' 'empty' | 'empty'");
        check_no_doubt("Adj -> 'empty' | 'full'");
    }

    #[test]
    fn ranges_prose_and_a_space() {
        let file = |last| format!("top ::= \"x\" top | {last}\n");
        check_likeliest(&file("\"a-z\""), &file("[a-z]"));
        check_likeliest(
            &file("\"any printable character\""),
            &file("? any printable character ?"),
        );
        check_likeliest(&file("\" \""), &file("ε"));
        check_no_doubt(&file("\"all characters of the play bow\""));
        check_no_doubt("gap ::= \" \" gap | \" \"\n");
    }

    #[test]
    fn operators_in_one_pair_of_quotes() {
        check_likeliest(
            "e ::= 'x' | e '+ - *' e\n",
            "e ::= 'x' | e ('+' | '-' | '*') e\n",
        );
    }
}
