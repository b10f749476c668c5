//! A bare word that is a terminal only because it has no rule, and looks as if it should have one.

use grammar_analysis::Terminal;
use grammar_syntax::Notation;

use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::{
    bare_terminals, name_of, occurrences, replace_each, write_bracketed,
};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::spelling::nearest;
use crate::text_edit::Edit;

/// Names are compared in pairs, so not in a lexicon.
const MOST_SYMBOLS: usize = 1000;
/// Shorter words differ in one letter by chance.
const SHORTEST_MISSPELLED: usize = 6;
/// A lexer's names end so: `int_literal`, `add_op`.
const TOKEN_ENDINGS: &str = "literal lit const constant token tok op operator kw keyword sym symbol id identifier name num number value string char";

/// The `for-expr` of `atom : if-expr | for-expr`, where only `if-expr` has a rule.
static LIKE_A_HEAD: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        format!(
            "`{name}` has no rule, so it is read as a terminal, but it is spelled like this file's nonterminals"
        )
    },
    settlements: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let change = misspelled_head(snapshot, &name).map(|head| change_to(snapshot, doubt, head));
        let title = format!("Read `{name}` as a nonterminal");
        let declare = Settlement::setting(snapshot, title, &format!("nonterminals={name}"));
        [declare]
            .into_iter()
            .chain(change)
            .chain([Settlement::keep_terminal(snapshot, &name)])
            .collect()
    },
};

/// The `any_char` of `<text> ::= '"' { any_char } '"'`.
static LACKS_BRACKETS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        format!(
            "`{name}` is read as a terminal, but has neither quotes nor brackets, and is spelled like a nonterminal"
        )
    },
    settlements: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let is_used_so = snapshot.named().any(|it| snapshot.name(it) == name);
        let meant = nearest(&name, head_names(snapshot))
            .filter(|_| !is_used_so)
            .unwrap_or(&name);
        let meant = snapshot.style().nonterminal(meant);
        let uses = doubt
            .symbol
            .into_iter()
            .flat_map(|it| occurrences(snapshot, it));
        let edits = uses.map(|it| write_bracketed(snapshot, it, &meant));
        vec![
            Settlement::edits(format!("Change to `{meant}`"), edits.collect()),
            Settlement::keep_terminal(snapshot, &name),
        ]
    },
};

/// The `expr1` of `expr ::= expr1 + expr2`.
static NUMBERED_HEAD: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let head = numbered_head(snapshot, &name).unwrap_or_default();
        format!(
            "`{name}` has no rule, so it is read as a terminal, but may be `{head}` with an index"
        )
    },
    settlements: |snapshot, doubt| change_or_keep(snapshot, doubt, numbered_head),
};

/// The `expr_opt` of `stmt: return expr_opt ;`.
static OPTIONAL_HEAD: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let head = optional_head(snapshot, &name).unwrap_or_default();
        format!(
            "`{name}` has no rule, so it is read as a terminal, but may mean an optional `{head}`"
        )
    },
    settlements: |snapshot, doubt| {
        let (name, style) = (name_of(snapshot, doubt), snapshot.style());
        let head = optional_head(snapshot, &name).unwrap_or_default();
        let rule = style.rule(&name, &[head, snapshot.visible_epsilon()]);
        let end = snapshot
            .tree
            .rules()
            .last()
            .map_or(0, |it| snapshot.line_end(it.span.end));
        vec![
            Settlement::edit(
                format!("Add a rule for `{name}`"),
                Edit::insert(end, [style.newline, &rule].concat()),
            ),
            Settlement::keep_terminal(snapshot, &name),
        ]
    },
};

/// The `inst` of `Prog -> inst`, where nothing reaches the head `Inst`.
static HEAD_IN_ANOTHER_CASE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let head = head_in_another_case(snapshot, &name).unwrap_or_default();
        format!(
            "`{name}` is read as a terminal, but may be a slip for `{head}`, which the start symbol does not reach"
        )
    },
    settlements: |snapshot, doubt| change_or_keep(snapshot, doubt, head_in_another_case),
};

/// One `DENTIFIER` among many `IDENTIFIER`.
static LIKE_A_TOKEN: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let other = misspelled_token(snapshot, &name).unwrap_or_default();
        format!("`{name}` is read as a terminal of its own, but may be a slip for `{other}`")
    },
    settlements: |snapshot, doubt| change_or_keep(snapshot, doubt, misspelled_token),
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let (tree, grammar) = (&snapshot.tree, snapshot.grammar());
    if tree.has_nltk_rules()
        || grammar.terminal_count() + grammar.nonterminal_count() > MOST_SYMBOLS
    {
        return;
    }
    let words: Vec<_> = bare_terminals(snapshot, is_word).collect();
    let habits = Habits::of(snapshot, &words);
    for &word in &words {
        let (name, span) = (snapshot.name(word), snapshot.model.first_span(word));
        let is_spaced = tree.notation() == Notation::Spaced
            && !snapshot
                .model
                .name(word)
                .is_some_and(|it| snapshot.model.roles.is_token(it));
        let is_informal_spaced = is_spaced && is_informal(snapshot);
        if is_informal_spaced && numbered_head(snapshot, &name).is_some() {
            doubts.push(NUMBERED_HEAD.about(word, span));
        } else if is_informal_spaced && optional_head(snapshot, &name).is_some() {
            doubts.push(OPTIONAL_HEAD.about(word, span));
        } else if is_informal_spaced && head_in_another_case(snapshot, &name).is_some() {
            doubts.push(HEAD_IN_ANOTHER_CASE.about(word, span));
        } else if is_spaced && (habits.suit(&name) || misspelled_head(snapshot, &name).is_some()) {
            doubts.push(LIKE_A_HEAD.about(word, span));
        } else if tree.dialect().brackets_names()
            && tree.dialect().has_strict_ebnf()
            && ending(&name).is_some()
            && !doubts.iter().any(|it| it.symbol == Some(word.into()))
        {
            doubts.push(LACKS_BRACKETS.about(word, span));
        } else if misspelled_token(snapshot, &name).is_some() {
            doubts.push(LIKE_A_TOKEN.about(word, span));
        }
    }
}

/// How a file tells its nonterminals from its terminals, where both are bare words.
struct Habits {
    /// The last part of each compound head, such as the `list` of `arg_list`.
    endings: Vec<String>,
    /// Few terminals are compounds in lower case.
    terminals_are_simple: bool,
    /// Nearly all words without a rule are in capitals, and no head is.
    terminals_are_capitals: bool,
}

impl Habits {
    fn of(snapshot: &Snapshot, words: &[Terminal]) -> Self {
        let count = |is_so: fn(&str) -> bool| {
            words
                .iter()
                .filter(|&&it| is_so(&snapshot.name(it)))
                .count()
        };
        let (compounds, capitals) = (count(|it| ending(it).is_some()), count(in_capitals));
        let endings: Vec<_> = head_names(snapshot).filter_map(ending).collect();
        Self {
            terminals_are_simple: 3 * compounds <= endings.len() + 1,
            terminals_are_capitals: capitals >= 5
                && 100 * capitals >= 85 * words.len()
                && head_names(snapshot).all(|it| it.starts_with(char::is_lowercase)),
            endings,
        }
    }

    fn suit(&self, name: &str) -> bool {
        let is_token = |part: &str| TOKEN_ENDINGS.split(' ').any(|it| it == part);
        match ending(name) {
            Some(ending) if is_token(&ending) => false,
            Some(ending) => {
                self.terminals_are_capitals
                    || (self.terminals_are_simple && self.endings.len() > 1)
                    || self.endings.iter().filter(|&it| *it == ending).count() > 1
            }
            None => {
                self.terminals_are_capitals
                    && name.starts_with(char::is_lowercase)
                    && name.len() > 3
                    && !is_token(name)
                    && !grammar_syntax::is_keyword(name)
            }
        }
    }
}

fn is_word(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "_-".contains(c))
}

fn in_capitals(name: &str) -> bool {
    !name.contains(char::is_lowercase)
}

/// The `list` of `arg_list`, `arg-list` or `argList`.
fn ending(name: &str) -> Option<String> {
    let at = name.rfind(|c: char| c.is_uppercase() || "_-".contains(c))?;
    let last = name[at..].trim_start_matches(['_', '-']);
    (name.starts_with(char::is_lowercase) && last.contains(char::is_lowercase))
        .then(|| last.to_lowercase())
}

fn head_names(snapshot: &Snapshot) -> impl Iterator<Item = &str> {
    let names = snapshot.heads().filter_map(|it| snapshot.model.name(it));
    names.map(|it| snapshot.tree.names().text(it))
}

/// Where some head has a number, that is part of the name.
fn numbered_head<'a>(snapshot: &'a Snapshot, name: &str) -> Option<&'a str> {
    let stem = name
        .strip_suffix(['0', '1', '2', '3', '₀', '₁', '₂', '₃'])?
        .trim_end_matches('_');
    let has_numbers = || head_names(snapshot).any(|it| it.ends_with(char::is_numeric));
    head_names(snapshot)
        .find(|&it| it == stem)
        .filter(|_| !has_numbers())
}

fn optional_head<'a>(snapshot: &'a Snapshot, name: &str) -> Option<&'a str> {
    let stem = name.strip_suffix("opt")?.trim_end_matches(['_', '-']);
    head_names(snapshot).find(|&it| it == stem)
}

fn misspelled_head<'a>(snapshot: &'a Snapshot, name: &str) -> Option<&'a str> {
    let is_alike = |head: &&str| {
        head.len() >= SHORTEST_MISSPELLED
            && head.starts_with(char::is_lowercase) == name.starts_with(char::is_lowercase)
            && in_capitals(head) == in_capitals(name)
    };
    let head = nearest(name, head_names(snapshot).filter(is_alike))?;
    // `numbers -> number` and `Import -> import` mean the terminal.
    let own = snapshot.symbol_named(head)?.nonterminal()?;
    let terminal = snapshot.symbol_named(name)?;
    let is_its_word = snapshot
        .grammar()
        .alternatives(own)
        .any(|it| it.body.first() == Some(&terminal));
    (strsim::osa_distance(head, name) == 1 && !is_its_word).then_some(head)
}

/// A token that is used more often, and has one letter more, or two letters the other way round.
fn misspelled_token<'a>(snapshot: &'a Snapshot, name: &str) -> Option<&'a str> {
    let letters = |text: &str| {
        let mut letters: Vec<_> = text.chars().collect();
        letters.sort_unstable();
        letters
    };
    let is_slip = |token: &&str| {
        let is_longer = token.len() == name.len() + 1 && !token.starts_with(name);
        (is_longer || (token.len() == name.len() && letters(token) == letters(name)))
            && strsim::osa_distance(token, name) == 1
    };
    if name.len() <= SHORTEST_MISSPELLED || !in_capitals(name) {
        return None;
    }
    let uses = |name| {
        snapshot
            .symbol_named(name)
            .map_or(0, |it| occurrences(snapshot, it).count())
    };
    let names = snapshot
        .grammar()
        .terminals()
        .filter_map(|it| snapshot.model.name(it));
    let mut tokens = names
        .map(|it| snapshot.tree.names().text(it))
        .filter(is_slip);
    tokens
        .find(|token| uses(token) > 1)
        .filter(|_| uses(name) == 1)
}

/// An unreachable head that differs only in case, unless its own rules have the word, as `Id -> id` has.
fn head_in_another_case<'a>(snapshot: &'a Snapshot, name: &str) -> Option<&'a str> {
    let (grammar, word) = (snapshot.grammar(), snapshot.symbol_named(name)?);
    // A token in capitals may well be named as a head is.
    let is_slip = name.len() > 2 && !in_capitals(name);
    let mut heads = snapshot
        .heads()
        .filter(|&it| !snapshot.facts().reachable.contains(it));
    let head = heads.find(|&it| is_slip && snapshot.name(it).eq_ignore_ascii_case(name))?;
    let is_its_word = grammar.alternatives(head).any(|it| it.body.contains(&word));
    snapshot.written_name(head).filter(|_| !is_its_word)
}

/// `meant` gives the name that the word in doubt may stand for.
fn change_or_keep(
    snapshot: &Snapshot,
    doubt: &Doubt,
    meant: for<'a> fn(&'a Snapshot, &str) -> Option<&'a str>,
) -> Vec<Settlement> {
    let name = name_of(snapshot, doubt);
    let change = meant(snapshot, &name).map(|it| change_to(snapshot, doubt, it));
    change
        .into_iter()
        .chain([Settlement::keep_terminal(snapshot, &name)])
        .collect()
}

fn change_to(snapshot: &Snapshot, doubt: &Doubt, name: &str) -> Settlement {
    Settlement::edits(
        format!("Change to `{name}`"),
        replace_each(snapshot, doubt, name),
    )
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_no_doubt};

    #[test]
    fn a_head_in_another_case() {
        check_doubt(
            "Prog -> begin $0step end\nStep -> up | down\n",
            "Change to",
            "Prog -> 'begin' Step 'end'",
        );
        check_no_doubt("Prog -> begin name end\nName -> name\n");
        check_no_doubt("prog -> begin STEP end\nstep -> up | down\n");
    }

    #[test]
    fn a_word_in_the_style_of_the_heads() {
        let rules = "atom : if-expr | while-expr | $0for-expr\nif-expr : if atom\nwhile-expr : while atom\n";
        check_doubt(
            rules,
            "Keep `for-expr`",
            "atom -> if-expr | while-expr | 'for-expr'",
        );
        check_doubt(
            rules,
            "Read `for-expr`",
            "atom -> if-expr | while-expr | for-expr",
        );
        check_doubt(
            "top -> $0statment ;  top | x\nstatement -> y top",
            "Change to",
            "top -> statement ';' top | 'x'",
        );
        check_no_doubt("a-list -> b-list int-literal | well\nb-list -> x a-list");
        check_no_doubt("numbers -> number numbers | x");
    }

    #[test]
    fn a_compound_without_its_brackets() {
        check_doubt(
            "<s> ::= 'a' $0any_chr 'b' | 'c'\n<any_char> ::= 'd' <s>",
            "Change to",
            "s -> 'a' any_char 'b' | 'c'",
        );
    }

    #[test]
    fn a_token_with_a_letter_missing() {
        check_doubt(
            "top: IDENTIFIER top IDENTIFIER | $0DENTIFIER top top",
            "Change to",
            "top -> 'IDENTIFIER' top 'IDENTIFIER' | 'IDENTIFIER' top top",
        );
        check_no_doubt(
            "top: L_BRACKET top R_BRACKET | L_BRACKET top | GREATER | GREATERS GREATERS",
        );
    }

    #[test]
    fn a_head_with_an_index_or_with_opt() {
        check_doubt(
            "expr -> x | $0expr1 + expr | - expr\n",
            "Change to",
            "expr -> 'x' | expr '+' expr | '-' expr",
        );
        check_doubt(
            "stmt -> return $0expr_opt end\nexpr -> x | - expr\n",
            "Add a rule",
            "stmt -> 'return' expr_opt 'end'",
        );
        check_no_doubt("int -> int1 | int8\nint8 -> x y\n");
    }

    #[test]
    fn a_name_that_is_used_in_brackets_is_no_slip() {
        check_doubt(
            "<s> ::= \"a\" <int-literal> | \"b\" $0int-literal | <list-literal>\n<list-literal> ::= \"c\"\n",
            "Change to `<int-literal>`",
            "s -> 'a' int-literal | 'b' int-literal | list-literal",
        );
    }
}
