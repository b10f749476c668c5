//! Each use of a nonterminal that has no rule; one hint for all that are [taken as a lexer's tokens](notation.md#a-lexers-tokens).
//!
//! Why: It derives nothing, and is often a typo or a terminal.
//!
//! ```cfg
//! S -> 'a' | Nuon
//! Noun -> 'b'
//! ```
//!
//! Fixes: nearest name, add a rule, make it (or all) terminal, remove its alternatives.

use grammar_analysis::{Nonterminal, Symbol, Terminal};
use grammar_syntax::{Span, is_possible_epsilon};

use super::shared::useless::remove;
use super::{Definition, Each, Finding, Route, Severity, Sink};
use crate::assists::{Action, settle_all_with};
use crate::document::Snapshot;
use crate::doubts::is_rare_epsilon;
use crate::edit::Edit;
use crate::page::{code, list};
use crate::spelling::nearest;
use crate::wording::counted;

pub(super) static DEFINITION: Definition = Definition {
    each: Some(Each::Alternative(check_uses)),
    route: Route::FreshIf(|it| {
        let snapshot = it.copy.snapshot();
        !snapshot.grammar().has_rules(snapshot.grammar().start())
            || snapshot.model.roles.may_have_tokens()
    }),
    ..Definition::new("undefined-symbol", Severity::Warning, check)
};

fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let grammar = snapshot.grammar();
    if let Some(setting) = snapshot
        .start_setting()
        .filter(|_| !grammar.has_rules(grammar.start()))
    {
        sink.report(setting.value_span, |finding| {
            finding.about(grammar.start());
            finding.fixes(|| {
                rename(snapshot, grammar.start(), setting.value_span)
                    .into_iter()
                    .chain([add_rule(snapshot, grammar.start())])
            });
            format!(
                "the start symbol `{}` has no rule",
                snapshot.show(grammar.start())
            )
        });
    }
    tokens(snapshot, sink);
}

fn check_uses(snapshot: &Snapshot, alternative: usize, sink: &mut Sink<'_>) {
    let (grammar, tree, model) = (snapshot.grammar(), &snapshot.tree, &snapshot.model);
    let production = grammar.production(model.alternative_productions()[alternative]);
    let may_be_undefined =
        |it| !grammar.has_rules(it) || (model.has_helpers() && model.is_helper(it));
    // The production of a broken rule has no nonterminal.
    if !production.nonterminals().any(may_be_undefined) {
        return;
    }
    for node in tree.alternative(alternative).node_indices() {
        if let Some(Symbol::Nonterminal(used)) = model.node_symbols()[node]
            && !grammar.has_rules(used)
        {
            let span = tree.node(node).span;
            sink.report(span, |finding| describe(snapshot, used, span, finding));
        }
    }
}

fn tokens(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    const MOST_NAMED: usize = 8;
    let model = &snapshot.model;
    if !snapshot.tree.dialect().has_tokens() {
        return;
    }
    let is_token = |&it: &Terminal| {
        model
            .name(it)
            .is_some_and(|name| model.roles.is_token(name))
    };
    let tokens: Vec<_> = snapshot.grammar().terminals().filter(is_token).collect();
    let Some(&first) = tokens.first() else { return };
    sink.report(model.first_span(first), |finding| {
        finding.about(first);
        finding.soften();
        finding.fixes(|| {
            let names: Vec<_> = tokens.iter().map(|&it| snapshot.name(it)).collect();
            [
                Action::setting(
                    snapshot,
                    "Declare them terminals",
                    &format!("terminals={}", names.join(",")),
                ),
                Action::setting(
                    snapshot,
                    "Read them as nonterminals that lack a rule",
                    "tokens=no",
                )
                .last_resort(),
            ]
        });
        let names: Vec<_> = tokens.iter().map(|&it| code(&snapshot.name(it))).collect();
        match names.len() {
            1 => format!(
                "{} has no rule, and is read as a lexer's token: a terminal",
                names[0]
            ),
            _ => format!(
                "{} have no rule, and are read as a lexer's tokens: terminals",
                list(&names, "and", MOST_NAMED)
            ),
        }
    });
}

fn undefined(snapshot: &Snapshot) -> impl Iterator<Item = Nonterminal> {
    snapshot
        .grammar()
        .nonterminals()
        .filter(|&it| !snapshot.grammar().has_rules(it) && snapshot.model.name(it).is_some())
}

fn describe(
    snapshot: &Snapshot,
    symbol: Nonterminal,
    span: Span,
    finding: &mut Finding<'_>,
) -> String {
    finding.about(symbol);
    finding.fixes(|| {
        let rename = rename(snapshot, symbol, span);
        let all: Vec<_> = undefined(snapshot).collect();
        let one = declare(
            snapshot,
            format!("Make `{}` a terminal", snapshot.show(symbol)),
            &[symbol],
        );
        let all = declare(
            snapshot,
            format!(
                "Make all {} terminals",
                counted(all.len(), "undefined symbol")
            ),
            &all,
        )
        .filter(|_| all.len() > 1);
        let removal = remove(snapshot, symbol);
        let name = snapshot.name(symbol);
        let is_like_epsilon = (is_possible_epsilon(&name.to_lowercase()) || is_rare_epsilon(&name))
            && snapshot.tree.dialect().standard.is_none();
        let setting = format!("epsilon={}", snapshot.style().nonterminal(&name));
        let epsilon = is_like_epsilon
            .then(|| Action::setting(snapshot, format!("Read `{name}` as ε"), &setting));
        let separator = (name == "/")
            .then(|| Action::setting(snapshot, "Read `/` as parting alternatives", "separator=/"));
        separator
            .into_iter()
            .chain(rename)
            .chain([add_rule(snapshot, symbol)])
            .chain(epsilon)
            .chain(one)
            .chain(all)
            .chain([removal])
            .chain(settle_all_with(snapshot, symbol))
    });
    let hint = if snapshot.name(symbol) == "/" {
        "; only `|` separates alternatives"
    } else {
        ""
    };
    format!(
        "`{}` has no rule, so it derives nothing{hint}",
        snapshot.show(symbol)
    )
}

fn rename(snapshot: &Snapshot, symbol: Nonterminal, span: Span) -> Option<Action> {
    // A slip leaves its head unreached, so such a head comes first.
    let among = |is_reached: bool| {
        let heads = snapshot
            .heads()
            .filter(|&it| snapshot.facts().reachable.contains(it) == is_reached);
        nearest(
            &snapshot.name(symbol),
            heads.filter_map(|it| snapshot.written_name(it)),
        )
    };
    let name = snapshot
        .style()
        .nonterminal(among(false).or_else(|| among(true))?);
    Some(Action::edit(
        format!("Change to `{name}`"),
        Edit::replace(span, &name),
    ))
}

/// The new rule derives nothing until its body is written, so the language stays the same.
fn add_rule(snapshot: &Snapshot, symbol: Nonterminal) -> Action {
    let (style, rules) = (snapshot.style(), snapshot.tree.rules());
    let first_use = snapshot
        .tree
        .rule_at(snapshot.model.first_span(symbol).start);
    let last_sibling =
        first_use.and_then(|rule| snapshot.rules_of(snapshot.model.rule_heads()[rule]).last());
    let end = last_sibling
        .or(rules.last())
        .map_or(snapshot.text.len_bytes() as u32, |rule| {
            snapshot.line_end(rule.span.end)
        });
    let head = style.nonterminal(&snapshot.name(symbol));
    let rule = crate::edit::single_rule(snapshot, &head, &head);
    Action::edit(
        format!("Add a rule for `{}`", snapshot.show(symbol)),
        Edit::insert(end, [style.newline, &rule].concat()),
    )
}

/// Makes the symbols terminals: with a setting, or with quotes where NLTK may read the file.
fn declare(snapshot: &Snapshot, title: String, symbols: &[Nonterminal]) -> Option<Action> {
    let style = snapshot.style();
    if !snapshot.tree.dialect().quotes_terminals() {
        let names: Vec<_> = symbols
            .iter()
            .map(|&symbol| style.nonterminal(&snapshot.name(symbol)))
            .collect();
        return Some(Action::setting(
            snapshot,
            title,
            &format!("terminals={}", names.join(",")),
        ));
    }
    let nodes = snapshot
        .tree
        .all_nodes()
        .iter()
        .zip(snapshot.model.node_symbols());
    let uses = nodes.filter_map(|(node, symbol)| {
        Some((
            node.span,
            symbol
                .and_then(Symbol::nonterminal)
                .filter(|it| symbols.binary_search(it).is_ok())?,
        ))
    });
    let edits =
        uses.map(|(span, symbol)| Some(Edit::replace(span, style.quoted(&snapshot.name(symbol))?)));
    Some(Action::edits(title, edits.collect::<Option<_>>()?))
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::fixture::{after, check, check_action, found, messages};

    #[test]
    fn is_flagged_at_each_use() {
        check(
            Code::UndefinedSymbol,
            "
            S -> a | D b D
                     ^ `D` has no rule, so it derives nothing
                         ^
            ",
        );
        assert_eq!(
            found("S -> a A b | b D\nA -> a\nB -> b"),
            [
                "useless-production 1:14 S",
                "undefined-symbol 1:16 D",
                "unreachable 3:1 B"
            ]
        );
    }

    #[test]
    fn a_start_symbol_needs_a_rule_too() {
        assert_eq!(
            found("%start T\nS -> 'a'"),
            [
                "undefined-symbol 1:8 T",
                "empty-language 1:8 T",
                "unreachable 2:1 S"
            ]
        );
    }

    #[test]
    fn fixes() {
        let marked = "S -> a A b | b $0D\nA -> a\nB -> b";
        check_action(
            "Make `D` a terminal",
            marked,
            "# cfg: terminals=D\nS -> a A b | b D\nA -> a\nB -> b",
        );
        check_action(
            "Add a rule",
            marked,
            "S -> a A b | b D\nD -> D\nA -> a\nB -> b",
        );
        check_action(
            "Change to",
            "S -> 'a' $0Nuon\nNoun -> 'b'",
            "S -> 'a' Noun\nNoun -> 'b'",
        );
        check_action("Make all 2", "S -> 'a' $0x y x", "S -> 'a' 'x' 'y' 'x'");
    }

    #[test]
    fn tokens_get_one_hint_and_a_near_miss_is_still_a_typo() {
        let grammar = "prog -> stmt* EOF\nstmt -> 'let' ID '=' val\nval -> NUM | ID\n";
        assert_eq!(found(grammar), ["undefined-symbol 1:15 EOF"]);
        let typo = "prog -> STMT* EOF\nstmt -> 'x'\n";
        assert!(
            messages(Code::UndefinedSymbol, typo)
                .contains(&"`STMT` has no rule, so it derives nothing".to_owned())
        );
        // NLTK loads this, so it means what it means there.
        assert_eq!(
            messages(Code::UndefinedSymbol, "prog -> 'a' EOF"),
            ["`EOF` has no rule, so it derives nothing"]
        );
    }

    #[test]
    fn not_for_a_declared_terminal() {
        check(Code::UndefinedSymbol, "# cfg: terminals=D\nS -> a | b D");
    }

    #[test]
    fn an_unreached_head_is_the_likelier_name() {
        assert_eq!(
            after(
                "Change to",
                "top -> fixed | $0ufixed\nfixed -> 'f'\nuixed -> 'u'\n"
            ),
            "top -> fixed | uixed\nfixed -> 'f'\nuixed -> 'u'\n"
        );
    }
}
