//! Brackets that are read as EBNF, where they do nothing that their author can have wanted.

use grammar_analysis::Symbol;
use grammar_syntax::{Bracket, Key, Node, NodeKind, Repeat, Span};

use crate::document::Snapshot;
use crate::doubts::shape::groups;
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::bare_terminals;
use crate::doubts::terminals::replace_ends;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};

/// `F -> ( E ) | 'id'`
static REDUNDANT_GROUP: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these parentheses are read as EBNF, where they change nothing; if they are terminals, quote them".into()
    },
    settlements: |snapshot, doubt| {
        let delete = replace_both(
            "Delete the parentheses",
            doubt.span,
            [" ".into(), " ".into()],
        );
        vec![
            quote_both(snapshot, "Write the parentheses as terminals", doubt.span)
                .only_if_sure(!doubt.is_slight),
            delete,
        ]
    },
};

/// `value -> 'x' | [ values? ]`
static CYCLIC_GROUP: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these brackets are read as EBNF, so the head derives itself; if they are terminals, quote them".into()
    },
    settlements: |snapshot, doubt| {
        vec![quote_both(
            snapshot,
            "Write the brackets as terminals",
            doubt.span,
        )]
    },
};

/// `{ digit }+`
static REPEATED_BRACES: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these braces are read as any number of times, which leaves the mark after them nothing to say; they may only group".into()
    },
    settlements: |snapshot, _| {
        // `{ x }?` alone may be a repetition with a needless mark.
        let is_sure = groups(snapshot).any(|(it, _)| {
            it.bracket == Bracket::Curly && matches!(it.repeat, Some(Repeat::Plus | Repeat::Star))
        });
        vec![
            Settlement::setting(
                snapshot,
                "Read braces before a mark as a group",
                "braces=group",
            )
            .only_if_sure(is_sure),
            Settlement::setting(
                snapshot,
                "Keep reading them as a repetition",
                "braces=repeat",
            ),
        ]
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    if !tree.dialect().has_strict_ebnf()
        || tree.dialect().standard.is_some()
        || tree.has_nltk_rules()
    {
        return;
    }
    // A rule with a syntax error may hold the only other use.
    let uses_ebnf = model.has_helpers() || tree.first_error().is_some();
    if !uses_ebnf && snapshot.symbol_named("(").is_none() {
        let groups = tree
            .all_nodes()
            .iter()
            .filter(|it| matches!(it.kind, NodeKind::Group { .. }));
        // Dots may repeat the group, and have a doubt of their own.
        let groups = groups.filter(|it| {
            let after = snapshot.text.bytes_at(it.span.end as usize);
            !after.skip_while(|&it| it == b' ').take(3).eq(*b"...")
        });
        return doubts.extend(groups.map(|group| REDUNDANT_GROUP.at(group.span)));
    }
    doubts.extend(
        (0..tree.all_alternatives().len())
            .filter_map(|it| cyclic_group(snapshot, it))
            .map(|it| CYCLIC_GROUP.at(it)),
    );
    if is_informal(snapshot) {
        let idle = idle_parentheses(snapshot);
        for doubt in idle {
            if doubts.iter().all(|it| it.span != doubt.span) {
                doubts.push(doubt);
            }
        }
    }
    let is_repeated = |pair: &&[Node; 2]| {
        matches!(
            pair.map(|it| it.kind),
            [
                NodeKind::Group {
                    bracket: Bracket::Curly,
                    ..
                },
                NodeKind::Repeat(Repeat::Plus | Repeat::Optional)
            ]
        )
    };
    let repeated = tree.all_nodes().array_windows().find(is_repeated);
    let is_stated = tree.stated(Key::Braces).next().is_some();
    doubts.extend(
        repeated
            .filter(|_| !is_stated)
            .map(|it| REPEATED_BRACES.at(it[1].span)),
    );
}

/// Parentheses that group no choice and are not repeated. If the file never quotes one, they count
/// where other punctuation is bare too. So do those round an expression that is a whole alternative.
fn idle_parentheses(snapshot: &Snapshot) -> impl Iterator<Item = Doubt> {
    const FEWEST_BARE_MARKS: usize = 3;
    let is_mark = |name: &str| matches!(name, ";" | "," | ":" | "=" | "." | "+" | "-" | "*" | "/");
    let has_bare_marks = bare_terminals(snapshot, is_mark).count() >= FEWEST_BARE_MARKS;
    let mut terminals = snapshot.grammar().terminals();
    let is_quoted =
        terminals.any(|it| snapshot.name(it).contains('(') && !snapshot.model.is_class(it));
    groups(snapshot).filter_map(move |(group, of)| {
        let [only] = &of.sequences[..] else {
            return None;
        };
        let name = match only.items[..] {
            [item] => item
                .nonterminal(snapshot)
                .map(|it| snapshot.name(it).to_lowercase()),
            _ => None,
        };
        let is_expression = name
            .as_ref()
            .is_some_and(|it| it.contains("exp") || it.contains("cond"));
        let is_sure = match is_quoted {
            true => {
                is_expression
                    && snapshot
                        .alternative_at(group.span.start)
                        .is_some_and(|it| snapshot.tree.all_alternatives()[it].span == group.span)
            }
            false => has_bare_marks || is_expression,
        };
        // Round one symbol, they do not even help the eye.
let holds_one = matches!(only.items[..], [item] if item.symbol(snapshot).is_some() && !item.is_class(snapshot));
(!group.varies() && (is_sure || holds_one)).then(|| REDUNDANT_GROUP.at(group.span).slight_if(!is_sure))
    })
}

/// The alternative is all in brackets, and through them alone its head derives itself.
fn cyclic_group(snapshot: &Snapshot, index: usize) -> Option<Span> {
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    let alternative = &tree.all_alternatives()[index];
    let group = tree
        .nodes(alternative)
        .last()
        .filter(|it| it.span == alternative.span)?;
    let NodeKind::Group { choices: 1, .. } = group.kind else {
        return None;
    };
    let head = model.rule_heads()[tree.rule_of(index)];
    let first = model.node_symbols()[alternative.node_indices()]
        .first()
        .copied()?
        .and_then(Symbol::nonterminal)?;
    // Whoever quotes the bracket in this rule would have done so here.
    let opener = snapshot.slice(group.span).chars().next()?;
    let rule = snapshot.slice(tree.rules()[tree.rule_of(index)].span);
    let is_quoted = ['"', '\'']
        .iter()
        .any(|quote| rule.contains(&format!("{quote}{opener}{quote}")));
    (!is_quoted
        && tree.operator(group).is_none()
        && [head, first]
            .iter()
            .all(|&it| snapshot.analysis.cycles().contains(it)))
    .then_some(group.span)
}

fn quote_both(snapshot: &Snapshot, title: &str, group: Span) -> Settlement {
    let text = snapshot.slice(group);
    let quoted = [&text[..1], &text[text.len() - 1..]]
        .map(|it| snapshot.style().quoted(it).unwrap_or_default());
    replace_both(title, group, quoted)
}

fn replace_both(title: &str, group: Span, [open, close]: [String; 2]) -> Settlement {
    Settlement::edits(title, replace_ends(group, &open, &close).into())
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt, check_no_guess};

    #[test]
    fn brackets_that_make_a_cycle() {
        check_likeliest(
            "e ::= f (\"+\" f)*\nf ::= \"x\" | ( e )",
            "e ::= f (\"+\" f)*\nf ::= \"x\" | \"(\" e \")\"",
        );
        check_likeliest(
            "v ::= \"x\" | [ v (\",\" v)* ]",
            "v ::= \"x\" | \"[\" v (\",\" v)* \"]\"",
        );
        check_no_doubt("list ::= [ item (\",\" item)* ]\nitem ::= \"x\" | \"(\" list \")\"");
    }

    #[test]
    fn braces_before_a_mark() {
        check_likeliest("n ::= { \"1\" }+", "# cfg: braces=group\nn ::= { \"1\" }+");
    }

    #[test]
    fn parentheses_round_just_an_expression() {
        let file = |test| format!("stmt ::= \"while\" {test} stmt | \"go\"+\nexpr ::= \"x\"\n");
        check_likeliest(&file("( expr )"), &file("\"(\" expr \")\""));
        check_no_guess(&file("( expr ) \"()\""));
    }

    #[test]
    fn a_hint_is_no_guess() {
        check_no_guess("call ::= \"(\" name \")\" | \"f\" (name) \"x\"*\nname ::= \"n\"\n");
        check_no_guess("line ::= \"say\" { name }? name*\nname ::= \"n\"\n");
    }
}
