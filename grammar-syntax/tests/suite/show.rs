//! Trees as short strings that tests can compare.

use grammar_syntax::{NodeKind, Operator, Role, Roles, Spelling, Tree};

/// `S -> 'a' S | ε; A -> …`: terminals quoted, whatever the notation.
pub fn rules(text: &str) -> String {
    let tree = Tree::parse(text, None);
    let roles = Roles::of(&tree);
    let rules = tree.rules().iter().map(|rule| {
        let alternatives = tree.alternatives(rule).iter().map(|alternative| {
            let mut stack: Vec<String> = Vec::new();
            for node in tree.nodes(alternative) {
                let mut pop =
                    |count: u32, gap| stack.split_off(stack.len() - count as usize).join(gap);
                let shown = match (node.kind, roles.of_node(node.kind)) {
                    _ if let Some(Operator::Count(count)) = tree.operator(node) => {
                        format!("Count({}, {}, {:?})", pop(1, ""), count.min, count.max)
                    }
                    _ if let Some(Operator::Difference(_)) = tree.operator(node) => {
                        format!("Except({})", pop(2, ", "))
                    }
                    (
                        NodeKind::Symbol {
                            spelling: Spelling::Class,
                            word,
                            ..
                        },
                        _,
                    ) if tree.names().is_class(word)
                        && !tree.names().text(word).starts_with('[') =>
                    {
                        format!("Class({})", tree.names().text(word))
                    }
                    (_, Some((_, Role::Epsilon))) => "ε".to_owned(),
                    (_, Some((word, Role::Terminal))) => format!("'{}'", tree.names().text(word)),
                    (_, Some((word, Role::Nonterminal))) => tree.names().text(word).to_owned(),
                    (NodeKind::Choice { items }, _) => pop(items, " "),
                    (NodeKind::Group { bracket, choices }, _) => {
                        format!("{bracket:?}({})", pop(choices, " | "))
                    }
                    (NodeKind::Repeat(repeat), _) => format!("{repeat:?}({})", pop(1, "")),
                    (NodeKind::Symbol { .. }, None) => unreachable!(),
                };
                stack.push(shown);
            }
            let body = if stack.is_empty() {
                "ε".to_owned()
            } else {
                stack.join(" ")
            };
            alternative.weight.map_or(body.clone(), |weight| {
                format!("{body} {}", &text[weight.range()])
            })
        });
        format!(
            "{} -> {}",
            tree.names().text(rule.head),
            alternatives.collect::<Vec<_>>().join(" | ")
        )
    });
    rules.collect::<Vec<_>>().join("; ")
}

/// Each problem's kind and text.
pub fn problems(text: &str) -> Vec<String> {
    let tree = Tree::parse(text, None);
    tree.problems()
        .iter()
        .map(|problem| format!("{:?} {}", problem.kind, &text[problem.span.range()]))
        .collect()
}

/// All that a tree holds, with names in place of interned words.
pub fn everything(tree: &Tree) -> String {
    let name = |word| tree.names().text(word);
    let rules = tree.rules().iter().map(|rule| {
        (
            name(rule.head),
            rule.span,
            rule.head_span,
            rule.arrow,
            rule.terminated,
            rule.broken,
            rule.alternative_indices(),
        )
    });
    let nodes = tree.all_nodes().iter().map(|node| match node.kind {
        NodeKind::Symbol {
            word,
            spelling,
            alone,
        } => format!("{:?}", (node.span, name(word), spelling, alone)),
        _ => format!("{node:?}"),
    });
    let (rules, nodes): (Vec<_>, Vec<_>) = (rules.collect(), nodes.collect());
    let lists = (
        tree.all_alternatives(),
        tree.repeated_heads(),
        tree.comments(),
        tree.notes(),
        tree.all_nodes()
            .iter()
            .filter_map(|it| tree.operator(it))
            .map(|it| match it {
                Operator::Difference(text) => name(text).to_owned(),
                count => format!("{count:?}"),
            })
            .collect::<Vec<_>>(),
        tree.settings(),
        tree.problems(),
        tree.unread_names()
            .iter()
            .map(|it| (it.span, name(it.word), it.is_head))
            .collect::<Vec<_>>(),
    );
    format!(
        "{:?}",
        (tree.notation(), tree.is_grammar(), rules, nodes, lists)
    )
}
