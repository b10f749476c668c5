//! In BNF, a word with neither brackets nor quotes, where the file's habits call for one of them.

use grammar_analysis::{Symbol, Terminal};
use grammar_syntax::{Span, is_keyword};

use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::{
    bare_terminals, has_rule, is_word_of_its_head, name_of, names_a_construct, occurrences,
    write_bracketed,
};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement, add_if_new};

/// The `item` of `<s> ::= "x" item`, where `<item>` has a rule.
static HEAD_WITHOUT_BRACKETS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let name = name.trim_matches(['<', '>']);
        format!(
            "`{}` is read as a terminal, but may mean `<{name}>`, which has a rule",
            name_of(snapshot, doubt)
        )
    },
    settlements: |snapshot, doubt| bracket_or_keep(snapshot, doubt),
};

/// The `arguments` of `<call> ::= <name> "(" arguments ")"`.
static AMONG_QUOTED: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        format!(
            "`{name}` is read as a terminal, though this file quotes nearly all its other words"
        )
    },
    settlements: |snapshot, doubt| bracket_or_keep(snapshot, doubt),
};

fn bracket_or_keep(snapshot: &Snapshot, doubt: &Doubt) -> Vec<Settlement> {
    let name = name_of(snapshot, doubt);
    let meant = format!("<{}>", name.trim_matches(['<', '>']));
    let edits =
        bare_uses(snapshot, doubt.symbol).map(|span| write_bracketed(snapshot, span, &meant));
    let write = Settlement::edits(format!("Write `{meant}`"), edits.collect());
    vec![
        write.only_if_sure(!doubt.is_slight),
        Settlement::keep_terminal(snapshot, &name),
    ]
}

fn bare_uses(snapshot: &Snapshot, symbol: Option<Symbol>) -> impl Iterator<Item = Span> {
    symbol.into_iter().flat_map(|symbol| {
        let length = snapshot.name(symbol).len();
        occurrences(snapshot, symbol).filter(move |it| it.len() == length)
    })
}

/// `<item`, which the lexer has cut in two.
fn has_half_a_pair(snapshot: &Snapshot, word: Span) -> bool {
    let byte = |at: u32| snapshot.text.get_byte(at as usize);
    byte(word.start - 1) == Some(b'<') && byte(word.end) != Some(b'>')
}

/// It comes before the families that would only say that the word is odd.
pub(in crate::doubts) fn find_lost_brackets(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !snapshot.tree.dialect().brackets_names() {
        return;
    }
    for word in bare_terminals(snapshot, |it| {
        has_rule(snapshot, it.trim_matches(['<', '>']))
    }) {
        let (written, span) = (snapshot.name(word), snapshot.model.first_span(word));
        let name = written.trim_matches(['<', '>']);
        let is_unreached = (snapshot.tree.names().find(name))
            .and_then(|it| snapshot.model.nonterminal_of(it))
            .is_some_and(|it| !snapshot.facts().reachable.contains(it));
        // Half a pair of brackets is no slip where the other half stands alone.
        let is_sure = match name == written {
            true => {
                names_a_construct(name)
                    || bare_uses(snapshot, Some(word.into()))
                        .any(|it| has_half_a_pair(snapshot, it))
            }
            false => bare_terminals(snapshot, |it| it == "<").next().is_none(),
        };
        // `<identifier> ::= identifier` names a lexer's token.
        let is_whole_body = || {
            snapshot
                .grammar()
                .productions()
                .any(|it| it.body == [word.into()] && snapshot.name(it.head) == name)
        };
        if is_word_of_its_head(snapshot, word, name) && (!is_sure || is_whole_body()) {
            continue;
        }
        // `term <term>` has a keyword before the nonterminal.
        let precedes_it = |it: Span| {
            snapshot
                .line_after(it.end)
                .trim_start()
                .starts_with(&format!("<{name}>"))
        };
        if bare_uses(snapshot, Some(word.into())).all(precedes_it) {
            continue;
        }
        let is_likely = is_sure
            || (!is_keyword(name) && (is_unreached || snapshot.tree.dialect().has_strict_ebnf()));
        if is_likely || is_unreached {
            doubts.push(
                HEAD_WITHOUT_BRACKETS
                    .about(word, span)
                    .slight_if(!is_likely),
            );
        }
    }
}

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let dialect = snapshot.tree.dialect();
    if !is_informal(snapshot) || !dialect.brackets_names() || !dialect.has_strict_ebnf() {
        return;
    }
    // Capitals are a lexer's tokens.
    let is_word = |name: &str| {
        name.len() > 1 && name.starts_with(char::is_alphabetic) && name.contains(char::is_lowercase)
    };
    let bare: Vec<Terminal> =
        bare_terminals(snapshot, |it| is_word(it) && !is_keyword(it)).collect();
    let words = snapshot
        .grammar()
        .terminals()
        .filter(|&it| is_word(&snapshot.name(it)));
    if 4 * bare.len() <= words.count() {
        for word in bare {
            add_if_new(
                doubts,
                AMONG_QUOTED
                    .about(word, snapshot.model.first_span(word))
                    .slight_if(true),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt};

    #[test]
    fn a_name_that_lost_its_brackets() {
        let file = |name| format!("<stmt> ::= while <expr> do {name} | skip\n<expr> ::= x | y\n");
        check_likeliest(&file("stmt"), &file("<stmt>"));
        check_likeliest(&file("expr>"), &file("<expr>"));
        check_no_doubt("<stmt> ::= expr <expr>\n<expr> ::= x\n");
        check_no_doubt("<stmt> ::= go <identifier>\n<identifier> ::= identifier\n");
        check_no_doubt("<stmt> ::= <if> | skip\n<if> ::= if x then <stmt>\n");
    }

    #[test]
    fn a_bare_word_among_quoted_ones() {
        let file = |name| {
            format!("<stmt> ::= \"if\" {name} \"then\" <stmt> \"else\" <stmt> | \"skip\" | NAME\n")
        };
        check_likeliest(&file("test"), &file("<test>"));
    }

    #[test]
    fn half_a_pair_of_brackets() {
        check_likeliest(
            "<type> ::= int | <flag\n<flag> ::= on | off <type> <flag>\n",
            "<type> ::= int | <flag>\n<flag> ::= on | off <type> <flag>\n",
        );
    }
}
