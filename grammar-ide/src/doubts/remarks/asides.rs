//! Text that is read as part of the grammar, and may only stand beside it: remarks, counts, or a second version.

use grammar_syntax::{Alternative, Rule, Span};
use rustc_hash::FxHashSet;

use crate::document::Snapshot;
use crate::doubts::shape::groups;
use crate::doubts::signs::is_informal;
use crate::doubts::supersede;
use crate::doubts::terminals::has_rule;
use crate::doubts::terminals::occurrences;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// So many lines make a column, or another list of rules.
const FEWEST: usize = 3;
/// A gap before a column, in spaces; a tab counts for half of that.
const GAP: usize = 6;

/// `sum -> sum + term        adds the two`
static REMARKS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| "the words in this column are read as symbols, but may be remarks".into(),
    settlements: |snapshot, _| {
        let marker = format!("{0}{0} ", snapshot.tree.dialect().comment_marker());
        let gaps = gaps_before_words(snapshot);
        let comments = gaps.iter().map(|it| Edit::insert(it.end, &marker));
        let joined = gaps.iter().map(|&it| Edit::replace(it, " "));
        vec![
            Settlement::edits("Make each remark a comment", comments.collect()),
            Settlement::edits("Keep them symbols, and close the gaps", joined.collect())
                .confirming(),
        ]
    },
};

/// `| declaration   (local ones)`
static REMARK: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "the words in these parentheses are read as symbols, but none has a rule, so they may be a remark".into()
    },
    settlements: |snapshot, doubt| {
        vec![
            Settlement::edit(
                "Make it a comment",
                Edit::insert(
                    doubt.span.start,
                    format!(" {} ", snapshot.tree.dialect().comment_marker()),
                ),
            )
            .only_if_sure(!doubt.is_slight),
            Settlement::keep(snapshot, "Keep them symbols", doubt.span),
        ]
    },
};

/// Parentheses that end a line and hold several words, none of which has a rule or stands outside parentheses.
fn remark(snapshot: &Snapshot, group: Span) -> Option<Span> {
    let text = snapshot.slice(Span {
        end: snapshot.line_end(group.end),
        ..group
    });
    let words = Vec::from_iter(
        text.trim_end()
            .strip_prefix('(')?
            .strip_suffix(')')?
            .split(' '),
    );
    let is_new = |word: &&str| {
        word.len() > 1
            && word.chars().all(char::is_alphabetic)
            && word.contains(char::is_lowercase)
            && !has_rule(snapshot, word)
            && snapshot.symbol_named(word).is_some_and(|it| {
                occurrences(snapshot, it).all(|it| is_in_parentheses(snapshot, it))
            })
    };
    let starts_alternative = snapshot
        .alternative_at(group.start)
        .is_some_and(|it| snapshot.tree.all_alternatives()[it].span.start == group.start);
    (words.len() > 1 && words.iter().all(is_new) && !starts_alternative).then_some(group)
}

fn is_in_parentheses(snapshot: &Snapshot, word: Span) -> bool {
    let rest = snapshot.line_after(word.end);
    rest.trim_end().ends_with(')') && !rest.contains('(')
}

/// `sum 3 sum + term`
static LENGTHS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this number is read as a terminal, but each body starts with the number of its other symbols".into()
    },
    settlements: |snapshot, _| {
        let lengths = snapshot
            .tree
            .all_alternatives()
            .iter()
            .filter_map(|it| leading_number(snapshot, it));
        let edits = lengths.map(|(span, _)| Edit::replace(span, ""));
        vec![Settlement::edits("Delete these numbers", edits.collect()).pinning_notation()]
    },
};

/// The first rule that comes back to a head.
static SECOND_VERSION: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this head has a rule further up, to which this one is read as adding; here may start another version of the grammar, or a table about it".into()
    },
    settlements: |snapshot, doubt| {
        let mut ways = vec![Settlement::keep(
            snapshot,
            "Keep both rules of each head",
            doubt.span,
        )];
        // A comment would take the other rules of its line with it.
        if snapshot
            .tree
            .rules()
            .array_windows()
            .all(|[rule, next]| snapshot.line_end(rule.span.end) < next.span.start)
        {
            ways.push(one_version(
                snapshot,
                "Keep only the first version of each head",
                false,
            ));
            ways.push(one_version(
                snapshot,
                "Keep only the last version of each head",
                true,
            ));
        }
        ways
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !is_informal(snapshot) {
        return;
    }
    let gaps = gaps_before_words(snapshot);
    if gaps.len() >= FEWEST && 3 * gaps.len() >= snapshot.tree.rules().len() {
        let start = gaps[0].end;
        doubts.push(REMARKS.at(Span {
            start,
            end: snapshot.line_end(start),
        }));
    } else if snapshot.tree.dialect().has_strict_ebnf() {
        let plain =
            groups(snapshot).filter(|(group, of)| !group.varies() && of.sequences.len() == 1);
        for span in plain.filter_map(|it| remark(snapshot, it.0.span)) {
            // Only a gap sets a remark surely apart.
            let has_gap = snapshot
                .text
                .bytes_at(span.start as usize)
                .reversed()
                .take(2)
                .all(|it| it.is_ascii_whitespace());
            supersede(doubts, REMARK.at(span).slight_if(!has_gap));
        }
    }
    doubts.extend(first_length(snapshot).map(|it| LENGTHS.at(it)));
    doubts.extend(second_version(snapshot));
}

/// On each line, the first gap between a symbol and words without a rule: a wide one, or one before parentheses.
fn gaps_before_words(snapshot: &Snapshot) -> Vec<Span> {
    let tree = &snapshot.tree;
    let is_before_word = |gap: &Span| {
        let width = |text: &str| {
            text.chars().try_fold(0, |width, c| match c {
                ' ' => Some(width + 1),
                '\t' => Some(width + GAP / 2),
                _ => None,
            })
        };
        let rest = || snapshot.line_after(gap.end);
        let is_new_word = |word: &str| {
            word.len() > 2
                && word.chars().skip(1).all(char::is_lowercase)
                && !has_rule(snapshot, word)
        };
        gap.len() > 1
            && width(&snapshot.slice(*gap)).is_some_and(|width| {
                let rest = rest();
                match rest
                    .trim_end()
                    .strip_prefix('(')
                    .and_then(|it| it.strip_suffix(')'))
                {
                    Some(remark) => !remark.starts_with(' ') && remark.split(' ').any(is_new_word),
                    None if rest.starts_with('{') => width >= GAP - 1 && rest.contains('='),
                    None => {
                        width >= GAP
                            && rest
                                .split(|c: char| !c.is_alphanumeric() && !"_-'".contains(c))
                                .next()
                                .is_some_and(is_new_word)
                    }
                }
            })
    };
    let pairs = tree
        .all_alternatives()
        .iter()
        .flat_map(|it| tree.nodes(it).array_windows());
    let gaps = pairs.map(|[left, right]| Span {
        start: left.span.end.min(right.span.start),
        end: right.span.start,
    });
    let mut gaps: Vec<_> = gaps.filter(is_before_word).collect();
    gaps.dedup_by_key(|it| snapshot.line_start(it.end));
    gaps
}

fn leading_number(snapshot: &Snapshot, alternative: &Alternative) -> Option<(Span, usize)> {
    let first = snapshot.tree.nodes(alternative).first()?.span;
    Some((first, snapshot.slice(first).parse().ok()?))
}

/// Every body starts with a number, and nearly always with that of the symbols after it.
fn first_length(snapshot: &Snapshot) -> Option<Span> {
    let alternatives = snapshot.tree.all_alternatives();
    let numbers = alternatives.iter().map(|it| leading_number(snapshot, it));
    let numbers: Vec<_> = numbers.collect::<Option<_>>()?;
    let right = numbers
        .iter()
        .zip(alternatives)
        .filter(|((_, number), it)| *number == it.node_indices().len() - 1);
    let is_binary = numbers.iter().all(|it| it.1 < 2);
    (numbers.len() > FEWEST && !is_binary && 10 * right.count() >= 8 * numbers.len())
        .then(|| numbers[0].0)
}

/// Whoever writes bars or EBNF has little reason to come back to a head.
fn second_version(snapshot: &Snapshot) -> Option<Doubt> {
    let (tree, mut seen) = (&snapshot.tree, FxHashSet::default());
    let with_choice = tree.rules().iter().filter(|it| {
        it.alternative_indices().len() > 1
            || !tree.alternatives(it).iter().all(|it| tree.is_plain(it))
    });
    if 4 * with_choice.count() < tree.rules().len() || snapshot.is_weighted() {
        return None;
    }
    let runs = tree.rules().chunk_by(|left, right| left.head == right.head);
    let runs: Vec<_> = runs
        .map(|it| (it[0].head_span, !seen.insert(it[0].head)))
        .collect();
    // A new version may have a new head too.
    let near = |at: usize| runs[at..].iter().take(FEWEST + 1).filter(|it| it.1).count();
    let sure = (0..runs.len()).find(|&at| runs[at].1 && near(at) >= FEWEST);
    // Where no head has two rules in a row, even one return is odd.
    let only = runs
        .iter()
        .position(|it| it.1)
        .filter(|_| runs.len() == tree.rules().len() && runs.len() > 2 * FEWEST);
    sure.or(only)
        .map(|at| SECOND_VERSION.at(runs[at].0).slight_if(sure.is_none()))
}

/// Makes comments of the other versions. Where the first rule is among them, a line names the start symbol.
fn one_version(snapshot: &Snapshot, title: &str, keeps_last: bool) -> Settlement {
    let (rules, style) = (snapshot.tree.rules(), snapshot.style());
    let mut versions = Vec::from_iter(rules.chunk_by(|left, right| left.head == right.head));
    if keeps_last {
        versions.reverse();
    }
    let mut seen = FxHashSet::default();
    versions.retain(|it| !seen.insert(it[0].head));
    versions.sort_by_key(|it| it[0].span.start);
    let line = |at: u32| snapshot.text.byte_to_line(at as usize);
    let starts = versions.iter().copied().flatten().flat_map(|rule: &Rule| {
        let later = (line(rule.span.start) + 1..=line(rule.span.end))
            .map(|it| snapshot.text.line_to_byte(it) as u32);
        [rule.span.start].into_iter().chain(later)
    });
    let mut edits = Vec::from_iter(starts.map(|it| Edit::comment_out(snapshot, it)));
    if versions
        .first()
        .is_some_and(|it| it[0].span == rules[0].span)
        && snapshot.start_setting().is_none()
    {
        let start = style.nonterminal(&snapshot.name(snapshot.grammar().start()));
        Edit::first_line(snapshot, &style.start_line(&start)).put_first(&mut edits);
    }
    Settlement::edits(title, edits)
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_likeliest, check_no_doubt, check_not_offered};

    #[test]
    fn a_column_of_remarks() {
        let file = |mark| {
            format!(
                "<list> ::= <item> <list>       {mark}several\n  | <item>                     {mark}just one\n<item> ::= x\t\t{mark}the letter\n"
            )
        };
        check_likeliest(&file(""), &file("## "));
        check_no_doubt(
            "list -> one       list\n  | two       item\nitem -> three       list\n  | x\n",
        );
    }

    #[test]
    fn a_column_of_lengths() {
        check_likeliest(
            "list -> 2 item list\nlist -> 1 end\nitem -> 3 ( list )\nitem -> 1 x\n",
            "list ->  item list\nlist ->  end\nitem ->  ( list )\nitem ->  x\n",
        );
        check_no_doubt("S -> 1 A | 0\nA -> 1 S | 1 A | 0\n");
    }

    #[test]
    fn a_second_version() {
        let text =
            "S -> A b | B\nA -> a A | a\nB -> c | S d\n\n$0S -> A\n  | B B\nA -> x\nB -> y\n";
        check_doubt(text, "Keep only the first", "S -> A 'b' | B");
        check_doubt(text, "Keep only the last", "S -> A | B B");
        check_doubt(text, "Keep both", "S -> A 'b' | B | A | B B");
        check_no_doubt("S -> A b\nA -> a\nB -> c\nS -> B\nA -> x\nB -> y\n");
    }

    #[test]
    fn one_remark_in_parentheses() {
        check_doubt(
            "block ::= \"{\" item \"}\"\nitem ::= \"x\" | block $0(nested ones)\n",
            "Make it a comment",
            "block -> '{' item '}'\nitem -> 'x' | block",
        );
    }

    #[test]
    fn one_head_that_comes_back() {
        check_doubt(
            "a ::= b | \"1\"\nb ::= c | \"2\"\nc ::= d | \"3\"\nd ::= e\ne ::= f\nf ::= \"4\"\n$0a ::= b \"5\"\n",
            "Keep only the last",
            "a -> b '5'",
        );
    }

    #[test]
    fn no_rule_goes_with_a_comment() {
        check_not_offered(
            "Keep only",
            "a = b | \"1\"; b = c | \"2\";\nc = d | \"3\";\nd = e;\ne = f;\nf = \"4\";\n$0a = b \"5\";\n",
        );
        check_no_doubt("s ::= \"x\" t (Comma Ident)\nt ::= \"y\"* Comma Ident\n");
    }
}
