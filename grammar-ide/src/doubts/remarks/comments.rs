//! A comment that may hold part of the grammar: `S -> 0 # 0`.

use grammar_syntax::Span;

use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::has_rule;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// A longer comment is prose.
const LONGEST: usize = 200;

static COMMENT_OR_TERMINAL: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let marker = marker(&snapshot.slice(doubt.span)).unwrap_or("#");
        format!(
            "this is read as a comment, but `{marker}` may be a terminal with more of the rule after it"
        )
    },
    settlements,
};

/// `(* first )` and, some rules later, `(* second *)`.
static RUNAWAY_COMMENT: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this comment runs on over rules to the end of another comment; it may have lost its closer"
            .into()
    },
    settlements: |snapshot, doubt| {
        let closer = if snapshot.slice(doubt.span).starts_with('(') {
            " *)"
        } else {
            " */"
        };
        vec![Settlement::edit(
            "Close the comment on this line",
            Edit::insert(doubt.span.end, closer),
        )]
    },
};

/// The first line of a block comment that has words there, then a rule, and then another opener.
fn runaway(snapshot: &Snapshot, comment: Span) -> Option<Span> {
    let first = Span {
        end: snapshot.line_end(comment.start),
        ..comment
    };
    let text = snapshot.slice(Some(comment).filter(|it| it.end > first.end)?);
    let (opener, rest) = text
        .split_at_checked(2)
        .filter(|it| matches!(it.0, "(*" | "/*"))?;
    let (lost, other) = rest.rsplit_once(opener)?;
    let arrow = snapshot.style().shown_arrow();
    let has_rule = lost
        .lines()
        .skip(1)
        .any(|line| line.split_whitespace().nth(1) == Some(arrow));
    let is_nested =
        other[..other.len().saturating_sub(1)].contains(if opener == "(*" { "*)" } else { "*/" });
    (has_rule && !is_nested && snapshot.slice(first).contains(char::is_alphabetic)).then_some(first)
}

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let tree = &snapshot.tree;
    if tree.dialect().standard.is_some() {
        return;
    }
    if !tree.has_nltk_rules() {
        let runaways = tree
            .comments()
            .iter()
            .filter_map(|&it| runaway(snapshot, it));
        doubts.extend(runaways.map(|it| RUNAWAY_COMMENT.at(it)));
    }
    let mut rules = tree.rules().iter().peekable();
    let mut above = None;
    for &comment in tree.comments().iter().filter(|it| it.len() <= LONGEST) {
        while let Some(rule) = rules.next_if(|rule| rule.span.start < comment.start) {
            above = Some(rule);
        }
        let alternatives = above
            .filter(|rule| !rule.broken)
            .map_or(&[][..], |rule| tree.alternatives(rule));
        let earlier = alternatives.partition_point(|it| it.span.start <= comment.start);
        let Some(before) = alternatives[..earlier].last().map(|it| it.span) else {
            continue;
        };
        // Where terminals are quoted, a bare mark after a symbol is never one.
        if (tree.dialect().has_strict_ebnf()
            && !before.is_empty()
            && !cuts_quotes_off(snapshot, comment))
            || before.end <= snapshot.line_start(comment.start)
        {
            continue;
        }
        let text = snapshot.slice(comment);
        if let Some(marker) = marker(&text)
            && !tree.dialect().is_action(&text)
            && (reads_as_symbols(snapshot, &text[marker.len()..], before.is_empty())
                || (before.is_empty() && !tree.has_nltk_rules() && may_be_body(&text))
                || (marker == "#" && is_action_symbol(snapshot, &text[1..]))
                || cuts_quotes_off(snapshot, comment)
                || (is_informal(snapshot)
                    && continues_body(snapshot, &text[marker.len()..], before)))
        {
            doubts.push(COMMENT_OR_TERMINAL.at(comment));
        }
    }
}

/// `#define ID` or `#[^\n]*`: the mark touches what follows it.
pub(in crate::doubts) fn may_be_body(comment: &str) -> bool {
    let rest = comment.strip_prefix('#').unwrap_or_default();
    rest.starts_with(|c: char| c != '#' && !c.is_whitespace())
        && (comment.contains('|') || !super::prose::says_empty(comment))
}

/// `'"' #any '"'`: one word touches the mark, and the last is a terminal of the file in its quotes.
fn cuts_quotes_off(snapshot: &Snapshot, comment: Span) -> bool {
    let text = snapshot.slice(comment);
    let words = Vec::from_iter(text.split_whitespace());
    let is_terminal = |word: &str| {
        word.starts_with(['"', '\''])
            && word
                .get(1..word.len() - 1)
                .is_some_and(|it| snapshot.symbol_named(it).is_some())
    };
    is_informal(snapshot)
        && may_be_body(&text)
        && matches!(words[..], [_, last] if is_terminal(last))
}

/// Nothing follows the marker, or a nonterminal in its brackets does.
fn continues_body(snapshot: &Snapshot, rest: &str, before: Span) -> bool {
    let rest = rest.trim_start_matches('#').trim();

    let has_quotes = snapshot.tree.dialect().has_strict_ebnf();
    (rest.is_empty() && (before.is_empty() || !has_quotes)) || starts_with_head(snapshot, rest)
}

pub(super) fn starts_with_head(snapshot: &Snapshot, text: &str) -> bool {
    let name = text.trim_start().split_inclusive('>').next();
    name.is_some_and(|it| it.starts_with('<') && has_rule(snapshot, it))
}

fn marker(comment: &str) -> Option<&'static str> {
    ["#", "//"].into_iter().find(|it| comment.starts_with(it))
}

/// The text after a `#` starts with a name, and not with one symbol that was commented out.
fn is_name(rest: &str) -> bool {
    rest.starts_with(char::is_alphabetic) && rest.chars().take(2).any(char::is_lowercase)
}

/// Several comments within rules start as `#push` does.
fn has_action_symbols(snapshot: &Snapshot) -> bool {
    let comments = snapshot.tree.comments().iter().filter(|it| {
        let before = Span {
            start: snapshot.line_start(it.start),
            end: it.start,
        };
        !snapshot.slice(before).trim().is_empty()
            && snapshot.slice(**it).strip_prefix('#').is_some_and(is_name)
    });
    comments.count() > 2
}

/// `#push_id ID ;`: a name that touches the mark, and then no prose.
fn is_action_symbol(snapshot: &Snapshot, rest: &str) -> bool {
    let mut later = rest.split_whitespace().skip(1).peekable();
    let is_symbol = |word: &str| {
        word.starts_with(['#', '<'])
            || word.ends_with('>')
            || !word.contains(char::is_lowercase)
            || snapshot.symbol_named(word).is_some()
    };
    is_name(rest)
        && !snapshot.tree.dialect().has_strict_ebnf()
        && later.peek().is_some()
        && later.all(is_symbol)
}

fn reads_as_symbols(snapshot: &Snapshot, rest: &str, opens_alternative: bool) -> bool {
    let first = rest.split('|').next().unwrap_or_default().trim();
    let is_known = |name: &str| snapshot.symbol_named(name).is_some();
    if opens_alternative && first.is_empty() && rest.contains('|') {
        return true;
    }
    !first.is_empty()
        && !snapshot.tree.dialect().has_strict_ebnf()
        && first.split_whitespace().all(|word| {
            let is_compact = snapshot.tree.dialect().glues_symbols();
            is_known(word)
                || is_compact && word.chars().all(|c| is_known(c.encode_utf8(&mut [0; 4])))
        })
}

/// The marker also starts a comment after a rule that is not in doubt, which a setting would make symbols.
fn ends_other_rules(snapshot: &Snapshot, marker: &str) -> bool {
    let doubted = |it: Span| snapshot.doubts().iter().any(|doubt| doubt.span == it);
    snapshot.tree.comments().iter().any(|&it| {
        let before = snapshot.line_before(it.start);
        !before.trim().is_empty() && snapshot.slice(it).starts_with(marker) && !doubted(it)
    })
}

fn settlements(snapshot: &Snapshot, doubt: &Doubt) -> Vec<Settlement> {
    let (start, text) = (doubt.span.start, snapshot.slice(doubt.span));
    let marker = marker(&text).unwrap_or("#");
    let terminal = if snapshot.tree.dialect().has_strict_ebnf() {
        let end = start + text.find([' ', '|', ')', '[']).unwrap_or(text.len()) as u32;
        Settlement::quote(snapshot, Span { start, end })
            .map(|it| it.only_if_sure(!cuts_quotes_off(snapshot, doubt.span)))
    } else {
        let title = format!("Read `{marker}` as a terminal after an arrow");
        Some(
            Settlement::setting(snapshot, title, &format!("terminals={marker}"))
                .only_if_sure(!ends_other_rules(snapshot, marker)),
        )
    };
    let keep = Settlement::edit("Keep it a comment", Edit::insert(start, &marker[..1]));
    let actions = (text.strip_prefix('#').is_some_and(is_name) && has_action_symbols(snapshot))
        .then(|| {
            Settlement::setting(
                snapshot,
                "Read each `#name` as an action, with more of the rule after it",
                "actions=hash",
            )
        });
    actions.into_iter().chain(terminal).chain([keep]).collect()
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt, check_no_guess};

    #[test]
    fn a_comment_that_lost_its_closer() {
        check_likeliest(
            "s = 'a' t;\n(* to do )\nt = 'b' | s;\n(* end *)\nu = s;",
            "s = 'a' t;\n(* to do ) *)\nt = 'b' | s;\n(* end *)\nu = s;",
        );
        check_no_doubt("s = 'a' | s s;\n(* no more:\nt = 'b' | s;\n*)");
    }

    #[test]
    fn action_symbols() {
        let text = "sum -> term + #mark term #add\nterm -> id #push\nterm -> ( sum ) #drop\n";
        check_likeliest(text, &format!("# cfg: actions=hash\n{text}"));
    }

    #[test]
    fn other_comments_keep_their_marker() {
        check_no_guess("<s> ::= <t> x  # x x\n<t> ::= y  # the last one\n");
        check_likeliest(
            "<s> ::= x <s> | <c>\n<c> ::= //<s>\n",
            "# cfg: terminals=//\n<s> ::= x <s> | <c>\n<c> ::= //<s>\n",
        );
    }
}
