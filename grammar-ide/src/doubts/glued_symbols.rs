//! In spaced notation, a terminal that may be several symbols without spaces between them.

use grammar_syntax::{Notation, is_compact_name};

use super::terminals::{bare_terminals, name_of, shown};
use super::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::document::Snapshot;
use crate::text_edit::Edit;

/// The `ab` of `S -> a S b | ab`.
static RUN_OF_LETTERS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| message(snapshot, doubt, "each of its letters is a symbol"),
    settlements: |snapshot, doubt| settlements(snapshot, doubt, |_, _| false),
};

/// The `(Expr)` of `Expr -> (Expr) | x`.
static HOLDS_A_HEAD: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let head = head_inside(snapshot, &name).unwrap_or_default();
        message(snapshot, doubt, &format!("`{head}` has a rule"))
    },
    settlements: |snapshot, doubt| {
        settlements(snapshot, doubt, |&a, &b| is_letter(a) && is_letter(b))
    },
};

pub(super) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if snapshot.tree.notation() != Notation::Spaced {
        return;
    }
    let has_short_heads = snapshot
        .heads()
        .all(|head| is_compact_name(&snapshot.name(head)));
    let is_symbol = |c: char| {
        c.is_alphanumeric() && snapshot.symbol_named(c.encode_utf8(&mut [0; 4])).is_some()
    };
    let is_suspect = |name: &str| name.chars().nth(1).is_some() && !name.contains("->");
    for terminal in bare_terminals(snapshot, is_suspect) {
        let (name, span) = (snapshot.name(terminal), snapshot.model.first_span(terminal));
        if has_short_heads && name.chars().all(is_symbol) {
            doubts.push(RUN_OF_LETTERS.about(terminal, span));
        } else if head_inside(snapshot, &name).is_some() {
            doubts.push(HOLDS_A_HEAD.about(terminal, span));
        }
    }
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || "_'-".contains(c)
}

fn head_inside<'a>(snapshot: &Snapshot, terminal: &'a str) -> Option<&'a str> {
    let is_head = |part: &str| {
        let name = snapshot.tree.names().find(part);
        name.is_some_and(|name| snapshot.model.roles.is_head(name))
    };
    let mut parts = terminal.split(|c| !is_letter(c));
    parts.find(|&it| it.len() < terminal.len() && is_head(it))
}

fn message(snapshot: &Snapshot, doubt: &Doubt, reason: &str) -> String {
    let shown = shown(snapshot, doubt);
    format!(
        "`{shown}` is read as one terminal, though {reason}; symbols need spaces between them here"
    )
}

fn settlements(
    snapshot: &Snapshot,
    doubt: &Doubt,
    stay_together: fn(&char, &char) -> bool,
) -> Vec<Settlement> {
    let letters: Vec<char> = name_of(snapshot, doubt).chars().collect();
    let spaced = Vec::from_iter(letters.chunk_by(stay_together).map(String::from_iter)).join(" ");
    let split = Settlement::edit(
        format!("Write `{spaced}`"),
        Edit::replace(doubt.span, &spaced),
    );
    [split]
        .into_iter()
        .chain(Settlement::quote(snapshot, doubt.span))
        .collect()
}
